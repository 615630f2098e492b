"""The levels of propagation, from none to singleton GAC (Debruyne and Bessière, 1997)."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.core.store import DECISION
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.posting.context import PLAIN
from puzzle_dsl.engine.posting.distincts import matchings
from puzzle_dsl.engine.textbook.ac3 import ArcQueue
from puzzle_dsl.engine.textbook.assignment import Assignment
from puzzle_dsl.engine.textbook.graph import Check, ConstraintGraph
from puzzle_dsl.engine.textbook.recorder import Recorder
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.everywhere import evaluate_everywhere
from puzzle_dsl.model.globals.automaton import Matches
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.globals.predicate import Satisfies
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.globals.visible import CountVisible
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.row_list import row_list
from puzzle_dsl.model.terms import variables_of

# For GAC, a constraint with no exact propagator is listed as a table, up to these sizes.
_LARGEST_TABLE: Final = 60_000
_ALL_TABLES: Final = 3_000_000


@final
class Consistency:
    """One level of propagation, on an engine of its own with just the propagators for it."""

    def __init__(self, model: Model, level: str, queue: str, deadline: Deadline) -> None:
        self.has_arcs: Final = level in ("ac3", "sac")
        self.is_general: Final = level in ("gac", "sgac")
        self.is_singleton: Final = level in ("sac", "sgac")
        self.has_unary: Final = level != "none"
        self.looks_forward: Final = level == "fc"
        self.only_looks_back: Final = level in ("none", "nc")

        declared = model.domains[: len(model.rules.names)]
        engine = Engine(declared, [], len(declared), deadline)
        self.graph: Final = ConstraintGraph(model, engine.numbers, deadline)
        if self.is_general or (self.has_arcs and self.graph.checks):
            constraints = self._constraints(model, deadline)
            engine = Engine(model.domains, constraints, len(declared), deadline, PLAIN)
        self.engine: Final = engine
        self.store: Final = engine.store
        self.matchings: Final = matchings(engine.posted, may_rest=False) if self.is_general else []
        self.arcs: Final = ArcQueue(self.graph, engine.store, queue)
        self.assignment: Final = Assignment(self.graph, engine.network)
        self.recorder: Recorder | None = None

    def _constraints(self, model: Model, deadline: Deadline) -> list[Constraint]:
        if self.is_general:
            return model.constraints() + _tables(self.graph, deadline)
        beyond_arcs = {check.requirement: True for check in self.graph.checks}
        own = [constraint for requirement in beyond_arcs for constraint in requirement.constraints]
        return own + model.rules.definitions + model.definitions

    def revisions(self) -> int:
        runs = sum([int(matching.runs) for matching in self.matchings])
        return int(self.arcs.revisions + self.assignment.revisions) + runs

    def start(self, givens: list[Given], deadline: Deadline) -> bool:
        """Assign the givens, and check them against each other. Nothing is propagated yet."""
        assignment = self.assignment
        self.engine.start(givens, 0, deadline)
        if self.matchings:
            self.engine.network.extend(list(self.matchings))
        for matching in self.matchings:
            matching.runs = 0
        self.arcs.revisions = assignment.revisions = 0
        for variable in range(len(self.graph.numbers)):
            assignment.unassign(variable)
            self.arcs.is_given[variable] = 0
        if self.engine.search.is_impossible:
            return False
        for given in givens:
            assignment.assign(given.variable, given.value)
            self.arcs.is_given[given.variable] = 1
        are_consistent = all(assignment.is_consistent(given.variable) for given in givens)
        constants = [check for check in self.graph.checks if not check.scope]
        return are_consistent and all(assignment.may_hold(check) for check in constants)

    def take_domains(self, other: "Consistency") -> bool:
        """Go on from where another level has got to."""
        words = [word for number in self.graph.numbers for word in number.words]
        return all(self.store.restrict(word, other.store.domain[word], DECISION) for word in words)

    def establish(self) -> bool:
        """Reach the level before the search. False on failure."""
        assignment = self.assignment
        if self.has_unary:
            for check in self.graph.checks:
                is_one_open = len(check.scope) == 1 and not assignment.is_assigned[check.scope[0]]
                if is_one_open and not assignment.filter(check, check.scope[0]):
                    return False
        if self.looks_forward:
            for variable in range(len(self.graph.numbers)):
                if assignment.is_assigned[variable] and not assignment.forward_check(variable):
                    return False
        if self.has_arcs:
            self.arcs.add_all()
        return self._propagate(self.store.size) and self._probe_all()

    def maintain(self, variable: i64, since: i64) -> bool:
        """Reach the level again after an assignment, which starts at `since` on the trail."""
        assignment = self.assignment
        if not assignment.is_consistent(variable):
            return False
        if self.looks_forward and not assignment.forward_check(variable):
            return False
        return self._propagate(since) and self._probe_all()

    def _propagate(self, since: i64) -> bool:
        """Run the engine's propagators and AC-3 in turn, until neither has more to say."""
        store, arcs = self.store, self.arcs
        while True:
            if not self.engine.network.propagate():
                arcs.clear()
                return False
            if not self.has_arcs:
                return True
            for position in range(since, store.size):
                variable = self.graph.variable_of.get(store.changed[position], -1)
                if variable >= 0:
                    arcs.add_from(variable, None)
            since = store.size
            if not arcs.revise_all():
                return False
            if store.size == since:
                return True
            since = store.size

    def _survives(self, variable: i64, value: i64) -> bool:
        store, recorder, since = self.store, self.recorder, self.store.size
        self.engine.network.count_work(10)
        if recorder is not None:
            recorder.catch_up()
        store.open_level()
        survives = self.graph.numbers[variable].fix(store, value, DECISION)
        if recorder is not None:
            recorder.choice("try", variable)
        survives = survives and self._propagate(since)
        if recorder is not None and not survives:  # what a value that survives led to is left out
            recorder.note("fail")
        store.backtrack(store.level - 1)
        if recorder is not None:
            recorder.went_back()
        return survives

    def _probe_all(self) -> bool:
        """Remove each value whose assignment fails, round after round until none does."""
        store = self.store
        is_changing = self.is_singleton
        while is_changing:
            is_changing = False
            for variable, number in enumerate(self.graph.numbers):
                for value in number.listed(store):
                    if number.size(store) == 1 or not number.has(store, value):
                        continue
                    since = store.size
                    if not self._survives(variable, value):
                        is_changing = True
                        if not (number.exclude(store, value, DECISION) and self._propagate(since)):
                            return False
        return True


def _tables(graph: ConstraintGraph, deadline: Deadline) -> list[Constraint]:
    tables: list[Constraint] = []
    room = _ALL_TABLES
    for check in graph.checks:
        size = _table_size(check, graph)
        if 0 < size <= min(room, _LARGEST_TABLE):
            deadline.check()
            room -= size
            rows, holds = evaluate_everywhere(check.truth, variables_of(check.truth))
            allowed = row_list(len(check.scope), [row for at, row in enumerate(rows) if holds[at]])
            tables.append(Table(check.scope, allowed))
    return tables


def _table_size(check: Check, graph: ConstraintGraph) -> int:
    """How many rows a table for the check must try, or 0 where no table is wanted."""
    truth = check.truth
    has_propagator = isinstance(truth, (AllDiffer, Matches, Satisfies)) or any(
        isinstance(o, CountVisible) for o in truth.operands
    )
    if has_propagator or not 2 < len(check.scope) <= 16:
        return 0
    if any(graph.word_of[variable] < 0 for variable in check.scope):
        return 0
    size = 1
    for variable in variables_of(truth):
        size *= variable.domain.size
    return size
