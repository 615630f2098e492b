"""Numbers and comparisons: worked out at once where they are fixed, and terms where not."""

from __future__ import annotations

from typing import Final, cast

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.evaluate.logic import (
    as_term,
    checked,
    conjoin,
    disjoin,
    needing,
    needs_of,
    negate,
    where_defined,
    with_needs,
)
from puzzle_dsl.dsl.evaluate.values import (
    Budget,
    Group,
    LazyList,
    Spot,
    code_for,
    describe,
    key_of,
    wrong_value,
)
from puzzle_dsl.model.domain import Domain, domain_of
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.globals.area_folds import AreaFold
from puzzle_dsl.model.globals.areas import AreaWeight
from puzzle_dsl.model.globals.element import Pick
from puzzle_dsl.model.label import UNKNOWN
from puzzle_dsl.model.terms import (
    Compare,
    Constant,
    Quotient,
    Remainder,
    Sum,
    Term,
    Times,
    Variable,
    Within,
    compare,
)

_FEW: Final = 16  # values of a variable whose tests are shared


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


def relate(left: object, relation: str, right: object, budget: Budget) -> object:
    if isinstance(left, int) and isinstance(right, int):
        return compare(int(left), relation, int(right))
    if isinstance(left, (int, Term)) and isinstance(right, (int, Term)):
        if isinstance(left, Variable) and isinstance(right, int) and left.domain.size <= _FEW:
            if relation == "==" and left.domain.contains(int(right)):
                return _test(left, int(right), budget)
            if relation == "!=" and left.domain.size == 2 and left.domain.contains(int(right)):
                return _test(left, left.domain.low + left.domain.high - int(right), budget)
        one, other = as_term(left), as_term(right)
        comparison = Compare(_capped(one, other.high), relation, _capped(other, one.high))
        return where_defined(checked(comparison), comparison.operands)
    if relation not in ("==", "!=") and isinstance(left, Group) and isinstance(right, Group):
        first, second = (left, right) if relation in ("<", "<=") else (right, left)
        is_less, is_at_most = _lexicographic(first, second, budget)
        truth = is_less if relation in ("<", ">") else is_at_most
        return where_defined(truth, _terms_in([left, right], budget))
    if relation not in ("==", "!="):
        wrong = describe(right if isinstance(left, (int, Term)) else left)
        raise Fault(f"'{relation}' compares two numbers or two lists, but one side is {wrong}")
    if isinstance(left, (int, str)) and isinstance(right, str):
        return (left == right) == (relation == "==")
    if left is None or right is None:
        side = right if left is None else left
        if isinstance(side, Variable) or _is_place(side) or not isinstance(side, (Term, Group)):
            return (side is None) == (relation == "==")
    same = _equal(left, right, budget)
    truth = same if relation == "==" else negate(same)
    return where_defined(truth, _terms_in([left, right], budget))


def _lexicographic(left: object, right: object, budget: Budget) -> tuple[object, object]:
    """The truths of `left < right` and `left <= right`."""
    if not isinstance(left, Group) or not isinstance(right, Group):
        return relate(left, "<", right, budget), relate(left, "<=", right, budget)
    lefts, rights = budget.items(left), budget.items(right)
    shared = min(len(lefts), len(rights))
    orders = [_lexicographic(lefts[at], rights[at], budget) for at in range(shared)]
    orders.append((len(lefts) < len(rights), len(lefts) <= len(rights)))
    while len(orders) > 1:  # in pairs, to keep the terms shallow
        paired = [_then(orders[at], orders[at + 1]) for at in range(0, len(orders) - 1, 2)]
        orders = paired + orders[2 * len(paired) :]
    return orders[0]


def _then(first: tuple[object, object], second: tuple[object, object]) -> tuple[object, object]:
    """The truths of `<` and `<=` for two orders in turn, where the second breaks a tie."""
    is_less, is_at_most = first
    return (
        conjoin([is_at_most, disjoin([is_less, second[0]])]),
        conjoin([is_at_most, disjoin([is_less, second[1]])]),
    )


def _test(variable: Variable, value: int, budget: Budget) -> Compare:
    """The shared term for `variable == value`, so that it is flattened only once."""
    tests = budget.tests.get(variable)
    if tests is None:
        tests = budget.tests[variable] = []
    for test in tests:
        if test.operands[1].low == value:
            return test
    tests.append(Compare(variable, "==", as_term(value)))
    return tests[-1]


def _capped(term: Term, highest: int) -> Term:
    """The term, with each area in it measured only up to just past `highest`."""
    if term.high <= highest + 1 or isinstance(term, (Variable, Sum)):
        return term
    if isinstance(term, (AreaWeight, AreaFold)):
        return term.capped(max(0, highest + 1))
    if isinstance(term, Pick) and term.needs is None:
        options = [_capped(option, highest) for option in term.operands[1:]]
        return term if options == term.operands[1:] else Pick(term.operands[0], options)
    return term


def _equal(left: object, right: object, budget: Budget) -> object:
    if left is None or right is None or isinstance(left, str) or isinstance(right, str):
        # A clue may be a number or a symbol, but a variable is never a text.
        is_doubtful = any(isinstance(side, (Term, Domain)) for side in (left, right))
        if is_doubtful and left is not None and right is not None and UNKNOWN not in (left, right):
            raise _mismatch(left, right)
        if isinstance(left, Variable) or isinstance(right, Variable):
            is_unknown = any(isinstance(x, Variable) and x.is_unknown for x in (left, right))
            return is_unknown and left is not None and right is not None
        return type(left) is type(right) and left == right
    if isinstance(left, LazyList) and isinstance(right, LazyList):
        return left.is_same_as(right)
    if isinstance(left, Spot) and isinstance(right, Spot):
        return left is right
    if not isinstance(left, (Group, Domain)) and not isinstance(right, (Group, Domain)):
        as_term(left)
        as_term(right)
        return relate(left, "==", right, budget)
    if not isinstance(left, (Group, Domain)) or not isinstance(right, (Group, Domain)):
        raise _mismatch(left, right)
    lefts, rights = budget.items(left), budget.items(right)
    if _is_place(left) or _is_place(right):
        if left is right:
            return True
        keys = {key_of(x, budget) for x in lefts}
        is_within = all(key_of(x, budget) in keys for x in rights)
        return is_within and len({key_of(x, budget) for x in rights}) == len(keys)
    _terms_in([left, right], budget)
    if len(lefts) != len(rights):
        return False
    return conjoin([_equal(item, rights[i], budget) for i, item in enumerate(lefts)])


def _mismatch(left: object, right: object) -> Fault:
    code = code_for(left if isinstance(right, str) else right)
    return Fault(f"this compares {describe(left)} with {describe(right)}", code=code)


def _is_place(value: object) -> bool:
    return isinstance(value, Group) and value.is_place


def _terms_in(values: list[object], budget: Budget) -> list[Term]:
    lists = [v for v in values if not isinstance(v, (Domain, LazyList)) and not _is_place(v)]
    flat = budget.flattened(lists)
    return [as_term(v) for v in flat if v is not None and not isinstance(v, (int, str, Spot))]


def is_member(item: object, collection: object, wanted: bool, budget: Budget) -> object:
    """The truth of `item in collection`, or of `not in` where `wanted` is false."""
    if isinstance(collection, LazyList):
        raise Fault("'in' compares values; to ask for a place, write is_among(cell, area)")
    if isinstance(collection, str):
        if not isinstance(item, str):
            raise wrong_value("only a text can be in a text", item)
        budget.spend(len(collection) >> 4)
        return (item in collection) == wanted
    if isinstance(collection, Group) and isinstance(item, Term):
        options = budget.items(collection)
        numbers = [int(option) for option in options if isinstance(option, int)]
        if len(numbers) == len(options):
            collection = domain_of(numbers)
    found: object
    if isinstance(collection, Domain) and isinstance(item, int):
        found = collection.contains(int(item))
    elif isinstance(collection, Domain):
        budget.spend(len(collection.spans) >> 3)
        found = checked(Within(_capped(as_term(item), collection.high), collection))
    else:
        found = disjoin([_equal(item, option, budget) for option in budget.items(collection)])
    truth = found if wanted else negate(found)
    if isinstance(collection, Domain) and isinstance(item, (int, Variable)):
        return truth
    return where_defined(truth, _terms_in([item, collection], budget))
