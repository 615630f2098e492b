"""Numeric terms as sums of variables, with a helper for each part that is not linear."""

from __future__ import annotations

from typing import Final

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.dsl.flatten.helpers import Affine, Helpers
from puzzle_dsl.dsl.flatten.tabulate import Tabulator
from puzzle_dsl.model.constraints import Linear, Product, clause_of
from puzzle_dsl.model.domain import interval
from puzzle_dsl.model.globals.base import Flattening, GlobalNumber
from puzzle_dsl.model.globals.extremum import Extremum
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.terms import (
    LIGHT,
    Absolute,
    Compare,
    Constant,
    Quotient,
    Remainder,
    Sum,
    Term,
    Times,
    Variable,
)

_MOST_FUNCTION_INPUTS: Final = 3
_MOST_FUNCTION_RESULTS: Final = 62


class NumberFlattener(Flattening):
    """The part of the flattener that deals with numbers."""

    def __init__(self, helpers: Helpers) -> None:
        super().__init__(helpers)
        self.helpers: Final = helpers  # `parts`, with all that it can do
        self.tabulator: Final = Tabulator()
        self._affines: Final[dict[Term, Affine]] = {}  # of heavy sums
        self._functions: Final[dict[Term, int]] = {}
        self._divisions: Final[dict[tuple[int, int], tuple[int, int]]] = {}

    def copy_of(self, variable: int) -> int:
        domain = self.helpers.domains[variable]
        alone = Affine(0)
        alone.add_variable(variable, 1)
        return self.helpers.copy_of(alone, domain.low, domain.high)

    def spend(self, steps: int) -> None:
        self.helpers.budget.spend(steps)

    def shifted_variable(self, term: Term) -> tuple[int, int]:
        if isinstance(term, Sum):
            affine = self.affine(term)
            if affine.is_shifted_variable():
                return affine.scope[0], affine.constant
        return self.variable(term), 0

    def affine(self, term: Term) -> Affine:
        """The term as a sum of variables."""
        total = Affine(0)
        self.add_term(total, term, 1)
        return self.helpers.merged(total)

    def add_term(self, total: Affine, term: Term, weight: int) -> None:
        helpers = self.helpers
        helpers.budget.spend(2)
        if isinstance(term, Variable):
            helpers.add_variable(total, term.index, weight)
        elif isinstance(term, Constant):
            total.constant += weight * term.low
        elif term.is_truth:
            helpers.add_indicator(total, self.literal(term), weight)
        elif not isinstance(term, Sum):
            variable = self._functions.get(term)
            if variable is None:
                variable = self._functions[term] = self.function(term)
            helpers.add_variable(total, variable, weight)
        elif term.weight <= LIGHT:
            self._add_sum(total, term, weight)
        else:
            if term not in self._affines:
                own = Affine(0)
                self._add_sum(own, term, 1)
                self._affines[term] = helpers.merged(own)
            helpers.budget.spend(len(self._affines[term].scope))
            total.add(self._affines[term], weight)

    def _add_sum(self, total: Affine, term: Sum, weight: int) -> None:
        total.constant += weight * term.constant
        for at, operand in enumerate(term.operands):
            self.add_term(total, operand, weight * term.weights[at])

    def variable(self, term: Term) -> int:
        if isinstance(term, Variable):
            return term.index
        return self.helpers.variable_for(self.affine(term), term.low, term.high)

    def tabulated(self, term: Term) -> int | None:
        """A helper that a table defines as the term, if the term is small."""
        scope = self.tabulator.scope_of(term, _MOST_FUNCTION_INPUTS)
        if not scope:
            return None
        tabulation = self.tabulator.tabulate(term, scope)
        if tabulation.results().size > _MOST_FUNCTION_RESULTS:
            return None
        inputs, known = [variable.index for variable in scope], self.helpers.known
        key = (tabulation.graph(), tuple(inputs))
        if key not in known or not is_on("shared-tables"):
            known[key] = self.helpers.new_variable(tabulation.results())
            self.helpers.add(Table([*inputs, known[key]], tabulation.graph()))
        return known[key]

    def function(self, term: Term) -> int:
        tabulated = self.tabulated(term)
        if tabulated is not None:
            return tabulated
        if isinstance(term, GlobalNumber):
            return term.define(self)
        if isinstance(term, (Quotient, Remainder)):
            quotient, remainder = self._division(term.operands[0], term.operands[1])
            return quotient if isinstance(term, Quotient) else remainder
        if isinstance(term, Times):
            left, right = self.variable(term.operands[0]), self.variable(term.operands[1])
            low = max(0, term.low) if left == right else term.low
            result = self.helpers.new_variable(interval(low, term.high))
            self.helpers.add(Product(left, right, result))
            return result
        if isinstance(term, Absolute):
            both = [self.variable(term.operands[0]), self.variable(Sum([-1], term.operands, 0))]
            result = self.helpers.new_variable(interval(term.low, term.high))
            self.helpers.add(Extremum(True, both, result))
            return result
        raise TypeError(f"there is no way to flatten {type(term).__name__}")

    def _division(self, dividend: Term, divisor: Term) -> tuple[int, int]:
        """Helpers for the quotient and the remainder: dividend = divisor * quotient + remainder."""
        helpers = self.helpers
        key = (self.variable(dividend), self.variable(divisor))
        if key in self._divisions:
            return self._divisions[key]
        top, bottom = key
        if helpers.domains[bottom].contains(0):
            bottom = self.variable(Sum([1, 1], [divisor, Compare(divisor, "==", Constant(0))], 0))
        whole, left = Quotient(dividend, divisor), Remainder(dividend, divisor)
        quotient = helpers.new_variable(interval(whole.low, whole.high))
        remainder = helpers.new_variable(interval(left.low, left.high))
        if helpers.domains[bottom].size == 1:
            weight, multiple = helpers.domains[bottom].low, quotient
        else:
            weight = 1
            multiple = helpers.new_variable(
                interval(dividend.low - left.high, dividend.high - left.low)
            )
            helpers.add(Product(bottom, quotient, multiple))
        helpers.add(Linear([weight, 1, -1], [multiple, remainder, top], "==", 0))
        self._bound_remainder(remainder, bottom)
        self._divisions[key] = quotient, remainder
        return quotient, remainder

    def _bound_remainder(self, remainder: int, divisor: int) -> None:
        """Require that the remainder has the divisor's sign, and is nearer to 0."""
        helpers = self.helpers
        gap = helpers.affine(remainder)
        helpers.add_variable(gap, divisor, -1)
        for other_sign, own_sign, nearer in (("<", ">=", "<"), (">", "<=", ">")):
            excused = helpers.relation(helpers.affine(divisor), other_sign)
            if excused is not True:
                for must in (
                    helpers.relation(helpers.affine(remainder), own_sign),
                    helpers.relation(gap, nearer),
                ):
                    if must is not True:
                        literals = [helpers.literal_for(excused), helpers.literal_for(must)]
                        helpers.add(clause_of(literals))
