"""Puzzles on pages: a title, the rules, the puzzles, and their answers.

The unit is a centimetre.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

from puzzle_dsl.base.words import listed, plural
from puzzle_dsl.drawing.blurb import Blurb
from puzzle_dsl.drawing.svg.canvas import Canvas, Point
from puzzle_dsl.drawing.svg.pdf import text_width
from puzzle_dsl.drawing.svg.picture import extent_of, place_in, svg_root

PAPERS = {"a4": (21.0, 29.7), "letter": (21.59, 27.94), "a5": (14.8, 21.0)}
MOST_A_PAGE = 24
_TEXT = 0.35  # ten points
_LEADING = 1.45
_LARGEST_CELL = 1.3
_SMALLEST_CELL = 0.5  # to write in; an answer's may be half of that
_GUTTER = 0.7


class Item(NamedTuple):
    blurb: Blurb
    grade: str
    picture: Element
    answer: Element | None  # if it has just one


class Card(NamedTuple):
    heading: str
    note: str
    picture: Element


class Booklet:
    def __init__(self, paper: str) -> None:
        self.size = PAPERS[paper]
        self.margin = 0.085 * self.size[0]
        self.width, self.bottom = self.size[0] - 2 * self.margin, self.size[1] - 1.2 * self.margin
        self.pages: list[Element] = []
        self._y = 0.0

    def whole(self, items: Sequence[Item], title: str, per_page: int | None) -> list[Element]:
        is_small = self.size[0] < PAPERS["a4"][0]
        self._turn_page()
        self._y += 2
        self._paragraph(title, 3 * _TEXT, "bold", is_centred=True)
        self._paragraph(
            plural(len(items), "puzzle") + _by(authors_of(items)), 1.3 * _TEXT, is_centred=True
        )
        self._y += 1.2
        for kind, paragraphs in _rules_by_kind(items):
            self._y += _TEXT
            if self._y + 5 * _TEXT > self.bottom:
                self._turn_page()
            self._paragraph(kind, 1.2 * _TEXT, "bold")
            for paragraph in paragraphs:
                self._paragraph(paragraph, _TEXT)
        cards = [
            Card(f"{n}. {_name(each)}", _note(each), each.picture)
            for n, each in enumerate(items, 1)
        ]
        self._cards(
            cards, per_page or (2 if is_small else 4), 0 if per_page else _SMALLEST_CELL, ""
        )
        answers = [
            Card(f"{n}. {_name(each)}", "", each.answer)
            for n, each in enumerate(items, 1)
            if each.answer is not None
        ]
        self._cards(answers, 6 if is_small else 12, _SMALLEST_CELL / 2, "Answers")
        for number, page in enumerate(self.pages, 1):
            Canvas(page).text(
                (self.size[0] / 2, self.size[1] - 0.65 * self.margin), str(number), _TEXT
            )
        return self.pages

    def single(self, item: Item) -> list[Element]:
        self._turn_page()
        self._paragraph(_name(item), 2 * _TEXT, "bold")
        self._paragraph(_note(item), _TEXT)
        self._y += _TEXT
        self._paragraph(item.blurb.rules, _TEXT)
        if self._y > self.size[1] / 2:
            self._turn_page()
        self._fit(
            item.picture,
            (self.margin, self._y + _GUTTER),
            (self.width, self.bottom - self._y - _GUTTER),
        )
        return self.pages

    def _turn_page(self) -> None:
        self.pages.append(svg_root((0, 0), self.size))
        self._y = self.margin

    def _paragraph(
        self, text: str, size: float, weight: str = "normal", is_centred: bool = False
    ) -> None:
        for line in wrapped(text, self.width / size, lambda own: text_width(own, weight)):
            if self._y + size > self.bottom:
                self._turn_page()
            x, anchor = (self.size[0] / 2, "middle") if is_centred else (self.margin, "start")
            Canvas(self.pages[-1]).text(
                (x, self._y + size / 2), line, size, font_weight=weight, text_anchor=anchor
            )
            self._y += _LEADING * size

    def _slot(self, number: int) -> tuple[int, Point]:
        """For so many on a page: how many stand abreast, and the size of each."""

        def size(across: int) -> Point:
            down = -(-number // across)
            height = self.bottom - self.margin - 3 * _TEXT
            return (self.width + _GUTTER) / across - _GUTTER, (height + _GUTTER) / down - _GUTTER

        across = max(
            range(1, number + 1), key=lambda own: min(size(own)[0], size(own)[1] - 3 * _TEXT)
        )
        return across, size(across)

    def _cards(self, cards: list[Card], per_page: int, least_cell: float, heading: str) -> None:
        """A page has fewer where a puzzle's cells would be too small."""

        def fit(own: list[Card], number: int) -> bool:
            width, height = self._slot(number)[1]
            return all(
                _scale(card.picture, (width, height - 3 * _TEXT)) >= least_cell
                for card in own[:number]
            )

        while cards:
            number = next((n for n in (per_page, 6, 4, 2) if n <= per_page and fit(cards, n)), 1)
            (across, (width, height)) = self._slot(number)
            size = _TEXT * (1 if number <= 6 else 0.8)
            self._turn_page()
            self._paragraph(heading, 1.5 * _TEXT, "bold")
            for at, card in enumerate(cards[:number]):
                x = self.margin + at % across * (width + _GUTTER)
                top = y = self._y + at // across * (height + _GUTTER)
                shown = (
                    _scale(card.picture, (width, height - 3 * size)) * extent_of(card.picture)[0]
                )
                indent = min(
                    (width - shown) / 2 + 0.1,
                    max(
                        0,
                        width - size * max(text_width(card.heading, "bold"), text_width(card.note)),
                    ),
                )
                for text, weight in ((card.heading, "bold"), (card.note, "normal")):
                    for line in wrapped(
                        text, width / size + 0.01, lambda own: text_width(own, "bold")
                    )[:3]:
                        Canvas(self.pages[-1]).text(
                            (x + indent, y + size / 2),
                            line,
                            size,
                            font_weight=weight,
                            text_anchor="start",
                        )
                        y += 1.35 * size
                self._fit(card.picture, (x, y), (width, height - (y - top)))
            cards, heading = cards[number:], ""

    def _fit(self, picture: Element, corner: Point, room: Point) -> None:
        scale = _scale(picture, room)
        left = corner[0] + (room[0] - scale * extent_of(picture)[0]) / 2
        place_in(self.pages[-1], picture, (left, corner[1]), scale)


def _scale(picture: Element, room: Point) -> float:
    width, height = extent_of(picture)
    return min(room[0] / width, room[1] / height, _LARGEST_CELL)


def wrapped(text: str, room: float, width_of: Callable[[str], float]) -> list[str]:
    """At spaces; a longer word, as in a script with none, is cut where it must be."""
    lines, used, space = [""], 0.0, width_of("n n") - width_of("nn")
    for word in text.split():
        for at, part in enumerate([word] if width_of(word) <= room else word):
            gap = " " * (at == 0 and lines[-1] != "")
            width = 1.03 * width_of(part)  # a letter takes a little more room than its ink
            used += width + space * len(gap)
            if used > room and lines[-1]:
                lines, used, gap = [*lines, ""], width, ""
            lines[-1] += gap + part
    return [line for line in lines if line]


def authors_of(items: Sequence[Item]) -> str:
    return listed(
        list(dict.fromkeys(each.blurb.author for each in items if each.blurb.author)), most=6
    )


def _by(author: str) -> str:
    return author and f" by {author}"


def _name(item: Item) -> str:
    return item.blurb.title or item.blurb.kind or "Puzzle"


def _note(item: Item) -> str:
    kind = item.blurb.kind if item.blurb.title else ""
    return " · ".join(filter(None, [kind, _by(item.blurb.author).strip(), item.grade]))


def _rules_by_kind(items: Sequence[Item]) -> Iterator[tuple[str, list[str]]]:
    """What holds for all of a kind stands once. Then comes what only some of them have."""
    kinds: dict[str, dict[int, list[str]]] = {}
    for number, item in enumerate(items, 1):
        kinds.setdefault(item.blurb.kind or _name(item), {})[number] = re.split(
            r"(?<=[.!?]) ", item.blurb.rules
        )
    for kind, own in kinds.items():
        holders: dict[str, dict[int, None]] = {}
        for number, sentences in own.items():
            for sentence in filter(None, sentences):
                holders.setdefault(sentence, {})[number] = None
        paragraphs: dict[tuple[int, ...], list[str]] = {tuple(own): []}
        for sentence, numbers in holders.items():
            paragraphs.setdefault(tuple(numbers), []).append(sentence)
        yield (
            f"{kind} ({_numbers(list(own))})",
            [
                f"In {_numbers(list(numbers))}: " * (len(numbers) < len(own)) + " ".join(sentences)
                for numbers, sentences in paragraphs.items()
            ],
        )


def _numbers(numbers: list[int]) -> str:
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda e: e[1] - e[0])]
    spans = [f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs]
    return f"no{'s' * (len(numbers) > 1)}. {', '.join(spans)}"
