"""Lazy decomposition of the sums that keep appearing in conflicts (Abío and Stuckey, 2012).

A sum's explanation can only name its terms, so a clause learnt from it rules out one way to reach a
total. With a variable for each partial sum, one clause rules out all of the ways.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.engine.core.bits import ALL_BITS, WORD_BITS
from puzzle_dsl.engine.core.propagator import Propagator, SumForm
from puzzle_dsl.engine.numbers.small import NATURAL
from puzzle_dsl.engine.posting.encoding import Encoding
from puzzle_dsl.engine.tune import tunei

_FEWEST_TERMS: Final = 4
_MOST_CLAUSES: Final = 20_000  # for one sum


@final
class _Amount:
    """A term or a partial sum: its ascending values, and the word's bit for each."""

    def __init__(self, word: int, values: list[int], bits: list[int]) -> None:
        self.word: Final = word
        self.values: Final = values
        self.bits: Final = bits

    def below(self, value: int) -> tuple[int, int]:
        return self.word, sum([self.bits[at] for at, own in enumerate(self.values) if own < value])

    def above(self, value: int) -> tuple[int, int]:
        return self.word, sum([self.bits[at] for at, own in enumerate(self.values) if own > value])


def busiest_sums(propagators: list[Propagator]) -> list[SumForm]:
    """Those that have been explained often for their size. None is given twice."""
    found: list[SumForm] = []
    per = tunei("uses", 20)
    for propagator in propagators:
        if propagator.explanations > per * len(propagator.words):
            propagator.explanations = -ALL_BITS
            form = propagator.as_sum()
            if form is not None:
                found.append(form)
    return found


def decompose(form: SumForm, encoding: Encoding) -> None:
    """At the root: a balanced tree of partial sums, with clauses on their bounds."""
    terms: list[_Amount] = []
    least, most = form.least, form.most
    for word, weight in form.terms:
        values = NATURAL.values_in(encoding.store.domain[word])
        if len(values) == 1:
            least, most = least - weight * values[0], most - weight * values[0]
        else:
            values = values if weight > 0 else values[::-1]
            terms.append(_Amount(word, [weight * v for v in values], [1 << v for v in values]))
    low, high = _bounds(terms)
    guard_word, guard_mask = form.guard
    guard = encoding.store.domain[guard_word]
    is_sure = guard & ~guard_mask == 0
    # How far the total can be above its lowest, and below its highest. So can each partial sum.
    rise = min(most, high) - low if is_sure else high - low
    fall = high - max(least, low) if is_sure else high - low
    width = min(rise, fall) + 1
    is_small = width <= WORD_BITS and len(terms) * width <= tunei("dsize", 30000)
    if len(terms) >= tunei("dterms", 4) and is_small and guard & guard_mask:
        total = _sum_of(terms, rise, fall, encoding)
        if not is_sure:
            allowed = total.below(most + 1)[1] & total.above(least - 1)[1]
            encoding.add_clause([(guard_word, ALL_BITS & ~guard_mask), (total.word, allowed)])


def _bounds(terms: list[_Amount]) -> tuple[int, int]:
    return sum([term.values[0] for term in terms]), sum([term.values[-1] for term in terms])


def _sum_of(terms: list[_Amount], rise: int, fall: int, encoding: Encoding) -> _Amount:
    if len(terms) == 1:
        return terms[0]
    middle = len(terms) - 1 if tunei("chain", 0) else len(terms) // 2
    left = _sum_of(terms[:middle], rise, fall, encoding)
    right = _sum_of(terms[middle:], rise, fall, encoding)
    low, high = _bounds(terms)
    values = list(range(max(low, high - fall), min(high, low + rise) + 1))
    total = _Amount(encoding.add_flag(len(values)), values, [1 << at for at in range(len(values))])
    for one in left.values:
        for other in right.values:
            both = one + other
            encoding.add_clause([left.below(one), right.below(other), total.above(both - 1)])
            encoding.add_clause([left.above(one), right.above(other), total.below(both + 1)])
    return total
