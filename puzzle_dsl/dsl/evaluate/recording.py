"""Recording the calls that the puzzle's own text makes, while it is run."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.evaluate.scope import Scope
from puzzle_dsl.dsl.evaluate.values import UNDEFINED, Group, Spot
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.calls import NO_CALL, Call, Home, cells_among
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.geometry import cell_at, is_cell
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.rules import Rules
from puzzle_dsl.model.terms import Variable

_MOST_ITEMS: Final = 2000  # in a call's arguments; copying a large table would slow compiling


@final
class CallLog:
    """Adds calls to the rules, with their arguments as plain data."""

    def __init__(self, rules: Rules) -> None:
        self._rules: Final = rules
        self._others: Final[set[Node]] = set()  # one record of each is enough, however many rounds
        self._room = 0

    def add(
        self, name: str, values: list[object], truth: object, statement: Node, scope: Scope
    ) -> Call | None:
        """Record a part of the statement. It is no call unless its values are plain data."""
        self._room = _MOST_ITEMS
        arguments = self._as_data(values)
        differing = self._as_data(list(truth.operands)) if isinstance(truth, AllDiffer) else None
        if name == NO_CALL or arguments is None:
            if statement in self._others and not differing:
                return None
            self._others.add(statement)
            name, arguments = NO_CALL, []
        call = Call(name, _home_of(name, scope), arguments, statement.place)
        if differing and all(isinstance(each, tuple) for each in differing):
            call.differing = cells_among(differing)
        self._rules.calls.append(call)
        return call

    def _as_data(self, values: list[object]) -> list[object] | None:
        self._room -= len(values)
        found: list[object] = []
        for value in values:
            data = self._one_as_data(value) if self._room >= 0 else None
            if data is None:
                return None
            found.append(data)
        return found

    def _one_as_data(self, value: object) -> object:
        if isinstance(value, Group):
            return self._as_data(value.items)
        if isinstance(value, Variable):
            return self._rules.cell_of.get(value.index)
        if isinstance(value, Spot):
            return cell_at(value.site) if is_cell(value.site) else None
        return value if isinstance(value, (int, str, Domain)) else None


def _home_of(name: str, scope: Scope) -> Home:
    if scope.local(name) is not UNDEFINED:
        return Home.USER
    module = scope.module.known_home_of(name)
    if module is None or module.declared[name].kind not in ("rule", "function"):
        return Home.BUILT_IN
    return Home.LIBRARY if module.is_library else Home.USER
