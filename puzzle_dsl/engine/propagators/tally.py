"""A number is how many literals on flags are true, plus an offset."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import IS_0, IS_1, Store
from puzzle_dsl.engine.numbers.number import Number

_BOTH: Final = IS_0 | IS_1


@final
class FlagTally(Propagator):
    def __init__(self, literals: list[tuple[int, int]], total: Number, offset: i64) -> None:
        """The word of each literal is 0 or 1, in the natural layout."""
        super().__init__([word for word, _ in literals] + total.words)
        self.is_idempotent = len(total.words) == 1 and len(set(self.words)) == len(self.words)
        self.flags: Final = vec[i64]([word for word, _ in literals])
        self.masks: Final = vec[i64]([mask for _, mask in literals])
        self.total: Final = total
        self.offset: Final = offset

    def propagate(self, store: Store) -> bool:
        domain, flags, masks, total = store.domain, self.flags, self.masks, self.total
        least = self.offset
        most = self.offset
        for at in range(len(flags)):
            values = domain[flags[at]]
            least += i64(values == masks[at])
            most += i64(values & masks[at] != 0)
        low, high = total.lower(store), total.upper(store)
        if low < least or high > most:
            is_raised = total.at_least(store, least, self.reason)
            if not (is_raised and total.at_most(store, most, self.reason)):
                return False
            low, high = total.lower(store), total.upper(store)
        if least < most and (high == least or low == most):
            flip: i64 = _BOTH if high == least else 0
            for at in range(len(flags)):
                if domain[flags[at]] == _BOTH:
                    store.restrict(flags[at], masks[at] ^ flip, self.reason)
        return True

    def explain(self, store: Store, out: Reason) -> None:
        flags, masks, total = self.flags, self.masks, self.total
        least = self.offset
        most = self.offset
        for at in range(len(flags)):
            values = store.seen(flags[at])
            least += i64(values == masks[at])
            most += i64(values & masks[at] != 0)
        flip: i64 = 0 if least > total.upper(store) else _BOTH
        if flip:
            total.cite_at_least(store, most + 1, out)
        else:
            total.cite_at_most(store, least - 1, out)
        for at in range(len(flags)):
            if store.seen(flags[at]) == masks[at] ^ flip:
                out.cite(flags[at], masks[at] ^ flip ^ _BOTH)
