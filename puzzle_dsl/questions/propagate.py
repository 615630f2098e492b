"""Propagation with no search: what is left, and what was removed."""

from __future__ import annotations

from contextlib import ExitStack
from dataclasses import dataclass, field
from time import perf_counter
from typing import Any

from puzzle_dsl.backends.interface import LEVELS, Options, check_choice, check_options
from puzzle_dsl.backends.textbook import consistency_for
from puzzle_dsl.base.deadline import NEVER, Deadline
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.engine.completer import Completer
from puzzle_dsl.engine.engine import IS_COMPILED
from puzzle_dsl.engine.textbook.consistency import Consistency
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.outcome import Status

# The values left, or the two ends of a range that is too wide to list.
ValuesLeft = list[int] | dict[str, int]


@dataclass
class Propagation:
    """The values that propagation leaves."""

    status: Status = "unknown"
    """The status, which stays "unknown" while a variable has several values."""
    complete: bool = False
    """False if it was stopped before its fixpoint. What it had removed is still rightly removed."""
    candidates: list[list[Any]] | None = None
    """The grid's rows, with a list of values for each cell; None if there is no grid."""
    variables: dict[str, Any] = field(default_factory=dict)
    """The same for each other declared name."""
    removed: int = 0
    """How many values it removed from variables that were not given."""
    assigned: int = 0
    """How many of those variables have one value left."""
    percent: float = 0.0
    """The share of all variables, givens too, that have one value left."""
    stats: dict[str, Any] = field(default_factory=dict)
    """The work done, and the `seconds` taken."""


def propagate(model: Model, options: Options, report: Propagation) -> Propagation:
    """Propagate to a fixpoint. The report is filled even if that is interrupted."""
    check_options(options)
    if options.backend != "native":
        raise PuzzleError("only the native back end can propagate without searching")
    check_choice("propagation", options.level_or("gac"), LEVELS)
    started, deadline = perf_counter(), Deadline(options.time_limit)
    level = options.level_or("gac")
    report.stats = {"backend": "native", "compiled": IS_COMPILED, "nodes": 0, "revisions": 0}
    try:
        with ExitStack() as stack:
            with deadline.in_force():
                building = consistency_for(model, level, options.queue, deadline)
                consistency = stack.enter_context(building)
            is_possible = True
            try:
                is_possible = consistency.start(model.givens, deadline) and consistency.establish()
                report.complete = True
            finally:
                _describe(model, consistency, is_possible, report)
    except OutOfTime:
        pass
    finally:
        report.stats["seconds"] = model.seconds + perf_counter() - started
    return report


def _describe(
    model: Model, consistency: Consistency, is_possible: bool, report: Propagation
) -> None:
    store, numbers = consistency.store, consistency.graph.numbers
    store.backtrack(0)
    sizes = [
        min(number.size(store), domain.size)
        for number, domain in zip(numbers, model.domains, strict=False)
    ]
    if is_possible and max(sizes, default=1) == 1:
        values = Completer(model, NEVER).complete([number.lower(store) for number in numbers])
        is_possible = model.is_solved_by(values)
        report.status = "solved"
    left: list[ValuesLeft] = [
        number.listed(store)
        or {"low": number.lower(store), "high": min(number.upper(store), domain.high)}
        for number, domain in zip(numbers, model.domains, strict=False)
    ]
    if not is_possible:
        report.status, sizes, left = "unsatisfiable", [0] * len(sizes), [[] for _ in sizes]

    given = {each.variable for each in model.givens}
    empty = [variable for variable in range(len(numbers)) if variable not in given]
    report.removed = sum(model.domains[variable].size - sizes[variable] for variable in empty)
    report.assigned = sum(sizes[variable] == 1 for variable in empty)
    report.percent = round(100 * sizes.count(1) / len(sizes), 1) if sizes else 100.0
    report.candidates, report.variables = model.grid_and_others(left)
    report.stats["revisions"] = consistency.revisions()
