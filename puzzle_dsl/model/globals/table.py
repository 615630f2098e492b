"""`table`: some values are one of the listed rows."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import mypyc_attr

from puzzle_dsl.model.constraints import Constraint, Decomposition, Literal
from puzzle_dsl.model.domain import BOOLEAN, FALSE, TRUE, domain_of, only
from puzzle_dsl.model.globals.base import Flattening, GlobalTruth
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.row_list import RowList, row_list
from puzzle_dsl.model.terms import All, Compare, Constant, Some, Term


@final
class InRows(GlobalTruth):
    def __init__(self, operands: list[Term], rows: frozenset[tuple[int, ...]]) -> None:
        super().__init__(operands)
        self.rows: Final = rows

    def apply(self, inputs: list[int]) -> int:
        return int(tuple(inputs) in self.rows)

    def detail(self) -> object:
        return self.rows

    def why_not(self, supposed: Supposition) -> str:
        return "no row of its table would fit"

    def constraint(self, flattening: Flattening) -> Constraint:
        columns = [flattening.variable(operand) for operand in self.operands]
        flattening.spend(len(columns) * len(self.rows))
        first_column: dict[int, int] = {}
        for i, variable in enumerate(columns):
            first_column.setdefault(variable, i)
        rows = [
            tuple([row[i] for i in first_column.values()])
            for row in self.rows
            if all(
                flattening.parts.domains[variable].contains(row[i])
                and row[i] == row[first_column[variable]]
                for i, variable in enumerate(columns)
            )
        ]
        return Table(list(first_column), row_list(len(first_column), rows))

    def literal(self, flattening: Flattening) -> Literal:
        operands = self.operands
        flattening.spend(len(operands) * len(self.rows))
        matches: list[Term] = [
            All([Compare(operands[i], "==", Constant(value)) for i, value in enumerate(row)])
            for row in sorted(self.rows)
        ]
        return flattening.parts_literal(Some(matches))


@final
@mypyc_attr(acyclic=True)
class Table(Constraint):
    """The variables take one of the rows, which lie inside their domains. None stands twice."""

    def __init__(self, scope: list[int], rows: RowList) -> None:
        super().__init__(scope)
        self.rows: Final = rows

    def holds(self, values: list[int]) -> bool:
        return self.rows.has([values[variable] for variable in self.scope])

    def decompose(self, parts: Decomposition) -> None:
        """Add a flag for each row, and that each value needs one of its rows."""
        supports: list[dict[int, list[Literal]]] = [{} for _ in self.scope]
        for row in self.rows.tuples():
            chosen = parts.new_variable(BOOLEAN)
            for column, variable in enumerate(self.scope):
                parts.clause([(chosen, FALSE), (variable, only(row[column]))])
                supports[column].setdefault(row[column], []).append((chosen, TRUE))
        for column, variable in enumerate(self.scope):
            parts.clause([(variable, domain_of(supports[column]))])
            for value, rows in supports[column].items():
                parts.clause([parts.differs(variable, value), *rows])
