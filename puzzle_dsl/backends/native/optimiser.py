"""Branch and bound in one engine. The bound only tightens, so all that is learnt stays true."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.backends.native.bits import WORD_BITS, bit, bits_below
from puzzle_dsl.backends.native.encoding import ALWAYS, Encoding
from puzzle_dsl.backends.native.engine import Engine
from puzzle_dsl.backends.native.inference.knapsacks import Packing, packings
from puzzle_dsl.backends.native.propagators.knapsack import Knapsack
from puzzle_dsl.backends.native.propagators.linear import AtMost
from puzzle_dsl.backends.native.store import CHOICE
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.errors import GaveUp
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.objective import Objective

_CONFLICTS_FOR_A_LEAP: Final = 100


@final
class Optimiser:
    """A leap is a bound that may have to be taken back, so it holds under an assumption.

    That is one value of a word. A leap that fails spends its value, and with it what was learnt.
    """

    def __init__(self, model: Model, objective: Objective, seed: int, deadline: Deadline) -> None:
        self.model, self.objective, self.seed, self.deadline = model, objective, seed, deadline
        self.bounds: Final[list[AtMost]] = []  # the firm one, and the leap's
        self.knapsacks: Final[list[tuple[Knapsack, Packing]]] = []
        self.failed_leaps = 0
        self.packings: Final = packings(objective, model.constraints(), model.domains, deadline)
        declared = len(model.rules.names)
        self.engine: Final = Engine(
            model.domains,
            model.constraints(),
            declared,
            deadline,
            add_own=self._add_bounds,
            own_scope=[*objective.scope, *[v for each in self.packings for v in each.scope]],
        )
        self.engine.search.strategy.is_optimising = True
        self._start()

    def _add_bounds(self, encoding: Encoding) -> None:
        objective = self.objective
        terms = [encoding.numbers[variable] for variable in objective.scope]
        highest = objective.cost_bounds(self.model.domains)[1]
        leap_word = encoding.store.new_word(bits_below(WORD_BITS))
        for guard in (ALWAYS, (leap_word, 0)):
            self.bounds.append(AtMost(objective.weights, terms, highest, guard))
        encoding.propagators.extend(self.bounds)
        for each in self.packings:
            numbers = [encoding.numbers[variable] for variable in each.scope]
            knapsack = Knapsack(each.costs, each.sizes, numbers, each.capacity)
            self.knapsacks.append((knapsack, each))
            encoding.propagators.append(knapsack)
        self._tighten(highest)

    def _tighten(self, cost: int) -> None:
        self.bounds[0].bound = cost
        for knapsack, packing in self.knapsacks:
            beyond = packing.largest_sum + 1
            knapsack.most_cost = max(-beyond, min(cost - packing.constant, beyond))

    def _start(self) -> None:
        self.engine.start(self.model.givens, self.seed, self.deadline)
        self.failed_leaps = 0

    def within(self, cost: int, is_leap: bool) -> list[int] | None:
        """See `improving.Within`."""
        search = self.engine.search
        if self.failed_leaps == WORD_BITS - 1:
            self._start()
        if is_leap:
            return self._leap_to(cost)
        self._tighten(cost)
        self.bounds[1].guard_mask = 0
        search.most_conflicts = 0
        search.start_over()
        return self._next_solution()

    def _leap_to(self, cost: int) -> list[int] | None:
        search, leap = self.engine.search, self.bounds[1]
        leap.bound, leap.guard_mask = cost, bit(self.failed_leaps)
        search.most_conflicts = search.conflicts + _CONFLICTS_FOR_A_LEAP * (1 + self.failed_leaps)
        search.assume([(leap.guard_word, leap.guard_mask)], False)
        try:
            values = self._next_solution()
        except GaveUp:
            self._take_leap_back()
            raise
        if values is None:
            self._take_leap_back()
        return values

    def _take_leap_back(self) -> None:
        store, leap = self.engine.store, self.bounds[1]
        store.backtrack(0)
        store.restrict(leap.guard_word, ~leap.guard_mask, CHOICE)
        self.failed_leaps += 1

    def _next_solution(self) -> list[int] | None:
        """The search for a better one starts out like this one (Demirović et al., 2018)."""
        values = self.engine.next_solution()
        if values is not None:
            self.engine.search.brancher.follow_solution()
        return values
