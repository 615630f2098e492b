"""The dual values of a linear program, by the dual simplex method with bounded variables.

They only choose the multipliers of a sum of constraints, which is true for any that are not
negative. So rounding can weaken a bound, but never make it wrong.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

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
    prices = tableau.prices()
    highest = max(prices) or 1.0
    shares = [Fraction(price / highest).limit_denominator(_LARGEST_MULTIPLIER) for price in prices]
    scale = min(math.lcm(*[share.denominator for share in shares]), _LARGEST_MULTIPLIER)
    return [round(share * scale) for share in shares]


@final
class _Tableau:
    """A simplex tableau: the variables, each counted from its cheaper end, and then the slacks."""

    def __init__(self, cost: dict[int, int], rows: list[Row], domains: list[Domain]) -> None:
        scope = sorted({variable for weights, _ in rows for variable in weights})
        signs = {v: -1 if cost.get(v, 0) < 0 else 1 for v in scope}
        starts = {v: domains[v].low if signs[v] > 0 else domains[v].high for v in scope}
        self.ranges = [float(domains[v].high - domains[v].low) for v in scope]
        self.ranges += [math.inf] * len(rows)
        self.last: Final[i64] = len(self.ranges)  # the column of the rows' values
        self.reduced = vec[float](
            [float(abs(cost.get(v, 0))) for v in scope] + [0.0] * (len(rows) + 1)
        )
        self.basis = list(range(len(scope), len(self.ranges)))
        self.rows = [
            vec[float](
                [float(signs[v] * weights.get(v, 0)) for v in scope]
                + [float(other == at) for other in range(len(rows))]
                + [float(bound - sum(weight * starts[v] for v, weight in weights.items()))]
            )
            for at, (weights, bound) in enumerate(rows)
        ]

    def prices(self) -> list[float]:
        return [max(0.0, each) for each in self.reduced[self.last - len(self.rows) : self.last]]

    def _excess(self, at: int) -> float:
        value = self.rows[at][self.last]
        return max(-value, value - self.ranges[self.basis[at]])

    def step(self) -> bool:
        """Make one pivot. False at the optimum, or if there is none."""
        at = max(range(len(self.rows)), key=self._excess)
        row, leaving, last = self.rows[at], self.basis[at], self.last
        if self._excess(at) < _NEARLY_0:
            return False
        if row[last] > 0:  # it is past its other end, so it counts from there
            _divide(row, -1.0)
            row[leaving], row[last] = 1.0, row[last] + self.ranges[leaving]
        columns = [column for column in range(len(self.ranges)) if row[column] < -_NEARLY_0]
        if columns:
            self._pivot(at, min([(self.reduced[each] / -row[each], each) for each in columns])[1])
        return bool(columns)

    def _pivot(self, at: int, column: int) -> None:
        row, self.basis[at] = self.rows[at], column
        _divide(row, row[column])
        for number, other in enumerate([*self.rows, self.reduced]):
            factor = other[column]
            if number != at and factor:
                for each in range(len(row)):
                    other[each] -= factor * row[each]


def _divide(row: vec[float], divisor: float) -> None:
    for column in range(len(row)):
        row[column] /= divisor
