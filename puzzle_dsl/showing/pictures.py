"""A puzzle with what is known of it, as SVG."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from typing import Any, cast
from xml.etree.ElementTree import Element

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.svg.canvas import (
    SCALE,
    Canvas,
    as_text,
    centre,
    extent_of,
    place_in,
    svg_root,
)
from puzzle_dsl.drawing.svg.picture import SvgPicture
from puzzle_dsl.drawing.svg.table import MOST_VARIABLES, draw_table
from puzzle_dsl.explaining.path import Step
from puzzle_dsl.model.domain import domain_of
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.candidates import Candidates
from puzzle_dsl.questions.diagnose import Diagnosis

Known = dict[int, list[int]]  # by variable: its value, or its candidates

_MOST_PENCIL_MARKS = 16
_TABLE_ZOOM = 1.7
_LEAST_WIDTH = 9  # cells, for a caption
_LINE_HEIGHT = 0.45
_LETTERS_A_CELL = 5.6


def drawn(model: Model, known: Known) -> Element:
    if model.rules.grid is None:
        return _table(model, known)
    if len(known) == len(model.rules.names) and all(len(each) == 1 for each in known.values()):
        return SvgPicture(model, [known[variable][0] for variable in range(len(known))]).root
    return picture_with(model, known).root


def _table(model: Model, known: Known) -> Element:
    if len(model.rules.names) > MOST_VARIABLES:
        raise PuzzleError(f"without a grid, at most {MOST_VARIABLES} variables can be drawn")
    texts = {}
    for variable, values in known.items():
        alphabet = model.alphabet_of(variable)
        if len(values) == 1:
            texts[variable] = alphabet.name_of(values[0])
        else:
            texts[variable] = alphabet.describe(domain_of(values))
    root = draw_table(model.rules.names, texts)
    for side in ("width", "height"):
        root.set(side, f"{float(root.attrib[side]) * _TABLE_ZOOM:g}")
    return root


def picture_with(model: Model, known: Known) -> SvgPicture:
    picture, given = SvgPicture(model, None), {each.variable for each in model.givens}
    for variable, values in known.items():
        if len(values) == 1 and variable not in given:
            picture.draw_known(variable, values[0])
        elif len(values) > 1 and variable in model.rules.cell_of:
            _pencil_marks(picture, variable, values)
    return picture


def _pencil_marks(picture: SvgPicture, variable: int, values: list[int]) -> None:
    """Draw a cell's candidates, each in its own place if all the grid's values have room."""
    model, domain = picture.model, picture.grid.domain
    texts = {value: model.grid_alphabet().show(value) for value in values}
    slots = domain.values() if domain.size <= _MOST_PENCIL_MARKS else values
    if len(slots) > _MOST_PENCIL_MARKS:
        slots, texts = [0], {0: f"{len(values)}×"}
    across = math.ceil(math.sqrt(len(slots)))
    side, (x, y) = 0.78 / across, centre(model.rules.cell_of[variable])
    for value, text in texts.items():
        row, column = divmod(slots.index(value), across)
        rows = math.ceil(len(slots) / across)
        at = x + (column - (across - 1) / 2) * side, y + (row - (rows - 1) / 2) * side
        picture.layers["value"].text(at, text, min(0.34, side * min(1, 1.5 / len(text))), "answer")


def captioned(pictures: Sequence[Element], lines: Sequence[str]) -> str:
    """One SVG of the pictures side by side, with the lines below."""
    if len(pictures) == 1 and not lines:
        return as_text(pictures[0])
    sizes = [[float(x.attrib[side]) / SCALE for side in ("width", "height")] for x in pictures]
    width = max(_LEAST_WIDTH, sum(size[0] for size in sizes))
    height = max(size[1] for size in sizes)
    wrapped = [part for line in lines for part in textwrap.wrap(line, int(width * _LETTERS_A_CELL))]
    root, left = svg_root((0, 0), (width, height + _LINE_HEIGHT * len(wrapped) + 0.1)), 0.0
    for picture, size in zip(pictures, sizes, strict=True):
        place_in(root, picture, (left, 0), size[0] / extent_of(picture)[0])
        left += size[0]
    for at, line in enumerate(wrapped):
        Canvas(root).text((0.2, height + _LINE_HEIGHT * (at + 0.5)), line, 0.3, text_anchor="start")
    return as_text(root)


def of_candidates(model: Model, report: Candidates) -> Element:
    left = model.values_of_parts(report.candidates, report.variables)
    return drawn(model, {variable: values for variable, values in enumerate(left) if values})


def of_diagnosis(model: Model, report: Diagnosis) -> Element:
    """A picture that tints clashing or spare clues, or the cells where solutions differ."""
    solutions = [model.values_of(each) for each in report.solutions] if not report.unique else []
    known = {v: sorted(set(values)) for v, values in enumerate(zip(*solutions, strict=True))}
    if model.rules.grid is None:
        return drawn(model, known)
    picture = picture_with(model, known)
    tint(picture, [cell for clue in report.conflict for cell in clue.cells], "red")
    tint(picture, [cell for clue in report.redundant for cell in clue.cells], "green")
    tint(picture, report.differences, "orange")
    return picture.root


def by_variable(
    model: Model, cells: list[list[Any]], others: list[list[Any]]
) -> list[tuple[int, int]]:
    variable_at = {cell: variable for variable, cell in model.rules.cell_of.items()}
    found = [(variable_at[row - 1, column - 1], value) for row, column, value in cells]
    found += [(model.rules.names.index(name), value) for name, value in others]
    return [(v, cast(int, model.alphabet_of(v).numbered(value))) for v, value in found]


def of_steps(model: Model, steps: list[Step], mistakes: list[list[int]]) -> Element:
    """A picture of what the steps write down, with the number of its step in each cell."""
    known: Known = {}
    numbers: dict[int, int] = {}
    for number, step in enumerate(steps, 1):
        for variable, value in by_variable(model, step.placed, step.other_placed):
            known[variable] = [value]
            numbers[variable] = number
    if model.rules.grid is None:
        return drawn(model, known)
    picture = picture_with(model, known)
    tint(picture, mistakes, "red")
    for variable in numbers.keys() & model.rules.cell_of.keys():
        x, y = centre(model.rules.cell_of[variable])
        picture.layers["value"].text((x + 0.32, y + 0.35), str(numbers[variable]), 0.2, "faint")
    return picture.root


def tint(picture: SvgPicture, cells: list[list[int]], colour: str) -> None:
    for row, column in sorted({(cell[0], cell[1]) for cell in cells}):
        picture.layers["shade"].box((column - 1, row - 1), (1, 1), colour, opacity="0.7")
