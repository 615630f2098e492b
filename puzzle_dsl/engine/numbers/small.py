"""A number that fits one word."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64, mypyc_attr

from puzzle_dsl.engine.core.bits import (
    ALL_BITS,
    WORD_BITS,
    bit,
    bits_below,
    count_bits,
    highest_index,
    lowest_index,
)
from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.model.domain import Domain


@final
class BitLayout:
    """The value that each bit of a word stands for, in ascending order."""

    def __init__(self, values: list[int]) -> None:
        self.values: Final = vec[i64](values)
        self.first: Final[i64] = values[0]
        self.last: Final[i64] = values[-1]
        self.is_contiguous: Final = values[-1] - values[0] == len(values) - 1

    def below(self, value: i64) -> i64:
        """The bits of the values below this one."""
        count = len(self.values)
        if self.is_contiguous:
            return bits_below(min(value - self.first, count))
        index: i64 = 0
        while index < count and self.values[index] < value:
            index += 1
        return bits_below(index)

    def above(self, value: i64) -> i64:
        return bits_below(len(self.values)) & ~self.below(value + 1)

    def bit_of(self, value: i64) -> i64:
        """The value's bit, or 0 if no bit stands for it."""
        if self.is_contiguous:
            index = value - self.first
            return bit(index) if 0 <= index < len(self.values) else i64(0)
        return self.below(value + 1) & ~self.below(value)

    def values_in(self, mask: i64) -> list[int]:
        values: list[int] = []
        while mask:
            values.append(self.values[lowest_index(mask)])
            mask &= mask - 1
        return values

    def mask_of(self, domain: Domain) -> i64:
        if self.first == 0 and self.is_contiguous:
            return domain.mask & bits_below(len(self.values))
        mask: i64 = 0
        for low, high in domain.spans:
            mask |= self.below(high + 1) & ~self.below(low)
        return mask


# Bit i is the value i. Most puzzles use no other, so their masks compare directly.
NATURAL: Final = BitLayout(list(range(WORD_BITS)))
_NOT_LISTED: Final[list[int]] = []  # the words of a small number, until they are asked for


@final
@mypyc_attr(acyclic=True)
class SmallNumber(Number):
    def __init__(self, word: i64, layout: BitLayout) -> None:
        super().__init__(_NOT_LISTED)
        self.word: Final = word
        self.layout: Final = layout

    @property
    def words(self) -> list[int]:
        if self._words is _NOT_LISTED:
            self._words = [self.word]
        return self._words

    def lower(self, store: Store) -> i64:
        return self.layout.values[lowest_index(store.seen(self.word))]

    def upper(self, store: Store) -> i64:
        return self.layout.values[highest_index(store.seen(self.word))]

    def size(self, store: Store) -> i64:
        return count_bits(store.domain[self.word])

    def listed(self, store: Store) -> list[int]:
        return self.layout.values_in(store.domain[self.word])

    def has(self, store: Store, value: i64) -> bool:
        return store.domain[self.word] & self.layout.bit_of(value) != 0

    def literals_for(self, value: i64) -> list[tuple[int, int]]:
        return [(int(self.word), int(self.layout.bit_of(value)))]

    def at_least(self, store: Store, value: i64, reason: i64) -> bool:
        return store.restrict(self.word, ~self.layout.below(value), reason)

    def at_most(self, store: Store, value: i64, reason: i64) -> bool:
        return store.restrict(self.word, self.layout.below(value + 1), reason)

    def fix(self, store: Store, value: i64, reason: i64) -> bool:
        return store.restrict(self.word, self.layout.bit_of(value), reason)

    def exclude(self, store: Store, value: i64, reason: i64) -> bool:
        return store.restrict(self.word, ~self.layout.bit_of(value), reason)

    def cite_at_least(self, store: Store, value: i64, out: Reason) -> None:
        out.cite(self.word, self.layout.below(value))

    def cite_at_most(self, store: Store, value: i64, out: Reason) -> None:
        out.cite(self.word, ALL_BITS & ~self.layout.below(value + 1))
