"""The rival solvers, each with a tuned model and one core. Nothing here uses the product.

A rival returns how many solutions it found, up to the limit, or None at the time limit; and the
seconds that it spent searching, without building its model.
"""

from __future__ import annotations

import itertools
import multiprocessing
import re
import subprocess
import tempfile
from collections.abc import Callable
from multiprocessing.connection import Connection
from time import perf_counter

import constraint
from ortools.sat.python import cp_model
from pysat.solvers import Solver
from squares import Square

Outcome = tuple[int | None, float]


class _Counter(cp_model.CpSolverSolutionCallback):
    def __init__(self, limit: int) -> None:
        super().__init__()
        self.limit, self.found = limit, 0

    def on_solution_callback(self) -> None:
        self.found += 1
        if self.found >= self.limit:
            self.stop_search()


def cpsat_rules(
    p: Square, givens: dict[int, int]
) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
    model = cp_model.CpModel()
    x = [model.new_int_var(givens.get(i, 1), givens.get(i, p.n), "") for i in range(p.n**2)]
    for unit in p.units():
        model.add_all_different([x[i] for i in unit])
    return model, x


def post_seen(
    model: cp_model.CpModel, x: list[cp_model.IntVar], line: list[int], n: int
) -> cp_model.LinearExpr:
    """How many buildings are seen along the line."""
    top, shown = x[line[0]], []
    for i in line[1:]:
        is_shown, new_top = model.new_bool_var(""), model.new_int_var(1, n, "")
        model.add(x[i] > top).only_enforce_if(is_shown)
        model.add(x[i] <= top).only_enforce_if(~is_shown)
        model.add_max_equality(new_top, [top, x[i]])
        top = new_top
        shown.append(is_shown)
    return 1 + sum(shown)


def cpsat(p: Square, limit: int, seconds: float) -> Outcome:
    model, x = cpsat_rules(p, p.givens)
    for a, b in p.less:
        model.add(x[a] < x[b])
    for line, count in p.seen():
        model.add(post_seen(model, x, line, p.n) == count)
    solver, counter = cp_model.CpSolver(), _Counter(limit)
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.enumerate_all_solutions = limit > 1
    started = perf_counter()
    status = solver.solve(model, counter)
    is_done = counter.found >= limit or status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return counter.found if is_done else None, perf_counter() - started


def cadical(p: Square, limit: int, seconds: float) -> Outcome:
    """The direct encoding, pairwise, reduced by the givens."""
    end, solver = perf_counter() + seconds, Solver(name="cadical195")
    cell_literals = _encode(p, solver)
    found, started = 0, perf_counter()
    while found < limit:
        solver.conf_budget(5000)
        answer = solver.solve_limited()
        if answer is None:
            if perf_counter() > end:
                return None, perf_counter() - started
        elif not answer:
            break
        else:
            found += 1
            solver.add_clause([-v for v in solver.get_model()[:cell_literals] if v > 0])
    return found, perf_counter() - started


def _encode(p: Square, solver: Solver) -> int:
    n, units = p.n, p.units()
    domain = [{p.givens[i]} if i in p.givens else set(range(1, n + 1)) for i in range(n * n)]
    for unit in units:
        used = {p.givens[i] for i in unit if i in p.givens}
        for i in unit:
            if i not in p.givens:
                domain[i] -= used
    ids = itertools.count(1)
    literal = {(i, v): next(ids) for i in range(n * n) for v in domain[i]}

    def exactly_one(literals: list[int]) -> None:
        solver.add_clause(literals)
        for a, b in itertools.combinations(literals, 2):
            solver.add_clause([-a, -b])

    for i in range(n * n):
        exactly_one([literal[i, v] for v in domain[i]])
    for unit in units:
        for v in range(1, n + 1):
            exactly_one([literal[i, v] for i in unit if v in domain[i]])
    for a, b in p.less:
        for v in domain[a]:
            solver.add_clause([-literal[a, v]] + [literal[b, w] for w in domain[b] if w > v])
        for w in domain[b]:
            solver.add_clause([-literal[b, w]] + [literal[a, v] for v in domain[a] if w > v])
    for line, count in p.seen():  # an automaton over (tallest so far, how many seen)
        layer = {(0, 0): next(ids)}
        solver.add_clause([layer[0, 0]])
        for i in line:
            following: dict[tuple[int, int], int] = {}
            for (top, seen), state in layer.items():
                for v in domain[i]:
                    target = (max(top, v), seen + (v > top))
                    if target[1] > count or target[1] + n - target[0] < count:
                        solver.add_clause([-state, -literal[i, v]])
                    else:
                        if target not in following:
                            following[target] = next(ids)
                        solver.add_clause([-state, -literal[i, v], following[target]])
            layer = following
    return len(literal)


def gecode(p: Square, limit: int, seconds: float) -> Outcome:
    """Through MiniZinc, as its users run it."""

    def cells(ids: list[int]) -> str:
        return "[" + ",".join(f"x[{i}]" for i in ids) + "]"

    text = f'include "alldifferent.mzn"; array[0..{p.n**2 - 1}] of var 1..{p.n}: x;\n'
    text += "".join(f"constraint x[{i}]={v};\n" for i, v in p.givens.items())
    text += "".join(f"constraint alldifferent({cells(unit)})::domain;\n" for unit in p.units())
    text += "".join(f"constraint x[{a}]<x[{b}];\n" for a, b in p.less)
    for line, count in p.seen():
        shown = ",".join(f"x[{line[j]}]>max({cells(line[:j])})" for j in range(1, p.n))
        text += f"constraint sum([{shown}])={count - 1};\n"
    text += "solve :: int_search(x,dom_w_deg,indomain_min) satisfy;\n"
    with tempfile.NamedTemporaryFile("w", suffix=".mzn") as file:
        file.write(text)
        file.flush()
        options = ["-s", "-n", str(limit), "--time-limit", str(int(seconds * 1000))]
        command = ["minizinc", "--solver", "gecode", *options, file.name]
        output = subprocess.run(command, capture_output=True, text=True).stdout
    found = len(re.findall(r"(?m)^-{10}$", output))
    is_done = found >= limit or "==========" in output or "UNSATISFIABLE" in output
    searching = re.search(r"solveTime=(\S+)", output)
    return found if is_done else None, float(
        searching[1]
    ) if searching else 0 if is_done else seconds


def python_constraint(p: Square, limit: int, seconds: float) -> Outcome:
    """It has no time limit of its own, so it runs in a child process."""
    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=_in_child, args=(p, limit, theirs))
    child.start()
    outcome: Outcome = ours.recv() if ours.poll(seconds) else (None, seconds)
    child.kill()
    child.join()
    return outcome


def _in_child(p: Square, limit: int, pipe: Connection) -> None:
    problem = constraint.Problem()
    for i in range(p.n**2):
        problem.addVariable(i, [p.givens[i]] if i in p.givens else list(range(1, p.n + 1)))
    for unit in p.units():
        problem.addConstraint(constraint.AllDifferentConstraint(), unit)
    for a, b in p.less:
        problem.addConstraint(lambda x, y: x < y, (a, b))
    for line, count in p.seen():
        problem.addConstraint(
            lambda *xs, k=count: len(set(itertools.accumulate(xs, max))) == k, line
        )
    started = perf_counter()
    found = sum(1 for _ in itertools.islice(problem.getSolutionIter(), limit))
    pipe.send((found, perf_counter() - started))


RIVALS: dict[str, Callable[[Square, int, float], Outcome]] = {
    "CaDiCaL": cadical,
    "CP-SAT": cpsat,
    "Gecode": gecode,
    "python-constraint": python_constraint,
}
