"""How far a full assignment is from a solution, kept up to date as single values change."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.base.deadline import check_deadline_in_force
from puzzle_dsl.engine.core.bits import fill, filled
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.terms import Compare, Constant, Sum, Term, Variable, variables_of

_WIDEST_TALLY: Final = 10_000
_HEAVIEST_TREE: Final = 5_000  # a heavier term has shared parts, which must be evaluated only once
_SLOW_TREE: Final = 200  # beside a heavier term, reading the clock costs nothing
_LARGEST_COST: Final = 1_000_000_000


class Cost:
    def __init__(self, scope: list[int]) -> None:
        self.scope: Final = scope

    def reset(self, values: vec[i64]) -> i64:
        """Measure the values afresh, and return the cost."""
        raise NotImplementedError

    def change(self, position: i64, old: i64, values: vec[i64]) -> i64:
        """Take in the new value at this position of the scope, and return the rise in cost."""
        raise NotImplementedError

    def blames(self, position: i64, values: vec[i64]) -> bool:
        raise NotImplementedError


@final
class Repeats(Cost):
    """The cost of a distinct: one for each value that it has once too often."""

    def __init__(self, scope: list[int], offsets: list[int], low: int, high: int) -> None:
        super().__init__(scope)
        self.variables: Final = vec[i64](scope)
        self.shifts: Final = vec[i64]([offset - low for offset in offsets])
        self.tally: Final = filled(high - low + 1, 0)

    def _slot(self, position: i64, values: vec[i64]) -> i64:
        return values[self.variables[position]] + self.shifts[position]

    def reset(self, values: vec[i64]) -> i64:
        fill(self.tally, 0)
        cost: i64 = 0
        for position in range(len(self.variables)):
            cost += self._enter(self._slot(position, values))
        return cost

    def _enter(self, slot: i64) -> i64:
        self.tally[slot] += 1
        return i64(self.tally[slot] > 1)

    def change(self, position: i64, old: i64, values: vec[i64]) -> i64:
        left = old + self.shifts[position]
        self.tally[left] -= 1
        relief = i64(self.tally[left] > 0)
        return self._enter(self._slot(position, values)) - relief

    def blames(self, position: i64, values: vec[i64]) -> bool:
        return self.tally[self._slot(position, values)] > 1


@final
class Shortfall(Cost):
    """The cost of a broken truth: the gap between the sides of a comparison, or else one."""

    def __init__(self, truth: Term) -> None:
        super().__init__([variable.index for variable in variables_of(truth)])
        self.truth: Final = truth
        self.cost: i64 = 0

    def _measure(self, values: vec[i64]) -> i64:
        truth = self.truth
        if truth.weight > _SLOW_TREE:
            check_deadline_in_force()
        if truth.weight > _HEAVIEST_TREE:
            return 1 - bounds(truth, {v: (int(values[v]), int(values[v])) for v in self.scope})[0]
        inputs = [_value(operand, values) for operand in truth.operands]
        if truth.apply(inputs) == 1:
            return 0
        if not isinstance(truth, Compare):
            return 1
        gap = abs(inputs[0] - inputs[1]) + int(truth.relation in ("<", ">", "!="))
        return min(gap, _LARGEST_COST)

    def reset(self, values: vec[i64]) -> i64:
        self.cost = self._measure(values)
        return self.cost

    def change(self, position: i64, old: i64, values: vec[i64]) -> i64:
        before = self.cost
        return self.reset(values) - before

    def blames(self, position: i64, values: vec[i64]) -> bool:
        return self.cost > 0


def _value(term: Term, values: vec[i64]) -> int:
    if isinstance(term, Variable):
        return values[term.index]
    if isinstance(term, Constant):
        return term.low
    return term.apply([_value(operand, values) for operand in term.operands])


def cost_of(truth: Term) -> Cost:
    if not isinstance(truth, AllDiffer) or not truth.operands:
        return Shortfall(truth)
    scope: list[int] = []
    offsets: list[int] = []
    for operand in truth.operands:
        is_shifted = isinstance(operand, Sum) and operand.weights == [1]
        variable = operand.operands[0] if is_shifted else operand
        if isinstance(variable, Variable):
            scope.append(variable.index)
            offsets.append(operand.low - variable.low)
    low = min([operand.low for operand in truth.operands])
    high = max([operand.high for operand in truth.operands])
    if len(set(scope)) < len(truth.operands) or high - low > _WIDEST_TALLY:
        return Shortfall(truth)
    return Repeats(scope, offsets, low, high)
