"""A term's value under every assignment of its variables, worked out a column at a time."""

from __future__ import annotations

from itertools import product
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.base import limits
from puzzle_dsl.model.row_list import RowList
from puzzle_dsl.model.terms import (
    Absolute,
    All,
    Compare,
    Constant,
    Not,
    Some,
    Sum,
    Term,
    Variable,
    compare,
)


@final
class Assignments:
    """Every assignment of some variables, in rising order: the last variable changes fastest."""

    def __init__(self, scope: list[Variable]) -> None:
        self.scope: Final = scope
        count: i64 = 1
        for variable in scope:
            count *= variable.domain.size
        self.count: Final = count
        self.columns: Final = vec[vec[i64]]([vec[i64]([0] * count) for _ in scope])
        run = count
        for index, variable in enumerate(scope if count else []):
            values, column = vec[i64](variable.domain.values()), self.columns[index]
            run //= len(values)
            at: i64 = 0
            while at < count:
                for value in values:
                    for _ in range(run):
                        column[at] = value
                        at += 1

    def values_of(self, term: Term) -> vec[i64]:
        """The term's value in each assignment. The array may be shared, so do not change it."""
        return self._evaluate(term, {})

    def rows_where(self, truths: vec[i64]) -> RowList:
        count: i64 = 0
        for truth in truths:
            count += i64(truth != 0)
        width = len(self.columns)
        rows = vec[i64]([0] * ((count + 1) * width))  # the last is written, and then cut off
        for index in range(width):
            column, place = self.columns[index], index
            for at in range(self.count):
                rows[place] = column[at]
                place += i64(truths[at] != 0) * width
        return RowList(width, count, rows[: count * width])

    def rows_with(self, results: vec[i64]) -> RowList:
        """Each assignment with its result after it."""
        width = len(self.columns) + 1
        rows = vec[i64]([0] * (self.count * width))
        for index in range(width):
            column = self.columns[index] if index < width - 1 else results
            for at in range(self.count):
                rows[at * width + index] = column[at]
        return RowList(width, self.count, rows)

    def _evaluate(self, term: Term, known: dict[Term, vec[i64]]) -> vec[i64]:
        if isinstance(term, Variable):
            for index, variable in enumerate(self.scope):
                if variable.index == term.index:
                    return self.columns[index]
        if isinstance(term, Constant):
            return vec[i64]([term.low] * self.count)
        if term not in known:
            inputs = vec[vec[i64]]([self._evaluate(operand, known) for operand in term.operands])
            known[term] = _apply(term, inputs, vec[i64]([0] * self.count))
        return known[term]


def _apply(term: Term, inputs: vec[vec[i64]], out: vec[i64]) -> vec[i64]:
    """`out`, with the term applied to each row. The commonest terms have loops of their own."""
    if isinstance(term, Compare):
        left, right, relation = inputs[0], inputs[1], term.relation
        if_less, if_equal = i64(compare(0, relation, 1)), i64(compare(0, relation, 0))
        if_more = i64(compare(1, relation, 0))
        for at in range(len(out)):
            one, other = left[at], right[at]
            out[at] = if_less if one < other else if_equal if one == other else if_more
    elif isinstance(term, Sum) and _is_modest(term):
        _add(out, vec[i64]([term.constant] * len(out)), 1)
        for index, weight in enumerate(term.weights):
            _add(out, inputs[index], weight)
    elif isinstance(term, (All, Some, Not)):
        for column in inputs:
            _add(out, column, 1)
        least = len(inputs) if isinstance(term, All) else i64(1)
        if_fewer = i64(isinstance(term, Not))
        for at in range(len(out)):
            out[at] = i64(out[at] >= least) ^ if_fewer
    elif isinstance(term, Absolute):
        for at in range(len(out)):
            out[at] = max(inputs[0][at], -inputs[0][at])
    else:
        row = [0] * len(inputs)
        for at in range(len(out)):
            for column_at in range(len(inputs)):
                row[column_at] = inputs[column_at][at]
            out[at] = term.apply(row)
    return out


def _add(totals: vec[i64], column: vec[i64], weight: i64) -> None:
    for at in range(len(totals)):
        totals[at] += weight * column[at]


def _is_modest(total: Sum) -> bool:
    """Whether the weights and every partial sum fit in a machine word."""
    magnitude = abs(total.constant)
    for at, operand in enumerate(total.operands):
        magnitude += abs(total.weights[at]) * max(1, max(-operand.low, operand.high))
    return magnitude <= limits.SUM_MAGNITUDE


def evaluate_everywhere(
    term: Term, scope: list[Variable]
) -> tuple[list[tuple[int, ...]], list[int]]:
    """Every assignment of the term's variables, and the term's value in each."""
    rows = list(product(*[each.domain.values() for each in scope]))
    return rows, [int(value) for value in Assignments(scope).values_of(term)]
