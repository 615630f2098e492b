"""Chronological backtracking: one variable a level, and one branch for each of its values."""

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.numbers.digits import DigitsNumber
from puzzle_dsl.engine.textbook.consistency import Consistency
from puzzle_dsl.engine.textbook.orders import NO_VARIABLE, Orders


@final
class _Choice:
    def __init__(self, variable: i64, values: list[int]) -> None:
        self.variable: Final = variable
        self.values: Final = values  # still to try, the last first
        self.next: i64 = 1  # and then, for a variable too wide to list, those from here
        self.last: i64 = 0  # to here


@final
class Backtracking:
    def __init__(self, consistency: Consistency, orders: Orders) -> None:
        self.consistency: Final = consistency
        self.orders: Final = orders
        self.path: Final[list[_Choice]] = []
        self.on_node: Callable[[], None] | None = None  # it may raise, to end the search
        self.has_started = False
        self.nodes: i64 = 0
        self.conflicts: i64 = 0
        self.backtracks: i64 = 0

    def next_solution(self) -> list[int] | None:
        """The declared variables' values in the next solution, or None."""
        may_descend = not self.has_started
        self.has_started = True
        while may_descend or self._try_next():
            may_descend = False
            variable = self.orders.next_variable(len(self.path))
            if variable == NO_VARIABLE:
                store = self.consistency.store
                return [int(number.lower(store)) for number in self.consistency.graph.numbers]
            self.path.append(self._choice(variable))
        return None

    def _choice(self, variable: i64) -> _Choice:
        choice = _Choice(variable, self.orders.values(variable))
        number, store = self.consistency.graph.numbers[variable], self.consistency.store
        if isinstance(number, DigitsNumber):
            choice.next, choice.last = number.lower(store), number.upper(store)
        return choice

    def _try_next(self) -> bool:
        """Move to the next assignment that survives. False when the tree is exhausted."""
        consistency, store = self.consistency, self.consistency.store
        recorder = consistency.recorder
        while self.path:
            consistency.engine.network.count_work(1)
            choice = self.path[-1]
            store.backtrack(len(self.path) - 1)
            if recorder is not None:
                recorder.went_back()
            if choice.values:
                value: i64 = choice.values.pop()
            elif choice.next <= choice.last:
                value = choice.next
                choice.next += 1
            else:
                consistency.assignment.unassign(choice.variable)
                self.path.pop()
                self.backtracks += 1
                continue
            since = store.size
            store.open_level()
            survives = consistency.assignment.assign(choice.variable, value)
            if self.on_node is not None:
                self.on_node()
            self.nodes += 1
            if recorder is not None:
                recorder.choice("guess", choice.variable)
            if survives and consistency.maintain(choice.variable, since):
                if recorder is not None:
                    recorder.catch_up()
                return True
            if recorder is not None:
                recorder.note("fail")
            self.conflicts += 1
            self.orders.note_failure(choice.variable)
        return False
