"""The formats that a model can be written in. Each is a module with a function `to_<format>`."""

from __future__ import annotations

import importlib

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.model import Model

_WRITERS = {
    "puz": "drawing.text.puz",
    "line": "formats.sudoku.line_writer",
    "puzzlink": "formats.puzzlink.writer",
    "fpuzzles": "formats.fpuzzles.writer",
    "sudokupad": "formats.fpuzzles.writer",
    "svg": "drawing.svg.picture",
    "dimacs": "formats.dimacs",
    "minizinc": "formats.minizinc",
    "constraints": "formats.constraints",
}
FORMATS = tuple(_WRITERS)
_READ_BACK_AS = {"line": "line", "fpuzzles": "fpuzzles", "sudokupad": "fpuzzles"}
_WITH_AN_OBJECTIVE = ("puz", "svg", "minizinc", "constraints")


def convert(model: Model, to: str) -> str:
    if to not in FORMATS:
        raise PuzzleError(f"no format is called '{to}'; there are {', '.join(FORMATS)}")
    if to not in _WITH_AN_OBJECTIVE:
        model.refuse_objective(f"the format {to} cannot hold it")
    text: str = getattr(importlib.import_module(f"puzzle_dsl.{_WRITERS[to]}"), f"to_{to}")(model)
    if to in _READ_BACK_AS:
        _check_by_reading_back(model, text, to)
    return text


def _check_by_reading_back(model: Model, text: str, to: str) -> None:
    from puzzle_dsl.formats.entries import Entry
    from puzzle_dsl.formats.read_back import difference

    try:
        copy = Entry(model.source.name, "", 1, 1, text.strip(), _READ_BACK_AS[to]).compile({})
        cause = difference(model, copy)
    except PuzzleError as error:
        cause = f"it could not be read again: {error.message}"
    if cause:
        raise PuzzleError(f"this cannot be written as {to}: {cause}", model.source.name)
