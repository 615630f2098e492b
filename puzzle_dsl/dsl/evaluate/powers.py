"""Powers, as products, and for an exponent that is a variable as a choice between those."""

from __future__ import annotations

from typing import Final

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.evaluate.arithmetic import divide, multiply, weighted_sum
from puzzle_dsl.dsl.evaluate.indexing import choose, subscript
from puzzle_dsl.dsl.evaluate.logic import as_term
from puzzle_dsl.dsl.evaluate.relations import relate
from puzzle_dsl.dsl.evaluate.values import Budget, Group
from puzzle_dsl.model.fault import Fault

_LARGEST_EXPONENT: Final = 64  # even of 2, a larger power is past the limit for a number


def power(base: object, exponent: object, budget: Budget) -> object:
    """The value of `base ** exponent`. It has none where a variable exponent is negative."""
    term, highest = as_term(base), as_term(exponent).high
    if isinstance(exponent, int) and exponent < 0:
        raise Fault(f"numbers are whole, so an exponent is 0 or more, but this one is {exponent}")
    size = max(-term.low, term.high)
    if size <= 1 and highest > 2:  # the powers of -1, 0 and 1 repeat
        repeated = weighted_sum([1, -1], [2, divide(exponent, "%", 2)])
        exponent = choose(relate(exponent, ">", 0, budget), repeated, exponent, budget)
        highest = 2
    if highest > _LARGEST_EXPONENT or size ** max(0, highest) > limits.NUMBER:
        limit = f"the limit of {limits.NUMBER:,} for a number"
        raise Fault(f"this can reach {size} ** {highest}, past {limit}")
    if isinstance(exponent, int):
        return _by_squaring(base, int(exponent))
    powers = Group([_by_squaring(base, each) for each in range(max(0, highest) + 1)])
    powers.first_index = 0
    return subscript(powers, [exponent], budget)


def _by_squaring(base: object, exponent: int) -> object:
    if exponent <= 1:  # a sum, so that it has a value only where the base has one
        return weighted_sum([exponent, 1], [base, 1 - exponent])
    half = base if exponent < 4 else _by_squaring(base, exponent // 2)
    square = multiply(half, half)
    return multiply(square, base) if exponent % 2 else square
