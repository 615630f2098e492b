"""The built-in functions that speak of a list's indexes."""

from __future__ import annotations

from puzzle_dsl.base.phrases import plural
from puzzle_dsl.dsl.evaluate.arithmetic import in_range
from puzzle_dsl.dsl.evaluate.indexing import as_indexed, pick
from puzzle_dsl.dsl.evaluate.logic import as_term, both, conjoin, finished, implies, needing, negate
from puzzle_dsl.dsl.evaluate.relations import is_member, relate
from puzzle_dsl.dsl.evaluate.values import (
    HOLE_ITEM,
    Budget,
    ChosenText,
    Group,
    Maybe,
    bare,
    constant,
    describe,
    only_if,
    presence,
)
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.globals.leading import CountLeading
from puzzle_dsl.model.terms import Sum, Term


def _read(collection: object, budget: Budget) -> Group:
    group = as_indexed(collection, budget)
    budget.read(group)
    return group


def _entries(collection: object, budget: Budget) -> list[tuple[object, object]]:
    """Each item of a list but the holes, after the index that picks it."""
    group = _read(collection, budget)
    return [
        (group.first_index + at if group.keys is None else group.keys[at], item)
        for at, item in enumerate(group.items)
        if item is not HOLE_ITEM
    ]


def _tuple_of(items: list[object]) -> object:
    """The items as one, which is there where all of them are."""
    group = Group([bare(item) for item in items])
    group.is_tuple = True
    return only_if(conjoin([presence(item) for item in items]), group)


def enumerated(arguments: list[object], budget: Budget) -> object:
    collection = arguments[0]
    if len(arguments) == 2:
        collection = Group(_read(collection, budget).items, "", True)
        collection.first_index = constant(arguments[1], "the start of 'enumerate'")
        in_range(collection.first_index + len(collection.items) - 1)
    return Group([_tuple_of([key, item]) for key, item in _entries(collection, budget)])


def zipped(arguments: list[object], budget: Budget) -> object:
    lists = [_read(each, budget).items for each in arguments]
    length = min([len(items) for items in lists])
    rows = [[items[at] for items in lists] for at in range(length)]
    return Group([_tuple_of(row) for row in rows if all(item is not HOLE_ITEM for item in row)])


def index_of(arguments: list[object], budget: Budget) -> object:
    collection, wanted = arguments
    if isinstance(collection, str) and isinstance(wanted, str) and wanted in collection:
        budget.spend(len(collection) >> 4)
        return collection.index(wanted) + 1
    keys: list[object] = []
    misses: list[Term] = []
    for key, item in _entries(collection, budget):
        is_it = both(presence(item), relate(bare(item), "==", wanted, budget))
        if is_it is True and not keys:
            return key
        if is_it is not False:
            keys.append(key)
            misses.append(as_term(negate(is_it)))
    if keys:
        passed = CountLeading(misses)
        return _key_at(passed, keys, [relate(passed, "<", len(keys), budget)], budget)
    if any(isinstance(x, (Term, Maybe, ChosenText)) for x in budget.flattened(arguments)):
        return needing(Sum([1], [as_term(0)], 0), [False])
    shown = quoted(wanted) if isinstance(wanted, str) else describe(wanted)
    raise Fault(f"{shown} is not among these items, so it has no index")


def _key_at(position: Term, keys: list[object], needs: list[object], budget: Budget) -> object:
    """The key at a position from 0. Numbers in a row need no choice."""
    first = keys[0]
    if isinstance(first, int) and all(key == first + at for at, key in enumerate(keys)):
        return needing(Sum([1], [position], int(first)), needs)
    return pick(position, keys, needs, budget)


def inverse(arguments: list[object], budget: Budget) -> object:
    """The channel between two arrays, value by value, and the `distinct` of each that follows."""
    forward, backward = [_entries(each, budget) for each in arguments]
    if len(forward) != len(backward):
        have = f"{plural(len(forward), 'item')} and {len(backward)}"
        raise Fault(f"the two lists of 'inverse' must be equally long, but have {have}")
    budget.spend(8 * len(forward) ** 2)
    truths: list[object] = []
    for own, others in ((forward, backward), (backward, forward)):
        truths.append(finished(AllDiffer([as_term(item) for _, item in own])))
        keys = Group([key for key, _ in others])
        if not all(isinstance(key, (int, str)) for key in keys.items):
            raise Fault("the indexes of the lists of 'inverse' must be numbers or names")
        truths += [is_member(item, keys, True, budget) for _, item in own]
    for i, one in forward:
        for j, other in backward:
            there, back = relate(one, "==", j, budget), relate(other, "==", i, budget)
            truths += [implies(there, back), implies(back, there)]
    return conjoin(truths)
