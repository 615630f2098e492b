"""A weighted sum differs from a bound, wherever a guard literal holds."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.propagators.linear import GuardedSum

_NONE: Final = -1


@final
class Unequal(GuardedSum):
    def propagate(self, store: Store) -> bool:
        guard = store.domain[self.guard_word]
        if guard & self.guard_mask == 0:
            return True
        rest = self.bound
        unfixed: i64 = _NONE
        for i in range(len(self.weights)):
            term = self.terms[i]
            if term.size(store) == 1:
                rest -= self.weights[i] * term.lower(store)
            elif unfixed == _NONE:
                unfixed = i
            else:
                return True
        if unfixed == _NONE:
            return rest != 0 or store.restrict(self.guard_word, ~self.guard_mask, self.reason)
        weight = self.weights[unfixed]
        if guard & ~self.guard_mask or rest % weight:
            return True
        return self.terms[unfixed].exclude(store, rest // weight, self.reason)

    def explain(self, store: Store, out: Reason) -> None:
        self.cite_guard(out)
        for term in self.terms:
            term.cite_bounds(store, out)
