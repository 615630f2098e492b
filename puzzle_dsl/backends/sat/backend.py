"""A SAT solver from PySAT, as a back end."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import pysat.solvers  # noqa: F401  # only the solver's process uses it, but its lack must show here

from puzzle_dsl.backends.improving import by_bounds
from puzzle_dsl.backends.interface import Assignments, Options
from puzzle_dsl.backends.sat.encoding import CnfEncoding
from puzzle_dsl.backends.sat.remote import remote_solver
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.model.model import Model


def search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    with _solving(model, options, deadline, stats) as solving:
        while (values := solving.solution([])) is not None:
            yield values
            solving.encoding.forbid(values[: len(model.rules.names)])


def improve(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    objective = model.rules.objective
    assert objective is not None
    with _solving(model, options, deadline, stats) as solving:
        if not solving.encoding.integers:
            return
        cost = solving.encoding.add_cost(objective)

        def within(most: int, is_probe: bool) -> list[int] | None:
            literal = cost.at_most(most)
            if is_probe:
                return solving.solution([literal])
            solving.encoding.circuit.clause([literal])
            return solving.solution([])

        yield from by_bounds(model, within)


class _Solving(NamedTuple):
    encoding: CnfEncoding
    solution: Callable[[list[int]], list[int] | None]  # under these assumptions


@contextmanager
def _solving(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Iterator[_Solving]:
    def solution(assumptions: list[int]) -> list[int] | None:
        while (assignment := solver.solve(assumptions)) is not None:
            values = encoding.read(assignment, len(model.domains))
            if not encoding.add_cuts(values):
                return values
        return None

    stats["nodes"] = stats["conflicts"] = 0
    with remote_solver(options.sat_solver, deadline, stats) as solver:
        encoding = CnfEncoding(model, solver.add_clause, deadline, is_lazy=True)
        yield _Solving(encoding, solution)
