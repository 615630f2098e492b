"""The linear constraints that pull against an objective."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.constraints import Constraint, Linear
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.objective import Objective

_MOST: Final = 30
LARGEST_SUM: Final = 2**29  # two are multiplied, and must fit in a word


@final
class Packing:
    """The objective's cost is that of `costs` plus `constant`."""

    def __init__(
        self, cost: dict[int, int], constant: int, row: dict[int, int], capacity: int
    ) -> None:
        self.scope: Final = list(cost | row)
        self.costs: Final = [cost.get(variable, 0) for variable in self.scope]
        self.sizes: Final = [row.get(variable, 0) for variable in self.scope]
        self.constant: Final = constant
        self.capacity: Final = capacity

    def is_in_range(self, domains: list[Domain]) -> bool:
        total = abs(self.capacity)
        for at, variable in enumerate(self.scope):
            reach = max(1, abs(domains[variable].low), abs(domains[variable].high))
            total += (abs(self.costs[at]) + abs(self.sizes[at])) * reach
        return total < LARGEST_SUM


def packings(
    objective: Objective, constraints: list[Constraint], domains: list[Domain]
) -> list[Packing]:
    linears = [each for each in constraints if isinstance(each, Linear) and each.relation != "!="]
    cost, constant = _spelt_out(objective, linears)
    found: list[Packing] = []
    for linear in linears:
        for sign in [1, -1] if linear.relation == "==" else [1]:
            row = {v: sign * linear.weights[at] for at, v in enumerate(linear.scope)}
            opposed = sum([size * cost.get(variable, 0) < 0 for variable, size in row.items()])
            if opposed > 2 and 2 * opposed > len(cost) and len(found) < _MOST:
                found.append(Packing(cost, constant, row, sign * linear.bound))
    return [each for each in found if each.is_in_range(domains)]


def _spelt_out(objective: Objective, linears: list[Linear]) -> tuple[dict[int, int], int]:
    """Where the objective is one variable that an equation sets to a sum, that sum."""
    total = objective.scope[0]
    for linear in linears if len(objective.scope) == 1 else []:
        weights = dict(zip(linear.scope, linear.weights, strict=True))
        if linear.relation == "==" and len(weights) > 3 and abs(weights.get(total, 0)) == 1:
            factor = objective.weights[0] * weights.pop(total)
            return {v: -factor * weight for v, weight in weights.items()}, factor * linear.bound
    return dict(zip(objective.scope, objective.weights, strict=True)), 0
