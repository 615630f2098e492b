"""Constraints restated in simpler ones, for the back ends that lack them.

Everything ends in Clause, Linear, Reified and Product. Each new variable is a function of the
old ones, so the number of solutions stays the same.
"""

from __future__ import annotations

from typing import Final

from puzzle_dsl.model.constraints import (
    Automaton,
    Clause,
    Constraint,
    Distinct,
    Element,
    Extremum,
    Linear,
    Literal,
    Reified,
    Table,
    Visible,
)
from puzzle_dsl.model.domain import (
    BOOLEAN,
    FALSE,
    TRUE,
    Domain,
    domain_of,
    interval,
    only,
    union_of,
)

# Up to these sizes an element is stated value by value, which prunes more than bounds do.
_ELEMENT_VALUES: Final = 128
_ELEMENT_CLAUSES: Final = 20_000


def decompose(constraint: Constraint, domains: list[Domain]) -> list[Constraint]:
    """Constraints that together mean the same. New variables are appended to `domains`."""
    parts = _Parts(domains)
    if isinstance(constraint, Distinct):
        parts.distinct(constraint)
    elif isinstance(constraint, Table):
        parts.table(constraint)
    elif isinstance(constraint, Element):
        parts.element(constraint)
    elif isinstance(constraint, Extremum):
        parts.extremum(constraint)
    elif isinstance(constraint, Visible):
        parts.visible(constraint)
    elif isinstance(constraint, Automaton):
        parts.automaton(constraint)
    else:
        raise TypeError(f"every back end must take {type(constraint).__name__}")
    return parts.constraints


class _Parts:
    def __init__(self, domains: list[Domain]) -> None:
        self.domains = domains
        self.constraints: list[Constraint] = []

    def new_variable(self, domain: Domain) -> int:
        self.domains.append(domain)
        return len(self.domains) - 1

    def flag(self, linear: Linear) -> int:
        flag = self.new_variable(BOOLEAN)
        self.constraints.append(Reified(flag, linear))
        return flag

    def clause(self, literals: list[Literal]) -> None:
        self.constraints.append(Clause(literals))

    def differs(self, variable: int, value: int) -> Literal:
        return variable, self.domains[variable].without(only(value))

    def distinct(self, distinct: Distinct) -> None:
        scope, offsets = distinct.scope, distinct.offsets
        for j in range(len(scope)):
            for i in range(j):
                gap = offsets[j] - offsets[i]
                self.constraints.append(Linear([1, -1], [scope[i], scope[j]], "!=", gap))

    def table(self, table: Table) -> None:
        """A flag for each row, and each value needs one of its rows."""
        supports: list[dict[int, list[Literal]]] = [{} for _ in table.scope]
        for row in sorted(table.rows):
            chosen = self.new_variable(BOOLEAN)
            for column, variable in enumerate(table.scope):
                self.clause([(chosen, FALSE), (variable, only(row[column]))])
                supports[column].setdefault(row[column], []).append((chosen, TRUE))
        for column, variable in enumerate(table.scope):
            self.clause([(variable, domain_of(supports[column]))])
            for value, rows in supports[column].items():
                self.clause([self.differs(variable, value), *rows])

    def element(self, element: Element) -> None:
        index, result = element.index, element.result
        self.clause([(index, interval(0, len(element.options) - 1))])
        size = self.domains[result].size
        by_value = size <= _ELEMENT_VALUES and size * len(element.options) <= _ELEMENT_CLAUSES
        for position, option in enumerate(element.options):
            elsewhere = self.differs(index, position)
            if self.domains[option].size == 1:
                self.clause([elsewhere, (result, self.domains[option])])
            elif by_value:
                self.clause([elsewhere, (option, self.domains[result])])
                for value in self.domains[result].values():
                    self.clause([elsewhere, self.differs(option, value), (result, only(value))])
                    self.clause([elsewhere, self.differs(result, value), (option, only(value))])
            else:
                same = self.flag(Linear([1, -1], [option, result], "==", 0))
                self.clause([elsewhere, (same, TRUE)])

    def extremum(self, extremum: Extremum) -> None:
        sign = 1 if extremum.is_max else -1
        reached: list[Literal] = []
        for operand in extremum.operands:
            pair = [operand, extremum.result]
            self.constraints.append(Linear([sign, -sign], pair, "<=", 0))
            reached.append((self.flag(Linear([-sign, sign], pair, "<=", 0)), TRUE))
        self.clause(reached)

    def visible(self, visible: Visible) -> None:
        """A running maximum, and a flag for each height that passes it."""
        tallest = self.new_variable(only(0))
        seen: list[int] = []
        for position, cell in enumerate(visible.line):
            seen.append(self.flag(Linear([1, -1], [tallest, cell], "<=", -1)))
            if position + 1 < len(visible.line):
                before, own = self.domains[tallest], self.domains[cell]
                taller = interval(max(before.low, own.low), max(before.high, own.high))
                following = self.new_variable(taller)
                self.constraints.append(Extremum(True, [tallest, cell], following))
                tallest = following
        self.constraints.append(Linear([1] * len(seen) + [-1], [*seen, visible.result], "==", 0))

    def automaton(self, automaton: Automaton) -> None:
        """A variable for the state after each position, tied to its neighbours both ways."""
        layers = automaton.machine.layers([self.domains[cell] for cell in automaton.scope])
        if not layers[0]:
            self.clause([])
            return
        before = self.new_variable(only(0))
        for position, cell in enumerate(automaton.scope):
            after = self.new_variable(domain_of([move[2] for move in layers[position]]))
            for state, values, following in layers[position]:
                elsewhere = (cell, self.domains[cell].without(values))
                self.clause([self.differs(before, state), elsewhere, (after, only(following))])
            self._supports(before, cell, after, layers[position])
            self._supports(after, cell, before, [(b, v, a) for a, v, b in layers[position]])
            before = after

    def _supports(
        self, own: int, cell: int, other: int, moves: list[tuple[int, Domain, int]]
    ) -> None:
        moves_of: dict[int, list[tuple[Domain, int]]] = {}
        for state, values, partner in moves:
            moves_of.setdefault(state, []).append((values, partner))
        for state, ways in moves_of.items():
            absent = self.differs(own, state)
            self.clause([absent, (cell, union_of([s for way in ways for s in way[0].spans]))])
            self.clause([absent, (other, domain_of([way[1] for way in ways]))])


def reduce_to(
    kinds: tuple[type[Constraint], ...], constraints: list[Constraint], domains: list[Domain]
) -> list[Constraint]:
    """The constraints, with each that is of none of the kinds decomposed until its parts are."""
    reduced: list[Constraint] = []
    for constraint in constraints:
        if type(constraint) in kinds:
            reduced.append(constraint)
        else:
            reduced += reduce_to(kinds, decompose(constraint, domains), domains)
    return reduced
