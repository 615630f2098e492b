"""What a search has found, as text."""

from __future__ import annotations

from puzzle_dsl.base.phrases import plural
from puzzle_dsl.formats.sudoku.plain_line import as_line
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.outcome import Outcome


def summary(result: Outcome, stopped_by: str = "out of time") -> str:
    stopped_by = result.message or stopped_by
    if result.objective is None:
        return _count(result, "solution", stopped_by)
    if not result.optimal:
        return f"objective: {result.objective} (the best so far, not proved: {stopped_by})"
    return f"{_optimum(result)}, {_count(result, 'best solution', stopped_by)}"


def closing_line(result: Outcome, is_one_asked_for: bool, stopped_by: str = "out of time") -> str:
    """The line that follows the solutions, or ""."""
    if not (is_one_asked_for and result.status == "solved"):
        return summary(result, stopped_by)
    return _optimum(result) if result.optimal else ""


def _optimum(result: Outcome) -> str:
    return f"objective: {result.objective} (optimal)"


def _count(result: Outcome, noun: str, stopped_by: str) -> str:
    found = plural(result.count, noun)
    if result.complete:
        return found if result.count else "no solution"
    if result.status != "unknown":
        return f"at least {found}"
    return f"at least {found} ({stopped_by})" if result.count else f"unknown ({stopped_by})"


def solution_as_line(model: Model, values: list[int]) -> str:
    if len(values) == 81 and model.source.origins is None:
        return as_line(values)
    from puzzle_dsl.formats.sudoku.line_writer import as_symbols

    return as_symbols(model, [values[variable] for variable in model.rules.cell_of])
