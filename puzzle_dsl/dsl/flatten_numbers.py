"""Numeric terms as sums of variables, with a helper for each part that is not linear."""

from __future__ import annotations

from typing import Final

from puzzle_dsl.dsl.helpers import Affine, Helpers
from puzzle_dsl.dsl.tabulate import Tabulator
from puzzle_dsl.model.constraints import (
    Clause,
    Element,
    Extremum,
    Linear,
    Literal,
    Product,
    Table,
    Visible,
)
from puzzle_dsl.model.domain import interval, union_of
from puzzle_dsl.model.terms import (
    Absolute,
    Compare,
    Constant,
    CountVisible,
    Extreme,
    Pick,
    Quotient,
    Remainder,
    Sum,
    Term,
    Times,
    Variable,
)

_MOST_FUNCTION_INPUTS: Final = 3
_MOST_FUNCTION_RESULTS: Final = 62


class NumberFlattener:
    def __init__(self, helpers: Helpers) -> None:
        self.helpers: Final = helpers
        self.tabulator: Final = Tabulator()
        self._affines: Final[dict[Term, Affine]] = {}
        self._divisions: Final[dict[tuple[int, int], tuple[int, int]]] = {}

    def literal(self, truth: Term) -> Literal:
        raise NotImplementedError

    def affine(self, term: Term) -> Affine:
        """The result may be shared: do not add to it."""
        if isinstance(term, Variable):
            return self.helpers.affine(term.index)
        if isinstance(term, Constant):
            return Affine({}, term.low)
        if term not in self._affines:
            if isinstance(term, Sum):
                self._affines[term] = self.combine(term.weights, term.operands, term.constant)
            elif term.is_truth:
                self._affines[term] = self.helpers.indicator(self.literal(term))
            else:
                self._affines[term] = self.helpers.affine(self.function(term))
        return self._affines[term]

    def combine(self, weights: list[int], terms: list[Term], constant: int) -> Affine:
        total = Affine({}, constant)
        for i, term in enumerate(terms):
            part = self.affine(term)
            self.helpers.budget.spend(1 + len(part.weights))
            total.add(part, weights[i])
        return total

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
        if tabulation.results.size > _MOST_FUNCTION_RESULTS:
            return None
        result = self.helpers.new(tabulation.results)
        self.helpers.define(Table([*[v.index for v in scope], result], tabulation.graph()))
        return result

    def function(self, term: Term) -> int:
        tabulated = self.tabulated(term)
        if tabulated is not None:
            return tabulated
        if isinstance(term, Pick):
            return self._pick(term)
        if isinstance(term, (Quotient, Remainder)):
            quotient, remainder = self._division(term.operands[0], term.operands[1])
            return quotient if isinstance(term, Quotient) else remainder
        helpers = self.helpers
        inputs = [self.variable(operand) for operand in term.operands]
        if isinstance(term, Absolute):
            inputs.append(self.variable(Sum([-1], term.operands, 0)))
        is_square = isinstance(term, Times) and inputs[0] == inputs[1]
        result = helpers.new(interval(max(0, term.low) if is_square else term.low, term.high))
        if isinstance(term, Times):
            helpers.define(Product(inputs[0], inputs[1], result))
        elif isinstance(term, CountVisible):
            helpers.define(Visible(inputs, result))
        else:
            helpers.define(Extremum(not isinstance(term, Extreme) or term.is_max, inputs, result))
        return result

    def _pick(self, pick: Pick) -> int:
        helpers, index, last = self.helpers, pick.operands[0], len(pick.operands) - 2
        if index.low < 0:
            index = Extreme(True, [index, Constant(0)])
        if index.high > last:
            index = Extreme(False, [index, Constant(last)])
        position = self.variable(index)
        options = [self.variable(option) for option in pick.operands[1:]]
        spans = [span for option in set(options) for span in helpers.domains[option].spans]
        helpers.budget.spend(len(spans))
        result = helpers.new(union_of(spans))
        helpers.define(Element(position, options, result))
        return result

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
        quotient = helpers.new(interval(whole.low, whole.high))
        remainder = helpers.new(interval(left.low, left.high))
        if helpers.domains[bottom].size == 1:
            weight, multiple = helpers.domains[bottom].low, quotient
        else:
            weight = 1
            multiple = helpers.new(interval(dividend.low - left.high, dividend.high - left.low))
            helpers.define(Product(bottom, quotient, multiple))
        helpers.define(Linear([weight, 1, -1], [multiple, remainder, top], "==", 0))
        self._bound_remainder(remainder, bottom)
        self._divisions[key] = quotient, remainder
        return quotient, remainder

    def _bound_remainder(self, remainder: int, divisor: int) -> None:
        """The remainder has the divisor's sign, and is nearer to 0."""
        helpers = self.helpers
        gap = Affine({}, 0)
        gap.add(helpers.affine(remainder), 1)
        gap.add(helpers.affine(divisor), -1)
        for other_sign, own_sign, nearer in (("<", ">=", "<"), (">", "<=", ">")):
            excused = helpers.relation(helpers.affine(divisor), other_sign)
            if excused is not True:
                for must in (
                    helpers.relation(helpers.affine(remainder), own_sign),
                    helpers.relation(gap, nearer),
                ):
                    if must is not True:
                        literals = [helpers.literal_for(excused), helpers.literal_for(must)]
                        helpers.define(Clause(literals))
