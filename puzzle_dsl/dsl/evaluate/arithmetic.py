"""Sums, products and quotients: worked out at once where they are fixed, and terms where not."""

from __future__ import annotations

from typing import cast

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.evaluate.logic import as_term, checked, needing, needs_of, with_needs
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.terms import Compare, Constant, Quotient, Remainder, Sum, Term, Times


def in_range(number: int) -> int:
    if not -limits.NUMBER <= number <= limits.NUMBER:
        checked(Constant(number))
    return number


def weighted_sum(weights: list[int], values: list[object]) -> object:
    """The sum of the values, each times its weight. The list of weights becomes the sum's own."""
    if values and all(isinstance(value, Term) for value in values):
        return with_needs(Sum(weights, cast(list[Term], values[:]), 0))
    constant = 0
    kept: list[int] = []
    terms: list[Term] = []
    for i, value in enumerate(values):
        if isinstance(value, int):
            constant += weights[i] * int(value)
        else:
            kept.append(weights[i])
            terms.append(as_term(value))
    if not terms:
        return in_range(constant)
    return with_needs(Sum(kept, terms, constant))


def multiply(left: object, right: object) -> object:
    if isinstance(left, int) and isinstance(right, int):
        return in_range(int(left) * int(right))
    if isinstance(left, int):
        return weighted_sum([int(left)], [right])
    if isinstance(right, int):
        return weighted_sum([int(right)], [left])
    factors = [as_term(left), as_term(right)]
    return needing(Times(factors[0], factors[1]), needs_of(factors))


def divide(left: object, sign: str, right: object) -> object:
    if isinstance(left, int) and isinstance(right, int) and right != 0:
        return int(left) // int(right) if sign == "//" else int(left) % int(right)
    dividend, divisor = as_term(left), as_term(right)
    if isinstance(right, int) and right == 0:
        raise Fault("this divides by zero")
    needs = needs_of([dividend, divisor])
    if divisor.low <= 0 <= divisor.high:
        needs.append(Compare(divisor, "!=", Constant(0)))
    term = Quotient(dividend, divisor) if sign == "//" else Remainder(dividend, divisor)
    return needing(term, needs)
