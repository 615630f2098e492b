"""Ever better solutions, from a solver that can find one within a cost."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from typing import Any

from puzzle_dsl.backends.interface import Assignments, Options, Search
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.model.model import Model

# It is given a cost, and whether that is a probe. It returns a solution, or None if there is none.
# Only a probe may be followed by a higher cost, and only there may it give up.
Within = Callable[[int, bool], list[int] | None]

_STEPS_BEFORE_PROBING = 3


def by_bounds(model: Model, within: Within) -> Assignments:
    """Yield ever better solutions. After a few gains in a row, each probe goes twice as far."""
    objective = model.rules.objective
    assert objective is not None
    lowest, highest = objective.cost_bounds(model.domains)
    streak = 0
    while lowest <= highest:
        probe = min(2 ** max(0, streak - _STEPS_BEFORE_PROBING) - 1, (highest - lowest) // 2)
        probe = probe if is_on("probing") else 0
        try:
            values = within(highest - probe, probe > 0)
        except GaveUp:
            streak = 0
            continue
        if values is None:
            lowest, streak = highest - probe + 1, 0
        else:
            yield values
            highest, streak = objective.cost_of(values) - 1, streak + 1


def search_within(
    cost: int,
    search: Search,
    model: Model,
    options: Options,
    deadline: Deadline,
    stats: dict[str, Any],
) -> Assignments:
    """Yield from a new search within the cost, and add its figures to those so far."""
    own: dict[str, Any] = {}
    if options.node_limit is not None:
        options = options._replace(node_limit=options.node_limit - stats.get("nodes", 0))
    try:
        yield from search(model.costing_at_most(cost), options, deadline, own)
    finally:
        stats.update({name: stats.get(name, 0) + count for name, count in own.items()})


def by_restarts(
    search: Search, model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    """Yield ever better solutions from a solver that keeps nothing between searches."""

    def within(cost: int, _is_probe: bool) -> list[int] | None:
        with closing(search_within(cost, search, model, options, deadline, stats)) as found:
            return next(found, None)

    return by_bounds(model, within)
