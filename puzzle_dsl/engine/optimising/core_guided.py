"""A lower bound that rises by unsat cores (OLL: Morgado, Dodaro and Marques-Silva, 2014).

All wishes are assumed. Of a core at least one fails, so its least weight is a sure cost. That much
is taken from each of its wishes, and new wishes say that no more than one, two, ... of them fail.
So the partial sums are those that the proof needs, whatever the order of the objective's terms.
A solution always costs at least `lowest` and the weights of the wishes that it breaks.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.errors import GaveUp
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import ALL_BITS, WORD_BITS
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.optimising.wishes import Wish, clique_in, rivals_among, wishes_for
from puzzle_dsl.engine.posting.encoding import Encoding
from puzzle_dsl.engine.posting.partial_sums import flag_of, sum_of, term_of

_LEAST_PATIENCE: Final = 200  # conflicts
_MOST_SUPPOSED: Final = 2000  # wishes; finding cliques takes the square of that


@final
class _Core:
    def __init__(self, wishes: list[Wish], failing: int) -> None:
        self.wishes: Final = sorted(wishes, key=lambda wish: wish.word)
        self.failing: Final = failing  # at least
        self.weight: Final = min([wish.weight for wish in wishes])


@final
class CoreGuided:
    """A search by unsat cores, on its own engine, in which each term of the cost is one word."""

    def __init__(self, engine: Engine, cost: dict[int, int]) -> None:
        self.engine: Final = engine
        self.cost: Final = cost  # a weight by variable
        self.lowest = 0  # no solution within `highest` costs less
        self.highest = 0
        self.ladders: Final[list[list[Wish]]] = []  # each is of one sum, the strictest first
        self.unrelaxed: list[_Core] = []  # these wait until no disjoint core is left
        for variable, weight in cost.items():
            term = term_of(engine.numbers[variable], weight, engine.store)
            assert term is not None
            self.lowest += term.low
            self.ladders.append(wishes_for(term, 1, term.low))
        self.lightest = self._heaviest_below(ALL_BITS) // 2 + 1  # lighter wishes wait their turn
        self.failures = 0  # of wishes, that cores have shown
        self.paid = 0  # for those failures
        self.answered_at = 0  # the count of conflicts at the last core or solution
        self.has_begun = False
        self.is_spent = False  # then a solution meets all wishes, so no core is left

    def within(self, cost: int, conflict_limit: int) -> list[int] | None:
        """A solution within the cost, or None, which is a proof only once `lowest` is higher.

        The cost must never rise from one call to the next.
        """
        search = self.engine.search
        self.highest = cost
        if not self.has_begun:
            self.has_begun = True
            self._pay_for_cliques()
        while self.lowest <= cost and not self.is_spent and search.conflicts < conflict_limit:
            wishes = self._assumed()
            search.conflict_limit = self._limit_for_question(conflict_limit)
            search.assume([(wish.word, wish.mask) for wish in wishes], True)
            try:
                values = self.engine.next_solution()
            except GaveUp:
                break
            self.answered_at = int(search.conflicts)
            if values is not None:
                self._ask_for_more()
                if sum([weight * values[v] for v, weight in self.cost.items()]) <= cost:
                    return values
            elif search.core:
                core = _Core([wishes[at] for at in set(search.core)], 1)
                self.unrelaxed.append(self._pay_for(core))
            else:
                self.lowest = cost + 1
        return None

    def _limit_for_question(self, conflict_limit: int) -> int:
        """The count of conflicts at which to leave the question in hand.

        Each core is harder than the last, so the effort falls with the square of those to come.
        """
        missing = (self.highest + 1 - self.lowest) * (self.failures + 1) / (self.paid + 1)
        allowed = int(conflict_limit / max(1.0, missing) ** 2)
        return min(conflict_limit, self.answered_at + max(allowed, _LEAST_PATIENCE))

    def _assumed(self) -> list[Wish]:
        heavy = [[w for w in ladder if w.weight >= self.lightest] for ladder in self.ladders]
        return [ladder[0] for ladder in heavy if ladder]

    def _heaviest_below(self, limit: int) -> int:
        return max([0] + [w.weight for ladder in self.ladders for w in ladder if w.weight < limit])

    def _ask_for_more(self) -> None:
        """Relax the cores that wait, or else take in lighter wishes. Call this after a solution."""
        if self.unrelaxed:
            self.engine.search.start_over()
            self.engine.search.grow(self._relax_waiting)
        else:
            heaviest = self._heaviest_below(self.lightest)
            self.lightest, self.is_spent = heaviest // 2 + 1, heaviest == 0

    def _pay_for(self, core: _Core) -> _Core:
        self.lowest += core.weight * core.failing
        self.failures += core.failing
        self.paid += core.weight * core.failing
        for wish in core.wishes:
            wish.weight -= core.weight
        return core

    def _pay_for_cliques(self) -> None:
        """Pay for cliques of rivals, of which all but one fail. Cores would find that slowly."""
        wishes, search = [ladder[0] for ladder in self.ladders if ladder], self.engine.search
        if len(wishes) > _MOST_SUPPOSED or not is_on("rivals") or not search.settle_root():
            return
        rivals = rivals_among(wishes, search.network)

        def pay(encoding: Encoding) -> None:
            left = (1 << len(wishes)) - 1
            while left:
                clique = clique_in(left, rivals, search.network)
                if len(clique) > 1:
                    self._pay_for_clique([wishes[at] for at in clique], encoding)
                left -= sum([1 << at for at in clique if len(clique) == 1 or not wishes[at].weight])

        search.grow(pay)

    def _pay_for_clique(self, clique: list[Wish], encoding: Encoding) -> None:
        """Pay from the heaviest wishes down. The wish that one of those holds rivals the rest."""
        by_weight: dict[int, list[Wish]] = {}
        for wish in clique:
            by_weight.setdefault(wish.weight, []).append(wish)
        group: list[Wish] = []
        for weight in sorted(by_weight, reverse=True):
            group = group + by_weight[weight]
            if len(group) > 1:
                group = self._relax(self._pay_for(_Core(group, len(group) - 1)), encoding)

    def _relax_waiting(self, encoding: Encoding) -> None:
        for core in self.unrelaxed:
            self.engine.network.count_work(len(core.wishes) ** 2 >> 2)
            self._relax(core, encoding)
        self.unrelaxed = []

    def _relax(self, core: _Core, encoding: Encoding) -> list[Wish]:
        """Add and return wishes that no more of the core fail; none if the count is too wide."""
        failures = [flag_of(wish.word, ALL_BITS & ~wish.mask) for wish in core.wishes]
        spare = max(0, self.highest - self.lowest) // core.weight
        rise, fall = min(core.failing + spare, len(failures)), len(failures) - core.failing
        if min(rise, fall) >= WORD_BITS:
            return []
        total = sum_of(failures, rise, fall, encoding)
        encoding.add_clause([total.at_least(core.failing)])
        self.ladders.append(wishes_for(total, core.weight, core.failing))
        return self.ladders[-1]
