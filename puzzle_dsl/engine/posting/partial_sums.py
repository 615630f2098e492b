"""Words that stand for sums of other words, so that a clause can speak of a total."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.engine.core.bits import ALL_BITS
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.numbers.small import SmallNumber
from puzzle_dsl.engine.posting.encoding import Encoding, WordLiteral


@final
class PartialSum:
    """A word that stands for the sum of some terms."""

    def __init__(self, word: int, masks: dict[int, int], low: int, high: int) -> None:
        """Take the word's bit for each sum. The terms alone allow `low` to `high`."""
        self.word: Final = word
        self.masks: Final = masks
        self.low: Final = low
        self.high: Final = high

    def below(self, value: int) -> WordLiteral:
        return self.word, sum([mask for own, mask in self.masks.items() if own < value])

    def at_least(self, value: int) -> WordLiteral:
        return self.word, ALL_BITS & ~self.below(value)[1]


def flag_of(word: int, true: int) -> PartialSum:
    """The sum that is 1 where the literal holds, and else 0."""
    return PartialSum(word, {0: ALL_BITS & ~true, 1: true}, 0, 1)


def term_of(number: Number, weight: int, store: Store) -> PartialSum | None:
    """The number times the weight, at the root. None unless the number is one word."""
    if not isinstance(number, SmallNumber):
        return None
    masks = {weight * value: int(number.layout.bit_of(value)) for value in number.listed(store)}
    return PartialSum(number.word, masks, min(masks), max(masks))


def sum_of(terms: list[PartialSum], rise: int, fall: int, encoding: Encoding) -> PartialSum:
    """The top of a balanced tree of new words, which clauses tie to the terms.

    No part can rise above its lowest, or fall below its highest, by more than these.
    """
    if len(terms) == 1:
        return terms[0]
    middle = len(terms) // 2
    left = sum_of(terms[:middle], rise, fall, encoding)
    right = sum_of(terms[middle:], rise, fall, encoding)
    low, high = left.low + right.low, left.high + right.high
    sums = {one + other for one in left.masks for other in right.masks}
    values = sorted([value for value in sums if high - fall <= value <= low + rise])
    masks = {value: 1 << at for at, value in enumerate(values)}
    total = PartialSum(encoding.add_flag(len(values)), masks, low, high)
    below = [{v: each.below(v) for v in each.masks} for each in (left, right)]
    above = [{v: each.at_least(v + 1) for v in each.masks} for each in (left, right)]
    reached = {value: (total.at_least(value), total.below(value + 1)) for value in sums}
    for one in left.masks:
        for other in right.masks:
            encoding.add_clause([below[0][one], below[1][other], reached[one + other][0]])
            encoding.add_clause([above[0][one], above[1][other], reached[one + other][1]])
    return total
