"""A check, for tests, of each step of a search against solutions that are known from elsewhere."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import DECISION


@final
class Auditor:
    def __init__(self, network: Network, solutions: list[list[int]]) -> None:
        """Each solution has a bit for each word. Remove one once the search has found it."""
        self.network: Final = network
        self.solutions: Final = solutions
        self.checked = 0

    def check_clause(self, clause: Reason, what: str) -> None:
        self.checked += 1
        for solution in self.solutions:
            if not any(solution[clause.words[i]] & clause.masks[i] for i in range(clause.size)):
                raise AssertionError(f"{what} rules out a solution")

    def cover(self) -> None:
        """Extend each solution to the store's new words, by propagation from the root."""
        store = self.network.store
        is_consistent = self.network.propagate()
        for solution in self.solutions:
            store.open_level()
            for word, value in enumerate(solution):
                is_consistent = is_consistent and store.restrict(word, value, DECISION)
            if not (is_consistent and self.network.propagate()):
                raise AssertionError("a decomposition rules out a solution")
            solution.extend(store.domain[len(solution) :])
            if any(value & (value - 1) for value in solution):
                raise AssertionError("a decomposition leaves a word open")
            store.backtrack(0)

    def check_propagation(self, is_consistent: bool) -> None:
        """Explain each change at this level, and the failure if there is one."""
        store = self.network.store
        for position in range(store.level_start[store.level], store.size):
            word, reason = store.changed[position], store.reason[position]
            self._check_change(reason, position, word, store.lost_at(position))
        if not is_consistent:
            word = store.failed_word
            self._check_change(store.failed_reason, store.size, word, store.domain[word])

    def _check_change(self, reason: i64, position: i64, word: i64, lost: i64) -> None:
        if reason < 0:
            return
        store, clause = self.network.store, Reason()
        self.network.explain(reason, position, word, lost, clause)
        self.check_clause(clause, "an explanation")
        store.rewind(position, word, lost)
        is_false = not any(
            store.seen(clause.words[i]) & clause.masks[i] for i in range(clause.size)
        )
        store.is_rewound = False
        if not is_false:
            raise AssertionError("an explanation does not force its change")
