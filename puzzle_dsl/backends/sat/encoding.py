"""A model in conjunctive normal form: one assignment for each solution and its hidden values."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import product
from math import prod

from puzzle_dsl.backends.sat.circuit import FALSE, TRUE, BooleanCircuit
from puzzle_dsl.backends.sat.integers import Binary, Direct, Integer
from puzzle_dsl.backends.sat.sums import product_literal, sum_literal
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.model import domain as d
from puzzle_dsl.model.constraints import (
    Clause,
    Constraint,
    Decomposition,
    Linear,
    Product,
    Reified,
    is_equation_of_two,
)
from puzzle_dsl.model.globals.distinct import Distinct
from puzzle_dsl.model.globals.extremum import Extremum
from puzzle_dsl.model.globals.graph_base import LazyConstraint
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.objective import Objective

_MOST_LISTED = 128
_MOST_LISTED_IF_DISTINCT = 4096
_MOST_COMBINATIONS = 4096


class CnfEncoding:
    def __init__(
        self,
        model: Model,
        emit: Callable[[list[int]], object],
        deadline: Deadline,
        is_lazy: bool = False,
    ) -> None:
        """Emit the clauses. With `is_lazy`, an assignment is a solution only if it needs no cut."""
        self._is_lazy = is_lazy
        self._lazy: list[LazyConstraint] = []
        self.circuit = BooleanCircuit(emit)
        self.integers: list[Integer] = []  # by variable; none if the model is plainly impossible
        self._deadline = deadline
        self._domains, constraints = model.narrowed()
        distincts = [each for each in constraints if isinstance(each, Distinct)]
        self._in_distinct = {variable for each in distincts for variable in each.scope}
        self._taken = self._taken_values(distincts)
        if self._add_new_variables():
            self._add_all(constraints)
        else:
            self.integers = []
            emit([FALSE])

    def _taken_values(self, distincts: list[Distinct]) -> dict[int, set[int]]:
        """For each open variable, the values that a given in one of its distincts rules out."""
        domains = self._domains
        taken: dict[int, set[int]] = {}
        for distinct in distincts:
            if distinct.is_plain:
                used = {domains[v].low for v in distinct.scope if domains[v].size == 1}
                for variable in distinct.scope:
                    if used and domains[variable].size > 1:
                        taken.setdefault(variable, set()).update(used)
        return taken

    def _add_new_variables(self) -> bool:
        for variable in range(len(self.integers), len(self._domains)):
            self._deadline.check()
            domain = self._domains[variable]
            most = _MOST_LISTED_IF_DISTINCT if variable in self._in_distinct else _MOST_LISTED
            if domain.size > most:
                self.integers.append(Binary(self.circuit, domain))
                continue
            taken = self._taken.get(variable, ())
            values = [value for value in domain.values() if value not in taken]
            if not values:
                return False
            self.integers.append(Direct(self.circuit, values))
        return True

    def _add_all(self, constraints: list[Constraint]) -> None:
        for constraint in constraints:
            self._deadline.check()
            if self._is_lazy and isinstance(constraint, LazyConstraint):
                self._lazy.append(constraint)
                self._add_parts(constraint.relax)
            elif not self._add_directly(constraint):
                self._add_parts(constraint.decompose)

    def _add_parts(self, fill: Callable[[Decomposition], None]) -> None:
        parts = Decomposition(self._domains)
        fill(parts)
        self._add_new_variables()
        self._add_all(parts.constraints)

    def add_cost(self, objective: Objective) -> Integer:
        if objective.weights == [1]:
            return self.integers[objective.scope[0]]
        cost = len(self._domains)
        self._domains.append(d.interval(*objective.cost_bounds(self._domains)))
        self._add_new_variables()
        self._add_all([Linear([*objective.weights, -1], [*objective.scope, cost], "==", 0)])
        return self.integers[cost]

    def add_cuts(self, values: list[int]) -> bool:
        """Add cuts for each graph constraint that the values break. False if they break none."""
        broken = [constraint for constraint in self._lazy if not constraint.holds(values)]
        for constraint in broken:
            self._add_parts(partial(constraint.cuts, values))
        return len(broken) > 0

    def _add_directly(self, constraint: Constraint) -> bool:
        circuit = self.circuit
        scope = [self.integers[variable] for variable in constraint.scope]
        listed = [integer for integer in scope if isinstance(integer, Direct)]
        is_listed = len(listed) == len(scope)
        match constraint:
            case Clause():
                ways = [self.integers[v].one_of(allowed) for v, allowed in constraint.literals]
                circuit.clause([on for way in ways for on in way])
            case Linear() if is_listed and len(scope) == 2 and _is_small(listed):
                a, b = constraint.weights
                self._pair(listed[0], listed[1], lambda x, y: constraint.accepts(a * x + b * y))
            case Linear():
                circuit.clause([self._holds(constraint)])
            case Reified() if is_listed and is_equation_of_two(constraint.linear):
                self._same(*listed)
            case Reified():
                holds = self._holds(constraint.linear)
                circuit.clause([-holds, *scope[-1].one_of(d.TRUE)])
                circuit.clause([holds, *scope[-1].one_of(d.FALSE)])
            case Product():
                circuit.clause([product_literal(circuit, *scope)])
            case Distinct() if is_listed:
                self._distinct(listed, constraint.offsets)
            case Table() if is_listed and len(scope) == 2 and _is_small(listed):
                self._pair(listed[0], listed[1], lambda x, y: constraint.rows.has([x, y]))
            case Table() if is_listed and _is_small(listed[:-1]):
                self._table(listed, frozenset(constraint.rows.tuples()))
            case Extremum() if is_listed:
                self._extremum(listed[:-1], listed[-1], 1 if constraint.is_max else -1)
            case _:
                return False
        return True

    def _holds(self, linear: Linear) -> int:
        terms = list(zip(linear.weights, [self.integers[v] for v in linear.scope], strict=True))
        return sum_literal(self.circuit, terms, linear.relation, linear.bound)

    def _same(self, first: Direct, second: Direct, flag: Direct) -> None:
        on = flag.literals.get(1, FALSE)
        for value in sorted({*first.values, *second.values}):
            one, other = first.literals.get(value, FALSE), second.literals.get(value, FALSE)
            for literals in ([-on, -one, other], [-on, one, -other], [on, -one, -other]):
                self.circuit.clause(literals)

    def _distinct(self, members: list[Direct], offsets: list[int]) -> None:
        places: dict[int, list[int]] = {}
        for member, offset in zip(members, offsets, strict=True):
            for value, literal in member.literals.items():
                places.setdefault(value + offset, []).append(literal)
        if len(places) < len(members):
            self.circuit.emit([FALSE])
            return
        for literals in places.values():
            self.circuit.at_most_one(literals)
            if len(places) == len(members):
                self.circuit.clause(literals)

    def _pair(self, first: Direct, second: Direct, allows: Callable[[int, int], bool]) -> None:
        """Add the support encoding (Gent, 2002), on which unit propagation is arc consistency."""
        partners: dict[int, list[int]] = {y: [-on] for y, on in second.literals.items()}
        for x, own in first.literals.items():
            allowed = [y for y in second.values if allows(x, y)]
            if len(allowed) < len(second.values):
                self.circuit.clause([-own, *[second.literals[y] for y in allowed]])
            for y in allowed:
                partners[y].append(own)
        for clause in partners.values():
            if len(clause) <= len(first.values):
                self.circuit.clause(clause)

    def _table(self, columns: list[Direct], rows: frozenset[tuple[int, ...]]) -> None:
        """Add clauses by which, whatever the other columns are, each column completes a row."""
        for at, last in enumerate(columns):
            others = columns[:at] + columns[at + 1 :]
            if not _is_small(others):
                continue
            for values in product(*[column.values for column in others]):
                before, after = values[:at], values[at:]
                allowed = [on for v, on in last.literals.items() if (*before, v, *after) in rows]
                if len(allowed) < len(last.values):
                    chosen = [column.literals[v] for column, v in zip(others, values, strict=True)]
                    self.circuit.clause([-on for on in chosen] + allowed)

    def _extremum(self, operands: list[Direct], result: Direct, sign: int) -> None:
        """Add that a maximum passes a value exactly when some operand does; a minimum likewise."""
        for value in sorted({value for integer in [*operands, result] for value in integer.values}):
            passes = -sign * result.at_most(value)
            each = [-sign * operand.at_most(value) for operand in operands]
            self.circuit.clause([-passes, *each])
            for literal in each:
                self.circuit.clause([passes, -literal])

    def read(self, assignment: list[int], count: int) -> list[int]:
        """The first variables' values. A solver leaves out variables that no clause names."""
        true = {TRUE, *(literal for literal in assignment if literal > 0)}
        return [integer.read(true) for integer in self.integers[:count]]

    def forbid(self, values: list[int]) -> None:
        self.circuit.clause(
            [on for v, value in enumerate(values) for on in self.integers[v].other_than(value)]
        )


def _is_small(columns: list[Direct]) -> bool:
    return prod(len(column.values) for column in columns) <= _MOST_COMBINATIONS
