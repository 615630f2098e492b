"""Branch and bound in one engine. The bound only tightens, so all that is learnt stays true."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import WORD_BITS, bit, bits_below
from puzzle_dsl.engine.core.store import DECISION
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.inference.knapsacks import Packing, packings, spelt_out
from puzzle_dsl.engine.posting.encoding import ALWAYS, Encoding
from puzzle_dsl.engine.propagators.knapsack import Knapsack
from puzzle_dsl.engine.propagators.linear import AtMost
from puzzle_dsl.engine.search.settings import Settings
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.objective import Objective

_CONFLICTS_FOR_A_PROBE: Final = 100
_EXPLANATIONS_A_TERM: Final = 5  # of a sum, before it gets partial sums


def _part_by_part(cost: dict[int, int], model: Model) -> dict[int, int]:
    """The terms of each independent part together, so that a partial sum can bound that part."""
    around: list[list[list[int]]] = [[] for _ in model.domains]
    for constraint in model.constraints():
        for variable in constraint.scope if 2 * len(constraint.scope) <= len(cost) else []:
            around[variable].append(constraint.scope)
    part_of: dict[int, int] = {}
    for number, first in enumerate(cost):
        reached = [first]
        for variable in reached:
            if variable not in part_of:
                part_of[variable] = number
                reached += [v for scope in around[variable] for v in scope if v not in part_of]
    return {variable: cost[variable] for variable in sorted(cost, key=lambda v: part_of[v])}


@final
class Optimiser:
    """A probe tries a much better bound. That may have to be taken back, so it is an assumption.

    Each probe assumes a new value of one word. Removing the value after a failure satisfies all the
    clauses that were learnt from that bound.
    """

    def __init__(self, model: Model, objective: Objective, seed: int, deadline: Deadline) -> None:
        self.model, self.objective, self.seed, self.deadline = model, objective, seed, deadline
        self.bounds: Final[list[AtMost]] = []  # the firm one, and the probe's
        self.knapsacks: Final[list[tuple[Knapsack, Packing]]] = []
        self.failed_probes = 0
        linears = model.constraints() if is_on("knapsacks") else []
        self.packings: Final = packings(objective, linears, model.domains, deadline)
        # A sum says more than a variable that equals it. The cost is this one plus the constant.
        self.cost, self.constant = spelt_out(objective, model.constraints())
        if not all(model.domains[variable].size <= 2 for variable in self.cost):
            self.cost, self.constant = spelt_out(objective, [])
        if is_on("objective-parts"):
            self.cost = _part_by_part(self.cost, model)
        declared = len(model.rules.names)
        self.engine: Final = Engine(
            model.domains,
            model.constraints(),
            declared,
            deadline,
            add_own=self._add_bounds,
            own_scope=[
                *objective.scope,
                *self.cost,
                *[v for each in self.packings for v in each.scope],
            ],
        )
        self._start()

    def _add_bounds(self, encoding: Encoding) -> None:
        terms = [encoding.numbers[variable] for variable in self.cost]
        highest = self.objective.cost_bounds(self.model.domains)[1]
        probe_word = encoding.store.new_word(bits_below(WORD_BITS))
        for guard in (ALWAYS, (probe_word, 0)):
            self.bounds.append(
                AtMost(list(self.cost.values()), terms, highest - self.constant, guard)
            )
        encoding.propagators.extend(self.bounds)
        for each in self.packings:
            numbers = [encoding.numbers[variable] for variable in each.scope]
            knapsack = Knapsack(each.costs, each.sizes, numbers, each.capacity)
            self.knapsacks.append((knapsack, each))
            encoding.propagators.append(knapsack)
        self._tighten(highest)

    def _tighten(self, cost: int) -> None:
        self.bounds[0].bound = cost - self.constant
        for knapsack, packing in self.knapsacks:
            beyond = packing.largest_sum + 1
            knapsack.most_cost = max(-beyond, min(cost - packing.constant, beyond))

    def _start(self) -> None:
        settings = Settings(
            is_optimising=True, may_grow=True, explanations_per_flag=_EXPLANATIONS_A_TERM
        )
        self.engine.start(self.model.givens, self.seed, self.deadline, settings)
        self.engine.search.lazy_sums.bound = self.bounds[0]
        if self.knapsacks:
            self._start_at_relaxation(self.knapsacks[-1][0], self.knapsacks[-1][1].scope)

    def _start_at_relaxation(self, knapsack: Knapsack, scope: list[int]) -> None:
        """Try its solution first, and decide first where a change would cost most."""
        search, store = self.engine.search, self.engine.store
        knapsack.combine(store)
        weights = [int(weight) for weight in knapsack.combined.weights]
        largest = max(1, max(weights), -min(weights))
        for at, number in enumerate(knapsack.terms):
            search.heuristics.variables.activity.raise_by(scope[at], abs(weights[at]) / largest)
            value = number.lower(store) if weights[at] >= 0 else number.upper(store)
            for word, mask in number.literals_for(value):
                search.heuristics.polarity.saved[word] = mask

    def within(self, cost: int, is_probe: bool) -> list[int] | None:
        """See `improving.Within`."""
        search = self.engine.search
        if is_probe and self.failed_probes == WORD_BITS - 1:
            if search.has_grown:
                raise GaveUp("the probes are used up")
            self.failed_probes = 0
            self._start()
        if is_probe:
            return self._probe(cost)
        self._tighten(cost)
        self.bounds[1].guard_mask = 0
        search.conflict_limit = 0
        search.start_over()
        if (total := search.lazy_sums.cost) is not None:
            word, allowed = total.below(cost - self.constant + 1)
            if not self.engine.store.restrict(word, allowed, DECISION):
                return None
        return self._next_solution()

    def _probe(self, cost: int) -> list[int] | None:
        search, probe = self.engine.search, self.bounds[1]
        probe.bound, probe.guard_mask = cost - self.constant, bit(self.failed_probes)
        search.conflict_limit = search.conflicts + _CONFLICTS_FOR_A_PROBE * (1 + self.failed_probes)
        search.assume([(probe.guard_word, probe.guard_mask)], False)
        try:
            values = self._next_solution()
        except GaveUp:
            self._take_probe_back()
            raise
        if values is None:
            self._take_probe_back()
        return values

    def _take_probe_back(self) -> None:
        store, probe = self.engine.store, self.bounds[1]
        store.backtrack(0)
        store.restrict(probe.guard_word, ~probe.guard_mask, DECISION)
        self.failed_probes += 1

    def _next_solution(self) -> list[int] | None:
        """The search for a better one starts out like this one (Demirović et al., 2018)."""
        values = self.engine.next_solution()
        if values is not None:
            self.engine.search.heuristics.polarity.save_solution()
        return values
