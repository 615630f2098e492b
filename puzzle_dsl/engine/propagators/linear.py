"""A weighted sum is at most a bound, wherever a guard literal holds. Bounds reasoning."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, as_vec, filled, magnitude
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import NO_WORD, Store
from puzzle_dsl.engine.numbers.number import Number


class GuardedSum(Propagator):
    def __init__(
        self, weights: list[int], terms: list[Number], bound: i64, guard: tuple[int, int]
    ) -> None:
        super().__init__([guard[0]] + [word for term in terms for word in term.words])
        self.weights: Final = as_vec(weights)
        self.terms: Final = vec[Number](terms)
        self.bound = bound
        self.guard_word: Final[i64] = guard[0]
        self.guard_mask: i64 = guard[1]
        self.is_costly = len(terms) > 30

    def cite_guard(self, out: Reason) -> None:
        out.cite(self.guard_word, ALL_BITS & ~self.guard_mask)


@final
class AtMost(GuardedSum):
    def __init__(
        self, weights: list[int], terms: list[Number], bound: i64, guard: tuple[int, int]
    ) -> None:
        super().__init__(weights, terms, bound, guard)
        self.least: Final = filled(len(terms), 0)  # by term: the value that adds least
        self.least_at_root: Final = filled(len(terms), 0)

    def _slack(self, store: Store, least: vec[i64]) -> i64:
        slack = self.bound
        for i in range(len(least)):
            weight, term = self.weights[i], self.terms[i]
            least[i] = term.lower(store) if weight > 0 else term.upper(store)
            slack -= weight * least[i]
        return slack

    def propagate(self, store: Store) -> bool:
        guard = store.domain[self.guard_word]
        if guard & self.guard_mask == 0:
            return True
        slack = self._slack(store, self.least)
        if slack < 0:
            return store.restrict(self.guard_word, ~self.guard_mask, self.reason)
        if guard & ~self.guard_mask:
            return True
        for i in range(len(self.least)):
            weight, term, least = self.weights[i], self.terms[i], self.least[i]
            if weight > 0:
                if weight * (term.upper(store) - least) > slack:
                    term.at_most(store, least + slack // weight, self.reason)
            elif weight * (term.lower(store) - least) > slack:
                term.at_least(store, least - slack // -weight, self.reason)
        return True

    def explain(self, store: Store, out: Reason) -> None:
        """Cite each term's bound, but spend what the sum has in excess on citing less."""
        self.cite_guard(out)
        horizon, word, supposed = store.horizon, store.supposed_word, store.supposed
        store.rewind(0, NO_WORD, 0)
        self._slack(store, self.least_at_root)
        store.rewind(horizon, word, supposed)
        excess = -self._slack(store, self.least) - 1
        for i in range(len(self.least)):
            raised = self.weights[i] * (self.least[i] - self.least_at_root[i])
            if raised <= excess:
                excess -= raised
                self.least[i] = self.least_at_root[i]
        for i in range(len(self.least)):
            weight, least = self.weights[i], self.least[i]
            if least != self.least_at_root[i]:
                size = magnitude(weight)
                spared = excess // size
                excess -= spared * size
                if weight > 0:
                    self.terms[i].cite_at_least(store, least - spared, out)
                else:
                    self.terms[i].cite_at_most(store, least + spared, out)
