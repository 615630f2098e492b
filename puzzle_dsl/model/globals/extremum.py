"""`min` and `max`."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.constraints import Constraint, Decomposition, Linear, Literal
from puzzle_dsl.model.domain import TRUE, interval
from puzzle_dsl.model.globals.base import Flattening, GlobalNumber
from puzzle_dsl.model.terms import (
    MIRRORED,
    All,
    Compare,
    Constant,
    Not,
    Some,
    Term,
    Variable,
)

_MOST_IN_A_TABLE: Final = 2  # members


@final
class Extreme(GlobalNumber):
    def __init__(self, is_max: bool, operands: list[Term]) -> None:
        lows = [operand.low for operand in operands]
        highs = [operand.high for operand in operands]
        low, high = (max(lows), max(highs)) if is_max else (min(lows), min(highs))
        super().__init__(operands, low, high)
        self.is_monotone = True
        self.is_max: Final = is_max

    def apply(self, inputs: list[int]) -> int:
        return max(inputs) if self.is_max else min(inputs)

    def detail(self) -> object:
        return self.is_max

    def define(self, flattening: Flattening) -> int:
        inputs = [flattening.variable(operand) for operand in self.operands]
        result = flattening.parts.new_variable(interval(self.low, self.high))
        flattening.parts.add(Extremum(self.is_max, inputs, result))
        return result


def member_by_member(truth: Term) -> Term:
    """`max(xs) < 5` as `all(x < 5 for x in xs)`, which needs no helper. Others stay as they are."""
    if not isinstance(truth, Compare):
        return truth
    extreme, bound, relation = truth.operands[0], truth.operands[1], truth.relation
    if isinstance(extreme, Constant):
        extreme, bound, relation = bound, extreme, MIRRORED[relation]
    if not isinstance(extreme, Extreme) or not isinstance(bound, Constant):
        return truth
    members = extreme.operands
    if len(members) <= _MOST_IN_A_TABLE or not all(isinstance(x, Variable) for x in members):
        return truth
    if relation not in ("==", "!="):
        tests: list[Term] = [Compare(member, relation, bound) for member in members]
        return All(tests) if (relation in ("<", "<=")) == extreme.is_max else Some(tests)
    within: list[Term] = [Compare(x, "<=" if extreme.is_max else ">=", bound) for x in members]
    is_equal = All([*within, Some([Compare(member, "==", bound) for member in members])])
    return is_equal if relation == "==" else Not([is_equal])


@final
class Extremum(Constraint):
    """The result is the largest of the operands, or the smallest."""

    def __init__(self, is_max: bool, operands: list[int], result: int) -> None:
        super().__init__([*operands, result])
        self.is_max: Final = is_max
        self.operands: Final = operands
        self.result: Final = result

    def holds(self, values: list[int]) -> bool:
        taken = [values[variable] for variable in self.operands]
        return values[self.result] == (max(taken) if self.is_max else min(taken))

    def decompose(self, parts: Decomposition) -> None:
        sign = 1 if self.is_max else -1
        reached: list[Literal] = []
        for operand in self.operands:
            pair = [operand, self.result]
            parts.add(Linear([sign, -sign], pair, "<=", 0))
            reached.append((parts.flag(Linear([-sign, sign], pair, "<=", 0)), TRUE))
        parts.clause(reached)
