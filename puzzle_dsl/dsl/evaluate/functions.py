"""The built-in functions on numbers and lists."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Final

from puzzle_dsl.base.phrases import plural
from puzzle_dsl.dsl.evaluate.arithmetic import multiply, weighted_sum
from puzzle_dsl.dsl.evaluate.automata import automaton, dfa_for, dfa_of_regex, values_of_part
from puzzle_dsl.dsl.evaluate.built_in import BuiltIn
from puzzle_dsl.dsl.evaluate.index_functions import enumerated, index_of, inverse, zipped
from puzzle_dsl.dsl.evaluate.indexing import choose
from puzzle_dsl.dsl.evaluate.logic import (
    as_term,
    as_truth,
    both,
    conjoin,
    disjoin,
    finished,
    implies,
    needing,
    needs_of,
    where_defined,
)
from puzzle_dsl.dsl.evaluate.powers import power
from puzzle_dsl.dsl.evaluate.relations import is_member, relate
from puzzle_dsl.dsl.evaluate.texts import known_value, shared_alphabet, spelt, why_not_spelt
from puzzle_dsl.dsl.evaluate.values import (
    Budget,
    Group,
    Many,
    Maybe,
    bare,
    constant,
    is_list,
    is_text,
    is_truth,
    only_if,
    presence,
)
from puzzle_dsl.model.alphabet import NUMBERS
from puzzle_dsl.model.dfa import Dfa
from puzzle_dsl.model.domain import Domain, domain_of
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.globals.automaton import Matches
from puzzle_dsl.model.globals.circuit import IsCircuit
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.globals.extremum import Extreme
from puzzle_dsl.model.globals.leading import CountLeading
from puzzle_dsl.model.globals.sandwich import Sandwiched
from puzzle_dsl.model.globals.table import InRows
from puzzle_dsl.model.globals.visible import CountVisible
from puzzle_dsl.model.terms import Absolute, Term


def _filled(items: list[object], neutral: object, budget: Budget) -> list[object]:
    """The items, with `neutral` standing in for each one that turns out not to be there."""
    if not any(isinstance(item, Maybe) for item in items):
        return items
    return [_or_else(item, neutral, budget) if isinstance(item, Maybe) else item for item in items]


def _or_else(item: Maybe, neutral: object, budget: Budget) -> object:
    value = item.value
    if isinstance(neutral, bool) and is_truth(value):
        return implies(item.present, value) if neutral else conjoin([item.present, value])
    return choose(item.present, value, neutral, budget)


def _sum(arguments: list[object], budget: Budget) -> object:
    items = _filled(budget.flattened(arguments), 0, budget)
    return weighted_sum([1] * len(items), items)


def _product(arguments: list[object], budget: Budget) -> object:
    factors = [1, *_filled(budget.flattened(arguments), 1, budget)]
    while len(factors) > 1:  # in pairs, to keep the term shallow
        paired = [multiply(factors[i], factors[i + 1]) for i in range(0, len(factors) - 1, 2)]
        factors = paired + factors[2 * len(paired) :]
    return factors[0]


def _extreme(is_max: bool, arguments: list[object], budget: Budget) -> object:
    items = budget.flattened(arguments)
    if not items:
        raise Fault(f"{'max' if is_max else 'min'} is given nothing to choose from")
    if all(isinstance(item, int) for item in items):
        best = constant(items[0], "")
        for item in items:
            best = max(best, constant(item, "")) if is_max else min(best, constant(item, ""))
        return best
    terms = [as_term(bare(item)) for item in items]
    neutral = min([term.low for term in terms]) if is_max else max([term.high for term in terms])
    term = Extreme(is_max, [as_term(value) for value in _filled(items, neutral, budget)])
    any_present = disjoin([presence(item) for item in items])
    if any_present is True:
        return finished(term)
    return needing(term, [*needs_of(term.operands), any_present])


def _abs(arguments: list[object], budget: Budget) -> object:
    return finished(Absolute(as_term(arguments[0])))


def _pow(arguments: list[object], budget: Budget) -> object:
    return power(arguments[0], arguments[1], budget)


def _all(arguments: list[object], budget: Budget) -> object:
    return conjoin(_filled(budget.flattened(arguments), True, budget))


def _any(arguments: list[object], budget: Budget) -> object:
    return disjoin(_filled(budget.flattened(arguments), False, budget))


def _count(arguments: list[object], budget: Budget) -> object:
    truths = _filled(budget.flattened(arguments), False, budget)
    for truth in truths:
        as_truth(truth)
    return weighted_sum([1] * len(truths), truths)


def _len(arguments: list[object], budget: Budget) -> object:
    collection = arguments[0]
    if isinstance(collection, Domain):
        return collection.size
    if isinstance(collection, Group) and not collection.has_optional:
        return len(collection.items)  # it stays fixed even if a variable chose the list
    present = [presence(item) for item in budget.items(collection)]
    return weighted_sum([1] * len(present), present)


def _is_list(arguments: list[object], budget: Budget) -> object:
    return is_list(arguments[0])


def _reversed(arguments: list[object], budget: Budget) -> object:
    return Group(budget.items(arguments[0])[::-1])


def _pairs(arguments: list[object], budget: Budget) -> object:
    items = budget.items(arguments[0])
    budget.spend(len(items) ** 2)
    return Group([_pair(one, other) for at, one in enumerate(items) for other in items[at + 1 :]])


def _pair(one: object, other: object) -> object:
    return only_if(both(presence(one), presence(other)), Group([bare(one), bare(other)]))


def _leading(arguments: list[object], budget: Budget) -> object:
    truths: list[Term] = []
    for item in budget.flattened(arguments):
        if as_truth(item) is False:
            break
        truths.append(as_term(item))
    return finished(CountLeading(truths))


def _distinct(arguments: list[object], budget: Budget) -> object:
    items = budget.flattened(arguments)
    if not any(isinstance(item, Maybe) for item in items):
        if items and is_text(items[0]):
            budget.spend(len(items) ** 2)
            return conjoin(
                [relate(a, "!=", b, budget) for at, a in enumerate(items) for b in items[:at]]
            )
        return finished(AllDiffer([as_term(item) for item in items]))
    unused = min([as_term(bare(item)).low for item in items])
    terms: list[Term] = []
    for item in items:
        if isinstance(item, Maybe):
            unused -= 1
            item = choose(item.present, item.value, unused, budget)
        terms.append(as_term(item))
    return finished(AllDiffer(terms))


def _circuit(arguments: list[object], budget: Budget) -> object:
    successors = arguments[0]
    if isinstance(successors, Group) and successors.by_key is not None:
        advice = "declare it as next[n] or next[0..n]"
        raise Fault(f"the nodes of a circuit are numbers in a row: {advice}")
    values = budget.flattened(arguments)
    if not values:
        raise Fault("a circuit needs at least one node")
    budget.spend(len(values) ** 2 // 4)
    first = successors.first_index if isinstance(successors, Group) and successors.depth == 1 else 1
    return finished(IsCircuit([as_term(value) for value in values], first))


def _increasing(arguments: list[object], budget: Budget) -> object:
    items = budget.flattened(arguments)
    terms = [as_term(item) for item in items]
    steps = [relate(items[i - 1], "<", items[i], budget) for i in range(1, len(items))]
    return conjoin(steps) if steps else where_defined(True, terms)


def _visible(arguments: list[object], budget: Budget) -> object:
    values = _filled(budget.flattened(arguments), 0, budget)
    return finished(CountVisible([as_term(value) for value in values]))


def _sandwiched(arguments: list[object], budget: Budget) -> object:
    values = budget.flattened(arguments[:1])
    crusts, total = budget.items(arguments[1]), arguments[2]
    line = [as_term(value) for value in values]
    if isinstance(total, int) and all(isinstance(crust, int) for crust in crusts):
        fixed = domain_of([constant(crust, "") for crust in crusts])
        return finished(Sandwiched(line, fixed, int(total)))
    budget.spend(len(line) ** 3 // 6)
    is_plain = [is_member(value, Group(crusts), False, budget) for value in values]
    stretches = [
        disjoin(
            [is_plain[i], is_plain[j], relate(_sum(values[i + 1 : j], budget), "==", total, budget)]
        )
        for j in range(len(line))
        for i in range(j)
    ]
    return where_defined(conjoin(stretches), [as_term(x) for x in [total, *values, *crusts]])


def _table(arguments: list[object], budget: Budget) -> object:
    values = budget.flattened(arguments[:1])
    rows: list[tuple[int, ...]] = []
    terms, alphabet = [as_term(value) for value in values], shared_alphabet(values)
    for number, row in enumerate(budget.items(arguments[1]), 1):
        if isinstance(row, str) and is_list(arguments[0]):
            if len(row) == len(values):
                budget.spend(len(row))
                letters = None if alphabet is None else spelt(row, alphabet)
                if letters is None:
                    raise Fault(why_not_spelt(row, alphabet))
                rows.append(tuple(letters))
            continue
        entries = budget.flattened([row])
        if len(entries) != len(values):
            have = f"{plural(len(entries), 'value')} for {plural(len(values), 'variable')}"
            raise Fault(f"row {number} of this table has {have}")
        rows.append(tuple([_entry(entry, values[at]) for at, entry in enumerate(entries)]))
    return finished(InRows(terms, frozenset(rows)))


def _entry(entry: object, column: object) -> int:
    if isinstance(entry, str) and (alphabet := shared_alphabet([column])) is not None:
        return known_value(entry, alphabet)
    return constant(entry, "an entry of a table")


def _matches(arguments: list[object], budget: Budget) -> object:
    values = budget.flattened(arguments[:1])
    whole = arguments[1] if len(arguments) == 2 else None
    if isinstance(whole, str):
        whole = dfa_of_regex(whole, shared_alphabet(values) or NUMBERS, budget)
    dfa = whole if isinstance(whole, Dfa) else dfa_for(arguments[1:], budget)
    budget.spend(len(values) * len(dfa.moves) // 4)
    return finished(Matches([as_term(value) for value in values], dfa))


def _many(arguments: list[object], budget: Budget) -> object:
    return Many(values_of_part(arguments[0]))


ListFunction = Callable[[list[object], Budget], object]
FUNCTIONS: Final[list[BuiltIn[ListFunction]]] = [
    BuiltIn(_sum, "sum(xs...) | Their total."),
    BuiltIn(_product, "product(xs...) | All of them multiplied."),
    BuiltIn(partial(_extreme, False), "min(xs...) | The least of them."),
    BuiltIn(partial(_extreme, True), "max(xs...) | The greatest of them."),
    BuiltIn(_abs, "abs(x) | Its distance from 0."),
    BuiltIn(_pow, "pow(x, n) | `x ** n`."),
    BuiltIn(_all, "all(truths...) | Every one holds."),
    BuiltIn(_any, "any(truths...) | At least one holds."),
    BuiltIn(_count, "count(truths...) | How many hold."),
    BuiltIn(_leading, "leading(truths...) | How many hold before the first that does not."),
    BuiltIn(_len, "len(xs) | How many items it has, or letters."),
    BuiltIn(_reversed, "reversed(xs) | Its items from the last to the first."),
    BuiltIn(
        enumerated,
        "enumerate(xs) | Each item after its index, so from 1 unless a `var` says otherwise.",
        "enumerate(xs, start) | The same, counted from `start`.",
    ),
    BuiltIn(
        zipped, "zip(xs, others...) | Their first items, their second, and so on until one ends."
    ),
    BuiltIn(index_of, "index(xs, value) | The index of the first item that equals the value."),
    BuiltIn(_is_list, "is_list(x) | Whether it is a list or a range."),
    BuiltIn(_pairs, "pairs(xs) | Every two of them, once."),
    BuiltIn(_distinct, "distinct(xs...) | No two are equal."),
    BuiltIn(_increasing, "increasing(xs...) | Each is above the one before."),
    BuiltIn(_circuit, "circuit(next) | `next[i]` comes after `i`, on one cycle through all."),
    BuiltIn(
        inverse,
        "inverse(xs, ys) | Each has the other's indexes: `xs[i] == j` just where `ys[j] == i`.",
    ),
    BuiltIn(_visible, "visible(xs...) | How many are above 0 and above all before them."),
    BuiltIn(
        _sandwiched,
        "sandwiched(xs, crusts, total) | Between any two items that are among the crusts, the "
        "others add up to the total. Crusts and total may be variables.",
    ),
    BuiltIn(_table, "table(xs, rows) | `xs` equals one of the rows, which may be words."),
    BuiltIn(
        _matches,
        "matches(xs, parts...) | `xs` follows a pattern. A part is a value, a domain, a list of "
        "parts, or a `many`: `matches(row, many(0), 1, 1, many(0))`. Or it is one regular "
        'expression, in which a digit or a letter is a value: `"0*110*"`; or an `automaton`.',
    ),
    BuiltIn(_many, "many(values) | In `matches`, any number of items with these values."),
    BuiltIn(
        automaton,
        "automaton(values, rows, accepting) | A pattern that starts in state 1. A state's row "
        "has, for each value, the next state, a list of them, or 0.",
    ),
]
