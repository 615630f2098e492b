"""The formats that a model can be written in. Each is a module with a function `to_<format>`."""

from __future__ import annotations

import importlib
from contextlib import suppress
from functools import partial

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.model import Model

_WRITERS = {
    "puz": "drawing.text.puz",
    "line": "formats.sudoku.line_writer",
    "puzzlink": "formats.puzzlink.writer",
    "fpuzzles": "formats.fpuzzles.writer",
    "sudokupad": "formats.sudokupad.writer",
    "sudokumaker": "formats.sudokumaker.writer",
    "penpa": "formats.penpa.writer",
    "svg": "drawing.svg.picture",
    "dimacs": "formats.dimacs",
    "minizinc": "formats.minizinc",
    "constraints": "formats.constraints",
}
FORMATS = tuple(_WRITERS)
PICTURE_FILES = ("pdf", "png")  # these are not text
_READ_BACK = ("line", "fpuzzles", "sudokumaker")
_WITH_THE_ANSWER = ("sudokupad", "penpa")  # these are drawings, which check a player by it
_WITH_AN_OBJECTIVE = ("puz", "svg", "minizinc", "constraints")


def convert(model: Model, to: str, options: Options | None = None, force: bool = False) -> str:
    if to not in FORMATS:
        raise PuzzleError(f"no format is called '{to}'; there are {', '.join(FORMATS)}")
    if to not in _WITH_AN_OBJECTIVE:
        model.refuse_objective(f"the format {to} cannot hold it")
    if to == "sudokupad":
        with suppress(PuzzleError):  # it opens f-puzzles' data too, and knows the rules in it
            return (
                "https://sudokupad.app/fpuzzles" + convert(model, "fpuzzles").partition("?load=")[2]
            )
    write = getattr(importlib.import_module(f"puzzle_dsl.{_WRITERS[to]}"), f"to_{to}")
    if to in _WITH_THE_ANSWER:
        from puzzle_dsl.formats.common.uniqueness import only_answer

        return str(write(model, partial(only_answer, model, options or Options(), force)))
    text: str = write(model)
    if to in _READ_BACK:
        _check_by_reading_back(model, text, to)
    return text


def _check_by_reading_back(model: Model, text: str, to: str) -> None:
    from puzzle_dsl.formats.entries import Entry
    from puzzle_dsl.formats.read_back import difference

    try:
        copy = Entry(model.source.name, "", 1, 1, text.strip(), to).compile({})
        cause = difference(model, copy)
    except PuzzleError as error:
        cause = f"it could not be read again: {error.message}"
    if cause:
        raise PuzzleError(f"this cannot be written as {to}: {cause}", model.source.name)
