"""A SAT solver from PySAT, as a back end."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple

from pysat.solvers import Solver

from puzzle_dsl.backends.improving import by_bounds
from puzzle_dsl.backends.interface import Assignments, Options
from puzzle_dsl.backends.sat.encoding import Encoding
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.model.model import Model

# CaDiCaL cannot be interrupted, so it runs in slices, between which the clock is read.
_CONFLICTS_PER_SLICE = 2000
_VARIABLES_A_SECOND = 5e7  # at worst, a conflict takes as long as setting them all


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
            if not is_probe:
                solving.encoding.circuit.clause([literal])
            return solving.solution([literal] * is_probe)

        yield from by_bounds(model, within)


class _Solving(NamedTuple):
    encoding: Encoding
    solution: Callable[[list[int]], list[int] | None]  # under these assumptions


@contextmanager
def _solving(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Iterator[_Solving]:
    def solution(assumptions: list[int]) -> list[int] | None:
        while True:
            deadline.check()
            seconds = max(deadline.remaining(), 0.5)
            affordable = seconds * _VARIABLES_A_SECOND / encoding.circuit.variable_count
            solver.conf_budget(int(min(_CONFLICTS_PER_SLICE, 1 + affordable)))
            is_satisfiable = thread.submit(solver.solve_limited, assumptions).result()
            figures = solver.accum_stats()
            stats["nodes"], stats["conflicts"] = figures["decisions"], figures["conflicts"]
            if is_satisfiable:
                values = encoding.read(solver.get_model(), len(model.domains))
                if not encoding.add_cuts(values):
                    return values
            elif is_satisfiable is not None:
                return None

    stats["nodes"] = stats["conflicts"] = 0
    # In the main thread PySAT takes over Ctrl-C, and afterwards leaves it blocked.
    with Solver(name=options.sat_solver) as solver, ThreadPoolExecutor(1) as thread:
        encoding = Encoding(model, solver.solver.add_clause, deadline, is_lazy=True)
        yield _Solving(encoding, solution)
