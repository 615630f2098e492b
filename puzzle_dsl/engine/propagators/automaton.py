"""A line that an automaton accepts: a pass back and a pass forward (Pesant, 2004).

A set of states is one mask. Moves that read the same values and change the state's number by the
same amount are all made by one shift, and a pattern has few such kinds of move.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, are_distinct, bit, filled
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.numbers.small import NATURAL
from puzzle_dsl.model.dfa import Dfa


@final
class Accepted(Propagator):
    """A line of words in the natural layout, and an automaton with at most 62 states."""

    def __init__(self, line: list[int], dfa: Dfa) -> None:
        super().__init__(line)
        self.is_costly = True
        self.is_idempotent = are_distinct(line)
        self.line: Final = vec[i64](line)
        self.reads = vec[i64]()  # by kind of move: the values
        self.rises = vec[i64]()  # by kind: the new state less the old, or 0 if that is negative
        self.falls = vec[i64]()  # likewise, the old less the new
        self.sources = vec[i64]()  # by kind: the states that have it
        self.finishing: Final = filled(len(line) + 1, 0)  # by position: states that can end well
        for state, accepts in enumerate(dfa.accepting):
            if accepts:
                self.finishing[len(line)] |= bit(state)
        for (values, shift), sources in kinds_of_move(dfa).items():
            self.reads = append(self.reads, values)
            self.rises = append(self.rises, max(shift, 0))
            self.falls = append(self.falls, max(-shift, 0))
            self.sources = append(self.sources, sources)

    def _pass_back(self, store: Store) -> None:
        """Fill `finishing`. No loop here branches on a domain, as the processor could not guess."""
        reads, sources, rises, falls = self.reads, self.sources, self.rises, self.falls
        position = len(self.line) - 1
        while position >= 0:
            values, later = store.seen(self.line[position]), self.finishing[position + 1]
            states: i64 = 0
            for kind in range(len(reads)):
                moved = (later >> rises[kind] & ALL_BITS >> falls[kind]) << falls[kind]
                states |= moved & sources[kind] & -(reads[kind] & values) >> 63
            self.finishing[position] = states
            position -= 1

    def _step(self, reached: i64, values: i64, wanted: i64) -> tuple[i64, i64]:
        """The states that the values lead to, and all values that lead to a wanted one."""
        reads, sources, rises, falls = self.reads, self.sources, self.rises, self.falls
        states, leading = i64(0), i64(0)
        for kind in range(len(reads)):
            moved = (reached & sources[kind]) << rises[kind] >> falls[kind]
            states |= moved & -(reads[kind] & values) >> 63
            leading |= reads[kind] & -(moved & wanted) >> 63
        return states, leading

    def propagate(self, store: Store) -> bool:
        self._pass_back(store)
        reached: i64 = 1
        for position in range(len(self.line)):
            word, finishing = self.line[position], self.finishing[position + 1]
            reached, leading = self._step(reached, store.domain[word], finishing)
            if not store.restrict(word, leading, self.reason):
                return False
            reached &= finishing
        return True

    def explain(self, store: Store, out: Reason) -> None:
        """Cell by cell, give back every removed value that still leads to no good end."""
        self._pass_back(store)
        reached: i64 = 1
        for position in range(len(self.line)):
            word = self.line[position]
            needed = self._step(reached, 0, self.finishing[position + 1])[1] & store.root[word]
            out.cite(word, needed)
            reached = self._step(reached, store.root[word] & ~needed, 0)[0]


def kinds_of_move(dfa: Dfa) -> dict[tuple[int, int], int]:
    """For the values that a move reads and its shift: the states that have such a move."""
    kinds: dict[tuple[int, int], int] = {}
    for state, moves in enumerate(dfa.moves):
        for allowed, following in moves:
            kind = (int(NATURAL.mask_of(allowed)), following - state)
            kinds[kind] = kinds.get(kind, 0) | 1 << state
    return kinds
