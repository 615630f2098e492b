"""A user's orders, hook and budget of nodes, fitted to a search. Each answer is checked here."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from operator import index
from random import Random
from typing import Any

from puzzle_dsl.backends import plugins
from puzzle_dsl.backends.interface import WORDS, Choice, Options
from puzzle_dsl.backends.state import NamedVariables, State
from puzzle_dsl.base.callbacks import in_short, nonsense
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfNodes
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.numbers.digits import DigitsNumber
from puzzle_dsl.engine.textbook.backtracking import Backtracking
from puzzle_dsl.model.model import Model

_Look = Callable[[], State]


def _mrv(state: State) -> str:
    return min(state.open, key=lambda v: len(state.domain(v)))


def _degree(state: State) -> str:
    return max(state.open, key=lambda v: len(state.neighbours(v)))


def _mrv_degree(state: State) -> str:
    return min(state.open, key=lambda v: (len(state.domain(v)), -len(state.neighbours(v))))


def _shuffled(random: Random, state: State, variable: str) -> list[int]:
    return random.sample(state.domain(variable), len(state.domain(variable)))


def _orders_of_engine(seed: int) -> dict[str, Callable[..., Any]]:
    """The named orders, for the default engine. Left alone, it goes by activity."""
    return {
        "input": lambda state: state.open[0],
        "mrv": _mrv,
        "degree": _degree,
        "mrv-degree": _mrv_degree,
        "ascending": State.domain,
        "random": partial(_shuffled, Random(seed)),
    }


class Steering:
    """What a user has asked of one search, which may have several engines."""

    def __init__(self, model: Model, options: Options, deadline: Deadline) -> None:
        self._variables = NamedVariables(model)
        self._deadline = deadline
        built_in = {} if options.is_textbook else _orders_of_engine(options.seed)
        self._var_order = _order("var_order", options.var_order, built_in)
        self._value_order = _order("value_order", options.value_order, built_in)
        self._on_node, self._node_limit = options.on_node, options.node_limit
        self._counts_nodes = self._on_node is not None or self._node_limit is not None
        self._nodes = 0

    def fit_to_tree(self, tree: Backtracking) -> None:
        orders, store = tree.orders, tree.consistency.store
        numbers, is_assigned = tree.consistency.graph.numbers, orders.assignment.is_assigned
        not_given = list(orders.variables)

        def look() -> State:
            unassigned = [variable for variable in not_given if not is_assigned[variable]]
            return State(self._variables, numbers, orders.values_left(), unassigned, store.level)

        def arrange(variable: int, values: list[int]) -> list[int]:
            # Without propagation some values are sure to fail. Each keeps its turn.
            state = look()
            left = self._values(state, variable) if values else []
            is_left, in_order = set(left), iter(left)
            return [next(in_order) if value in is_left else value for value in values]

        if self._var_order is not None:
            orders.choose = lambda: self._variable(look())
        if self._value_order is not None:
            orders.arrange = arrange
        if self._counts_nodes:
            tree.on_node = partial(self._visit, look)

    def fit_to_engine(self, engine: Engine) -> None:
        search, store = engine.search, engine.store
        numbers = engine.numbers[: len(self._variables.names)]
        owner = {word: v for v, number in enumerate(numbers) for word in number.words}

        def look() -> State:
            unassigned = [v for v, number in enumerate(numbers) if number.size(store) > 1]
            depth = store.level - search.base
            return State(self._variables, numbers, store.snapshot(), unassigned, depth)

        def steer(word: int, values: int) -> tuple[int, int]:
            state = look()
            has_choice = self._var_order is not None and len(state.open) > 0
            variable = self._variable(state) if has_choice else owner.get(word)
            if variable is None:  # a helper, of which the user knows nothing
                return word, values
            number = numbers[variable]
            if self._value_order is not None and not isinstance(number, DigitsNumber):
                return number.literals_for(self._values(state, variable)[0])[0]
            if owner.get(word) == variable:
                return word, values
            return search.heuristics.by_variable.decision_on(variable)

        if self._var_order is not None or self._value_order is not None:
            search.steer = steer
        if self._counts_nodes:
            search.on_node = partial(self._visit, look)

    def _visit(self, look: _Look) -> None:
        if self._node_limit is not None and self._nodes >= self._node_limit:
            raise OutOfNodes("the nodes are used up")
        self._nodes += 1
        if self._on_node is not None:
            self._deadline.check()
            self._on_node(look())

    def _variable(self, state: State) -> int:
        assert self._var_order is not None
        self._deadline.check()
        open_names = state.open
        name = self._var_order(state)
        if not (isinstance(name, str) and name in open_names):
            wanted = f"it must give one of state.open, such as {open_names[0]!r}"
            raise nonsense("variable order", self._var_order, name, wanted)
        return self._variables.index_of[name]

    def _values(self, state: State, variable: int) -> list[int]:
        assert self._value_order is not None
        self._deadline.check()
        name = self._variables.names[variable]
        values = state.domain(name)
        returned = self._value_order(state, name) if values else []
        returned = list(returned) if isinstance(returned, Iterable) else returned
        if not _is_arrangement(returned, values):
            wanted = f"it must give each of the values {in_short(list(values))} of {name} once"
            raise nonsense("value order", self._value_order, returned, wanted)
        return list(map(int, returned))


def _order(
    kind: str, order: Choice | None, built_in: dict[str, Callable[..., Any]]
) -> Callable[..., Any] | None:
    """The order's function; None where the search has that order of its own."""
    if not isinstance(order, str):
        return order
    if order in WORDS:
        return built_in.get(order)
    plugin = plugins.find(kind, order)
    return plugin and plugin.function


def _is_arrangement(returned: Any, values: Sequence[int]) -> bool:
    try:
        return sorted(map(index, returned)) == list(values)
    except TypeError:
        return False
