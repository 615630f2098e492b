"""What the page can ask about a puzzle's text."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import asdict
from typing import Any, NamedTuple

from puzzle_dsl.analysis.crosscheck import chosen_backends
from puzzle_dsl.analysis.trace import trace
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.dsl.file_access import FILE_ACCESS
from puzzle_dsl.formats.entries import entries_in_text
from puzzle_dsl.formats.writers.sheet import answers_as_svg
from puzzle_dsl.model.errors import PuzzleError, WrongSolution
from puzzle_dsl.puzzle import Puzzle, model_of

Answer = dict[str, Any]

_MOST_VALUES_SHOWN = 64
_MOST_COMPARED = 100


class Asked(NamedTuple):
    question: str
    text: str
    index: int  # type: ignore[assignment]  # of the puzzle in the text, from 1
    settings: dict[str, str]
    file: str | None  # that the server was started with
    seconds: float


def answer(asked: Asked) -> Answer:
    folder = None if asked.file is None else os.path.dirname(os.path.abspath(asked.file))
    FILE_ACCESS.restrict_to(folder)
    name = os.path.basename(asked.file or "puzzle.puz")
    about: Answer = {}
    try:
        entries = list(entries_in_text(asked.text, name, folder or ""))
        entry = entries[min(asked.index, len(entries)) - 1]
        about = {"puzzles": len(entries), "index": entry.index, "format": entry.format}
        return about | QUESTIONS[asked.question](Puzzle(entry, None), asked)
    except PuzzleError as error:
        place = {"line": error.line, "column": error.column} if error.file == name else {}
        where = "" if error.file in (name, None) else f"{error.file}, line {error.line}: "
        return about | {"error": {"message": where + error.message, "note": error.note, **place}}
    except WrongSolution as bug:
        return about | {"error": {"message": str(bug)}}


def _draw(puzzle: Puzzle, _: Asked) -> Answer:
    model = model_of(puzzle)
    grid = model.rules.grid
    warnings = []
    for notice in model.notices:
        file, line = notice.place.locate(model.source)[:2]
        warnings.append(
            f"{'Line' if file == puzzle.name else f'{file}, line'} {line}: {notice.text}"
        )
    if grid is None:
        return {"warnings": warnings, "grid": None}
    positions = model.rules.cell_of
    return {
        "warnings": warnings,
        "grid": {
            "svg": puzzle.convert("svg"),
            "height": grid.height,
            "width": grid.width,
            "values": list(grid.domain.values()) if grid.domain.size <= _MOST_VALUES_SHOWN else [],
            "symbols": model.grid_alphabet().glyphs,
            "cells": [[v, row + 1, column + 1] for v, (row, column) in positions.items()],
            "givens": [[given.variable, given.value] for given in model.givens],
            "names": model.rules.names,
        },
    }


def _solve(puzzle: Puzzle, asked: Asked) -> Answer:
    result = puzzle.solve(limit=2, time_limit=asked.seconds)
    return asdict(result) | {"unique": result.unique}


def _crosscheck(puzzle: Puzzle, asked: Asked) -> Answer:
    share = asked.seconds / len(chosen_backends(None))
    report = puzzle.crosscheck(limit=_MOST_COMPARED, time_limit=share)
    return asdict(report) | {"agree": report.agree}


def _trace(puzzle: Puzzle, asked: Asked) -> Answer:
    chosen = {
        name: asked.settings.get(name) for name in ("propagation", "var_order", "value_order")
    }
    options = Options(time_limit=asked.seconds)._replace(**chosen)  # type: ignore[arg-type]
    return vars(trace(model_of(puzzle), options, asked.settings.get("search") == "true"))


def _draw_answer(puzzle: Puzzle, asked: Asked) -> Answer:
    result, model = puzzle.solve(time_limit=asked.seconds), model_of(puzzle)
    if result.solution is None:
        raise PuzzleError("no solution was found, so there is none to draw")
    return {"text": answers_as_svg(model, [model.values_of(result.solution)])}


QUESTIONS: dict[str, Callable[[Puzzle, Asked], Answer]] = {
    "draw": _draw,
    "solve": _solve,
    "diagnose": lambda puzzle, asked: asdict(puzzle.diagnose(time_limit=asked.seconds)),
    "candidates": lambda puzzle, asked: asdict(puzzle.candidates(time_limit=asked.seconds)),
    "explain": lambda puzzle, asked: asdict(puzzle.explain(time_limit=asked.seconds)),
    "crosscheck": _crosscheck,
    "trace": _trace,
    "puz": lambda puzzle, _: {"text": puzzle.convert("puz")},
    "answer": _draw_answer,
}
