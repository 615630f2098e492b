"""A constraint that a user has written in Python. No `.puz` text can ask for one."""

from __future__ import annotations

from math import prod
from typing import Final, final

from puzzle_dsl.base.callbacks import function_place
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.clues import Requirement, Statement
from puzzle_dsl.model.constraints import Decomposition, Literal
from puzzle_dsl.model.domain import Domain, domain_of, interval
from puzzle_dsl.model.globals.base import GlobalTruth
from puzzle_dsl.model.globals.graph_base import LazyConstraint
from puzzle_dsl.model.globals.table import Table
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.place import Place, Source
from puzzle_dsl.model.predicate import MOST_LISTED, MOST_ROWS, Predicate, Values
from puzzle_dsl.model.row_list import RowList, row_list
from puzzle_dsl.model.rules import Rules
from puzzle_dsl.model.terms import Bounds, Variable


@final
class Satisfies(GlobalTruth):
    def __init__(self, variables: list[Variable], predicate: Predicate) -> None:
        super().__init__(list(variables))
        self.variables: Final = variables
        self.predicate: Final = predicate

    def apply(self, inputs: list[int]) -> int:
        return int(self.predicate.holds(inputs))

    def bounds(self, inputs: list[Bounds]) -> Bounds:
        left = [v.domain.intersection(interval(*inputs[at])) for at, v in enumerate(self.variables)]
        if not self.predicate.has_propagator or any(each.size > MOST_LISTED for each in left):
            return 0, 1
        return 0, int(self.predicate.narrowed([each.values() for each in left]) is not None)

    def detail(self) -> object:
        return self.predicate

    def why_not(self, supposed: Supposition) -> str:
        return f"{self.predicate.name} would not hold"


@final
class PythonStatement(Statement):
    """A predicate as one of the puzzle's statements. Its place is that of its function."""

    def __init__(self, predicate: Predicate, scope: list[int], rules: Rules) -> None:
        names = [rules.names[variable] for variable in scope]
        variables = [Variable(variable, rules.domains[variable]) for variable in scope]
        file, line = function_place(predicate.meaning)
        text = f"{predicate.name}({', '.join(names)})"
        super().__init__(Place(Source(file, text, line), 1, 1), [])
        self.predicate: Final = predicate
        self.names: Final = names
        requirement = Requirement(Satisfies(variables, predicate), self.place, "", 0)
        self.constraint: Final = Satisfied(scope, predicate)
        requirement.constraints = [self.constraint]
        self.requirements = [requirement]


def python_statements(rules: Rules) -> list[PythonStatement]:
    return [each for each in rules.statements if isinstance(each, PythonStatement)]


def forget_python(rules: Rules) -> None:
    """Drop all that was made from a user's functions, which may read what has since changed."""
    for statement in python_statements(rules):
        statement.constraint.tables.clear()
        rules.prepared.clear()


def refuse_python(rules: Rules, holder: str) -> None:
    """Raise an error if the rules have a constraint in Python, which this cannot hold."""
    for statement in python_statements(rules):
        name = statement.predicate.name
        raise PuzzleError(f"{holder} cannot hold the Python constraint '{name}'")


@final
class Satisfied(LazyConstraint):
    """The predicate holds of the variables, none of which stands twice.

    A small one is a table made from its meaning alone. So another solver can show up a propagator.
    """

    def __init__(self, scope: list[int], predicate: Predicate) -> None:
        super().__init__(scope)
        self.predicate: Final = predicate
        self.tables: Final[dict[object, RowList]] = {}  # by the domains

    def holds(self, values: list[int]) -> bool:
        return self.predicate.holds([values[variable] for variable in self.scope])

    def fits_a_table(self, domains: list[Domain]) -> bool:
        return prod([domains[variable].size for variable in self.scope]) <= MOST_ROWS

    def decompose(self, parts: Decomposition) -> None:
        if not self.fits_a_table(parts.domains):
            raise PuzzleError(
                f"this format needs a table for the Python constraint '{self.predicate.name}', "
                f"but its variables have more than {MOST_ROWS:,} assignments"
            )
        own = [parts.domains[variable] for variable in self.scope]
        key = tuple([domain.spans for domain in own])
        if key not in self.tables:
            rows = self.predicate.rows([domain.values() for domain in own])
            self.tables[key] = row_list(len(own), rows)
        parts.add(Table(self.scope, self.tables[key]))

    def relax(self, parts: Decomposition) -> None:
        """Add the table; or else what the propagator makes of each single value."""
        own = [parts.domains[variable] for variable in self.scope]
        if self.fits_a_table(parts.domains):
            self.decompose(parts)
        elif self.predicate.has_propagator and all(each.size <= MOST_LISTED for each in own):
            whole = [domain.values() for domain in own]
            for at, values in enumerate(whole):
                for value in values:
                    left = self.predicate.narrowed([*whole[:at], [value], *whole[at + 1 :]])
                    self._implies(parts.differs(self.scope[at], value), at, left, parts)

    def _implies(self, unless: Literal, at: int, left: Values | None, parts: Decomposition) -> None:
        if left is None:
            parts.clause([unless])
            return
        for other, variable in enumerate(self.scope):
            if other != at and len(left[other]) < parts.domains[variable].size:
                parts.either(unless, (variable, domain_of(left[other])))

    def cuts(self, values: list[int], parts: Decomposition) -> None:
        """Add a reason for the failure, for each variable that could be the first to be spared."""
        own = [parts.domains[variable] for variable in self.scope]
        failing, count = [[values[variable]] for variable in self.scope], len(own)
        widest = [d.values() if d.size <= MOST_LISTED else failing[i] for i, d in enumerate(own)]
        reasons: list[Values] = []
        for first in range(count):
            order = [(first + step) % count for step in range(count)]
            reason = self.predicate.widened(failing, widest, order)
            if reason not in reasons:
                reasons.append(reason)
                others = [own[at].without(domain_of(reason[at])) for at in range(count)]
                parts.clause(
                    [(v, others[at]) for at, v in enumerate(self.scope) if others[at].size]
                )
