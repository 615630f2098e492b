"""A line that an automaton of over 62 states accepts. As in `automaton`, but sets are `int`s."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.propagators.automaton import kinds_of_move
from puzzle_dsl.model.dfa import Dfa


@final
class LongAccepted(Propagator):
    def __init__(self, line: list[int], dfa: Dfa) -> None:
        super().__init__(line)
        self.is_costly = True
        self.is_idempotent = len(set(line)) == len(line)
        self.kinds: Final = [(*kind, sources) for kind, sources in kinds_of_move(dfa).items()]
        self.finishing: Final = [0] * len(line)
        self.finishing.append(sum([1 << at for at, accepts in enumerate(dfa.accepting) if accepts]))

    def _pass_back(self, store: Store) -> None:
        for position in range(len(self.words) - 1, -1, -1):
            values, later = int(store.seen(self.words[position])), self.finishing[position + 1]
            states = 0
            for reads, shift, sources in self.kinds:
                if reads & values:
                    states |= _shifted(later, -shift) & sources
            self.finishing[position] = states

    def _moves(self, reached: int) -> list[tuple[int, int]]:
        """For each kind of move: the values that it reads, and the states that it leads to."""
        return [(reads, _shifted(reached & sources, shift)) for reads, shift, sources in self.kinds]

    def propagate(self, store: Store) -> bool:
        self._pass_back(store)
        reached = 1
        for position, word in enumerate(self.words):
            left, values, following = int(store.domain[word]), 0, 0
            for reads, shift, sources in self.kinds:
                if reads & left and (
                    moved := _shifted(reached & sources, shift) & self.finishing[position + 1]
                ):
                    values, following = values | reads, following | moved
            if not store.restrict(word, values, self.reason):
                return False
            reached = following
        return True

    def explain(self, store: Store, out: Reason) -> None:
        self._pass_back(store)
        reached = 1
        for position, word in enumerate(self.words):
            moves, root, needed = self._moves(reached), int(store.root[word]), 0
            for reads, moved in moves:
                needed |= reads & root if moved & self.finishing[position + 1] else 0
            out.cite(word, needed)
            reached = 0
            for reads, moved in moves:
                reached |= moved if reads & root & ~needed else 0


def _shifted(states: int, amount: int) -> int:
    if amount == 0:  # a shift would copy the whole number
        return states
    return states << amount if amount > 0 else states >> -amount
