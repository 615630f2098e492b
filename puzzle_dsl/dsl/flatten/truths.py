"""Truths as constraints of the model."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.dsl.flatten.distances import sign_by_sign
from puzzle_dsl.dsl.flatten.helpers import Affine, Helpers, common_divisor
from puzzle_dsl.dsl.flatten.numbers import NumberFlattener
from puzzle_dsl.model.clues import Requirement
from puzzle_dsl.model.constraints import Constraint, Linear, Literal, clause_of
from puzzle_dsl.model.domain import FALSE, TRUE, Domain, domain_of, of_mask
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.globals.area_folds import AreaFold
from puzzle_dsl.model.globals.areas import AreaWeight
from puzzle_dsl.model.globals.base import GlobalTruth
from puzzle_dsl.model.globals.extremum import member_by_member
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.objective import Objective
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.terms import (
    NO_TEST,
    All,
    Compare,
    Constant,
    Not,
    Some,
    Sum,
    Term,
    Variable,
    Within,
    compare,
    parts_of,
    variables_of,
)

_MOST_TABLE_COLUMNS: Final = 4
# Past these, a part of a propositional formula gets a helper.
_MOST_CLAUSES: Final = 8
_HEAVIEST_MULTIPLIED: Final = 40
_MOST_TABULATED_EQUAL: Final = 9  # values
_MOST_TABULATED_OFFSET: Final = 25


@final
class Flattener(NumberFlattener):
    """Turns the truths that must hold into the model's constraints."""

    def __init__(self, helpers: Helpers) -> None:
        super().__init__(helpers)
        self._literals: Final[dict[Term, Literal]] = {}
        self._posted: set[Term] = set()

    def go_on_from(self, other: Flattener) -> None:
        """Take over another flattener's helpers, which are all among this one's variables."""
        self._literals.update(other._literals)
        self._affines.update(other._affines)
        self._functions.update(other._functions)
        self.helpers.known.update(other.helpers.known)
        self.helpers.disjunctions.update(other.helpers.disjunctions)

    def flatten(self, requirement: Requirement) -> list[Constraint]:
        try:
            if self._posted:
                self._posted.clear()
            self._post(requirement.truth, requirement.constraints)
        except Fault as fault:
            raise fault.passing(requirement.place) from None
        return requirement.constraints

    def objective(self, term: Term, is_minimum: bool, place: Place) -> Objective:
        try:
            affine = self.affine(term)
            self.helpers.bounds(affine)  # which refuses a sum that is too large
        except Fault as fault:
            raise fault.passing(place) from None
        weights = dict(zip(affine.scope, affine.weights, strict=True)) or {
            self.helpers.constant(0): 1
        }
        scale = common_divisor(list(weights.values())) * (1 if is_minimum else -1)
        cost = {variable: weight // scale for variable, weight in weights.items()}
        return Objective(term, place, cost, scale, affine.constant)

    def _post(self, truth: Term, out: list[Constraint]) -> None:
        self.helpers.budget.spend(2)
        truth = _restated(truth)
        if truth.is_propositional and not isinstance(truth, All):
            self._post_formula(truth, out)
        elif isinstance(truth, Some) and all(_is_test(part) for part in truth.operands):
            out.append(self.helpers.stack.take_clause(self._push_all(truth.operands)))
        elif isinstance(truth, Compare) and _is_linear(truth):
            self._post_linear(self._linear(truth), out)
        elif isinstance(truth, Within) and _is_sum_in_range(truth):
            total, low, high = truth.operands[0], truth.domain.low, truth.domain.high
            for relation, end in [("==", low)] if low == high else [(">=", low), ("<=", high)]:
                self._post_linear(self._linear(Compare(total, relation, Constant(end))), out)
        elif isinstance(truth, GlobalTruth):
            out.append(truth.constraint(self))
        elif not truth.is_propositional and self._post_as_table(truth, out):
            return
        elif isinstance(truth, All):
            for part in truth.operands:
                if part not in self._posted:
                    self._posted.add(part)
                    self._post(part, out)
        elif (comparisons := sign_by_sign(truth)) is not None and is_on("signs"):
            for comparison in comparisons:
                self._post_linear(self._linear(comparison), out)
        elif isinstance(truth, Compare):
            self._post_linear(self._linear(truth), out)
        else:
            parts = [part for part in parts_of(truth, Some) if not isinstance(part, Some)]
            out.append(self.helpers.stack.take_clause(self._push_all(parts)))

    def _push_all(self, truths: list[Term]) -> i64:
        """Put the truths' literals on the stack, and return where they start."""
        start = self.helpers.stack.size
        for truth in truths:
            self.helpers.stack.push(self.literal(truth))
        return start

    def _post_formula(self, formula: Term, out: list[Constraint]) -> None:
        stack = self.helpers.stack
        start = stack.size
        if self._is_one_clause(formula, True):
            self._push_clause(formula, True)
            out.append(stack.take_clause(start))
        else:
            out.extend([clause_of(literals) for literals in self._clauses(formula, True)])

    def _is_one_clause(self, formula: Term, holds: bool) -> bool:
        """Whether a formula or its opposite is an `or` that needs no multiplying out."""
        if isinstance(formula, Not):
            return self._is_one_clause(formula.operands[0], not holds)
        if isinstance(formula, Compare):
            return isinstance(formula.operands[0], Variable)
        return isinstance(formula, All) != holds and all(
            self._is_one_literal(part) or self._is_one_clause(part, holds)
            for part in formula.operands
        )

    def _push_clause(self, formula: Term, holds: bool) -> None:
        if isinstance(formula, Compare):
            self.helpers.stack.push(self._signed(formula, holds))
            return
        self.helpers.budget.spend(1 + len(formula.operands))
        if isinstance(formula, Not):
            self._push_clause(formula.operands[0], not holds)
            return
        for part in formula.operands:
            if self._is_one_literal(part):
                self.helpers.stack.push(self._signed(part, holds))
            else:
                self._push_clause(part, holds)

    def _is_one_literal(self, part: Term) -> bool:
        """Whether a part of a formula is a test, has a helper already, or is to get one."""
        return _is_small_test(part) or part.weight > _HEAVIEST_MULTIPLIED or part in self._literals

    def _clauses(self, formula: Term, holds: bool) -> list[list[Literal]]:
        """The clauses of a formula or of its opposite, multiplied out while that stays small."""
        self.helpers.budget.spend(1)
        operands = formula.operands
        if isinstance(formula, Not):
            return self._clauses(operands[0], not holds)
        if isinstance(formula, Compare):
            if isinstance(operands[0], Variable):
                return [[self._signed(formula, holds)]]
            are_equal = (formula.relation == "==") == holds
            return [
                [self._signed(operands[0], first), self._signed(operands[1], first != are_equal)]
                for first in (False, True)
            ]
        if isinstance(formula, All) == holds:
            return [clause for part in operands for clause in self._small_clauses(part, holds)]
        clauses: list[list[Literal]] = [[]]
        for part in operands:
            own = self._small_clauses(part, holds)
            if len(own) * len(clauses) > _MOST_CLAUSES:
                own = [[self._signed(part, holds)]]
            if len(own) == 1:
                for clause in clauses:
                    clause.extend(own[0])
            else:
                clauses = [clause + more for clause in clauses for more in own]
        return clauses

    def _small_clauses(self, formula: Term, holds: bool) -> list[list[Literal]]:
        if self._is_one_literal(formula):
            return [[self._signed(formula, holds)]]
        return self._clauses(formula, holds)

    def _signed(self, truth: Term, holds: bool) -> Literal:
        return self.literal(truth) if holds else self.helpers.negation(self.literal(truth))

    def _post_linear(self, linear: Linear | bool, out: list[Constraint]) -> None:
        if isinstance(linear, bool):
            if not linear:
                out.append(clause_of([]))
        elif len(linear.scope) == 1:
            out.append(clause_of([self.helpers.literal_for(linear)]))
        else:
            out.append(linear)

    def _post_as_table(self, truth: Term, out: list[Constraint]) -> bool:
        # The parts of a wide conjunction make smaller tables, or need none.
        scope = self.tabulator.scope_of(truth, 2 if isinstance(truth, All) else _MOST_TABLE_COLUMNS)
        if len(scope) == 1:
            out.append(clause_of([self._filter(truth, scope[0])]))
        elif scope and not _is_plain_clause(truth):
            rows = self.tabulator.tabulate(truth, scope).true_rows()
            out.append(Table([variable.index for variable in scope], rows))
        else:
            return False
        return True

    def _filter(self, truth: Term, variable: Variable) -> Literal:
        passing = self.tabulator.tabulate(truth, [variable]).passing()
        self.helpers.budget.spend((passing.size + len(variable.domain.spans)) >> 2)
        return variable.index, passing

    def _linear(self, comparison: Compare) -> Linear | bool:
        difference = Affine(0)
        self.add_term(difference, comparison.operands[0], 1)
        self.add_term(difference, comparison.operands[1], -1)
        return self.helpers.relation(self.helpers.merged(difference), comparison.relation)

    def literal(self, truth: Term) -> Literal:
        if truth.tested != NO_TEST:
            return int(truth.tested), of_mask(truth.passing)
        if isinstance(truth, Not) and truth.operands[0].tested != NO_TEST:
            return self._signed(truth.operands[0], False)
        literal = self._literals.get(truth)
        if literal is None:
            self.helpers.budget.spend(2)
            literal = self._literals[truth] = self._new_literal(_restated(truth))
        return literal

    def _new_literal(self, truth: Term) -> Literal:
        helpers = self.helpers
        if isinstance(truth, Constant):
            return helpers.literal_for(truth.low == 1)
        if isinstance(truth, Not):
            return helpers.negation(self.literal(truth.operands[0]))
        if truth.is_propositional:
            return self._formula_literal(truth)
        if isinstance(truth, Within) and _is_test(truth):
            return self.parts_literal(truth)
        if isinstance(truth, Compare) and _is_linear(truth):
            linear = self._linear(truth)
            # Bounds say little about whether two variables are equal; a table says all.
            if isinstance(linear, bool) or not self._is_small_pair(linear, truth):
                return helpers.literal_for(linear)
        scope = self.tabulator.scope_of(truth, 2)
        if len(scope) == 1:
            return self._filter(truth, scope[0])
        flag = self.tabulated(truth) if scope else None
        if flag is not None:
            return flag, helpers.domains[flag].intersection(TRUE)
        return self.parts_literal(truth)

    def _is_small_pair(self, linear: Linear, truth: Term) -> bool:
        """Whether an `==` or a `!=` has two variables, and is worth a table."""
        if len(linear.scope) != 2 or linear.relation == "<=" or _is_wide_equation(truth):
            return False
        # For a wide `x == y + 1` the table would be large, and the engine does without one.
        is_offset = linear.relation == "==" and sum(linear.weights) == 0
        smallest = min([self.helpers.domains[each].size for each in linear.scope])
        return not is_offset or smallest <= _MOST_TABULATED_OFFSET

    def _formula_literal(self, formula: Term) -> Literal:
        if not isinstance(formula, Compare):
            return self.parts_literal(formula)
        helpers, first = self.helpers, formula.operands[0]
        if isinstance(first, Variable):
            wanted = formula.operands[1].low
            values = [v for v in first.domain.values() if compare(v, formula.relation, wanted)]
            if len(values) == 1 and 0 <= values[0] <= 1:
                return first.index, TRUE if values[0] else FALSE
            return first.index, domain_of(values)
        broken = [helpers.negation(helpers.any_of(each)) for each in self._clauses(formula, True)]
        return helpers.negation(helpers.any_of(broken))

    def parts_literal(self, truth: Term) -> Literal:
        helpers, operands = self.helpers, truth.operands
        if isinstance(truth, Compare):
            return helpers.literal_for(self._linear(truth))
        if isinstance(truth, Within):
            variable = self.variable(operands[0])
            helpers.budget.spend(len(truth.domain.spans) + len(helpers.domains[variable].spans))
            return variable, helpers.domains[variable].intersection(truth.domain)
        if isinstance(truth, Some):
            return helpers.take_any(self._push_all(operands))
        if isinstance(truth, All):
            return helpers.negation(helpers.take_any(self._push_broken(operands)))
        if isinstance(truth, GlobalTruth):
            return truth.literal(self)
        chosen = self.function(truth)
        return chosen, helpers.domains[chosen].intersection(TRUE)

    def _push_broken(self, parts: list[Term]) -> i64:
        """Put on the stack that each part of an `and` fails, and return where that starts."""
        stack, restated = self.helpers.stack, 0
        start = stack.size
        for part in parts:
            restated += int(_restated(part) is not part)
        if restated < 2:
            for part in parts:
                stack.push(self._signed(part, False))
        else:
            for literal in self._conjuncts([_restated(part) for part in parts]):
                stack.push(self.helpers.negation(literal))
        return start

    def _conjuncts(self, restated: list[Term]) -> list[Literal]:
        """Literals for the parts, with extremes merged: `min == 3 == max` fixes each member."""
        parts = [x for own in restated for x in (own.operands if isinstance(own, All) else [own])]
        allowed: dict[int, Domain] = {}
        for variable, values in [self.literal(part) for part in parts if _is_test(part)]:
            allowed[variable] = allowed.get(variable, values).intersection(values)
        others = [part for part in parts if not (_is_test(part) or self._follows(part, allowed))]
        return [*allowed.items(), *[self.literal(part) for part in others]]

    def _follows(self, truth: Term, allowed: dict[int, Domain]) -> bool:
        """Whether the truth is an `or` with a test that holds for all of the allowed values."""
        options = truth.operands if isinstance(truth, Some) else []
        tests = [self.literal(option) for option in options if _is_test(option)]
        pairs = [(allowed[variable], values) for variable, values in tests if variable in allowed]
        return any(own.intersection(values).size == own.size for own, values in pairs)


def _is_small_test(truth: Term) -> bool:
    return (truth.operands[0] if isinstance(truth, Not) else truth).tested != NO_TEST


def _restated(truth: Term) -> Term:
    plain = member_by_member(truth)
    return plain if plain is truth or is_on("extremes") else truth


def _is_linear(term: Term) -> bool:
    """Whether the operands are plain sums of variables. A huge term counts, as it is no table."""
    return term.weight > 1000 or all(
        isinstance(operand, (Variable, Constant, AreaWeight, AreaFold))
        or (operand.is_propositional and isinstance(term, Sum))
        or (isinstance(operand, Sum) and _is_linear(operand))
        for operand in term.operands
    )


def _is_sum_in_range(truth: Within) -> bool:
    """Whether the truth puts a sum in a range, and the sum is too long for a small table."""
    total = truth.operands[0]
    is_long = len(total.operands) > _MOST_TABLE_COLUMNS
    is_range = len(truth.domain.spans) == 1
    return isinstance(total, Sum) and is_long and is_range and is_on("sum-ranges")


def _is_test(truth: Term) -> bool:
    """Whether the truth plainly asks for some values of one variable."""
    if isinstance(truth, Not):
        return _is_test(truth.operands[0])
    if isinstance(truth, Compare) and not isinstance(truth.operands[1], Constant):
        return False
    return isinstance(truth, (Compare, Within)) and isinstance(truth.operands[0], Variable)


def _is_plain_clause(truth: Term) -> bool:
    """Whether the truth is an `or` of parts of one variable each, as a clause propagates fully."""
    return isinstance(truth, Some) and all(
        _is_test(part) or len(variables_of(part)) <= 1 or _is_wide_equation(part)
        for part in truth.operands
    )


def _is_wide_equation(truth: Term) -> bool:
    """Whether the truth is `==` or `!=` of two wide variables, which has its own propagator."""
    truth = truth.operands[0] if isinstance(truth, Not) else truth
    if not isinstance(truth, Compare) or truth.relation not in ("==", "!="):
        return False
    one, other = truth.operands
    if not isinstance(one, Variable) or not isinstance(other, Variable):
        return False
    return one.domain.size > _MOST_TABULATED_EQUAL and one.domain.spans == other.domain.spans
