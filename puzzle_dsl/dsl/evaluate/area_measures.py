"""`sum`, `max`, `distinct` and their like over an area, as one term and not one for each node."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base import limits
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.dsl.evaluate.area_lists import Area, Members
from puzzle_dsl.dsl.evaluate.arithmetic import weighted_sum
from puzzle_dsl.dsl.evaluate.indexing import choose, subscript
from puzzle_dsl.dsl.evaluate.logic import as_term, checked, conjoin, disjoin, needing, negate
from puzzle_dsl.dsl.evaluate.relations import relate
from puzzle_dsl.dsl.evaluate.values import Budget, Group, constant
from puzzle_dsl.model.globals.area_folds import (
    DISTINCT,
    LARGEST_AMOUNT,
    MAX,
    SUM,
    Amounts,
    AreaFold,
)
from puzzle_dsl.model.globals.areas import AreaWeight, Weights
from puzzle_dsl.model.terms import NO_CLAIM, Constant, Term

_OF_TRUTHS: Final = ("count", "any", "all")
_WEIGHED: Final = ("len", "sum", *_OF_TRUTHS)
MEASURES: Final = (*_WEIGHED, "max", "min", "distinct")
_KINDS: Final = {"any": MAX, "all": MAX, "max": MAX, "min": MAX, "distinct": DISTINCT}


@final
class _Fold:
    """A measure in amounts. A listed member's amount is its value times `sign`, less `base`."""

    def __init__(self, amounts: Amounts, sign: int, base: int) -> None:
        self.amounts: Final = amounts
        self.sign: Final = sign
        self.base: Final = base


def measure_of(area: Area, measure: str, budget: Budget) -> object:
    """The measure of the area, or None where the area has to be written out."""
    weighed = _weighed(area, measure, budget) if measure in _WEIGHED else None
    if weighed is not None or not is_on("area-folds"):
        return weighed
    if area.pivot is not None:
        cases = [measure_of(case, measure, budget) for case in area.cases]
        if None not in cases:
            by_value = Group(cases)
            by_value.first_index = area.pivot.low
            return subscript(by_value, [area.pivot], budget)
    members = area.members
    if measure not in members.folds:
        members.folds[measure] = _fold_for(area, measure, budget)
    fold = members.folds[measure]
    if not isinstance(fold, _Fold):
        return None
    result = checked(AreaFold(fold.amounts, area.node))
    if measure in ("any", "all"):
        return relate(result, "==", int(measure == "any"), budget)
    if measure == "sum" and fold.base:
        return weighted_sum([1, fold.base], [result, measure_of(area, "len", budget)])
    if measure not in ("max", "min"):
        return result
    is_listed = members.present[area.node] is True
    if is_listed and (fold.sign, fold.base) == (1, 0):
        return result
    extreme = as_term(weighted_sum([fold.sign, fold.sign], [result, fold.base]))
    return extreme if is_listed else needing(extreme, [relate(result, ">", 0, budget)])


def _weighed(area: Area, measure: str, budget: Budget) -> object:
    """The area's `len`, `sum`, `count`, `any` or `all`; None unless its members are fixed."""
    members, joins = area.members, area.areas.joins
    if measure not in members.weights:
        members.weights[measure] = _weights_for(area, measure)
    weights = members.weights[measure]
    if weights is None:
        return None
    added, subtracted = [
        checked(AreaWeight(joins, area.node, each, each.total)) if each.total else 0
        for each in weights
    ]
    if measure in ("any", "all"):
        return relate(added, ">" if measure == "any" else "==", 0, budget)
    return weighted_sum([1, -1], [added, subtracted]) if weights[1].total else added


def _weights_for(area: Area, measure: str) -> list[Weights] | None:
    """The nodes' weights to add and to subtract; or None if they depend on variables."""
    numbers: list[int] = []
    for node, value in enumerate(area.members.values):
        present = area.members.present[node]
        if present is False or (present is True and measure == "len"):
            numbers.append(int(present is True))
        elif present is True and isinstance(value, int if measure == "sum" else bool):
            numbers.append(int(value is False) if measure == "all" else constant(value, ""))
        else:
            return None
    signed = [[max(0, sign * number) for number in numbers] for sign in (1, -1)]
    return [area.areas.weights.setdefault(tuple(each), Weights(each)) for each in signed]


def has_value(area: Area, number: int, budget: Budget) -> object:
    """The truth of `number in area`, which is that of `any(x == number for x in area)`."""
    tested = _equal_to(area, number, budget)
    found = measure_of(tested, "any", budget)
    if found is None:
        tests = tested.members.values
        found = disjoin([conjoin([tested.has(node), test]) for node, test in enumerate(tests)])
    return found


def _equal_to(area: Area, number: int, budget: Budget) -> Area:
    members = area.members
    if number not in members.equal_to:
        tests = [
            False if members.present[node] is False else relate(value, "==", number, budget)
            for node, value in enumerate(members.values)
        ]
        members.equal_to[number] = Members(tests, members.present)
    tested = Area(area.areas, area.node, members.equal_to[number])
    tested.pivot = area.pivot
    tested.cases = [_equal_to(case, number, budget) for case in area.cases]
    return tested


def _fold_for(area: Area, measure: str, budget: Budget) -> _Fold | None:
    members, kind = area.members, _KINDS.get(measure, SUM)
    budget.spend(2 * len(members.values))
    values = _values_of(members, measure)
    listed = [value for value in values if value is not None]
    if not listed:
        return None
    sign = -1 if measure == "min" else 1
    lowest = min([value.low if sign > 0 else -value.high for value in listed])
    is_whole = all(present is True for present in members.present)
    # Where it matters whether a member is listed, 0 stands for one that is not.
    least = int(measure == "distinct" or (measure in ("max", "min") and not is_whole))
    base = min(0, lowest - least)
    if kind != SUM and max([value.high for value in listed]) > LARGEST_AMOUNT:
        base = lowest - least
    amounts = [
        _amount(value, members.present[node], sign, base, budget)
        for node, value in enumerate(values)
    ]
    highs = [amount.high for amount in amounts]
    if sum(highs) > limits.NUMBER or (kind != SUM and max(highs) > LARGEST_AMOUNT):
        return None
    key = (kind, tuple([each.low if isinstance(each, Constant) else each for each in amounts]))
    if key not in area.areas.amounts:
        area.areas.amounts[key] = Amounts(kind, area.areas.joins, amounts)
    return _Fold(area.areas.amounts[key], sign, base)


def _values_of(members: Members, measure: str) -> list[Term | None]:
    """Each node's value, or None if it is never listed. Empty unless all are plain terms."""
    values: list[Term | None] = []
    for node, present in enumerate(members.present):
        value = True if measure == "len" else members.values[node]
        if present is False:
            values.append(None)
            continue
        if not isinstance(value, (int, Term)):
            return []
        term = as_term(value)
        if term.needs is not None or term.claim != NO_CLAIM or as_term(present).claim != NO_CLAIM:
            return []
        if measure in _OF_TRUTHS and not term.is_truth:
            return []
        values.append(as_term(negate(value)) if measure == "all" else term)
    return values


def _amount(value: Term | None, present: object, sign: int, base: int, budget: Budget) -> Term:
    if value is None:
        return Constant(0)
    if isinstance(value, Constant):
        amount = sign * value.low - base
        if present is True or amount == 0:
            return Constant(amount)
        return as_term(present if amount == 1 else weighted_sum([amount], [present]))
    if (sign, base) != (1, 0):
        value = as_term(weighted_sum([sign, -1], [value, base]))
    is_truth = value.is_truth
    return as_term(conjoin([present, value]) if is_truth else choose(present, value, 0, budget))
