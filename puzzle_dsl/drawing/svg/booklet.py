"""Puzzles on pages, in centimetres: a title, the rules, the puzzles, and their answers."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

from puzzle_dsl.base.phrases import listed, plural
from puzzle_dsl.drawing.blurb import Blurb
from puzzle_dsl.drawing.svg.canvas import Canvas, Point, extent_of, place_in, svg_root
from puzzle_dsl.drawing.svg.pdf import text_width

PAPERS = {"a4": (21.0, 29.7), "letter": (21.59, 27.94), "a5": (14.8, 21.0)}
MOST_A_PAGE = 24
_TEXT = 0.35  # ten points
_LEADING = 1.45
_LARGEST_CELL = 1.3
_SMALLEST_CELL = 0.5  # to write in; an answer's may be half of that
_GUTTER = 0.7


class BookPuzzle(NamedTuple):
    blurb: Blurb
    grade: str
    picture: Element
    answer: Element | None  # if it has just one


class Card(NamedTuple):
    heading: str
    note: str
    picture: Element


class Booklet:
    """Pages of SVG, which are filled from the top down."""

    def __init__(self, paper: str) -> None:
        self.size = PAPERS[paper]
        self.margin = 0.085 * self.size[0]
        self.width, self.bottom = self.size[0] - 2 * self.margin, self.size[1] - 1.2 * self.margin
        self.pages: list[Element] = []
        self._y = 0.0

    def whole(self, items: Sequence[BookPuzzle], title: str, per_page: int | None) -> list[Element]:
        is_small = self.size[0] < PAPERS["a4"][0]
        self._turn_page()
        self._y += 2
        self._paragraph(title, 3 * _TEXT, "bold", is_centred=True)
        byline = plural(len(items), "puzzle") + _by(authors_of(items))
        self._paragraph(byline, 1.3 * _TEXT, is_centred=True)
        self._y += 1.2
        for kind, paragraphs in _rules_by_kind(items):
            self._y += _TEXT
            if self._y + 5 * _TEXT > self.bottom:
                self._turn_page()
            self._paragraph(kind, 1.2 * _TEXT, "bold")
            for paragraph in paragraphs:
                self._paragraph(paragraph, _TEXT)
        headed = [(f"{number}. {_name(each)}", each) for number, each in enumerate(items, 1)]
        cards = [Card(heading, _note(each), each.picture) for heading, each in headed]
        usual = 2 if is_small else 4
        self._cards(cards, per_page or usual, 0 if per_page else _SMALLEST_CELL, "")
        answers = [Card(heading, "", x.answer) for heading, x in headed if x.answer is not None]
        self._cards(answers, 6 if is_small else 12, _SMALLEST_CELL / 2, "Answers")
        foot = self.size[0] / 2, self.size[1] - 0.65 * self.margin
        for number, page in enumerate(self.pages, 1):
            Canvas(page).text(foot, str(number), _TEXT)
        return self.pages

    def single(self, item: BookPuzzle) -> list[Element]:
        self._turn_page()
        self._paragraph(_name(item), 2 * _TEXT, "bold")
        self._paragraph(_note(item), _TEXT)
        self._y += _TEXT
        self._paragraph(item.blurb.rules, _TEXT)
        if self._y > self.size[1] / 2:
            self._turn_page()
        top = self._y + _GUTTER
        self._fit(item.picture, (self.margin, top), (self.width, self.bottom - top))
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
            self._line((x, self._y), line, size, weight, anchor)
            self._y += _LEADING * size

    def _line(self, top: Point, text: str, size: float, weight: str, anchor: str) -> None:
        at = top[0], top[1] + size / 2
        Canvas(self.pages[-1]).text(at, text, size, font_weight=weight, text_anchor=anchor)

    def _slot(self, number: int) -> tuple[int, Point]:
        """How many of so many cards on a page stand abreast, and the size of each."""
        height, sizes = self.bottom - self.margin - 3 * _TEXT, {}
        for across in range(1, number + 1):
            down = -(-number // across)
            width = (self.width + _GUTTER) / across - _GUTTER
            sizes[across] = width, (height + _GUTTER) / down - _GUTTER
        return max(sizes.items(), key=lambda each: min(each[1][0], each[1][1] - 3 * _TEXT))

    def _cards(self, cards: list[Card], per_page: int, least_cell: float, heading: str) -> None:
        """Add pages of cards. A page has fewer where a puzzle's cells would be too small."""

        def fit(own: list[Card], number: int) -> bool:
            width, height = self._slot(number)[1]
            room = width, height - 3 * _TEXT
            return all(_scale(card.picture, room) >= least_cell for card in own[:number])

        while cards:
            number = next((n for n in (per_page, 6, 4, 2) if n <= per_page and fit(cards, n)), 1)
            across, (width, height) = self._slot(number)
            self._turn_page()
            self._paragraph(heading, 1.5 * _TEXT, "bold")
            for at, card in enumerate(cards[:number]):
                x = self.margin + at % across * (width + _GUTTER)
                y = self._y + at // across * (height + _GUTTER)
                self._card(card, (x, y), (width, height), _TEXT * (1 if number <= 6 else 0.8))
            cards, heading = cards[number:], ""

    def _card(self, card: Card, corner: Point, room: Point, size: float) -> None:
        (x, y), (width, height) = corner, room
        shown = _scale(card.picture, (width, height - 3 * size)) * extent_of(card.picture)[0]
        written = size * max(text_width(card.heading, "bold"), text_width(card.note))
        indent = min((width - shown) / 2 + 0.1, max(0, width - written))
        for text, weight in ((card.heading, "bold"), (card.note, "normal")):
            for line in wrapped(text, width / size + 0.01, lambda own: text_width(own, "bold"))[:3]:
                self._line((x + indent, y), line, size, weight, "start")
                y += 1.35 * size
        self._fit(card.picture, (x, y), (width, height - (y - corner[1])))

    def _fit(self, picture: Element, corner: Point, room: Point) -> None:
        scale = _scale(picture, room)
        left = corner[0] + (room[0] - scale * extent_of(picture)[0]) / 2
        place_in(self.pages[-1], picture, (left, corner[1]), scale)


def _scale(picture: Element, room: Point) -> float:
    width, height = extent_of(picture)
    return min(room[0] / width, room[1] / height, _LARGEST_CELL)


def wrapped(text: str, room: float, width_of: Callable[[str], float]) -> list[str]:
    """The text in lines, broken at spaces or, as in a script with none, wherever it must be."""
    lines, used, space = [""], 0.0, width_of("n n") - width_of("nn")
    for token in text.split():
        for at, part in enumerate([token] if width_of(token) <= room else token):
            gap = " " if at == 0 and lines[-1] else ""
            width = 1.03 * width_of(part)  # a letter takes a little more room than its ink
            used += width + space * len(gap)
            if used > room and lines[-1]:
                lines, used, gap = [*lines, ""], width, ""
            lines[-1] += gap + part
    return [line for line in lines if line]


def authors_of(items: Sequence[BookPuzzle]) -> str:
    authors = dict.fromkeys(each.blurb.author for each in items if each.blurb.author)
    return listed(list(authors), most=6)


def _by(author: str) -> str:
    return author and f" by {author}"


def _name(item: BookPuzzle) -> str:
    return item.blurb.title or item.blurb.kind or "Puzzle"


def _note(item: BookPuzzle) -> str:
    kind = item.blurb.kind if item.blurb.title else ""
    return " · ".join(filter(None, [kind, _by(item.blurb.author).strip(), item.grade]))


def _rules_by_kind(items: Sequence[BookPuzzle]) -> Iterator[tuple[str, list[str]]]:
    """Each kind's heading and paragraphs: the rules of all its puzzles, then those of only some."""
    kinds: dict[str, dict[int, str]] = {}
    for number, item in enumerate(items, 1):
        kinds.setdefault(item.blurb.kind or _name(item), {})[number] = item.blurb.rules
    for kind, own in kinds.items():
        holders: dict[str, dict[int, None]] = {}
        for number, rules in own.items():
            for sentence in filter(None, re.split(r"(?<=[.!?]) ", rules)):
                holders.setdefault(sentence, {})[number] = None
        paragraphs: dict[tuple[int, ...], list[str]] = {tuple(own): []}
        for sentence, numbers in holders.items():
            opening = f"In {_numbers(list(numbers))}:"
            paragraphs.setdefault(tuple(numbers), [opening]).append(sentence)
        yield f"{kind} ({_numbers(list(own))})", list(map(" ".join, paragraphs.values()))


def _numbers(numbers: list[int]) -> str:
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda e: e[1] - e[0])]
    spans = [f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs]
    return f"{'nos' if len(numbers) > 1 else 'no'}. {', '.join(spans)}"
