"""`distinct`: no two are equal."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import mypyc_attr

from puzzle_dsl.base.phrases import listed
from puzzle_dsl.model.alphabet import NUMBERS
from puzzle_dsl.model.constraints import (
    Constraint,
    Decomposition,
    Linear,
    Literal,
    clause_of,
)
from puzzle_dsl.model.globals.base import Flattening, GlobalTruth
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import All, Bounds, Compare, Term, Variable


@final
@mypyc_attr(acyclic=True)
class AllDiffer(GlobalTruth):
    def apply(self, inputs: list[int]) -> int:
        return int(len(set(inputs)) == len(inputs))

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        return 0, self.apply([low for low, high in inputs if low == high])

    def describe_failure(self, subject: str, settled: Supposition) -> str:
        holders: dict[str, list[str]] = {}
        for operand in self.operands:
            if isinstance(operand, Variable) and operand.index in settled.ranges:
                value = (operand.alphabet or NUMBERS).name_of(settled.bounds(operand)[0])
                holders.setdefault(value, []).append(settled.name(operand))
        for value, own in holders.items():
            if len(own) > 1:
                times = "twice" if len(own) == 2 else f"{len(own)} times"
                return f"{subject} has {value} {times}, in {listed(own)}"
        return ""

    def constraint(self, flattening: Flattening) -> Constraint:
        flattening.spend(len(self.operands))
        scope = [each.index for each in self.operands if isinstance(each, Variable)]
        if len(scope) == len(self.operands) and (_rises(scope) or len(set(scope)) == len(scope)):
            return Distinct(scope)
        offset_of: dict[int, int] = {}
        for operand in self.operands:
            variable, offset = flattening.shifted_variable(operand)
            if offset_of.get(variable) == offset:
                return clause_of([])
            offset_of[flattening.copy_of(variable) if variable in offset_of else variable] = offset
        return Distinct(list(offset_of), list(offset_of.values()))

    def literal(self, flattening: Flattening) -> Literal:
        operands = self.operands
        flattening.spend(len(operands) ** 2)
        pairs: list[Term] = [
            Compare(other, "!=", one) for j, one in enumerate(operands) for other in operands[:j]
        ]
        return flattening.parts_literal(All(pairs))


@final
@mypyc_attr(acyclic=True)
class Distinct(Constraint):
    """The variables, each plus its offset, all differ. No variable stands twice."""

    def __init__(self, scope: list[int], offsets: list[int] | None = None) -> None:
        super().__init__(scope)
        self.offsets: Final = [0] * len(scope) if offsets is None else offsets
        self.is_plain: Final = offsets is None or not any(offsets)

    def holds(self, values: list[int]) -> bool:
        if self.is_plain and _are_distinct_bits(self.scope, values):
            return True
        taken = {values[variable] + self.offsets[i] for i, variable in enumerate(self.scope)}
        return len(taken) == len(self.scope)

    def decompose(self, parts: Decomposition) -> None:
        scope, offsets = self.scope, self.offsets
        for j in range(len(scope)):
            for i in range(j):
                parts.add(Linear([1, -1], [scope[i], scope[j]], "!=", offsets[j] - offsets[i]))


def _rises(scope: list[int]) -> bool:
    return all(scope[at - 1] < scope[at] for at in range(1, len(scope)))


def _are_distinct_bits(scope: list[int], values: list[int]) -> bool:
    """Whether the values are small and all differ. It is quicker than building a set."""
    taken = 0
    for variable in scope:
        value = values[variable]
        if value < 0 or value > 60 or (taken >> value) & 1:
            return False
        taken |= 1 << value
    return True
