"""OR-Tools' CP-SAT.

It runs in a thread of its own and hands over each solution, so that solutions come lazily and
Ctrl-C stays with Python.
"""

from __future__ import annotations

import atexit
import queue
import threading
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from typing import Any

from ortools.sat.python import cp_model

from puzzle_dsl.backends.interface import Assignments, Options
from puzzle_dsl.base.deadline import Deadline, check_deadline_in_force
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.model.constraints import (
    Clause,
    Constraint,
    Decomposition,
    Linear,
    Product,
    Reified,
    clause_of,
    reduce_to,
)
from puzzle_dsl.model.domain import BOOLEAN, Domain, interval, only, union_of
from puzzle_dsl.model.globals.automaton import Automaton
from puzzle_dsl.model.globals.circuit import Circuit
from puzzle_dsl.model.globals.congruent import Congruent
from puzzle_dsl.model.globals.connected import Connected
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.globals.element import Element
from puzzle_dsl.model.globals.extremum import Extremum
from puzzle_dsl.model.globals.graph_base import LazyConstraint
from puzzle_dsl.model.globals.loop import Loop
from puzzle_dsl.model.globals.predicate import Satisfied
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.objective import Objective

_TAKEN = (Clause, Distinct, Linear, Reified, Table, Element, Extremum, Product)
_MOST_LISTED = 1000  # its automaton has a move for each value
_POLL_SECONDS = 0.02
_GRACE_SECONDS = 0.4  # past the time limit
OPTIMISING_WORKERS = 8  # the fewest with which it runs all its kinds of search
_MOST_REPEATS = 50  # of a solution, on average


def search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    stats["nodes"] = stats["conflicts"] = 0
    translation = _translated(model, deadline)
    if translation is None:
        return
    is_loose = bool(model.hidden) or translation.has_graphs
    run = partial(_unrefuted, model, translation, deadline, stats)
    yield from _each_once(run, translation, model, options) if is_loose else run(options)


def improve(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    stats["nodes"] = stats["conflicts"] = 0
    objective, translation = model.rules.objective, _translated(model, deadline)
    if translation is None or objective is None:
        return
    translation.minimize(objective)
    best: int | None = None
    found = _unrefuted(model, translation, deadline, stats, options._replace(limit=None))
    with closing(found):
        for values in found:
            if best is None or objective.cost_of(values) < best:
                best = objective.cost_of(values)
                yield values


def is_running() -> bool:
    return any(thread.name == __name__ for thread in threading.enumerate())


def _translated(model: Model, deadline: Deadline) -> _Translation | None:
    """The model in CP-SAT's terms, or None if it plainly has no solution."""
    domains, constraints = model.narrowed()
    if any(domain.size == 0 for domain in domains):
        return None
    is_narrow = all(domain.size <= _MOST_LISTED for domain in domains)
    taken: tuple[type[Constraint], ...] = (*_TAKEN, Loop, Connected, Circuit, Congruent, Satisfied)
    taken += (Automaton,) if is_narrow else ()
    has_graphs = any(isinstance(each, LazyConstraint) for each in constraints)
    constraints = reduce_to(taken, constraints, domains)
    deadline.check()
    translation = _Translation(domains, has_graphs)
    for constraint in constraints:
        deadline.check()
        translation.add(constraint)
    return translation


def _each_once(
    run: Callable[[Options], Assignments], translation: _Translation, model: Model, options: Options
) -> Assignments:
    """Yield one assignment for each solution. When repeats abound, forbid the solutions found."""
    found: set[tuple[int, ...]] = set()
    while True:
        is_listing = len(found) >= 2  # a search for one solution may presolve far more
        new: list[tuple[int, ...]] = []
        with closing(run(options._replace(limit=None if is_listing else 1))) as assignments:
            for count, values in enumerate(assignments, 1):
                if (solution := tuple(values[: len(model.rules.names)])) not in found:
                    found.add(solution)
                    new.append(solution)
                    yield values
                if not is_listing or count > _MOST_REPEATS * len(new):
                    break
            else:
                return
        for solution in new:
            translation.forbid(solution)


def _unrefuted(
    model: Model,
    translation: _Translation,
    deadline: Deadline,
    stats: dict[str, Any],
    options: Options,
) -> Assignments:
    """Yield assignments. One that breaks a constraint which CP-SAT lacks leads to cuts instead."""
    while True:
        with closing(_assignments(model, translation.model, deadline, stats, options)) as found:
            for values in found:
                if broken := [each for each in translation.lazy if not each.holds(values)]:
                    break
                yield values
            else:
                return
        translation.cut(broken, values)


def _assignments(
    model: Model,
    theirs: cp_model.CpModel,
    deadline: Deadline,
    stats: dict[str, Any],
    options: Options,
) -> Assignments:
    worker = _Worker(theirs, len(model.domains), options, deadline)
    atexit.register(worker.stop)  # the caller may never finish with this generator
    try:
        worker.thread.start()
        while (values := worker.next_solution()) is not None:
            yield values
    finally:
        worker.stop(deadline.remaining() + _GRACE_SECONDS)
        if not worker.thread.is_alive():
            atexit.unregister(worker.stop)
        if worker.status is not None:
            stats["nodes"] += worker.solver.num_branches
            stats["conflicts"] += worker.solver.num_conflicts
    if worker.status is None or worker.status == cp_model.MODEL_INVALID:
        cause = theirs.validate().partition("\n")[0].partition(":")[0] or worker.error
        raise PuzzleError(f"CP-SAT cannot take this model: {cause}", model.source.name)
    if worker.status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise OutOfTime("CP-SAT stopped before it had finished")


class _Worker(cp_model.CpSolverSolutionCallback):
    def __init__(
        self, model: cp_model.CpModel, count: int, options: Options, deadline: Deadline
    ) -> None:
        super().__init__()
        self.solver = cp_model.CpSolver()
        parameters = self.solver.parameters
        is_optimising = model.has_objective()
        # With more than one, enumeration loses solutions.
        parameters.num_workers = OPTIMISING_WORKERS if is_optimising else 1
        parameters.absolute_gap_limit = 0  # it is reckoned in floats, which round large costs
        parameters.catch_sigint_signal = False
        parameters.enumerate_all_solutions = options.limit != 1 and not is_optimising
        parameters.max_time_in_seconds = deadline.remaining()
        if options.seed:
            parameters.random_seed = options.seed % 2**31
        self.thread = threading.Thread(
            target=self._solve, name=__name__, args=(model,), daemon=True
        )
        self.status: cp_model.CpSolverStatus | None = None
        self.error = ""
        self._count = count
        self._wanted = options.limit
        self._deadline = deadline
        self._found: queue.Queue[list[int] | None] = queue.Queue(maxsize=64)
        self._is_stopping = False

    def _solve(self, model: cp_model.CpModel) -> None:
        try:
            self.status = self.solver.solve(model, self)
        except Exception as error:
            self.error = repr(error)
        finally:
            self._hand_over(None)

    def on_solution_callback(self) -> None:
        self._hand_over(list(self.response_proto.solution)[: self._count])
        if self._wanted is not None:
            self._wanted -= 1
        if self._is_stopping or self._wanted == 0:
            self.stop_search()

    def _hand_over(self, item: list[int] | None) -> None:
        while not self._is_stopping:
            with suppress(queue.Full):
                return self._found.put(item, timeout=_POLL_SECONDS)
        return None

    def next_solution(self) -> list[int] | None:
        while True:
            self._deadline.check()
            with suppress(queue.Empty):
                return self._found.get(timeout=_POLL_SECONDS)

    def stop(self, seconds: float | None = None) -> None:
        """Stop the search, waiting so long at most. Presolve reads no clock, and may go on."""
        self._is_stopping, patience = True, Deadline(seconds)
        # A stop is lost if it comes before the search has begun.
        while self.thread.is_alive() and patience.remaining():
            self.solver.stop_search()
            self.thread.join(_POLL_SECONDS)


class _Translation:
    def __init__(self, domains: list[Domain], has_graphs: bool) -> None:
        self.model = cp_model.CpModel()
        self.has_graphs = has_graphs  # their translation lets a solution have several assignments
        self.lazy: list[LazyConstraint] = []
        self._domains = domains
        self._variables = [self._new_variable(domain) for domain in domains]
        self._flags: dict[object, cp_model.IntVar] = {}

    def _new_variable(self, domain: Domain) -> cp_model.IntVar:
        check_deadline_in_force()
        if len(domain.spans) == 1:
            return self.model.new_int_var(domain.low, domain.high, "")
        return self.model.new_int_var_from_domain(_their_domain(domain), "")

    def _each(self, variables: list[int]) -> list[cp_model.IntVar]:
        return [self._variables[variable] for variable in variables]

    def add(self, constraint: Constraint) -> None:
        model, scope = self.model, self._each(constraint.scope)
        match constraint:
            case Clause():
                model.add_bool_or([self._literal(*literal) for literal in constraint.literals])
            case Distinct() if constraint.is_plain:
                model.add_all_different(scope)
            case Distinct():
                shifted = [x + offset for x, offset in zip(scope, constraint.offsets, strict=True)]
                model.add_all_different(shifted)
            case Linear():
                self._linear(constraint)
            case Reified():
                self._linear(constraint.linear).only_enforce_if(scope[-1])
                self._linear(constraint.linear.negation()).only_enforce_if(~scope[-1])
            case Table():
                model.add_allowed_assignments(scope, constraint.rows.tuples())
            case Element():
                model.add_element(scope[0], scope[1:-1], scope[-1])
            case Extremum() if constraint.is_max:
                model.add_max_equality(scope[-1], scope[:-1])
            case Extremum():
                model.add_min_equality(scope[-1], scope[:-1])
            case Product():
                model.add_multiplication_equality(scope[-1], scope[:-1])
            case Automaton():
                self._automaton(constraint)
            case Loop():
                self._loop(constraint)
            case Circuit():
                self._circuit(constraint)
            case Connected():
                self._connected(constraint)
            case Congruent() | Satisfied():
                self.lazy.append(constraint)
                self._add_parts(constraint.relax)
            case _:
                raise TypeError(f"CP-SAT is not told how to take {type(constraint).__name__}")

    def minimize(self, objective: Objective) -> None:
        scope = self._each(objective.scope)
        self.model.minimize(cp_model.LinearExpr.weighted_sum(scope, objective.weights))

    def cut(self, broken: list[LazyConstraint], values: list[int]) -> None:
        for constraint in broken:
            self._add_parts(partial(constraint.cuts, values))

    def _add_parts(self, fill: Callable[[Decomposition], None]) -> None:
        parts = Decomposition(self._domains)
        fill(parts)
        for part in parts.constraints:
            self.add(part)

    def forbid(self, values: tuple[int, ...]) -> None:
        others = [(v, self._domains[v].without(only(value))) for v, value in enumerate(values)]
        self.add(clause_of(others))

    def _loop(self, loop: Loop) -> None:
        """Add a loop as a circuit. That has a direction, so each loop comes twice."""
        model, arcs = self.model, []
        edges = [self._literal(*literal) for literal in loop.edges]
        for edge, (one, other) in zip(edges, loop.graph.ends, strict=True):
            there, back = model.new_bool_var(""), model.new_bool_var("")
            model.add(there + back == edge)
            arcs += [(one, other, there), (other, one, back)]
        arcs += [(node, node, model.new_bool_var("")) for node in range(len(loop.graph.sites))]
        model.add_bool_or(edges)
        if arcs:
            model.add_circuit(arcs)

    def _circuit(self, circuit: Circuit) -> None:
        nodes = interval(circuit.first, circuit.first + len(circuit.scope) - 1)
        arcs = []
        for node, variable in enumerate(circuit.scope):
            others = nodes.without(only(node + nodes.low)) if nodes.size > 1 else nodes
            self.add(clause_of([(variable, others)]))
            for successor in others.intersection(self._domains[variable]).values():
                arcs.append((node, successor - nodes.low, self._literal(variable, only(successor))))
        if len(arcs) > 1:
            self.model.add_circuit(arcs)

    def _connected(self, connected: Connected) -> None:
        """Add a tree: the first node present is the root, and each other has a nearer neighbour."""
        model, graph = self.model, connected.graph
        nodes = [self._literal(*literal) for literal in connected.nodes]
        edges = [self._literal(*literal) for literal in connected.edges]
        depths = [model.new_int_var(0, len(nodes), "") for _ in nodes]
        has_earlier: Any = False
        for node, arcs in enumerate(graph.arcs):
            check_deadline_in_force()
            ways = [model.new_bool_var("") for _ in arcs]
            for way, (edge, other) in zip(ways, arcs, strict=True):
                model.add_bool_and([edges[edge], nodes[other], nodes[node]]).only_enforce_if(way)
                model.add(depths[other] < depths[node]).only_enforce_if(way)
            model.add_at_most_one(ways)
            model.add_bool_or(ways).only_enforce_if([nodes[node], has_earlier])
            so_far = model.new_bool_var("")
            model.add_max_equality(so_far, [has_earlier, nodes[node]])
            has_earlier = so_far

    def _automaton(self, automaton: Automaton) -> None:
        dfa = automaton.dfa
        values = union_of([span for v in automaton.scope for span in self._domains[v].spans])
        moves = [
            (state, value, following)
            for state, ways in enumerate(dfa.moves)
            for allowed, following in ways
            for value in allowed.intersection(values).values()
        ]
        if moves:
            ends = [state for state, accepts in enumerate(dfa.accepting) if accepts]
            self.model.add_automaton(self._each(automaton.scope), 0, ends or [-1], moves)
        else:
            self.model.add_bool_or([])

    def _linear(self, linear: Linear) -> cp_model.Constraint:
        total = cp_model.LinearExpr.weighted_sum(self._each(linear.scope), linear.weights)
        if linear.relation == "<=":
            return self.model.add(total <= linear.bound)
        if linear.relation == "==":
            return self.model.add(total == linear.bound)
        return self.model.add(total != linear.bound)

    def _literal(self, variable: int, allowed: Domain) -> Any:
        own, domain = self._variables[variable], self._domains[variable]
        allowed = allowed.intersection(domain)
        if allowed.size in (0, domain.size):
            return allowed.size > 0
        if domain.spans == BOOLEAN.spans:
            return own if allowed.low == 1 else ~own
        others = domain.without(allowed)
        if (variable, others.spans) in self._flags:
            return ~self._flags[variable, others.spans]
        if (variable, allowed.spans) not in self._flags:
            # Tied both ways: a flag that could float would repeat solutions.
            flag = self._flags[variable, allowed.spans] = self.model.new_bool_var("")
            for values, case in ((allowed, flag), (others, ~flag)):
                within = self.model.add_linear_expression_in_domain(own, _their_domain(values))
                within.only_enforce_if(case)
        return self._flags[variable, allowed.spans]


def _their_domain(domain: Domain) -> cp_model.Domain:
    return cp_model.Domain.from_intervals([list(span) for span in domain.spans])
