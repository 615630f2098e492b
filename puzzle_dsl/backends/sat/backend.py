"""A SAT solver from PySAT, as a back end."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from typing import Any

from pysat.solvers import Solver

from puzzle_dsl.backends.interface import Assignments, Options
from puzzle_dsl.backends.sat.encoding import Encoding
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.model import Model

# CaDiCaL cannot be interrupted, so it runs in slices, between which the clock is read.
_CONFLICTS_PER_SLICE = 2000


def search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    stats["nodes"] = stats["conflicts"] = 0
    # In the main thread PySAT takes over Ctrl-C, and afterwards leaves it blocked.
    with Solver(name=options.sat_solver) as solver, ThreadPoolExecutor(1) as thread:
        encoding = Encoding(model, solver.solver.add_clause, deadline, is_lazy=True)
        while True:
            deadline.check()
            solver.conf_budget(_CONFLICTS_PER_SLICE)
            is_satisfiable = thread.submit(solver.solve_limited).result()
            figures = solver.accum_stats()
            stats["nodes"], stats["conflicts"] = figures["decisions"], figures["conflicts"]
            if is_satisfiable:
                values = encoding.read(solver.get_model(), len(model.domains))
                if not encoding.add_cuts(values):
                    yield values
                    encoding.forbid(values[: len(model.rules.names)])
            elif is_satisfiable is not None:
                return
