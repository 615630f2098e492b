"""How many literals on flags are true lies between two bounds: a sum that needs no arithmetic."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import are_distinct
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import TRUE_WORD, Store

_BOTH: Final = 3


@final
class CountTrue(Propagator):
    """A count of words of 0 and 1, within its bounds wherever a guard literal holds."""

    def __init__(
        self, flags: vec[i64], masks: vec[i64], least: i64, most: i64, guard: tuple[int, int]
    ) -> None:
        words = [int(word) for word in flags]
        super().__init__(words if guard[0] == TRUE_WORD else [*words, guard[0]])
        self.is_idempotent = are_distinct(self.words)
        self.flags: Final = flags
        self.masks: Final = masks
        self.most_true: Final = most
        self.most_false: Final[i64] = len(flags) - least
        self.guard_word: Final[i64] = guard[0]
        self.guard_mask: Final[i64] = guard[1]

    def is_sure(self, store: Store) -> bool:
        return store.domain[self.guard_word] & ~self.guard_mask == 0

    def propagate(self, store: Store) -> bool:
        domain, flags, masks = store.domain, self.flags, self.masks
        guard = domain[self.guard_word]
        if guard & self.guard_mask == 0:
            return True
        true: i64 = 0
        false: i64 = 0
        for at in range(len(flags)):
            values = domain[flags[at]]
            true += i64(values == masks[at])
            false += i64(values & masks[at] == 0)
        if true > self.most_true or false > self.most_false:
            return store.restrict(self.guard_word, ~self.guard_mask, self.reason)
        is_tight = true == self.most_true or false == self.most_false
        if is_tight and true + false < len(flags) and guard & ~self.guard_mask == 0:
            flip: i64 = _BOTH if true == self.most_true else 0
            for at in range(len(flags)):
                if domain[flags[at]] == _BOTH:
                    store.restrict(flags[at], masks[at] ^ flip, self.reason)
        return True

    def explain(self, store: Store, out: Reason) -> None:
        flags, masks = self.flags, self.masks
        out.cite(self.guard_word, store.root[self.guard_word] & ~self.guard_mask)
        true: i64 = 0
        for at in range(len(flags)):
            true += i64(store.seen(flags[at]) == masks[at])
        flip: i64 = 0 if true > self.most_true else _BOTH
        for at in range(len(flags)):
            if store.seen(flags[at]) == masks[at] ^ flip:
                out.cite(flags[at], masks[at] ^ flip ^ _BOTH)
