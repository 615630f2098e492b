"""What is marked in a text. Run as a program, it does the slow part, and may be killed at any time.

It then reads a JSON object of `text` and `path`, and prints all that it knows after each step.
"""

from __future__ import annotations

import json
import os
import re
import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.editing.checking import Findings, Problem, check, entries_to_check
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.candidates import Candidates, candidates
from puzzle_dsl.questions.diagnose import Diagnosis, diagnose
from puzzle_dsl.questions.optimum import best_only
from puzzle_dsl.questions.oracle import Report, answering, oracle_for

_OPTIONS = Options(time_limit=30.0)
_MOST_SOLVED = 20  # puzzles of one file


class Diagnostic(NamedTuple):
    severity: str  # "Error", "Warning" or "Information"
    line: int
    column: int
    message: str


def entries_of(text: str, path: str) -> list[Entry]:
    return entries_to_check(text, path, os.path.dirname(path))


def diagnostics_of(entry: Entry, found: Findings) -> list[Diagnostic]:
    errors = [_diagnostic("Error", entry, error) for error in found.errors]
    return errors + [_diagnostic("Warning", entry, warning) for warning in found.warnings]


def _diagnostic(severity: str, entry: Entry, problem: PuzzleError | Problem) -> Diagnostic:
    note = problem.note if isinstance(problem, PuzzleError) else ""
    message = f"{problem.message} ({note})" if note else problem.message
    if problem.file in (entry.name, None):
        return Diagnostic(severity, problem.line or entry.first_line, problem.column or 1, message)
    name = os.path.basename(problem.file or "")
    line = _first_line(entry, rf"use\b.*{re.escape(name.removesuffix('.puz'))}")
    return Diagnostic(severity, line, 1, f"{name}:{problem.line}: {message}")


def _first_line(entry: Entry, pattern: str) -> int:
    lines = enumerate(entry.text.split("\n"), entry.first_line)
    return next((number for number, line in lines if re.match(pattern, line.lstrip())), 1)


def _count_to_two(model: Model) -> int | None:
    with answering(Report(), model, _OPTIONS) as deadline:
        best = best_only(model, _OPTIONS, deadline)
        return len(oracle_for(best, [], _OPTIONS, deadline).solutions([], [], 2))
    return None


def _status(entry: Entry, model: Model, count: int | None) -> Diagnostic:
    best = "" if model.rules.objective is None else "best "
    text = {
        0: "no solution",
        1: f"unique: one {best}solution",
        2: f"several {best}solutions",
        None: f"the number of solutions is not known after {_OPTIONS.time_limit:g} s",
    }[count]
    severity = "Warning" if count == 0 else "Information"
    return Diagnostic(severity, _first_line(entry, r"[^#\s]"), 1, text)


def _clashes(entry: Entry, model: Model) -> list[Diagnostic]:
    conflict = diagnose(model, _OPTIONS, Diagnosis()).conflict
    marks = []
    for clue in conflict:
        others = [other.text for other in conflict if other is not clue]
        if len(others) > 5:
            others[4:] = [f"{len(others) - 4} more"]
        verdict = f"clashes with {'; '.join(others)}" if others else "cannot hold"
        problem = Problem(f"{clue.text} {verdict}", clue.file, clue.line, clue.column)
        marks.append(_diagnostic("Warning", entry, problem))
    return marks


def _steps(text: str, path: str) -> Iterator[dict[str, Any]]:
    checked = [(entry, check(entry, {})) for entry in entries_of(text, path)]
    marks = [mark for each in checked for mark in diagnostics_of(*each)]
    cells: dict[int, object] = {}  # by puzzle: its candidates
    state = {"marks": marks, "cells": cells}
    yield state
    for entry, found in checked[:_MOST_SOLVED]:
        if found.model is None:
            continue
        count = _count_to_two(found.model)
        marks.append(_status(entry, found.model, count))
        yield state
        if count == 0:
            marks += _clashes(entry, found.model)
            cells[entry.index] = {"rows": {}, "complete": True}
        elif count is not None:
            report = candidates(found.model, _OPTIONS, Candidates())
            rows = {name: report.variables.get(name) for name in found.model.rules.layers}
            rows[""] = report.candidates
            cells[entry.index] = {"rows": rows, "complete": report.complete}
        yield state


if __name__ == "__main__":
    for step in _steps(**json.load(sys.stdin)):
        print(json.dumps(step), flush=True)
