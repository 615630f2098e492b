"""Small expressions as tables, so that a user's rule propagates as strongly as a built-in one."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.model.domain import Domain, domain_of
from puzzle_dsl.model.everywhere import Assignments
from puzzle_dsl.model.globals.base import GlobalNumber
from puzzle_dsl.model.globals.element import Pick
from puzzle_dsl.model.globals.extremum import Extreme
from puzzle_dsl.model.globals.graph_base import GraphTruth
from puzzle_dsl.model.row_list import HASH_BITS, RowList, mixed
from puzzle_dsl.model.terms import (
    NO_TEST,
    Compare,
    Connective,
    Constant,
    Sum,
    Term,
    Variable,
)

_HEAVIEST_TERM: Final = 200
_WIDEST_DOMAIN: Final = 62
_MOST_ASSIGNMENTS: Final = 4096
# When a puzzle has used up this many evaluations, its other expressions stay as arithmetic.
_WORK: Final = 20_000_000
_REMEMBERED_ROWS: Final = 500_000
_NO_SCOPE: Final[list[Variable]] = []


@final
class Tabulation:
    """A term's value under every assignment of its variables."""

    def __init__(self, term: Term, scope: list[Variable]) -> None:
        self.term: Final = term
        self.scope: Final = scope
        self._assignments: Final = Assignments(scope)
        self.count: Final = self._assignments.count
        self._values: Final = self._assignments.values_of(term)
        self._results: Domain | None = None
        self._passing: Domain | None = None
        self._true_rows: RowList | None = None
        self._graph: RowList | None = None

    def results(self) -> Domain:
        if self._results is None:
            self._results = domain_of([int(value) for value in self._values])
        return self._results

    def passing(self) -> Domain:
        """The values of its one variable for which the term is 1."""
        if self._passing is None:
            self._passing = domain_of([int(value) for value in self.true_rows().values])
        return self._passing

    def true_rows(self) -> RowList:
        if self._true_rows is None:
            self._true_rows = self._assignments.rows_where(self._values)
        return self._true_rows

    def graph(self) -> RowList:
        """Each assignment with the term's value after it."""
        if self._graph is None:
            self._graph = self._assignments.rows_with(self._values)
        return self._graph


@final
class _Memory:
    """The tabulations of this process, by a hash of the form of their terms."""

    def __init__(self) -> None:
        self.known: Final[dict[int, list[Tabulation]]] = {}
        self.rows: i64 = 0

    def keep(self, key: int, tabulation: Tabulation) -> None:
        self.rows += tabulation.count
        if self.rows > _REMEMBERED_ROWS:
            self.known.clear()
            self.rows = tabulation.count
        self.known.setdefault(key, []).append(tabulation)


_memory: Final = _Memory()


def forget_tables() -> None:
    _memory.known.clear()


@final
class Tabulator:
    """Makes the tables of one puzzle, within a budget of work."""

    def __init__(self) -> None:
        self._work = 0
        self._paid_for: Final[dict[int, list[Tabulation]]] = {}  # as in `_Memory`

    def scope_of(self, term: Term, most_variables: int) -> list[Variable]:
        """The term's variables if it is small enough for a table, or else none."""
        if term.weight > _HEAVIEST_TERM or self._work > _WORK:
            return _NO_SCOPE
        scope: list[Variable] = []
        if not _gather(term, scope, most_variables):
            return _NO_SCOPE
        is_narrow = all(variable.domain.size <= _WIDEST_DOMAIN for variable in scope)
        is_small = is_narrow or (len(scope) == 1 and term.is_truth)
        return scope if is_small and _count_assignments(scope) <= _MOST_ASSIGNMENTS else _NO_SCOPE

    def tabulate(self, term: Term, scope: list[Variable]) -> Tabulation:
        """The term's table. It is made once for all terms that differ only in their variables."""
        key = int(_hash_of(term, scope))
        tabulation = _find(term, scope, self._paid_for.get(key))
        if tabulation is None:
            # Remembered or not, it is paid for, so that a file always compiles alike.
            self._work += _count_assignments(scope) * (int(term.weight) + 40)
            tabulation = _find(term, scope, _memory.known.get(key))
            if tabulation is None:
                tabulation = Tabulation(term, scope)
                _memory.keep(key, tabulation)
            self._paid_for.setdefault(key, []).append(tabulation)
        return tabulation


def _count_assignments(scope: list[Variable]) -> int:
    count = 1
    for variable in scope:
        count *= variable.domain.size
    return count


def _column_of(variable: Variable, scope: list[Variable]) -> i64:
    """The variable's index in the scope, or -1."""
    for at, each in enumerate(scope):
        if each is variable:
            return at
    return -1


def _gather(term: Term, scope: list[Variable], most: int) -> bool:
    """Add a term's variables. False if they are too many, or a part has a better propagator."""
    if isinstance(term, Variable):
        if _column_of(term, scope) < 0:
            scope.append(term)
        return len(scope) <= most
    is_plain = term.tested != NO_TEST or isinstance(term, (Constant, Pick, Extreme))
    if not is_plain and isinstance(term, (GraphTruth, GlobalNumber)):
        return False
    return all(_gather(operand, scope, most) for operand in term.operands)


def _find(term: Term, scope: list[Variable], known: list[Tabulation] | None) -> Tabulation | None:
    if known is not None:
        for each in known:
            if _are_alike(term, scope, each.term, each.scope):
                return each
    return None


def _hash_of(term: Term, scope: list[Variable]) -> i64:
    """A number that is the same for terms that are alike."""
    key = i64((term.low + 31 * term.high) & HASH_BITS) + (term.passing & HASH_BITS)
    if isinstance(term, Variable):
        key += _column_of(term, scope)
    elif not isinstance(term, (Constant, Compare, Sum, Connective)):
        key += hash(term.detail()) & HASH_BITS
    for operand in term.operands:
        key = mixed(key, _hash_of(operand, scope))
    return key


def _are_alike(term: Term, scope: list[Variable], other: Term, its_scope: list[Variable]) -> bool:
    """Whether two terms differ only in which variables they name."""
    if type(term) is not type(other) or len(term.operands) != len(other.operands):
        return False
    if isinstance(term, Variable) and isinstance(other, Variable):
        is_same_column = _column_of(term, scope) == _column_of(other, its_scope)
        return is_same_column and term.domain.equals(other.domain)
    if isinstance(term, Sum) and isinstance(other, Sum):
        is_same = term.constant == other.constant and term.weights == other.weights
    elif isinstance(term, Constant):
        return term.low == other.low
    else:
        detail, other_detail = term.detail(), other.detail()
        is_same = detail is other_detail or detail == other_detail
    return is_same and all(
        _are_alike(operand, scope, other.operands[at], its_scope)
        for at, operand in enumerate(term.operands)
    )
