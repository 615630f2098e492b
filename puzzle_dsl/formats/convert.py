"""The formats that a model can be written in. Each is a module with a function `to_<format>`."""

from __future__ import annotations

import importlib

from puzzle_dsl.model.errors import PuzzleError
from puzzle_dsl.model.model import Model

FORMATS = ("puz", "line", "puzzlink", "fpuzzles", "sudokupad", "svg", "dimacs", "minizinc")
_WITH_AN_OBJECTIVE = ("puz", "svg", "minizinc")


def convert(model: Model, to: str) -> str:
    if to not in FORMATS:
        raise PuzzleError(f"no format is called '{to}'; there are {', '.join(FORMATS)}")
    if to not in _WITH_AN_OBJECTIVE:
        model.refuse_objective(f"the format {to} cannot hold it")
    # A puzz.link link is checked by reading it back, so its module stands above the readers.
    module = "puzzlink_export" if to == "puzzlink" else f"writers.{to}"
    text: str = getattr(importlib.import_module(f"{__package__}.{module}"), f"to_{to}")(model)
    return text
