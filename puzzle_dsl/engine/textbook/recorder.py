"""What a textbook algorithm does, read off the store's trail at the points where it turns."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import BY_CLAUSE, BY_PEER, DECISION
from puzzle_dsl.engine.numbers.small import SmallNumber
from puzzle_dsl.engine.textbook.graph import ConstraintGraph


@final
class Event:
    """One step: a "remove", "guess", "try" (a singleton test), "fail", "back" or "solved"."""

    def __init__(self, kind: str, level: int, cause: list[int]) -> None:
        self.kind: Final = kind
        self.level: Final = level  # of the store, after the event
        self.cause: Final = cause  # the variables of the constraint at work
        self.changes: Final[list[tuple[int, list[int]]]] = []  # a variable, and what it loses


@final
class Recorder:
    def __init__(self, graph: ConstraintGraph, network: Network, room: i64) -> None:
        """Recording stops when `room` changes and events have been noted."""
        self.graph: Final = graph
        self.network: Final = network
        self.store: Final = network.store
        self.events: Final[list[Event]] = []
        self.room = room
        self.read: i64 = 0  # how much of the trail has been noted
        self.last_reason: i64 = DECISION
        self.variable_of: Final = graph.variable_of

    def _add(self, kind: str, cause: list[int]) -> Event:
        self.room -= 1 + len(cause) // 8
        self.events.append(Event(kind, self.store.level, cause))
        return self.events[-1]

    def _cause(self, reason: i64) -> list[int]:
        if reason < DECISION:
            return self.graph.variables_behind(reason)
        if reason == DECISION:
            return []
        if reason & 3 == BY_PEER:
            words = [int(reason >> 2)]
        elif reason & 3 == BY_CLAUSE:
            cited = Reason()
            self.network.clauses.explain(reason >> 2, cited)
            words = [int(cited.words[at]) for at in range(cited.size)]
        else:
            words = self.network.propagators[reason >> 2].words
        return [self.variable_of[each] for each in words if each in self.variable_of]

    def _note_change(self, event: Event, position: i64) -> None:
        variable = self.variable_of[self.store.changed[position]]
        number = self.graph.numbers[variable]
        assert isinstance(number, SmallNumber)
        event.changes.append((variable, number.layout.values_in(self.store.lost_at(position))))
        self.room -= 1

    def catch_up(self) -> None:
        store = self.store
        while self.read < store.size and self.room > 0:
            position, self.read = self.read, self.read + 1
            word, reason = store.changed[position], store.reason[position]
            if word in self.variable_of:
                is_removing = len(self.events) > 0 and self.events[-1].kind == "remove"
                if not is_removing or reason != self.last_reason:
                    self._add("remove", self._cause(reason))
                self.last_reason = reason
                self._note_change(self.events[-1], position)

    def choice(self, kind: str, variable: i64) -> None:
        """Note that the variable has just been given its value, at a new level."""
        if self.room > 0:
            event = self._add(kind, [variable])
            if self.read < self.store.size and self.graph.word_of[variable] >= 0:
                self._note_change(event, self.read)
                self.read += 1

    def note(self, kind: str) -> None:
        self.catch_up()
        if self.room > 0:
            store = self.store
            is_known = kind == "fail" and store.failed_word in self.variable_of
            cause = self._cause(store.failed_reason) if kind == "fail" else []
            emptied = [self.variable_of[store.failed_word]] if is_known else []
            self._add(kind, emptied + [each for each in cause if each not in emptied])

    def went_back(self) -> None:
        """Note that the store has backtracked."""
        self.read = self.store.size
        if self.room > 0 and self.events and self.events[-1].level > self.store.level:
            self._add("back", [])
