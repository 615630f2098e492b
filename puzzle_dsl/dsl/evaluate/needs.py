"""What is made of a list that a variable chose has a value only where that list has one."""

from __future__ import annotations

from puzzle_dsl.dsl.evaluate.indexing import with_need
from puzzle_dsl.dsl.evaluate.logic import both, conjoin, implies
from puzzle_dsl.dsl.evaluate.values import Budget, ChosenText, Group, bare, is_truth, presence
from puzzle_dsl.model.terms import Term


def taken_needs(budget: Budget, mark: int) -> object:
    """The truth that the lists read since the mark have values. They are then forgotten."""
    if len(budget.needs) == mark:
        return True
    noted = list(dict.fromkeys(budget.needs[mark:]))
    del budget.needs[mark:]
    return conjoin([implies(presence(each), bare(each)) for each in noted])


def only_where(need: object, value: object) -> object:
    """The value, which has none unless the truth holds. A truth value is false there."""
    if need is True:
        return value
    if is_truth(value):
        return conjoin([need, value])
    if isinstance(value, (int, Term, ChosenText)):
        return with_need(value, need)
    if not isinstance(value, Group):
        return value
    group = Group(value.items, value.name, value.has_holes)
    group.first_index, group.by_key, group.keys = value.first_index, value.by_key, value.keys
    group.is_tuple, group.needs = value.is_tuple, both(need, value.needs)
    return group
