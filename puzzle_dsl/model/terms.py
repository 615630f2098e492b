"""Expressions over variables, as a rule states them, before they become constraints.

Every term has a value under every assignment: a truth is 0 or 1, and a division by zero or an
index out of range gives some harmless number. `needs` says when that value may be trusted, and
the nearest truth around the term includes it.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.domain import Domain

Bounds = tuple[int, int]

# For each relation, the one that says the same with its sides swapped.
MIRRORED: Final = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}

_WEIGHT_CAP: Final = 1_000_000
LIGHT: Final = 40  # up to this weight, walking shared parts again costs less than noting them
# How a term holds a claim that "there are hidden values for which...". Anywhere but under `and` and
# `or`, other hidden values could make the claim seem false.
NO_CLAIM: Final = 0
ASSERTED: Final = 1
MISPLACED: Final = 2
NO_TEST: Final = -1


@mypyc_attr(acyclic=True)
class Term:
    """An expression over variables, whose value lies from `low` to `high`."""

    def __init__(self, operands: list[Term], low: int, high: int, is_truth: bool = False) -> None:
        self.operands: Final = operands
        self.low: Final = low
        self.high: Final = high
        self.is_truth = is_truth
        self.is_monotone = False  # as operands rise, it either never falls or never rises
        self.needs: Term | None = None
        # A formula of `and`, `or` and `not`, over tests of variables that have two values.
        self.is_propositional = False
        # A *test* asks for some values of one small variable, but not for all or none of them.
        self.tested: i64 = NO_TEST  # that variable
        self.passing: i64 = 0  # the mask of those values
        self.claim = NO_CLAIM
        depth: i64 = 0
        weight: i64 = 0
        for operand in operands:
            depth = max(depth, operand.depth)
            weight += operand.weight
            if operand.claim != NO_CLAIM:
                keeps_claims = isinstance(self, (All, Some))
                self.claim = max(self.claim, operand.claim) if keeps_claims else MISPLACED
        self.depth: Final[i64] = depth + 1
        # The size as a tree. Shared operands can make that exponential, hence the cap.
        self.weight: Final[i64] = min(weight + 1, i64(_WEIGHT_CAP))

    def apply(self, inputs: list[int]) -> int:
        """The value, given the values of the operands."""
        raise NotImplementedError

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        """Bounds on the value, given some on the operands, of which not all are fixed."""
        if self.is_monotone:
            ends = self.apply([low for low, _ in inputs]), self.apply([high for _, high in inputs])
            return min(ends[0], ends[1]), max(ends[0], ends[1])
        return (0, 1) if self.is_truth else (self.low, self.high)

    def describe_amount(self, amount: str, is_one: bool) -> str:
        """The phrase by which a group of cells makes this amount, as in "adds up to 7"; or ""."""
        return ""

    def detail(self) -> object:
        """What tells this term from another of its class with the same operands."""
        return None


_NO_OPERANDS: Final[list[Term]] = []


@final
@mypyc_attr(acyclic=True)
class Constant(Term):
    def __init__(self, value: int, is_truth: bool = False) -> None:
        super().__init__(_NO_OPERANDS, value, value, is_truth)

    def apply(self, inputs: list[int]) -> int:
        return self.low

    def detail(self) -> object:
        return self.low


@final
@mypyc_attr(acyclic=True)
class Variable(Term):
    def __init__(self, index: int, domain: Domain) -> None:
        super().__init__(_NO_OPERANDS, domain.low, domain.high)
        self.index: Final = index
        self.domain: Final = domain
        self.is_unknown = False  # it stands for a clue's `?`
        self.place: object = None  # of a cell: what stands for it on every layer
        self.alphabet: Alphabet | None = None  # if its values have names


@final
@mypyc_attr(acyclic=True)
class Sum(Term):
    def __init__(self, weights: list[int], operands: list[Term], constant: int) -> None:
        low = high = constant
        for i, operand in enumerate(operands):
            weight = weights[i]
            low += weight * (operand.low if weight > 0 else operand.high)
            high += weight * (operand.high if weight > 0 else operand.low)
        super().__init__(operands, low, high)
        self.weights: Final = weights
        self.constant: Final = constant

    def apply(self, inputs: list[int]) -> int:
        total = self.constant
        for i, value in enumerate(inputs):
            total += self.weights[i] * value
        return total

    def detail(self) -> object:
        return (self.constant, tuple(self.weights))

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        least = most = self.constant
        for i, (low, high) in enumerate(inputs):
            weight = self.weights[i]
            least += weight * (low if weight > 0 else high)
            most += weight * (high if weight > 0 else low)
        return least, most

    def is_of_variables(self) -> bool:
        is_plain = self.constant == 0 and set(self.weights) == {1}
        return is_plain and all(isinstance(operand, Variable) for operand in self.operands)

    def describe_amount(self, amount: str, is_one: bool) -> str:
        return f"adds up to {amount}" if self.is_of_variables() else ""


@final
class Times(Term):
    def __init__(self, left: Term, right: Term) -> None:
        corners = [a * b for a in (left.low, left.high) for b in (right.low, right.high)]
        super().__init__([left, right], min(corners), max(corners))

    def apply(self, inputs: list[int]) -> int:
        return inputs[0] * inputs[1]

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        corners = [a * b for a in inputs[0] for b in inputs[1]]
        return min(corners), max(corners)


@final
class Quotient(Term):
    """Floor division. A divisor of 0 stands for 1."""

    def __init__(self, dividend: Term, divisor: Term) -> None:
        ends = [end for end in (divisor.low, divisor.high) if end != 0]
        if divisor.low <= 0 <= divisor.high:
            ends += [1, -1] if divisor.low < 0 else [1]
        corners = [a // b for a in (dividend.low, dividend.high) for b in ends]
        super().__init__([dividend, divisor], min(corners), max(corners))

    def apply(self, inputs: list[int]) -> int:
        return inputs[0] // (inputs[1] or 1)

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        if inputs[1][0] != inputs[1][1]:
            return self.low, self.high
        ends = [self.apply([end, inputs[1][0]]) for end in inputs[0]]
        return min(ends), max(ends)


@final
class Remainder(Term):
    """The remainder of floor division. A divisor of 0 stands for 1."""

    def __init__(self, dividend: Term, divisor: Term) -> None:
        super().__init__([dividend, divisor], min(0, divisor.low + 1), max(0, divisor.high - 1))

    def apply(self, inputs: list[int]) -> int:
        return inputs[0] % (inputs[1] or 1)

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        (low, high), divisor = inputs[0], inputs[1][0] or 1
        if inputs[1][0] != inputs[1][1] or low // divisor != high // divisor:
            return self.low, self.high
        return min(low % divisor, high % divisor), max(low % divisor, high % divisor)


@final
@mypyc_attr(acyclic=True)
class Absolute(Term):
    def __init__(self, operand: Term) -> None:
        low, high = operand.low, operand.high
        super().__init__([operand], max(0, max(low, -high)), max(high, -low))

    def apply(self, inputs: list[int]) -> int:
        return abs(inputs[0])


@mypyc_attr(acyclic=True)
class Truth(Term):
    def __init__(self, operands: list[Term]) -> None:
        super().__init__(operands, 0, 1, True)

    @final
    def note_test(self, variable: Variable, values: i64) -> None:
        """Note that the truth holds for just these of the variable's values."""
        values &= variable.domain.mask
        if variable.domain.is_small and values != 0 and values != variable.domain.mask:
            self.tested, self.passing = variable.index, values


@final
@mypyc_attr(acyclic=True)
class Compare(Truth):
    def __init__(self, left: Term, relation: str, right: Term) -> None:
        super().__init__([left, right])
        self.relation: Final = relation
        if isinstance(left, Variable):
            self.is_propositional = left.domain.size <= 2 and isinstance(right, Constant)
            if isinstance(right, Constant) and 0 <= right.low <= left.high and left.domain.is_small:
                self.note_test(left, _values_that_are(relation, right.low))
        elif relation == "==" or relation == "!=":
            self.is_propositional = left.is_propositional and right.is_propositional

    def apply(self, inputs: list[int]) -> int:
        return int(compare(inputs[0], self.relation, inputs[1]))

    def detail(self) -> object:
        return self.relation

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        low, high = inputs[0][0] - inputs[1][1], inputs[0][1] - inputs[1][0]
        gaps = [low, high, 0] if low < 0 < high else [low, high]
        outcomes = [int(compare(gap, self.relation, 0)) for gap in gaps]
        return min(outcomes), max(outcomes)


@final
@mypyc_attr(acyclic=True)
class Within(Truth):
    def __init__(self, operand: Term, domain: Domain) -> None:
        super().__init__([operand])
        self.domain: Final = domain
        if isinstance(operand, Variable):
            self.note_test(operand, domain.mask)

    def apply(self, inputs: list[int]) -> int:
        return int(self.domain.contains(inputs[0]))

    def detail(self) -> object:
        return self.domain.spans


@mypyc_attr(acyclic=True)
class Connective(Truth):
    def __init__(self, operands: list[Term]) -> None:
        super().__init__(operands)
        self.is_monotone = True
        self.is_propositional = all(operand.is_propositional for operand in operands)


@final
@mypyc_attr(acyclic=True)
class Not(Connective):
    def apply(self, inputs: list[int]) -> int:
        return 1 - inputs[0]


@final
@mypyc_attr(acyclic=True)
class All(Connective):
    def apply(self, inputs: list[int]) -> int:
        return int(all(value != 0 for value in inputs))


@final
@mypyc_attr(acyclic=True)
class Some(Connective):
    def apply(self, inputs: list[int]) -> int:
        return int(any(value == 1 for value in inputs))


def _values_that_are(relation: str, number: i64) -> i64:
    """The mask of the values that stand in the relation to a number from 0 to 61."""
    own = i64(1) << number
    if relation == "==" or relation == "!=":
        return own if relation == "==" else ~own
    if relation == "<" or relation == ">=":
        return own - 1 if relation == "<" else -own
    return 2 * own - 1 if relation == "<=" else -2 * own


def compare(left: int, relation: str, right: int) -> bool:
    if left == right:
        return relation in ("==", "<=", ">=")
    if left < right:
        return relation in ("<", "<=", "!=")
    return relation in (">", ">=", "!=")


def parts_of(term: Term, through: type[Term]) -> list[Term]:
    """The term and its parts, each once, left to right. Only terms of `through` are opened."""
    found: list[Term] = []
    seen: set[Term] = set()
    waiting = [term]
    while waiting:
        current = waiting.pop()
        if current not in seen:
            seen.add(current)
            found.append(current)
            if isinstance(current, through):
                waiting.extend(current.operands[::-1])
    return found


def variables_of(term: Term) -> list[Variable]:
    """Each variable in the term once, from left to right."""
    if term.weight > LIGHT:
        return [part for part in parts_of(term, Term) if isinstance(part, Variable)]
    found: list[Variable] = []
    _add_variables(term, found)
    return found


def _add_variables(term: Term, found: list[Variable]) -> None:
    if isinstance(term, Variable) and not any(each is term for each in found):
        found.append(term)
    for operand in term.operands:
        _add_variables(operand, found)
