"""A node of a search, as a user's Python sees it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from puzzle_dsl.base.callbacks import Nonsense, in_short
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.numbers.digits import DigitsNumber
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.model.fault import suggestion
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import conjuncts
from puzzle_dsl.model.terms import variables_of


class NamedVariables:
    """A model's declared variables by name, and their neighbours."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.names = model.rules.names
        self.index_of = {name: variable for variable, name in enumerate(self.names)}
        self._neighbours: dict[int, tuple[str, ...]] = {}

    def index(self, name: str) -> int:
        try:
            return self.index_of[name]
        except (KeyError, TypeError):
            advice = suggestion(name, self.names) if isinstance(name, str) else ""
            advice = advice or f"; their names are such as {in_short(self.names[:2])[1:-1]}"
            advice += "; hidden ones cannot be named" if self.model.hidden else ""
            raise Nonsense(f"no variable is called {in_short(name)}{advice}") from None

    def neighbours(self, variable: int) -> tuple[str, ...]:
        if variable not in self._neighbours:
            others = {other for scope in self._scopes[variable] for other in scope} - {variable}
            self._neighbours[variable] = tuple(self.names[other] for other in sorted(others))
        return self._neighbours[variable]

    @cached_property
    def _scopes(self) -> list[list[list[int]]]:
        """By variable, the declared variables of each constraint that it is in."""
        scopes: list[list[list[int]]] = [[] for _ in self.names]
        for requirement in self.model.requirements():
            for truth in conjuncts(requirement.truth):
                scope = [each.index for each in variables_of(truth) if each.index < len(scopes)]
                for variable in scope:
                    scopes[variable].append(scope)
        return scopes


class State:
    """A node of a search, for `var_order`, `value_order` and `on_node`.

    It is a copy, which stays as it is when the search goes on.
    """

    def __init__(
        self,
        variables: NamedVariables,
        numbers: Sequence[Number],
        store: Store,
        unassigned: Sequence[int],
        depth: int,
    ) -> None:
        self._variables, self._numbers, self._store = variables, numbers, store
        self._open = tuple(map(variables.names.__getitem__, unassigned))
        self._depth = depth

    @property
    def open(self) -> tuple[str, ...]:
        """The variables that are not yet assigned, in declared order."""
        return self._open

    @property
    def depth(self) -> int:
        """The number of decisions that lead to this node."""
        return self._depth

    def domain(self, variable: str) -> Sequence[int]:
        """The values that the variable has left, ascending."""
        index = self._variables.index(variable)
        number, store = self._numbers[index], self._store
        if isinstance(number, DigitsNumber):
            highest = min(number.upper(store), self._variables.model.domains[index].high)
            return range(number.lower(store), highest + 1)
        return tuple(number.listed(store))

    def neighbours(self, variable: str) -> tuple[str, ...]:
        """The variables that share a constraint with this one, open or not, in declared order."""
        return self._variables.neighbours(self._variables.index(variable))

    def __repr__(self) -> str:
        return f"<State: depth {self._depth}, {len(self._open)} open>"
