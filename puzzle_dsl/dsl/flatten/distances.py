"""A test of an `abs` as linear comparisons, which need no helper for its value."""

from __future__ import annotations

from typing import Final

from puzzle_dsl.model.domain import Domain, interval, union_of
from puzzle_dsl.model.terms import Absolute, Compare, Constant, Not, Sum, Term, Within

_MOST_GAPS: Final = 4  # distances that are ruled out one by one


def sign_by_sign(truth: Term) -> list[Compare] | None:
    """Comparisons that together mean the same: `abs(x) != 5` is `x != 5` and `-x != 5`.

    None unless the truth allows an `abs` all values up to some number, except a few.
    """
    test = truth.operands[0] if isinstance(truth, Not) else truth
    distances = [each for each in test.operands if isinstance(each, Absolute)]
    allowed = _allowed_by(test, distances[0]) if distances else None
    if allowed is None:
        return None
    distance = distances[0]
    possible = interval(distance.low, distance.high)
    allowed = possible.intersection(allowed) if test is truth else possible.without(allowed)
    if allowed.size == 0:
        return None
    gaps = interval(distance.low, allowed.high).without(allowed)
    if gaps.size > _MOST_GAPS:
        return None
    bounds = [("<=", allowed.high)] if allowed.high < distance.high else []
    return [
        Compare(Sum([sign], distance.operands, 0), relation, Constant(number))
        for relation, number in bounds + [("!=", gap) for gap in gaps.values()]
        for sign in ([1, -1] if number or relation == "<=" else [1])
    ]


def _allowed_by(test: Term, distance: Term) -> Domain | None:
    """The distances for which the test holds, or None if that depends on more."""
    if isinstance(test, Within):
        return test.domain
    numbers = [each.low for each in test.operands if isinstance(each, Constant)]
    if not isinstance(test, Compare) or not numbers:
        return None
    number, is_first = numbers[0], test.operands[0] is distance
    pieces = [(distance.low, number - 1), (number, number), (number + 1, distance.high)]
    holding = [
        (low, high)
        for low, high in pieces
        if low <= high and test.apply([low, number] if is_first else [number, low])
    ]
    return union_of(holding)
