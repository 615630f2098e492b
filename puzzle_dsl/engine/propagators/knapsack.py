"""A bound on a cost and a capacity together, as their linear relaxation has it (Dantzig, 1957).

The capacity times a price is added to the cost. Any price gives a true sum, and the best is that of
the first item that no longer fits.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import magnitude
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import TRUE_WORD, Store
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.propagators.linear import AtMost


@final
class Knapsack(Propagator):
    def __init__(
        self, costs: list[int], sizes: list[int], terms: list[Number], capacity: i64
    ) -> None:
        super().__init__([word for term in terms for word in term.words])
        self.costs: Final = vec[i64](costs)
        self.sizes: Final = vec[i64](sizes)
        self.terms: Final = terms
        self.capacity: Final = capacity
        self.most_cost: i64 = 0
        prices = [
            (Fraction(-cost, sizes[at]), at)
            for at, cost in enumerate(costs)
            if cost * sizes[at] < 0
        ]
        self.by_price: Final = vec[i64]([at for _, at in sorted(prices)])
        self.combined: Final = AtMost(costs, terms, 0, (TRUE_WORD, 1))
        self.is_costly = True

    def combine(self, store: Store) -> None:
        """Take each term at its cheapest, then give up the worst bargains until all fits."""
        costs, sizes, terms = self.costs, self.sizes, self.terms
        excess = -self.capacity
        for at in range(len(costs)):
            is_low = costs[at] > 0 or (costs[at] == 0 and sizes[at] > 0)
            excess += sizes[at] * (terms[at].lower(store) if is_low else terms[at].upper(store))
        of_cost: i64 = 1
        of_size: i64 = 0
        for at in self.by_price:
            if excess <= 0:
                break
            of_cost, of_size = magnitude(sizes[at]), magnitude(costs[at])
            excess -= of_cost * (terms[at].upper(store) - terms[at].lower(store))
        if excess > 0:
            of_cost, of_size = i64(0), i64(1)
        for at in range(len(costs)):
            self.combined.weights[at] = of_cost * costs[at] + of_size * sizes[at]
        self.combined.bound = of_cost * self.most_cost + of_size * self.capacity

    def propagate(self, store: Store) -> bool:
        self.combine(store)
        self.combined.reason = self.reason
        return self.combined.propagate(store)

    def explain(self, store: Store, out: Reason) -> None:
        """Explain by the best price, which shows every failure that another price shows."""
        self.combine(store)
        self.combined.explain(store, out)
