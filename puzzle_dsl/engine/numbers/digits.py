"""A number too wide for a bit a value: its lowest value plus digits in base 32, a word each.

Only its bounds are propagated. Unlike a pair of bounds, digits can shrink only so many times, so
no model can fill the trail by creeping.
"""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import (
    ALL_BITS,
    bit,
    bits_below,
    count_bits,
    highest_index,
    lowest_index,
)
from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import NO_WORD, Store
from puzzle_dsl.engine.numbers.number import Number

_DIGIT_BITS: Final = 5
_LARGEST_DIGIT: Final = 31


@final
class DigitsNumber(Number):
    """A number in digits, the most significant first. They can spell more than `high`."""

    def __init__(self, store: Store, low: i64, high: i64) -> None:
        top_shift = highest_index(high - low) // _DIGIT_BITS * _DIGIT_BITS
        words = [int(store.new_word(bits_below(((high - low) >> top_shift) + 1)))]
        for _ in range(top_shift // _DIGIT_BITS):
            words.append(store.new_word(bits_below(_LARGEST_DIGIT + 1)))
        super().__init__(words)
        self.low: Final = low
        self.top_shift: Final = top_shift

    def lower(self, store: Store) -> i64:
        total: i64 = 0
        for word in self.words:
            total = (total << _DIGIT_BITS) + lowest_index(store.seen(word))
        return self.low + total

    def upper(self, store: Store) -> i64:
        total: i64 = 0
        for word in self.words:
            total = (total << _DIGIT_BITS) + highest_index(store.seen(word))
        return self.low + total

    def size(self, store: Store) -> i64:
        size: i64 = 1
        for word in self.words:
            size *= count_bits(store.domain[word])
        return size

    def literals_for(self, value: i64) -> list[tuple[int, int]]:
        literals: list[tuple[int, int]] = []
        shift = self.top_shift
        for word in self.words:
            literals.append((word, int(self._digit_of(value, shift))))
            shift -= _DIGIT_BITS
        return literals

    def at_least(self, store: Store, value: i64, reason: i64) -> bool:
        slack = self.upper(store) - value
        if slack < 0:
            return store.fail(reason)
        shift = self.top_shift
        for word in self.words:
            least = highest_index(store.domain[word]) - (slack >> shift)
            store.restrict(word, ~bits_below(least), reason)
            shift -= _DIGIT_BITS
        return True

    def at_most(self, store: Store, value: i64, reason: i64) -> bool:
        slack = value - self.lower(store)
        if slack < 0:
            return store.fail(reason)
        shift = self.top_shift
        for word in self.words:
            most = lowest_index(store.domain[word]) + (slack >> shift)
            store.restrict(word, bits_below(most + 1), reason)
            shift -= _DIGIT_BITS
        return True

    def fix(self, store: Store, value: i64, reason: i64) -> bool:
        if value < self.lower(store) or value > self.upper(store):
            return store.fail(reason)
        shift = self.top_shift
        for word in self.words:
            if not store.restrict(word, self._digit_of(value, shift), reason):
                return False
            shift -= _DIGIT_BITS
        return True

    def _digit_of(self, value: i64, shift: i64) -> i64:
        return bit(((value - self.low) >> shift) & _LARGEST_DIGIT)

    def exclude(self, store: Store, value: i64, reason: i64) -> bool:
        """Remove the value, but only once a single digit stands between the number and it."""
        if value < self.lower(store) or value > self.upper(store):
            return True
        open_word: i64 = NO_WORD
        open_digit: i64 = 0
        shift = self.top_shift
        for word in self.words:
            digit = self._digit_of(value, shift)
            shift -= _DIGIT_BITS
            if store.domain[word] != digit:
                if open_word != NO_WORD:
                    return True
                open_word = word
                open_digit = digit
        if open_word == NO_WORD:
            return store.fail(reason)
        return store.restrict(open_word, ~open_digit, reason)

    def cite_at_least(self, store: Store, value: i64, out: Reason) -> None:
        slack = self.lower(store) - value
        shift = self.top_shift
        for word in self.words:
            least = lowest_index(store.seen(word))
            spared = min(least, slack >> shift)
            out.cite(word, bits_below(least - spared))
            slack -= spared << shift
            shift -= _DIGIT_BITS

    def cite_at_most(self, store: Store, value: i64, out: Reason) -> None:
        slack = value - self.upper(store)
        shift = self.top_shift
        for word in self.words:
            most = highest_index(store.seen(word))
            spared = min(_LARGEST_DIGIT - most, slack >> shift)
            out.cite(word, ALL_BITS & ~bits_below(most + spared + 1))
            slack -= spared << shift
            shift -= _DIGIT_BITS
