"""A SAT solver from PySAT, as a back end."""

from __future__ import annotations

from typing import Any

import pysat.solvers  # noqa: F401  # only the solver's process uses it, but its lack must show here

from puzzle_dsl.backends.improving import by_bounds
from puzzle_dsl.backends.interface import Assignments, Options
from puzzle_dsl.backends.sat.encoding import CnfEncoding
from puzzle_dsl.backends.sat.remote import RemoteSolver, remote_solver
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.model.model import Model


def search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    with remote_solver(options.sat_solver, deadline, stats) as solver:
        encoding = CnfEncoding(model, solver.add_clause, deadline, is_lazy=True)
        while (values := _solution(model, encoding, solver, [])) is not None:
            yield values
            encoding.forbid(values[: len(model.rules.names)])


def improve(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    objective = model.rules.objective
    assert objective is not None
    with remote_solver(options.sat_solver, deadline, stats) as solver:
        encoding = CnfEncoding(model, solver.add_clause, deadline, is_lazy=True)
        if not encoding.integers:
            return
        cost = encoding.add_cost(objective)

        def within(most: int, is_probe: bool) -> list[int] | None:
            literal = cost.at_most(most)
            if is_probe:
                return _solution(model, encoding, solver, [literal])
            encoding.circuit.clause([literal])
            return _solution(model, encoding, solver, [])

        yield from by_bounds(model, within)


def _solution(
    model: Model, encoding: CnfEncoding, solver: RemoteSolver, assumptions: list[int]
) -> list[int] | None:
    """A solution under the assumptions. An assignment that needs cuts gets them, and is none."""
    while (assignment := solver.solve(assumptions)) is not None:
        values = encoding.read(assignment, len(model.domains))
        if not encoding.add_cuts(values):
            return values
    return None
