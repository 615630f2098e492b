"""An explanation as an answer section would print it: a picture for each step, above its text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from typing import cast
from xml.etree.ElementTree import Element

from puzzle_dsl.drawing.svg.canvas import Canvas, as_text, extent_of, place_in, point_at, svg_root
from puzzle_dsl.drawing.svg.page import on_a4
from puzzle_dsl.explaining.explain import Explanation
from puzzle_dsl.explaining.path import Step
from puzzle_dsl.model.geometry import is_cell
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.wording import is_blank
from puzzle_dsl.showing.pictures import by_variable, picture_with, tint

_ABREAST = 3
_WIDTH = 8.0  # of a picture
_GAP = 0.7
_TEXT = 0.36
_LINE_HEIGHT = 1.35 * _TEXT
_LETTERS_A_LINE = 40
_TALLEST_PAGE = 38.0

Card = tuple[Element, list[str]]


def as_svg(model: Model, report: Explanation) -> str:
    return as_text(_sheet(list(_rows(model, report))))


def as_pages(model: Model, report: Explanation) -> list[Element]:
    pages: list[list[list[Card]]] = [[]]
    for row in _rows(model, report):
        if pages[-1] and sum(map(_height, [*pages[-1], row])) > _TALLEST_PAGE:
            pages.append([])
        pages[-1].append(row)
    return [on_a4(_sheet(rows)) for rows in pages]


def _rows(model: Model, report: Explanation) -> Iterator[list[Card]]:
    model.grid()
    cards = list(_cards(model, report))
    return (cards[at : at + _ABREAST] for at in range(0, len(cards), _ABREAST))


def _scale(picture: Element) -> float:
    return _WIDTH / extent_of(picture)[0]


def _picture_height(picture: Element) -> float:
    return extent_of(picture)[1] * _scale(picture)


def _height(row: list[Card]) -> float:
    return _GAP + max(_picture_height(x) + _LINE_HEIGHT * len(lines) for x, lines in row)


def _sheet(rows: list[list[Card]]) -> Element:
    root = svg_root((0, 0), (_ABREAST * (_WIDTH + _GAP) + _GAP, _GAP + sum(map(_height, rows))))
    y = _GAP
    for row in rows:
        for at, (picture, lines) in enumerate(row):
            x, below = _GAP + at * (_WIDTH + _GAP), y + _picture_height(picture)
            place_in(root, picture, (x, y), _scale(picture))
            for number, line in enumerate(lines):
                start = x + 0.1, below + _LINE_HEIGHT * (number + 0.5)
                Canvas(root).text(start, line, _TEXT, text_anchor="start")
        y += _height(row)
    return root


def _cards(model: Model, report: Explanation) -> Iterator[Card]:
    """Yield each step's card. The reason's cells are orange, and what the step changes is green."""
    rules, labels, left = model.rules, model.labels(), _first_candidates(model, report)
    placed: dict[int, int] = {}
    if not report.steps:
        yield picture_with(model, {}).root, []
    for number, step in enumerate(report.steps, 1):
        new = dict(by_variable(model, step.placed, step.other_placed))
        removed = by_variable(model, step.removed, step.other_removed)
        placed |= new
        for variable, value in removed:
            left.get(variable, set()).discard(value)
        changed = set(new) or {variable for variable, _ in removed}
        cited = {v for v, (r, c) in rules.cell_of.items() if [r + 1, c + 1] in step.cells}
        marks = {v: sorted(left[v]) for v in (changed if new else changed | cited) & left.keys()}
        picture = picture_with(model, marks | {v: [value] for v, value in placed.items()})
        if len(step.cells) < len(picture.grid.positions()):
            tint(picture, step.cells, "orange")
        for v in sorted(changed | placed.keys()):
            if (site := rules.sites[v]) is None:
                continue
            (x, y), side = point_at(site), 1.0 if is_cell(site) else 0.5
            if v in changed:
                picture.layers["shade"].square((x, y), side, "green")
            if v in placed and is_blank(model, v, placed[v]) and site not in labels:
                picture.layers["value"].circle((x, y), 0.05, "answer")
        yield picture.root, _caption(number, step)


def _first_candidates(model: Model, report: Explanation) -> dict[int, set[int]]:
    """The candidates of the cells' variables before the first step."""
    cell_of, domains = model.rules.cell_of, model.domains
    if not report.candidates:
        return {v: set(domains[v].values()) for v in cell_of if domains[v].size <= 64}
    return {
        v: set(cast(list[int], model.alphabet_of(v).numbered(report.candidates[r][c] or [])))
        for v, (r, c) in cell_of.items()
    }


def _caption(number: int, step: Step) -> list[str]:
    paragraphs = [f"{number}. {step.text}", *[f"– {each}" for each in step.substeps]]
    return [line for each in paragraphs for line in textwrap.wrap(each, _LETTERS_A_LINE)]
