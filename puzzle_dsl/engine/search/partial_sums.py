"""Lazy decomposition of the counts that keep appearing in conflicts (Abío and Stuckey, 2012).

A count's explanation can only name its cells, so a clause learnt from it rules out one way to reach
a total. With a variable for each partial sum, one clause rules out all of the ways.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.engine.core.bits import ALL_BITS, WORD_BITS, bits_below
from puzzle_dsl.engine.core.propagator import Propagator
from puzzle_dsl.engine.core.store import IS_0, IS_1
from puzzle_dsl.engine.posting.encoding import Encoding, WordLiteral
from puzzle_dsl.engine.propagators.count import CountTrue

_FEWEST_FLAGS: Final = 4
_LARGEST_TREE: Final = 30_000  # flags, times the values that a partial sum can have


@final
class _Sum:
    """A word that counts some flags, with bits for `low` and up. A lone flag may be negated."""

    def __init__(self, word: int, low: int, high: int, is_negated: bool = False) -> None:
        self.word: Final = word
        self.low: Final = low
        self.high: Final = high
        self.is_negated: Final = is_negated

    def below(self, value: int) -> WordLiteral:
        mask = int(bits_below(value - self.low))
        return self.word, IS_1 if self.is_negated and mask == IS_0 else mask

    def at_least(self, value: int) -> WordLiteral:
        return self.word, ALL_BITS & ~self.below(value)[1]


def busy_counts(propagators: list[Propagator], explanations_per_flag: int) -> list[CountTrue]:
    """Those that have explained so much. None is returned twice."""
    found: list[CountTrue] = []
    for each in propagators:
        if each.explanations > explanations_per_flag * len(each.words):
            each.explanations = -ALL_BITS
            if isinstance(each, CountTrue):
                found.append(each)
    return found


def decompose(count: CountTrue, encoding: Encoding) -> None:
    """At the root: add a balanced tree of partial sums, with clauses on their bounds."""
    domain = encoding.store.domain
    flags: list[_Sum] = []
    most_true, most_false = int(count.most_true), int(count.most_false)
    for at, word in enumerate(count.flags):
        if domain[word] == IS_0 | IS_1:
            flags.append(_Sum(word, 0, 1, count.masks[at] == IS_0))
        elif domain[word] == count.masks[at]:
            most_true -= 1
        else:
            most_false -= 1
    guard, size = domain[count.guard_word], len(flags)
    is_sure = guard & ~count.guard_mask == 0  # then no partial sum can pass the bounds either
    true, false = (min(most_true, size), min(most_false, size)) if is_sure else (size, size)
    width = min(true, false) + 1
    is_worth_it = size >= _FEWEST_FLAGS and guard & count.guard_mask != 0
    if is_worth_it and true + false >= size and 0 < width <= min(WORD_BITS, _LARGEST_TREE // size):
        total = _sum_of(flags, true, false, encoding)
        allowed = total.below(most_true + 1)[1] & total.at_least(size - most_false)[1]
        unless = (int(count.guard_word), int(ALL_BITS & ~count.guard_mask))
        encoding.add_clause([unless, (total.word, allowed)])


def _sum_of(flags: list[_Sum], most_true: int, most_false: int, encoding: Encoding) -> _Sum:
    if len(flags) == 1:
        return flags[0]
    left = _sum_of(flags[: len(flags) // 2], most_true, most_false, encoding)
    right = _sum_of(flags[len(flags) // 2 :], most_true, most_false, encoding)
    low, high = max(0, len(flags) - most_false), min(len(flags), most_true)
    total = _Sum(encoding.add_flag(high - low + 1), low, high)
    for one in range(left.low, left.high + 1):
        for other in range(right.low, right.high + 1):
            both = one + other
            encoding.add_clause([left.below(one), right.below(other), total.at_least(both)])
            encoding.add_clause(
                [left.at_least(one + 1), right.at_least(other + 1), total.below(both + 1)]
            )
    return total
