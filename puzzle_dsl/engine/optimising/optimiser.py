"""Branch and bound in one engine. The bound only tightens, so all that is learnt stays true.

Where the objective is a long sum, it takes turns with a search by unsat cores.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Final, final

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp
from puzzle_dsl.base.memory import collection_paused
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import WORD_BITS, bit, bits_below
from puzzle_dsl.engine.core.store import DECISION
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.inference.knapsacks import Packing, packings
from puzzle_dsl.engine.numbers.small import SmallNumber
from puzzle_dsl.engine.optimising.core_guided import CoreGuided
from puzzle_dsl.engine.optimising.cost_model import CostModel
from puzzle_dsl.engine.posting.encoding import ALWAYS, Encoding
from puzzle_dsl.engine.propagators.knapsack import Knapsack
from puzzle_dsl.engine.propagators.linear import AtMost
from puzzle_dsl.engine.search.search import Search
from puzzle_dsl.engine.search.settings import Settings
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.objective import Objective

_CONFLICTS_FOR_A_PROBE: Final = 100
_EXPLANATIONS_A_TERM: Final = 5  # of a sum, before it gets partial sums
_FEWEST_TERMS: Final = 5  # for unsat cores
_FIRST_TURN: Final = 300  # conflicts of branch and bound; each turn then adds half to their total
_SHARE: Final = 2  # the most conflicts that unsat cores get for each of those


@final
class Optimiser:
    """Branch and bound, with *probes*: much better bounds, assumed so that they can be taken back.

    Each probe assumes a new value of one word. Removing the value after a failure satisfies all the
    clauses that were learnt from that bound.
    """

    def __init__(
        self,
        model: Model,
        objective: Objective,
        seed: int,
        deadline: Deadline,
        on_engine: Callable[[Engine], None] | None = None,
    ) -> None:
        """Build the engine. `on_engine` is shown that one, and any that is built later."""
        self.on_engine: Final = on_engine
        self.model, self.objective, self.seed, self.deadline = model, objective, seed, deadline
        self.bounds: Final[list[AtMost]] = []  # the firm one, and the probe's
        self.knapsacks: Final[list[tuple[Knapsack, Packing]]] = []
        self.failed_probes = 0
        costed = self.costed = CostModel(model, objective)
        self.cost, self.constant = costed.weights, costed.constant
        linears = costed.constraints if is_on("knapsacks") else []
        self.packings: Final = packings(self.cost, self.constant, linears, costed.domains, deadline)
        # Where a named total stays, the bound is put on it, unless it counts flags.
        is_of_flags = all(costed.domains[variable].size <= 2 for variable in self.cost)
        if not (is_of_flags or costed.left_out):
            self.cost, self.constant = dict(zip(objective.scope, objective.weights, strict=True)), 0
        self.engine: Final = self._new_engine(self._add_bounds)
        self._start()
        is_small = all(isinstance(term, SmallNumber) for term in self.bounds[0].terms)
        is_long = len(self.cost) >= _FEWEST_TERMS
        self.has_turns: Final = is_small and is_long and is_on("unsat-cores")
        self.next_turn = 0  # a count of conflicts. It is 0 until there is a solution to beat.
        self.from_below: CoreGuided | None = None

    def searches(self) -> list[Search]:
        below = self.from_below
        return [self.engine.search] + ([] if below is None else [below.engine.search])

    def _new_engine(self, add_bounds: Callable[[Encoding], None] | None) -> Engine:
        costed, declared = self.costed, len(self.model.rules.names)
        read = [*self.objective.scope, *self.cost]
        read += [variable for each in self.packings for variable in each.scope]
        domains, constraints, deadline = costed.domains, costed.constraints, self.deadline
        engine = Engine(
            domains, constraints, declared, deadline, add_propagators=add_bounds, also_read=read
        )
        engine.posted.left_out.update(costed.left_out)
        if self.on_engine is not None:
            self.on_engine(engine)
        return engine

    def _add_bounds(self, encoding: Encoding) -> None:
        weights, terms = list(self.cost.values()), [encoding.numbers[v] for v in self.cost]
        highest = self.objective.cost_bounds(self.model.domains)[1]
        probe_word = encoding.store.new_word(bits_below(WORD_BITS))
        for guard in (ALWAYS, (probe_word, 0)):
            self.bounds.append(AtMost(weights, terms, highest - self.constant, guard))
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
        """Try the relaxation's solution first, and decide first where a change costs most."""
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
        """A solution within the cost, or None if there is none; see `improving.Within`."""
        if self._is_refuted(cost):
            return None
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
        search.start_over()
        if (total := search.lazy_sums.cost) is not None:
            word, allowed = total.below(cost - self.constant + 1)
            if not self.engine.store.restrict(word, allowed, DECISION):
                return None
        return self._by_turns(cost)

    def _is_refuted(self, cost: int) -> bool:
        return self.from_below is not None and self.from_below.lowest + self.constant > cost

    def _by_turns(self, cost: int) -> list[int] | None:
        """The first solution within the cost that either search finds, if there is one."""
        search = self.engine.search
        while not self._is_refuted(cost):
            search.conflict_limit = self.next_turn
            with suppress(GaveUp):
                return self._next_solution()
            limit = _SHARE * int(search.conflicts)
            values = self._core_guided().within(cost - self.constant, limit)
            if values is not None:
                return values
            self.next_turn = int(search.conflicts) * 3 // 2
        return None

    def _core_guided(self) -> CoreGuided:
        if self.from_below is None:
            with collection_paused():
                engine = self._new_engine(None)
            settings = Settings(is_optimising=True)
            engine.start(self.model.givens, self.seed, self.deadline, settings)
            self.from_below = CoreGuided(engine, self.cost)
        return self.from_below

    def _probe(self, cost: int) -> list[int] | None:
        search, probe = self.engine.search, self.bounds[1]
        probe.bound, probe.guard_mask = cost - self.constant, bit(self.failed_probes)
        search.conflict_limit = search.conflicts + _CONFLICTS_FOR_A_PROBE * (1 + self.failed_probes)
        search.assume([(probe.guard_word, probe.guard_mask)], False)
        values: list[int] | None = None
        try:
            values = self._next_solution()
        finally:
            if values is None:  # it has failed or given up, so the probe is taken back
                search.store.backtrack(0)
                search.store.restrict(probe.guard_word, ~probe.guard_mask, DECISION)
                self.failed_probes += 1
        return values

    def _next_solution(self) -> list[int] | None:
        """The next solution, whose values the search then tries first (Demirović et al., 2018)."""
        values = self.engine.next_solution()
        if values is not None:
            self.engine.search.heuristics.polarity.save_solution()
            if self.has_turns and not self.next_turn:
                self.next_turn = int(self.engine.search.conflicts) + _FIRST_TURN
        return values
