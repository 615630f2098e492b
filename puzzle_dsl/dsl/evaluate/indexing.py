"""Choosing one of several values, by a fixed index, a variable one or a condition."""

from __future__ import annotations

from functools import partial
from typing import Final

from puzzle_dsl.base.phrases import plural
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.dsl.evaluate.arithmetic import weighted_sum
from puzzle_dsl.dsl.evaluate.logic import (
    as_term,
    both,
    conjoin,
    disjoin,
    implies,
    needing,
    needs_of,
    where_defined,
)
from puzzle_dsl.dsl.evaluate.relations import relate
from puzzle_dsl.dsl.evaluate.texts import shared_alphabet, unwrapped, value_called
from puzzle_dsl.dsl.evaluate.values import (
    HOLE_ITEM,
    Budget,
    ChosenText,
    Group,
    LazyList,
    Lookup,
    Maybe,
    Spot,
    bare,
    describe,
    is_list,
    is_text,
    key_of,
    presence,
    wrong_value,
)
from puzzle_dsl.model.domain import Domain, domain_of, interval
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.globals.element import Pick
from puzzle_dsl.model.terms import Sum, Term, Within

_STEPS_A_PICK: Final = 8  # for each item of the lists that a variable chooses between


def at_index(collection: object, position: object, budget: Budget) -> object:
    """The value of `collection[i]`."""
    if (
        isinstance(collection, Group)
        and isinstance(position, int)
        and collection.needs is True
        and not (collection.has_optional or collection.by_place or collection.by_key is not None)
    ):
        return _item(collection, int(position))
    return subscript(collection, [position], budget)


def subscript(collection: object, positions: list[object], budget: Budget) -> object:
    """The value of `collection[i, j, ...]`. After a range, the rest index each item kept."""
    if isinstance(collection, Group) and collection.needs is not True:
        has_own_needs = collection.is_chosen and not isinstance(positions[0], Domain)
        if not has_own_needs:
            budget.needs.append(collection.needs)
    if isinstance(collection, Group) and collection.by_place is not None and len(positions) == 1:
        own = collection.by_place(positions[0], budget)
        if own is not None:
            return own
    if isinstance(collection, Lookup):
        chosen = collection.at(positions[0], budget)
    elif isinstance(collection, Group) and collection.by_key is not None:
        as_one = _at_key(collection.by_key, Group(positions), budget) if positions[1:] else None
        if as_one is not None:
            return as_one
        chosen = _at_key(collection.by_key, positions[0], budget)
        if chosen is None:
            raise Fault(f"this index is not in the list that {collection.name} was declared with")
    else:
        chosen = _index(collection, positions[0], budget)
    if len(positions) == 1:
        return chosen
    if not isinstance(positions[0], Domain):
        return subscript(chosen, positions[1:], budget)
    items = [_part_of_slice(item, positions[1:], budget) for item in budget.items(chosen)]
    if any(isinstance(position, Term) for position in positions):
        budget.needs.extend(needs_of([x for item in items if isinstance(x := bare(item), Term)]))
    return Group(items, "", any(item is HOLE_ITEM for item in items))


def _at_key(by_key: dict[object, object], index: object, budget: Budget) -> object:
    """An item of an array that was declared with a list; None if it has none for this index."""
    for by_place in (True, False):
        found = by_key.get(key_of(index, budget, by_place))
        if found is not None:
            return found
    if isinstance(index, Domain):
        items = [by_key.get(key) for key in budget.items(index)]
        return Group([item for item in items if item is not None])
    parts = index.items if isinstance(index, Group) else [index]
    if not any(isinstance(part, (Term, ChosenText)) for part in parts):
        return None
    is_chosen: list[object] = []
    options: list[object] = []
    for key, item in by_key.items():
        wanted = list(key) if isinstance(key, tuple) else [key]
        budget.spend(len(wanted))
        if isinstance(key, tuple) == isinstance(index, Group) and len(wanted) == len(parts):
            truth = conjoin([_is_key(part, wanted[at], budget) for at, part in enumerate(parts)])
            if truth is not False:
                is_chosen.append(truth)
                options.append(item)
    if not options:
        return None
    position = as_term(weighted_sum(list(range(len(options))), is_chosen))
    return pick(position, options, [disjoin(is_chosen)], budget)


def _is_key(part: object, key: object, budget: Budget) -> object:
    """The truth that an index is the key: a number or a text by its value, the rest by identity."""
    if isinstance(key, str) and isinstance(part, Term):
        alphabet = shared_alphabet([part])
        key = None if alphabet is None else value_called(key, alphabet)
    if isinstance(part, ChosenText) or (isinstance(key, int) and isinstance(part, Term)):
        return isinstance(key, (int, str)) and relate(part, "==", key, budget)
    if (
        isinstance(key, Spot)
        and isinstance(part, Term)
        and isinstance(chosen := unwrapped(part), Pick)
    ):
        chooser, cells = chosen.operands[0], chosen.operands[1:]
        budget.spend(len(cells))
        found = [(at, _is_key(cell, key, budget)) for at, cell in enumerate(cells)]
        ways = [both(relate(chooser, "==", at, budget), x) for at, x in found if x is not False]
        return where_defined(disjoin(ways), [part])
    return key_of(part, budget) == key


def _part_of_slice(collection: object, positions: list[object], budget: Budget) -> object:
    """An item of a slice. One down a column passes over a hole, as one along a row does."""
    position = positions[0]
    if len(positions) == 1 and isinstance(collection, Group) and collection.has_holes:
        if isinstance(position, int):
            return _item(collection, int(position))
        if isinstance(position, Term):
            return _picked_by(position, collection, budget)
    return subscript(collection, positions, budget)


def as_indexed(collection: object, budget: Budget) -> Group:
    """A list, a range, a set or a text, as a list in which each item has a fixed index."""
    if isinstance(collection, ChosenText):
        return collection.letters(budget)
    if isinstance(collection, (str, Domain, LazyList)):
        collection = Group(budget.items(collection), "this text" if is_text(collection) else "")
    if not isinstance(collection, Group):
        raise wrong_value("only a list has an index", collection)
    if collection.has_optional and not collection.has_holes:
        raise Fault("a list that a condition on variables filters cannot be indexed")
    return collection


def _index(collection: object, position: object, budget: Budget) -> object:
    group = as_indexed(collection, budget)
    if isinstance(position, int):
        item = _item(group, int(position))
        if item is HOLE_ITEM:
            raise Fault("there is a hole in the grid here")
        return _trusted_if_present(item)
    if isinstance(position, Domain):
        if isinstance(collection, ChosenText):
            raise Fault("a text that a variable chooses cannot be sliced")
        items = _slice(group, position, budget)
        if isinstance(collection, str):
            return "".join([str(letter) for letter in items])
        return Group(items, "", group.has_holes)
    return _trusted_if_present(_picked_by(as_term(position), group, budget))


def _slice(group: Group, positions: Domain, budget: Budget) -> list[object]:
    budget.spend(positions.size)
    start, end = positions.low - group.first_index, positions.high + 1 - group.first_index
    if end - start == positions.size and start >= 0 and end <= len(group.items):
        return group.items[start:end]
    return [_item(group, position) for position in positions.values()]


def _picked_by(chooser: Term, group: Group, budget: Budget) -> object:
    items, first = group.items, group.first_index
    if not items:
        raise Fault("this list is empty")
    needs = needs_of([chooser])
    if chooser.low < first or chooser.high >= first + len(items):
        needs.append(Within(chooser, interval(first, first + len(items) - 1)))
    is_of_bits = all(isinstance(item, int) and 0 <= item <= 1 for item in items)
    if is_of_bits and len(set(items)) == 2 and is_on("index-sets"):
        budget.spend(len(items))
        is_set = Within(chooser, domain_of([first + at for at, item in enumerate(items) if item]))
        is_truth = all(isinstance(item, bool) for item in items)
        return needing(is_set if is_truth else Sum([1], [is_set], 0), needs)
    from_zero = as_term(weighted_sum([1, 1], [chooser, -first]))
    return pick(from_zero, items, needs, budget)


def _item(group: Group, position: int) -> object:
    if not 0 <= position - group.first_index < len(group.items):
        has = f"{plural(len(group.items), 'item')}, counted from {group.first_index}"
        raise Fault(f"there is no index {position}: {describe(group)} has {has}")
    return group.items[position - group.first_index]


def _trusted_if_present(item: object) -> object:
    return with_need(item.value, item.present) if isinstance(item, Maybe) else item


def with_need(value: object, need: object) -> object:
    """The number or the chosen text, which has no value unless the truth holds."""
    if isinstance(value, ChosenText):
        return _chosen_text(value.position, value.texts, [*needs_of([value.position]), need])
    term = as_term(value)
    return needing(Sum([1], [term], 0), [*needs_of([term]), need])


def choose(condition: object, if_true: object, if_false: object, budget: Budget) -> object:
    if isinstance(condition, bool):
        return if_true if condition else if_false
    return pick(as_term(condition), [if_false, if_true], [], budget)


def pick(chooser: Term, options: list[object], needs: list[object], budget: Budget) -> object:
    """The option at an index from 0. Only the chosen option has to have a value."""
    budget.spend(len(options))
    if isinstance(options[0], (Group, Domain)):
        return _pick_list(chooser, options, needs, budget)
    if all(is_text(option) for option in options):
        return _pick_text(chooser, options, needs, budget)
    if any(isinstance(option, Maybe) for option in options):
        present = [presence(option) for option in options]
        values = [bare(option) for option in options]
        there = pick(chooser, present, [], budget)
        if needs:  # where the index is out of range, the missing value must not go unnoticed
            there = implies(conjoin(needs), there)
        return Maybe(there, pick(chooser, values, needs, budget))
    terms = [as_term(option) for option in options]
    if needs_of(terms):
        needs = [*needs, Pick(chooser, [term.needs or as_term(True) for term in terms])]
    return needing(Pick(chooser, terms), needs)


def _pick_list(chooser: Term, options: list[object], needs: list[object], budget: Budget) -> Group:
    """The chosen list, item by item. Past the end of a short one, its items are not there."""
    groups = [o if isinstance(o, Group) else Group(budget.items(o)) for o in options]
    longest = groups[0].items
    for group in groups:
        longest = group.items if len(group.items) > len(longest) else longest
    is_ragged = any(len(group.items) < len(longest) for group in groups)
    budget.spend(len(groups) * len(longest) if is_ragged else 0)
    if is_ragged and any(is_list(bare(item)) for group in groups for item in group.items):
        raise Fault("a variable can choose between lists of lists only if they are equally long")
    keys = [list(group.by_key or {}) for group in groups]
    if len({group.first_index for group in groups}) > 1 or any(each != keys[0] for each in keys):
        raise Fault("a variable can choose between lists only if they have the same indexes")
    columns = [
        [group.items[at] if at < len(group.items) else Maybe(False, bare(item)) for group in groups]
        for at, item in enumerate(longest)
    ]
    has_holes = any(group.has_holes for group in groups)
    if is_ragged:
        has_holes = all(group.has_holes or not group.has_optional for group in groups)
    budget.spend(_STEPS_A_PICK * len(columns))
    picked = Group([pick(chooser, column, needs, budget) for column in columns], "", has_holes)
    picked.first_index, picked.keys = groups[0].first_index, groups[0].keys
    picked.needs, picked.is_chosen = conjoin(needs), True
    if any(group.needs is not True for group in groups):
        picked.needs = both(picked.needs, Pick(chooser, [as_term(x.needs) for x in groups]))
    if keys[0]:
        picked.by_key = {key: picked.items[at] for at, key in enumerate(keys[0])}
    return picked


def _pick_text(chooser: Term, options: list[object], needs: list[object], budget: Budget) -> object:
    numbers: dict[str, int] = {}
    positions: list[object] = []
    for option in options:
        texts = option.texts if isinstance(option, ChosenText) else [str(option)]
        own: list[object] = [numbers.setdefault(text, len(numbers)) for text in texts]
        if isinstance(option, ChosenText):
            positions.append(pick(option.position, own, needs_of([option.position]), budget))
        else:
            positions.append(own[0])
    if positions == list(range(len(options))):
        return _chosen_text(chooser, list(numbers), needs)
    position = as_term(pick(chooser, positions, needs, budget))
    return _chosen_text(position, list(numbers), needs_of([position]))


def _chosen_text(position: Term, texts: list[str], needs: list[object]) -> ChosenText:
    position = needing(Sum([1], [position], 0), needs)
    return ChosenText(position, texts, partial(_letters, position, texts))


def _letters(position: Term, texts: list[str], budget: Budget) -> Group:
    return _pick_list(position, list(texts), needs_of([position]), budget)
