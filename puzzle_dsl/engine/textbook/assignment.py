"""A partial assignment: checking it, and forward checking from it (Haralick and Elliott, 1980)."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import count_bits, filled
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.store import DECISION
from puzzle_dsl.engine.textbook.graph import Check, ConstraintGraph
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.terms import Bounds

# A longer constraint is only checked until no more than this many of its variables are open.
_MOST_OPEN_FILTERED: Final = 16


@final
class Assignment:
    def __init__(self, graph: ConstraintGraph, network: Network) -> None:
        self.graph: Final = graph
        self.network: Final = network
        self.store: Final = network.store
        self.is_assigned: Final = filled(len(graph.numbers), 0)
        self.ranges: Final[dict[int, Bounds]] = {}  # of the assigned variables that checks read
        self.revisions: i64 = 0

    def assign(self, variable: i64, value: i64) -> bool:
        self.is_assigned[variable] = 1
        if self.graph.checks_on[variable]:
            self.ranges[variable] = (value, value)
        return self.graph.numbers[variable].fix(self.store, value, DECISION)

    def unassign(self, variable: i64) -> None:
        """Mark the variable as open. The store's trail gives its values back."""
        self.is_assigned[variable] = 0
        if self.graph.checks_on[variable]:
            self.ranges.pop(variable, (0, 0))

    def may_hold(self, check: Check) -> bool:
        self.network.count_work(1 + len(check.scope))
        return bounds(check.truth, self.ranges)[1] == 1

    def passes_checks(self, variable: i64) -> bool:
        for check in self.graph.checks_on[variable]:
            if not self.may_hold(check):
                return self.store.fail(check.reason)
        return True

    def legal_bits(self, variable: i64) -> i64:
        """A small variable's values that agree with its assigned neighbours."""
        domain, word_of = self.store.domain, self.graph.word_of
        values = domain[word_of[variable]]
        for arc in self.graph.arcs_from[variable]:
            if self.is_assigned[arc.target]:
                values &= arc.reverse.allowed(domain[word_of[arc.target]])
        return values

    def is_consistent(self, variable: i64) -> bool:
        """Whether the variable's value breaks nothing, together with the other assigned ones."""
        domain, word_of = self.store.domain, self.graph.word_of
        for arc in self.graph.arcs_from[variable]:
            back = arc.reverse
            if self.is_assigned[arc.target] and not (
                back.allowed(domain[word_of[arc.target]]) & domain[word_of[variable]]
            ):
                return self.store.restrict(word_of[variable], 0, back.reason)
        return self.passes_checks(variable)

    def forward_check(self, variable: i64) -> bool:
        store, word_of = self.store, self.graph.word_of
        for arc in self.graph.arcs_from[variable]:
            if self.is_assigned[arc.target] == 0:
                self.revisions += 1
                allowed = arc.allowed(store.domain[word_of[variable]])
                if not store.restrict(word_of[arc.target], allowed, arc.reason):
                    return False
        for check in self.graph.checks_on[variable]:
            if not self._look_ahead(check):
                return False
        return True

    def _look_ahead(self, check: Check) -> bool:
        if check.delegate is not None:
            self.revisions += 1
            return check.delegate.propagate(self.store)
        for other in self._open_in(check):
            self.revisions += 1
            if not self.filter(check, other):
                return False
        return True

    def filter(self, check: Check, variable: int) -> bool:
        number = self.graph.numbers[variable]
        refused = self._refused(check, variable)
        if len(refused) == number.size(self.store):
            return self.store.restrict(number.words[0], 0, check.reason)
        return all(number.exclude(self.store, value, check.reason) for value in refused)

    def _open_in(self, check: Check) -> list[int]:
        unassigned = [other for other in check.scope if self.is_assigned[other] == 0]
        return unassigned if len(unassigned) <= _MOST_OPEN_FILTERED else []

    def _refused(self, check: Check, variable: int) -> list[int]:
        refused: list[int] = []
        for value in self.graph.numbers[variable].listed(self.store):
            self.ranges[variable] = (value, value)
            if not self.may_hold(check):
                refused.append(value)
        self.ranges.pop(variable, (0, 0))
        return refused

    def count_ruled_out(self, variable: i64, value: i64) -> i64:
        """How many values of other variables forward checking would remove for this one."""
        store, graph = self.store, self.graph
        legal = [
            0 if self.is_assigned[arc.target] else int(self.legal_bits(arc.target))
            for arc in graph.arcs_from[variable]
        ]
        store.open_level()
        self.assign(variable, value)
        count: i64 = 0
        for i, arc in enumerate(graph.arcs_from[variable]):
            count += count_bits(legal[i] & ~arc.allowed(store.domain[graph.word_of[variable]]))
        for check in graph.checks_on[variable]:
            for other in self._open_in(check):
                count += len(self._refused(check, other))
        self.unassign(variable)
        store.backtrack(store.level - 1)
        return count
