"""The dual values of a linear program, by the dual simplex method with bounded variables.

They only choose the multipliers of a sum of constraints, which is true for any that are not
negative. So rounding can weaken a bound, but never make it wrong.
"""

from __future__ import annotations

import math
from fractions import Fraction

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.model.domain import Domain

Row = tuple[dict[int, int], int]  # weights by variable, and what their sum is at most

_NEARLY_0 = 1e-9
_PIVOTS_A_ROW = 5
_LARGEST_MULTIPLIER = 10_000


def multipliers(
    cost: dict[int, int], rows: list[Row], domains: list[Domain], deadline: Deadline
) -> list[int]:
    """Whole numbers, in the proportions of the rows' prices."""
    tableau = _Tableau(cost, rows, domains)
    for _ in range(_PIVOTS_A_ROW * len(rows) + 20):
        deadline.check()
        if not tableau.step():
            break
    prices = [max(0.0, price) for price in tableau.reduced[-1 - len(rows) : -1]]
    highest = max(prices) or 1.0
    shares = [Fraction(price / highest).limit_denominator(_LARGEST_MULTIPLIER) for price in prices]
    scale = min(math.lcm(*[share.denominator for share in shares]), _LARGEST_MULTIPLIER)
    return [round(share * scale) for share in shares]


class _Tableau:
    """Each variable counts from its cheaper end. Its columns are followed by the rows' slacks."""

    def __init__(self, cost: dict[int, int], rows: list[Row], domains: list[Domain]) -> None:
        scope = sorted({variable for weights, _ in rows for variable in weights})
        signs = {v: -1 if cost.get(v, 0) < 0 else 1 for v in scope}
        starts = {v: domains[v].low if signs[v] > 0 else domains[v].high for v in scope}
        self.ranges = [float(domains[v].high - domains[v].low) for v in scope]
        self.ranges += [math.inf] * len(rows)
        self.reduced = [float(abs(cost.get(v, 0))) for v in scope] + [0.0] * (len(rows) + 1)
        self.basis = list(range(len(scope), len(self.ranges)))
        self.rows = [
            [float(signs[v] * weights.get(v, 0)) for v in scope]
            + [float(other == at) for other in range(len(rows))]
            + [float(bound - sum(weight * starts[v] for v, weight in weights.items()))]
            for at, (weights, bound) in enumerate(rows)
        ]

    def _excess(self, at: int) -> float:
        value = self.rows[at][-1]
        return max(-value, value - self.ranges[self.basis[at]])

    def step(self) -> bool:
        """False at the optimum, or if there is none."""
        at = max(range(len(self.rows)), key=self._excess)
        row, leaving = self.rows[at], self.basis[at]
        if self._excess(at) < _NEARLY_0:
            return False
        if row[-1] > 0:  # it is past its other end, so it counts from there
            row[:] = [-each for each in row]
            row[leaving], row[-1] = 1.0, row[-1] + self.ranges[leaving]
        columns = [column for column in range(len(self.ranges)) if row[column] < -_NEARLY_0]
        if columns:
            self._pivot(at, min(columns, key=lambda column: self.reduced[column] / -row[column]))
        return bool(columns)

    def _pivot(self, at: int, column: int) -> None:
        row, self.basis[at] = self.rows[at], column
        row[:] = [each / row[column] for each in row]
        for other in [*self.rows, self.reduced]:
            if other is not row and (factor := other[column]):
                other[:] = [own - factor * each for own, each in zip(other, row, strict=True)]
