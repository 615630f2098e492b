"""Expressions over variables, as a rule states them, before they become constraints.

Every term has a value under every assignment: a truth is 0 or 1, and a division by zero or an
index out of range gives some harmless number. `needs` says when that value may be trusted, and
the nearest truth around the term includes it.
"""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.constraints import count_visible
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.machine import Machine

_WEIGHT_CAP: Final = 1_000_000


class Term:
    def __init__(self, operands: list[Term], low: int, high: int, is_truth: bool = False) -> None:
        self.operands: Final = operands
        self.low: Final = low
        self.high: Final = high
        self.is_truth = is_truth
        self.needs: Term | None = None
        depth = weight = 0
        for operand in operands:
            depth = max(depth, operand.depth)
            weight += operand.weight
        self.depth: Final[int] = depth + 1
        # The size as a tree. Shared operands can make that exponential, hence the cap.
        self.weight: Final[int] = min(weight + 1, _WEIGHT_CAP)

    def apply(self, inputs: list[int]) -> int:
        """The value, given the values of the operands."""
        raise NotImplementedError

    def detail(self) -> object:
        """What tells this term from another of its class with the same operands."""
        return None


@final
class Constant(Term):
    def __init__(self, value: int, is_truth: bool = False) -> None:
        super().__init__([], value, value, is_truth)

    def apply(self, inputs: list[int]) -> int:
        return self.low

    def detail(self) -> object:
        return self.low


@final
class Variable(Term):
    def __init__(self, index: int, domain: Domain) -> None:
        super().__init__([], domain.low, domain.high)
        self.index: Final = index
        self.domain: Final = domain


@final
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


@final
class Times(Term):
    def __init__(self, left: Term, right: Term) -> None:
        corners = [a * b for a in (left.low, left.high) for b in (right.low, right.high)]
        super().__init__([left, right], min(corners), max(corners))

    def apply(self, inputs: list[int]) -> int:
        return inputs[0] * inputs[1]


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


@final
class Remainder(Term):
    """What floor division leaves. A divisor of 0 stands for 1."""

    def __init__(self, dividend: Term, divisor: Term) -> None:
        super().__init__([dividend, divisor], min(0, divisor.low + 1), max(0, divisor.high - 1))

    def apply(self, inputs: list[int]) -> int:
        return inputs[0] % (inputs[1] or 1)


@final
class Extreme(Term):
    def __init__(self, is_max: bool, operands: list[Term]) -> None:
        lows = [operand.low for operand in operands]
        highs = [operand.high for operand in operands]
        super().__init__(
            operands, max(lows) if is_max else min(lows), max(highs) if is_max else min(highs)
        )
        self.is_max: Final = is_max

    def apply(self, inputs: list[int]) -> int:
        return max(inputs) if self.is_max else min(inputs)

    def detail(self) -> object:
        return self.is_max


@final
class Absolute(Term):
    def __init__(self, operand: Term) -> None:
        low, high = operand.low, operand.high
        super().__init__([operand], max(0, max(low, -high)), max(high, -low))

    def apply(self, inputs: list[int]) -> int:
        return abs(inputs[0])


@final
class Pick(Term):
    """The option at an index that counts from 0. Out of range, the nearest option."""

    def __init__(self, index: Term, options: list[Term]) -> None:
        low = min([option.low for option in options])
        high = max([option.high for option in options])
        super().__init__([index, *options], low, high, all(o.is_truth for o in options))

    def apply(self, inputs: list[int]) -> int:
        return inputs[1 + max(0, min(inputs[0], len(inputs) - 2))]


@final
class CountVisible(Term):
    def __init__(self, line: list[Term]) -> None:
        super().__init__(line, 0, len(line))

    def apply(self, inputs: list[int]) -> int:
        return count_visible(inputs)


class Truth(Term):
    def __init__(self, operands: list[Term]) -> None:
        super().__init__(operands, 0, 1, True)


@final
class Compare(Truth):
    def __init__(self, left: Term, relation: str, right: Term) -> None:
        super().__init__([left, right])
        self.relation: Final = relation

    def apply(self, inputs: list[int]) -> int:
        return int(compare(inputs[0], self.relation, inputs[1]))

    def detail(self) -> object:
        return self.relation


@final
class Within(Truth):
    def __init__(self, operand: Term, domain: Domain) -> None:
        super().__init__([operand])
        self.domain: Final = domain

    def apply(self, inputs: list[int]) -> int:
        return int(self.domain.contains(inputs[0]))

    def detail(self) -> object:
        return self.domain.spans


@final
class Not(Truth):
    def apply(self, inputs: list[int]) -> int:
        return 1 - inputs[0]


@final
class All(Truth):
    def apply(self, inputs: list[int]) -> int:
        return int(0 not in inputs)


@final
class Some(Truth):
    def apply(self, inputs: list[int]) -> int:
        return int(1 in inputs)


@final
class AllDiffer(Truth):
    def apply(self, inputs: list[int]) -> int:
        return int(len(set(inputs)) == len(inputs))


@final
class InRows(Truth):
    def __init__(self, operands: list[Term], rows: frozenset[tuple[int, ...]]) -> None:
        super().__init__(operands)
        self.rows: Final = rows

    def apply(self, inputs: list[int]) -> int:
        return int(tuple(inputs) in self.rows)

    def detail(self) -> object:
        return self.rows


@final
class Matches(Truth):
    def __init__(self, line: list[Term], machine: Machine) -> None:
        super().__init__(line)
        self.machine: Final = machine

    def apply(self, inputs: list[int]) -> int:
        return int(self.machine.accepts(inputs))

    def detail(self) -> object:
        return self.machine


def compare(left: int, relation: str, right: int) -> bool:
    if left == right:
        return relation in ("==", "<=", ">=")
    if left < right:
        return relation in ("<", "<=", "!=")
    return relation in (">", ">=", "!=")


def evaluate_everywhere(
    term: Term, scope: list[Variable]
) -> tuple[list[tuple[int, ...]], list[int]]:
    """Every assignment of the term's variables, and the term's value in each."""
    rows: list[tuple[int, ...]] = [()]
    for variable in scope:
        values = variable.domain.values()
        rows = [(*row, value) for row in rows for value in values]
    columns = {variable.index: [row[i] for row in rows] for i, variable in enumerate(scope)}
    return rows, _evaluate(term, columns, len(rows), {})


def _evaluate(
    term: Term, columns: dict[int, list[int]], length: int, known: dict[Term, list[int]]
) -> list[int]:
    if isinstance(term, Variable):
        return columns[term.index]
    if term not in known:
        inputs = [_evaluate(operand, columns, length, known) for operand in term.operands]
        known[term] = [term.apply([column[row] for column in inputs]) for row in range(length)]
    return known[term]


def parts_of(term: Term, through: type[Term]) -> list[Term]:
    """The term and those inside it, each once, left to right. Only this kind is looked into."""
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
    return [part for part in parts_of(term, Term) if isinstance(part, Variable)]
