"""The formats that a model can be written in. Each is a module with a function `to_<format>`."""

from __future__ import annotations

import importlib
from functools import partial

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.common.registry import LINKS
from puzzle_dsl.model.model import Model

_WRITERS = {
    "puz": "drawing.text.puz",
    "line": "formats.sudoku.line_writer",
    "puzzlink": "interop.puzzlink.writer",
    "fpuzzles": "interop.fpuzzles.writer",
    "sudokupad": "interop.sudokupad.writer",
    "sudokumaker": "interop.sudokumaker.writer",
    "penpa": "interop.penpa.writer",
    "svg": "drawing.svg.picture",
    "dimacs": "formats.dimacs",
    "minizinc": "formats.minizinc",
    "constraints": "formats.constraints",
}
FORMATS = tuple(_WRITERS)
PICTURE_FILES = ("pdf", "png")  # these are not text
_READ_BACK = ("line", "fpuzzles", "sudokumaker")
_WITH_AN_OBJECTIVE = ("puz", "svg", "minizinc", "constraints")


def convert(model: Model, to: str, options: Options | None = None, force: bool = False) -> str:
    """Return the puzzle in this format. What the format loses is added to the model's warnings."""
    if to not in FORMATS:
        raise PuzzleError(f"no format is called '{to}'; there are {', '.join(FORMATS)}")
    if to not in _WITH_AN_OBJECTIVE:
        model.refuse_objective(f"the format {to} cannot hold it")
    text = _written(model, to, options or Options(), force)
    if to in _READ_BACK:
        from puzzle_dsl.formats.read_back import check_by_reading_back

        check_by_reading_back(model, text, to)
    if to in (*LINKS, "puz"):
        _warn_of_fog(model, to)
    return text


def _written(model: Model, to: str, options: Options, force: bool) -> str:
    write = getattr(importlib.import_module(f"puzzle_dsl.{_WRITERS[to]}"), f"to_{to}")
    if to == "sudokupad":
        return str(write(model, options, force))
    if to == "penpa":  # a drawing, which checks a player by its answer
        from puzzle_dsl.formats.common.uniqueness import only_answer

        return str(write(model, partial(only_answer, model, options, force)))
    return str(write(model))


def _warn_of_fog(model: Model, to: str) -> None:
    from puzzle_dsl.formats.common.fog import had_fog

    if had_fog(model, is_told=to != "puz"):
        from puzzle_dsl.formats.common.uniqueness import warn

        warn(model, "the fog of this puzzle is not kept, so all its clues show from the start")
