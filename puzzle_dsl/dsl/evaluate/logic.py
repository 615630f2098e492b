"""Truth values: worked out at once where they are fixed, and built into terms where not."""

from __future__ import annotations

from typing import Final, cast

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.evaluate.values import Group, describe, is_truth, wrong_value
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.terms import NO_CLAIM, All, Constant, Not, Some, Term

# One level of a user's expression can take a few levels of terms.
_DEEPEST_TERM: Final = 3 * limits.NESTING
_TRUTHS: Final = [Constant(0, True), Constant(1, True)]
_NUMBERS: Final = [Constant(value) for value in range(64)]


def checked(term: Term) -> Term:
    if term.low < -limits.NUMBER or term.high > limits.NUMBER:
        extreme = term.high if term.high > limits.NUMBER else term.low
        size = f"{extreme:,}" if abs(extreme) < 10**30 else "more than 30 digits"
        raise Fault(f"this can reach {size}, past the limit of {limits.NUMBER:,} for a number")
    if term.depth > _DEEPEST_TERM:
        raise Fault("with its names written out, this is nested too deep")
    return term


def as_term(value: object) -> Term:
    if isinstance(value, Term):
        return value
    if isinstance(value, int):
        if isinstance(value, bool):
            return _TRUTHS[int(value)]
        return _NUMBERS[value] if 0 <= value < len(_NUMBERS) else Constant(value)
    raise wrong_value("a number belongs here", value)


def as_truth(value: object) -> object:
    if is_truth(value):
        return value
    advice = ""
    if isinstance(value, (int, Term)):
        advice = "; compare it with something, as in 'x == 1 or x == 2'"
    elif isinstance(value, Group):
        advice = "; all(...) or any(...) makes one of a list"
    raise Fault(f"a truth value belongs here, but this is {describe(value)}{advice}")


def refuse_claim(term: Term, where: str) -> None:
    """Refuse a term whose value would depend on which hidden values a rule is given."""
    if term.claim != NO_CLAIM:
        raise Fault(f"a rule with a hidden variable cannot stand {where}")


def negate(truth: object) -> object:
    if isinstance(truth, bool):
        return not truth
    if isinstance(truth, Not):
        return truth.operands[0]
    return checked(Not([as_term(as_truth(truth))]))


def conjoin(truths: list[object]) -> object:
    return _join(truths, False)


def both(one: object, other: object) -> object:
    """The conjunction of two truths, which is quick where one of them is true."""
    if one is True:
        return other
    return one if other is True else _join([one, other], False)


def disjoin(truths: list[object]) -> object:
    return _join(truths, True)


def _join(truths: list[object], decisive: bool) -> object:
    if all(isinstance(truth, Term) and truth.is_truth for truth in truths) and truths:
        return joined(cast(list[Term], truths[:]), decisive)
    terms: list[Term] = []
    is_decided = False
    for truth in truths:
        if isinstance(truth, Term) and truth.is_truth:
            terms.append(truth)
        elif as_truth(truth) is decisive:
            is_decided = True
    return decisive == is_decided if is_decided or not terms else joined(terms, decisive)


def joined(truths: list[Term], is_or: bool) -> Term:
    """The `or` or the `and` of one or more truths that are open."""
    if len(truths) == 1:
        return truths[0]
    return checked(Some(truths) if is_or else All(truths))


def implies(condition: object, consequence: object) -> object:
    unless = negate(condition)
    if isinstance(unless, Term) and isinstance(consequence, Term) and consequence.is_truth:
        return checked(Some([unless, consequence]))
    return disjoin([unless, consequence])


def are_defined(operands: list[Term]) -> bool:
    """Whether each has a value under every assignment."""
    return all(operand.needs is None for operand in operands)


def needs_of(operands: list[Term]) -> list[object]:
    return [operand.needs for operand in operands if operand.needs is not None]


def where_defined(truth: object, operands: list[Term]) -> object:
    """The truth, made false wherever an operand divides by zero or indexes out of range."""
    return truth if are_defined(operands) else conjoin([*needs_of(operands), truth])


def finished(term: Term) -> object:
    """A built-in function's term, or its value if all of its operands are fixed."""
    if all(isinstance(operand, Constant) for operand in term.operands):
        result = term.apply([operand.low for operand in term.operands])
        if term.is_truth:  # not a conditional expression, in which mypyc turns a bool into an int
            return result == 1
        return result
    if term.is_truth:
        return where_defined(checked(term), term.operands)
    return with_needs(term)


def with_needs(term: Term) -> Term:
    """A new term, which has a value wherever its operands do."""
    return checked(term) if are_defined(term.operands) else needing(term, needs_of(term.operands))


def needing(term: Term, needs: list[object]) -> Term:
    """Note on a new term what must hold for it to have a value."""
    if needs:
        all_needs = conjoin(needs)
        if term.is_truth:
            return as_term(conjoin([all_needs, term]))
        term.needs = None if all_needs is True else as_term(all_needs)
    return checked(term)
