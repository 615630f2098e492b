"""Truths as constraints of the model."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.dsl.flatten.helpers import Helpers
from puzzle_dsl.dsl.flatten.numbers import NumberFlattener
from puzzle_dsl.model.clues import Requirement
from puzzle_dsl.model.constraints import Clause, Constraint, Linear, Literal
from puzzle_dsl.model.domain import TRUE, domain_of
from puzzle_dsl.model.globals.base import GlobalTruth
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.terms import (
    All,
    Compare,
    Constant,
    Not,
    Some,
    Sum,
    Term,
    Variable,
    Within,
    parts_of,
    variables_of,
)

_MOST_TABLE_COLUMNS: Final = 4


@final
class Flattener(NumberFlattener):
    def __init__(self, helpers: Helpers) -> None:
        super().__init__(helpers)
        self._literals: Final[dict[Term, Literal]] = {}
        self._posted: set[Term] = set()

    def flatten(self, requirement: Requirement) -> list[Constraint]:
        try:
            self._posted.clear()
            self._post(requirement.truth, requirement.constraints)
        except Fault as fault:
            raise fault.passing(requirement.place) from None
        return requirement.constraints

    def _post(self, truth: Term, out: list[Constraint]) -> None:
        self.helpers.budget.spend(2)
        if isinstance(truth, Compare) and _is_linear(truth):
            self._post_linear(self._linear(truth), out)
        elif isinstance(truth, GlobalTruth):
            out.append(truth.constraint(self))
        elif self._post_as_table(truth, out):
            return
        elif isinstance(truth, All):
            for part in truth.operands:
                if part not in self._posted:
                    self._posted.add(part)
                    self._post(part, out)
        elif isinstance(truth, Compare):
            self._post_linear(self._linear(truth), out)
        else:
            parts = [part for part in parts_of(truth, Some) if not isinstance(part, Some)]
            out.append(Clause([self.literal(part) for part in parts]))

    def _post_linear(self, linear: Linear | bool, out: list[Constraint]) -> None:
        if isinstance(linear, bool):
            if not linear:
                out.append(Clause([]))
        elif len(linear.scope) == 1:
            out.append(Clause([self.helpers.literal_for(linear)]))
        else:
            out.append(linear)

    def _post_as_table(self, truth: Term, out: list[Constraint]) -> bool:
        # The parts of a wide conjunction make smaller tables, or need none.
        scope = self.tabulator.scope_of(truth, 2 if isinstance(truth, All) else _MOST_TABLE_COLUMNS)
        if len(scope) == 1:
            out.append(Clause([self._filter(truth, scope[0])]))
        elif scope and not _is_plain_clause(truth):
            rows = self.tabulator.tabulate(truth, scope).rows_giving(1)
            out.append(Table([variable.index for variable in scope], rows))
        else:
            return False
        return True

    def _filter(self, truth: Term, variable: Variable) -> Literal:
        rows = self.tabulator.tabulate(truth, [variable]).rows_giving(1)
        self.helpers.budget.spend((len(rows) + len(variable.domain.spans)) >> 2)
        return variable.index, domain_of([row[0] for row in rows])

    def _linear(self, comparison: Compare) -> Linear | bool:
        return self.helpers.relation(
            self.combine([1, -1], comparison.operands, 0), comparison.relation
        )

    def literal(self, truth: Term) -> Literal:
        if truth not in self._literals:
            self.helpers.budget.spend(2)
            self._literals[truth] = self._new_literal(truth)
        return self._literals[truth]

    def _new_literal(self, truth: Term) -> Literal:
        helpers = self.helpers
        if isinstance(truth, Constant):
            return helpers.fixed_literal(truth.low == 1)
        if isinstance(truth, Not):
            return helpers.negation(self.literal(truth.operands[0]))
        if isinstance(truth, Compare) and _is_linear(truth):
            linear = self._linear(truth)
            # Bounds say little about whether two variables are equal; a table says all.
            if isinstance(linear, bool) or len(linear.scope) != 2 or linear.relation == "<=":
                return helpers.literal_for(linear)
        scope = self.tabulator.scope_of(truth, 1)
        if scope:
            return self._filter(truth, scope[0])
        flag = self.tabulated(truth) if self.tabulator.scope_of(truth, 2) else None
        if flag is not None:
            return flag, helpers.domains[flag].intersection(TRUE)
        return self.parts_literal(truth)

    def parts_literal(self, truth: Term) -> Literal:
        helpers, operands = self.helpers, truth.operands
        if isinstance(truth, Compare):
            return helpers.literal_for(self._linear(truth))
        if isinstance(truth, Within):
            variable = self.variable(operands[0])
            helpers.budget.spend(len(truth.domain.spans) + len(helpers.domains[variable].spans))
            return variable, helpers.domains[variable].intersection(truth.domain)
        if isinstance(truth, Some):
            return helpers.any_of([self.literal(part) for part in operands])
        if isinstance(truth, All):
            broken = [helpers.negation(self.literal(part)) for part in operands]
            return helpers.negation(helpers.any_of(broken))
        if isinstance(truth, GlobalTruth):
            return truth.literal(self)
        chosen = self.function(truth)
        return chosen, helpers.domains[chosen].intersection(TRUE)


def _is_linear(term: Term) -> bool:
    """Whether the operands are plain sums of variables. A huge term counts, as it is no table."""
    return term.weight > 1000 or all(
        isinstance(operand, (Variable, Constant))
        or (isinstance(operand, Sum) and _is_linear(operand))
        for operand in term.operands
    )


def _is_plain_clause(truth: Term) -> bool:
    """Whether it is an `or` of truths about one variable each, which a clause propagates fully."""
    return isinstance(truth, Some) and all(len(variables_of(part)) <= 1 for part in truth.operands)
