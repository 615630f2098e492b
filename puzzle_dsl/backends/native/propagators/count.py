"""How many flags are 1 lies between two bounds: a sum that needs no arithmetic."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.backends.native.propagator import Propagator, Reason
from puzzle_dsl.backends.native.store import Store

IS_0: Final = 1
IS_1: Final = 2


@final
class CountOnes(Propagator):
    """Each word is 0 or 1, in the natural layout."""

    def __init__(self, words: list[int], least: i64, most: i64) -> None:
        super().__init__(words)
        self.flags: Final = vec[i64](words)
        self.most_ones: Final = most
        self.most_zeros: Final[i64] = len(words) - least

    def propagate(self, store: Store) -> bool:
        domain = store.domain
        ones = zeros = len(self.flags)
        for word in self.flags:
            ones -= domain[word] & IS_0
            zeros -= domain[word] >> 1
        if ones > self.most_ones or zeros > self.most_zeros:
            return store.fail(self.reason)
        if ones + zeros < len(self.flags) and (ones == self.most_ones or zeros == self.most_zeros):
            rest: i64 = IS_0 if ones == self.most_ones else IS_1
            for word in self.flags:
                if domain[word] == IS_0 | IS_1:
                    store.restrict(word, rest, self.reason)
        return True

    def explain(self, store: Store, out: Reason) -> None:
        ones: i64 = 0
        for word in self.flags:
            ones += i64(store.seen(word) == IS_1)
        too_common: i64 = IS_1 if ones > self.most_ones else IS_0
        for word in self.flags:
            if store.seen(word) == too_common:
                out.cite(word, too_common ^ (IS_0 | IS_1))
