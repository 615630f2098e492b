"""Lazy decomposition of the sums that keep appearing in conflicts (Abío and Stuckey, 2012).

A sum's explanation can only name its terms, so a clause learnt from it rules out one way to reach
a total. With a variable for each partial sum, one clause rules out all of the ways.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.limits import NUMBER
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import ALL_BITS, WORD_BITS, count_bits, magnitude
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.propagator import Propagator
from puzzle_dsl.engine.core.store import IS_0, IS_1, Store
from puzzle_dsl.engine.numbers.digits import DigitsNumber
from puzzle_dsl.engine.posting.encoding import Encoding
from puzzle_dsl.engine.posting.partial_sums import PartialSum, flag_of, sum_of, term_of
from puzzle_dsl.engine.propagators.count import CountTrue
from puzzle_dsl.engine.propagators.linear import AtMost
from puzzle_dsl.engine.propagators.tally import FlagTally
from puzzle_dsl.model.domain import interval

_FEWEST_TERMS: Final = 5
_WIDEST_TALLY: Final = 32
_LITTLE: Final = 3  # that a term adds, on average
_LARGEST_TREE: Final = 30_000  # terms, times the values that a partial sum can have


@final
class LazySums:
    def __init__(self) -> None:
        self.bound: AtMost | None = None  # of an objective, until its cost has a word
        self.cost: PartialSum | None = None
        self.busy: list[Propagator] = []

    def are_due(self, network: Network, explanations_per_term: int) -> bool:
        """Whether some sums have given so many explanations. Each sum is due only once."""
        busy = [each for each in network.propagators if _is_busy(each, explanations_per_term)]
        self.busy = [each for each in busy if isinstance(each, (CountTrue, FlagTally))]
        self.busy += [each for each in busy if each is self.bound and is_on("objective-sums")]
        return bool(self.busy)

    def decompose(self, encoding: Encoding) -> None:
        """Add the partial sums that are due, at the root."""
        for each in self.busy:
            if isinstance(each, CountTrue):
                _decompose_count(each, encoding)
            elif isinstance(each, FlagTally):
                _decompose_tally(each, encoding)
            elif isinstance(each, AtMost):
                self.cost = _decompose_bound(each, encoding)
                if self.cost is None:
                    each.explanations = 0  # a tighter bound may leave fewer sums
                else:
                    each.guard_mask = 0


def _is_busy(propagator: Propagator, explanations_per_term: int) -> bool:
    """Whether the propagator has given so many explanations. True only once."""
    if propagator.explanations <= explanations_per_term * len(propagator.words):
        return False
    propagator.explanations = -ALL_BITS
    return True


def is_nearly_a_count(bound: AtMost, store: Store) -> bool:
    """Whether the sum has many terms that each add little, so that partial sums can be learnt."""
    span: i64 = 0
    for at in range(len(bound.terms)):
        word = bound.terms[at].words[0]
        is_small = len(bound.terms[at].words) == 1
        width = count_bits(store.root[word]) - 1 if is_small else i64(WORD_BITS)
        span += width * magnitude(bound.weights[at])
    return len(bound.terms) >= _FEWEST_TERMS and span <= _LITTLE * len(bound.terms)


def _decompose_count(count: CountTrue, encoding: Encoding) -> None:
    """Add a tree of partial sums, with clauses on their bounds."""
    domain = encoding.store.domain
    flags: list[PartialSum] = []
    most_true, most_false = int(count.most_true), int(count.most_false)
    for at, word in enumerate(count.flags):
        true = int(count.masks[at])
        if domain[word] == IS_0 | IS_1:
            flags.append(flag_of(word, true))
        elif domain[word] == true:
            most_true -= 1
        else:
            most_false -= 1
    size = len(flags)
    is_sure = count.is_sure(encoding.store)  # then no partial sum can pass the bounds either
    true, false = (min(most_true, size), min(most_false, size)) if is_sure else (size, size)
    may_hold = domain[count.guard_word] & count.guard_mask != 0 and true + false >= size
    if may_hold and _is_worth_it(size, min(true, false)):
        total = sum_of(flags, true, false, encoding)
        allowed = total.below(most_true + 1)[1] & total.at_least(size - most_false)[1]
        unless = (int(count.guard_word), int(ALL_BITS & ~count.guard_mask))
        encoding.add_clause([unless, (total.word, allowed)])


def _decompose_tally(tally: FlagTally, encoding: Encoding) -> None:
    """Add a tree of partial sums, whose top is tied to the number."""
    store, number, flags, fixed = encoding.store, tally.total, list[PartialSum](), int(tally.offset)
    for at, word in enumerate(tally.flags):
        if store.domain[word] == IS_0 | IS_1:
            flags.append(flag_of(word, tally.masks[at]))
        else:
            fixed += int(store.domain[word] == tally.masks[at])
    rise, fall = int(number.upper(store)) - fixed, fixed + len(flags) - int(number.lower(store))
    span = min(rise, fall)
    is_too_wide = isinstance(number, DigitsNumber) or span > _WIDEST_TALLY
    if is_too_wide or not _is_worth_it(len(flags), span):
        return
    total = sum_of(flags, rise, fall, encoding)
    for value in total.masks:
        below, above = interval(-NUMBER, value + fixed - 1), interval(value + fixed, NUMBER)
        encoding.add_clause([total.below(value), *encoding.literals(number, above)])
        encoding.add_clause([total.at_least(value), *encoding.literals(number, below)])


def _decompose_bound(bound: AtMost, encoding: Encoding) -> PartialSum | None:
    """The total of a sum with no guard, or None if its partial sums have too many values."""
    store, terms, fixed = encoding.store, list[PartialSum](), 0
    for at, number in enumerate(bound.terms):
        weight = int(bound.weights[at])
        if number.size(store) == 1:
            fixed += weight * int(number.lower(store))
        elif (term := term_of(number, weight, store)) is not None:
            terms.append(term)
        else:
            return None
    low, high = sum([term.low for term in terms]), sum([term.high for term in terms])
    rise = min(int(bound.bound) - fixed, high) - low
    if not _is_worth_it(len(terms), rise):
        return None
    total = sum_of(terms, rise, high - low, encoding)
    masks = {value + fixed: mask for value, mask in total.masks.items()}
    return PartialSum(total.word, masks, low + fixed, high + fixed)


def _is_worth_it(term_count: int, span: int) -> bool:
    return term_count >= _FEWEST_TERMS and 0 <= span < min(WORD_BITS, _LARGEST_TREE // term_count)
