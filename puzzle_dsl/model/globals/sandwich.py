"""`sandwiched`: in a line, every stretch between two crusts adds up to a total."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.constraints import Constraint, Decomposition, Linear, Literal
from puzzle_dsl.model.domain import TRUE, Domain, only
from puzzle_dsl.model.globals.base import Flattening, GlobalTruth
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import All, Bounds, Compare, Constant, Not, Some, Sum, Term, Within


def is_sandwiched(line: list[int], crusts: Domain, total: int) -> bool:
    ends = [at for at, value in enumerate(line) if crusts.contains(value)]
    return all(sum(line[i + 1 : j]) == total for j in ends for i in ends if i < j)


@final
class Sandwiched(GlobalTruth):
    def __init__(self, line: list[Term], crusts: Domain, total: int) -> None:
        super().__init__(line)
        self.crusts: Final = crusts
        self.total: Final = total

    def apply(self, inputs: list[int]) -> int:
        return int(is_sandwiched(inputs, self.crusts, self.total))

    def detail(self) -> object:
        return (self.crusts.spans, self.total)

    def _sure_crusts(self, line: list[Bounds]) -> list[int]:
        return [at for at, (a, b) in enumerate(line) if a == b and self.crusts.contains(a)]

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        ends = self._sure_crusts(inputs)
        for j in ends:
            for filling in [inputs[i + 1 : j] for i in ends if i < j]:
                if not sum([b[0] for b in filling]) <= self.total <= sum([b[1] for b in filling]):
                    return 0, 0
        return 0, 1

    def why_not(self, supposed: Supposition) -> str:
        ends = self._sure_crusts([supposed.bounds(item) for item in self.operands])
        if len(ends) < 2:
            return f"no filling between two crusts could make {self.total}"
        names = " and ".join([supposed.name(self.operands[at]) for at in ends[:2]])
        return f"the filling between {names} could not make {self.total}"

    def constraint(self, flattening: Flattening) -> Constraint:
        flattening.spend(len(self.operands) ** 3 // 6)
        line: list[int] = []
        for operand in self.operands:
            variable = flattening.variable(operand)
            line.append(flattening.copy_of(variable) if variable in line else variable)
        return Sandwich(line, self.crusts, self.total)

    def literal(self, flattening: Flattening) -> Literal:
        line = self.operands
        flattening.spend(len(line) ** 3 // 6)
        is_plain: list[Term] = [Not([Within(each, self.crusts)]) for each in line]
        stretches: list[Term] = []
        for j in range(len(line)):
            for i in range(j):
                filling = Sum([1] * (j - i - 1), line[i + 1 : j], 0)
                adds_up = Compare(filling, "==", Constant(self.total))
                stretches.append(Some([is_plain[i], is_plain[j], adds_up]))
        return flattening.parts_literal(All(stretches))


@final
class Sandwich(Constraint):
    """Every stretch between two crusts adds up to the total. No variable stands twice."""

    def __init__(self, line: list[int], crusts: Domain, total: int) -> None:
        super().__init__(line)
        self.crusts: Final = crusts
        self.total: Final = total

    def holds(self, values: list[int]) -> bool:
        return is_sandwiched([values[cell] for cell in self.scope], self.crusts, self.total)

    def decompose(self, parts: Decomposition) -> None:
        """Add for every two places that one is no crust, or the stretch between them adds up."""
        line = self.scope
        is_plain = [(cell, parts.domains[cell].without(self.crusts)) for cell in line]
        for j in range(len(line)):
            for i in range(j):
                filling, ends = line[i + 1 : j], [is_plain[i], is_plain[j]]
                least = sum([parts.domains[cell].low for cell in filling])
                most = sum([parts.domains[cell].high for cell in filling])
                if not least <= self.total <= most:
                    parts.clause(ends)
                elif len(filling) == 1:
                    allowed = parts.domains[filling[0]].intersection(only(self.total))
                    parts.clause([*ends, (filling[0], allowed)])
                elif filling:
                    flag = parts.flag(Linear([1] * len(filling), filling, "==", self.total))
                    parts.clause([*ends, (flag, TRUE)])
