"""Comparisons and membership: worked out at once where they are fixed, and terms where not."""

from __future__ import annotations

from typing import Final

from puzzle_dsl.dsl.evaluate.arithmetic import weighted_sum
from puzzle_dsl.dsl.evaluate.logic import (
    as_term,
    both,
    checked,
    conjoin,
    disjoin,
    finished,
    implies,
    negate,
    where_defined,
)
from puzzle_dsl.dsl.evaluate.texts import known_value, shared_alphabet, spelt
from puzzle_dsl.dsl.evaluate.values import (
    Budget,
    ChosenText,
    Group,
    LazyList,
    Maybe,
    Spot,
    bare,
    code_for,
    describe,
    is_text,
    key_of,
    presence,
    wrong_value,
)
from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.domain import Domain, domain_of
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.globals.area_folds import AreaFold
from puzzle_dsl.model.globals.areas import AreaWeight
from puzzle_dsl.model.globals.element import Pick
from puzzle_dsl.model.globals.table import InRows
from puzzle_dsl.model.label import UNKNOWN
from puzzle_dsl.model.terms import Compare, Sum, Term, Variable, Within, compare

_FEW: Final = 16  # values of a variable whose tests are shared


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
        return _where_all_defined(truth, [left, right], budget)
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
    return _where_all_defined(truth, [left, right], budget)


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
    if isinstance(left, int) and isinstance(right, int):
        return int(left) == int(right)
    if _may_spell(left, right) or _may_spell(right, left):
        return _equal_lists(budget.items(left), budget.items(right), budget)
    if isinstance(left, ChosenText):
        return _by_text(left, [_equal(text, right, budget) for text in left.texts], budget)
    if isinstance(right, ChosenText):
        return _equal(right, left, budget)
    if left is None or right is None or isinstance(left, str) or isinstance(right, str):
        text, other = (left, right) if isinstance(left, str) else (right, left)
        if isinstance(text, str) and (named := _is_called(other, text, budget)) is not None:
            return named
        # A clue may be a number or a symbol, but a variable of plain numbers is never a text.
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
        return {key_of(x, budget) for x in lefts} == {key_of(x, budget) for x in rights}
    return _equal_lists(lefts, rights, budget)


def _equal_lists(lefts: list[object], rights: list[object], budget: Budget) -> object:
    """The truth that the items that are there are the same, in order."""
    if not any(isinstance(item, Maybe) for item in [*lefts, *rights]):
        is_as_long = len(lefts) == len(rights)
        return is_as_long and conjoin([_equal(x, rights[i], budget) for i, x in enumerate(lefts)])
    left_ranks, right_ranks = _ranks(lefts), _ranks(rights)
    budget.spend(8 * len(lefts) * len(rights))
    truths = [relate(left_ranks[-1], "==", right_ranks[-1], budget)]
    for i, left in enumerate(lefts):
        for j, right in enumerate(rights):
            is_level = _may_equal(left_ranks[i], right_ranks[j], budget)
            if (meet := conjoin([presence(left), presence(right), is_level])) is not False:
                truths.append(implies(meet, _equal_if(meet, bare(left), bare(right), budget)))
    return conjoin(truths)


def _ranks(items: list[object]) -> list[object]:
    """For each item, and for the end, how many of those before it are there."""
    present = [presence(item) for item in items]
    return [weighted_sum([1] * at, present[:at]) for at in range(len(items) + 1)]


def _may_equal(left: object, right: object, budget: Budget) -> object:
    """The truth that two numbers are equal; False if their bounds rule that out."""
    one, other = as_term(left), as_term(right)
    return one.low <= other.high and other.low <= one.high and relate(left, "==", right, budget)


def _equal_if(present: object, left: object, right: object, budget: Budget) -> object:
    """The truth that they are equal. They need to have values only where `present` holds."""
    mark = len(budget.needs)
    same = _equal(left, right, budget)
    budget.need_only_if(present, mark)
    return same


def _may_spell(letters: object, word: object) -> bool:
    """Whether one is a list of texts, such as a text's letters, and the other a text."""
    if not (isinstance(letters, Group) and letters.items and is_text(word)):
        return False
    return word != UNKNOWN and all(is_text(bare(item)) for item in letters.items)


def _by_text(chosen: ChosenText, truths: list[object], budget: Budget) -> object:
    """The truth, of those for each text, that belongs to the chosen one."""
    budget.spend(4 * len(truths))
    position = chosen.position
    cases = [implies(relate(position, "==", at, budget), each) for at, each in enumerate(truths)]
    return where_defined(conjoin(cases), [position])


def _is_called(value: object, text: str, budget: Budget) -> object:
    """The truth that the text names a term's value, or spells a list's; None without names."""
    if text == UNKNOWN or not isinstance(value, (Term, Group)):
        return None
    items: list[object] = budget.items(value) if isinstance(value, Group) else [value]
    if isinstance(value, Group) and len(items) < len(text):
        return False
    alphabet = shared_alphabet([bare(item) for item in items])
    if alphabet is None:
        return None
    wanted = spelt(text, alphabet) if isinstance(value, Group) else [known_value(text, alphabet)]
    return wanted is not None and _equal_lists(items, list(wanted), budget)


def _spells_one_of(
    items: list[object], words: list[object], alphabet: Alphabet, budget: Budget
) -> object:
    fitting = [spelt(str(word), alphabet) for word in words if len(str(word)) == len(items)]
    budget.spend(len(fitting) * len(items))
    rows = frozenset([tuple(row) for row in fitting if row is not None])
    return finished(InRows([as_term(item) for item in items], rows)) if rows else False


def _mismatch(left: object, right: object) -> Fault:
    code = code_for(left if isinstance(right, str) else right)
    return Fault(f"this compares {describe(left)} with {describe(right)}", code=code)


def _is_place(value: object) -> bool:
    return isinstance(value, Group) and value.is_place


def _where_all_defined(truth: object, values: list[object], budget: Budget) -> object:
    """The truth, made false wherever an item of these that is there has no value."""
    lists = [v for v in values if not isinstance(v, (Domain, LazyList)) and not _is_place(v)]
    needs: list[object] = []
    for item in budget.flattened(lists):
        value = bare(item)
        if value is not None and not isinstance(value, (int, str, Spot)):
            term = value.position if isinstance(value, ChosenText) else as_term(value)
            if term.needs is not None:
                needs.append(implies(presence(item), term.needs))
    return conjoin([*needs, truth]) if needs else truth


def is_member(item: object, collection: object, wanted: bool, budget: Budget) -> object:
    """The truth of `item in collection`, or of `not in` where `wanted` is false."""
    if isinstance(collection, LazyList):
        raise Fault("'in' compares values; to ask for a place, write is_among(cell, area)")
    if isinstance(collection, (str, ChosenText)):
        return _is_in_text(item, collection, wanted, budget)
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
        found = _is_one_of(item, budget.items(collection), budget)
    truth = found if wanted else negate(found)
    if isinstance(collection, Domain) and isinstance(item, (int, Variable)):
        return truth
    return _where_all_defined(truth, [item, collection], budget)


def _is_one_of(item: object, options: list[object], budget: Budget) -> object:
    if isinstance(item, Group) and all(isinstance(option, str) for option in options):
        letters = budget.items(item)
        if (alphabet := shared_alphabet(letters)) is not None:
            return _spells_one_of(letters, options, alphabet, budget)
    return disjoin(
        [both(presence(x), _equal_if(presence(x), item, bare(x), budget)) for x in options]
    )


def _is_in_text(item: object, text: object, wanted: bool, budget: Budget) -> object:
    if isinstance(text, ChosenText):
        return _by_text(text, [_is_in_text(item, x, wanted, budget) for x in text.texts], budget)
    if isinstance(item, ChosenText):
        return _by_text(item, [_is_in_text(x, text, wanted, budget) for x in item.texts], budget)
    if isinstance(item, str):
        budget.spend(len(str(text)) >> 4)
        return (item in str(text)) == wanted
    if shared_alphabet([item]) is None:
        raise wrong_value("only a text, or a variable of letters, can be in a text", item)
    return is_member(item, Group(budget.items(text)), wanted, budget)
