"""Small expressions as tables, so that a user's rule propagates as strongly as a built-in one."""

from __future__ import annotations

import math
from typing import Final, final

from puzzle_dsl.model.domain import Domain, domain_of
from puzzle_dsl.model.globals.base import GlobalNumber
from puzzle_dsl.model.globals.element import Pick
from puzzle_dsl.model.globals.extremum import Extreme
from puzzle_dsl.model.globals.graph_base import GraphTruth
from puzzle_dsl.model.terms import Term, Variable, evaluate_everywhere

_HEAVIEST_TERM: Final = 200
_WIDEST_DOMAIN: Final = 62
_MOST_ASSIGNMENTS: Final = 4096
# When a puzzle has used up this many evaluations, its other expressions stay as arithmetic.
_WORK: Final = 20_000_000
_REMEMBERED_ROWS: Final = 500_000


@final
class Tabulation:
    """A term's value under every assignment of its variables."""

    def __init__(self, assignments: list[tuple[int, ...]], values: list[int]) -> None:
        self.assignments: Final = assignments
        self.values: Final = values
        self.results: Final[Domain] = domain_of(values)
        self._rows: Final[dict[int, frozenset[tuple[int, ...]]]] = {}
        self._graph: frozenset[tuple[int, ...]] | None = None

    def rows_giving(self, value: int) -> frozenset[tuple[int, ...]]:
        if value not in self._rows:
            rows = [row for i, row in enumerate(self.assignments) if self.values[i] == value]
            self._rows[value] = frozenset(rows)
        return self._rows[value]

    def graph(self) -> frozenset[tuple[int, ...]]:
        """Each assignment with the term's value after it."""
        if self._graph is None:
            rows = [(*row, self.values[i]) for i, row in enumerate(self.assignments)]
            self._graph = frozenset(rows)
        return self._graph


@final
class _Memory:
    """The tabulations of this process, by the form of their terms."""

    def __init__(self) -> None:
        self.known: Final[dict[object, Tabulation]] = {}
        self.rows = 0

    def keep(self, form: object, tabulation: Tabulation) -> None:
        self.rows += len(tabulation.values)
        if self.rows > _REMEMBERED_ROWS:
            self.known.clear()
            self.rows = len(tabulation.values)
        self.known[form] = tabulation


_memory: Final = _Memory()


def forget_tables() -> None:
    _memory.known.clear()


@final
class Tabulator:
    """Makes the tables of one puzzle, within a budget of work."""

    def __init__(self) -> None:
        self._work = 0
        self._paid_for: Final[set[object]] = set()

    def scope_of(self, term: Term, most_variables: int) -> list[Variable]:
        """The term's variables if it is small enough for a table, or else none."""
        scope: list[Variable] = []
        if term.weight > _HEAVIEST_TERM or self._work > _WORK:
            return []
        if (
            not _gather(term, scope, most_variables)
            or _count_assignments(scope) > _MOST_ASSIGNMENTS
        ):
            return []
        is_narrow = all(variable.domain.size <= _WIDEST_DOMAIN for variable in scope)
        return scope if is_narrow or (len(scope) == 1 and term.is_truth) else []

    def tabulate(self, term: Term, scope: list[Variable]) -> Tabulation:
        form = _form(term, scope)
        if form not in self._paid_for:  # remembered or not, so that a file always compiles alike
            self._paid_for.add(form)
            self._work += _count_assignments(scope) * (term.weight + 40)
        tabulation = _memory.known.get(form)
        if tabulation is None:
            rows, values = evaluate_everywhere(term, scope)
            tabulation = Tabulation(rows, values)
            _memory.keep(form, tabulation)
        return tabulation


def _count_assignments(scope: list[Variable]) -> int:
    return math.prod([variable.domain.size for variable in scope])


def _gather(term: Term, scope: list[Variable], most: int) -> bool:
    """Add a term's variables. False if they are too many, or a part has a better propagator."""
    if isinstance(term, Variable):
        if term not in scope:
            scope.append(term)
        return len(scope) <= most
    if isinstance(term, (GraphTruth, GlobalNumber)) and not isinstance(term, (Pick, Extreme)):
        return False
    return all(_gather(operand, scope, most) for operand in term.operands)


def _form(term: Term, scope: list[Variable]) -> object:
    """A key that is equal for terms that differ only in which variables they name."""
    if isinstance(term, Variable):
        return (scope.index(term), term.domain.spans)
    return (type(term), term.detail(), tuple([_form(operand, scope) for operand in term.operands]))
