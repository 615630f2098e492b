"""The linear constraints that pull against an objective."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.inference.prices import Row, multipliers
from puzzle_dsl.model.constraints import Constraint, Linear
from puzzle_dsl.model.domain import Domain

_MOST: Final = 30
_LARGEST_TABLEAU: Final = 60_000  # entries


@final
class Packing:
    """A capacity beside the objective, whose cost is that of `costs` plus `constant`."""

    def __init__(
        self,
        cost: dict[int, int],
        constant: int,
        row: dict[int, int],
        capacity: int,
        domains: list[Domain],
    ) -> None:
        self.scope: Final = list(cost | row)
        self.costs: Final = [cost.get(variable, 0) for variable in self.scope]
        self.sizes: Final = [row.get(variable, 0) for variable in self.scope]
        self.constant: Final = constant
        self.capacity: Final = capacity
        self.largest_sum: Final = self._largest_sum(domains)

    def _largest_sum(self, domains: list[Domain]) -> int:
        total = abs(self.capacity)
        for at, variable in enumerate(self.scope):
            reach = max(1, abs(domains[variable].low), abs(domains[variable].high))
            total += (abs(self.costs[at]) + abs(self.sizes[at])) * reach
        return total

    def fits_64_bits(self) -> bool:
        """Whether the sums, times any of the weights, stay within 64 bits."""
        return self.largest_sum * max(map(abs, self.costs + self.sizes)) < 2**60


def packings(
    cost: dict[int, int],
    constant: int,
    constraints: list[Constraint],
    domains: list[Domain],
    deadline: Deadline,
) -> list[Packing]:
    """The rows that oppose most of the objective, and the surrogate constraint of all rows."""
    linears = [each for each in constraints if isinstance(each, Linear) and each.relation != "!="]
    rows = [
        ({v: sign * each.weights[at] for at, v in enumerate(each.scope)}, sign * each.bound)
        for each in linears
        for sign in ([1, -1] if each.relation == "==" else [1])
    ]
    chosen = [row for row in rows if 2 * _opposed(cost, row) > max(2, len(cost))][:_MOST]
    columns = len(rows) + len({variable for weights, _ in rows for variable in weights})
    if len(rows) > 1 and len(cost) > 1 and len(rows) * columns <= _LARGEST_TABLEAU:
        combined = _sum_of(rows, multipliers(cost, rows, domains, deadline))
        if _opposed(cost, combined) > 0 and combined not in chosen:
            chosen.append(combined)
    found = [Packing(cost, constant, weights, bound, domains) for weights, bound in chosen]
    return [each for each in found if each.fits_64_bits()]


def _opposed(cost: dict[int, int], row: Row) -> int:
    return sum(size * cost.get(variable, 0) < 0 for variable, size in row[0].items())


def _sum_of(rows: list[Row], factors: list[int]) -> Row:
    total: dict[int, int] = {}
    for (weights, _), factor in zip(rows, factors, strict=True):
        for variable, weight in weights.items():
            total[variable] = total.get(variable, 0) + factor * weight
    bound = sum(row[1] * factor for row, factor in zip(rows, factors, strict=True))
    return {variable: weight for variable, weight in total.items() if weight}, bound
