"""Supposing each value at the root, once a search is long (Bacchus and Winter, 2003).

A value that fails is removed. And where supposing one value removes another, but not the other way
round, a clause of two literals says so in both directions. Those make more values fail in the next
round, so what is known spreads from the givens, as from the two ends of a plan.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import ALL_BITS, count_bits, filled
from puzzle_dsl.engine.core.network import Network
from puzzle_dsl.engine.core.store import DECISION, Store
from puzzle_dsl.engine.posting.encoding import Encoding

_LARGEST_TABLE: Final = 4_000_000  # values times words
_SAMPLED: Final = 7  # one value in so many is tried first
_FRUITFUL: Final = 100  # if one value in so many fails
_STILL_FRUITFUL: Final = 400
_MOST_CLAUSES_A_VALUE: Final = 8


@final
class Lookaheads:
    """The timing of the rounds. A round costs about one conflict for each open value."""

    def __init__(self) -> None:
        self.next_round: i64 = 0 if is_on("lookahead") else ALL_BITS  # a count of conflicts
        self.has_paid = False  # then there are clauses that hold for this search only

    def is_due(self, store: Store, conflicts: i64) -> bool:
        if conflicts >= self.next_round and not self.has_paid:
            self.next_round = store.count_open_values()
        return conflicts >= self.next_round

    def run(self, network: Network, encoding: Encoding, conflicts: i64) -> bool:
        """Run a round, at a fixpoint of the root. False if there is no solution left."""
        self.next_round = conflicts + (conflicts // 8 if self.has_paid else conflicts)
        if network.store.count_open_values() * network.store.count_open_words() > _LARGEST_TABLE:
            return True
        lookahead = Lookahead(network)
        if lookahead.is_fruitful(self.has_paid):
            self.has_paid, self.next_round = True, conflicts + len(lookahead.words) // 16
            network.clauses.give_more(lambda: lookahead.add_clauses(encoding))
        is_consistent = lookahead.is_consistent and encoding.is_consistent and network.propagate()
        network.store.settle_root()  # its reasons may name clauses that have moved
        return is_consistent


@final
class Lookahead:
    """One round, at a fixpoint of the root. Each value that is open there gets a number."""

    def __init__(self, network: Network) -> None:
        self.network: Final = network
        self.root: Final = network.store.domain[:]
        self.words = vec[i64]()  # by value, like the next
        self.bits = vec[i64]()
        self.first: Final = filled(len(self.root), 0)  # by word: the number of its first value
        self.column: Final = filled(len(self.root), 0)  # by word
        self.open_words = vec[i64]()  # by column
        for word in range(len(self.root)):
            values = self.root[word]
            if values & (values - 1):
                self.first[word], self.column[word] = len(self.words), len(self.open_words)
                self.open_words = append(self.open_words, word)
                while values:
                    self.words = append(self.words, word)
                    self.bits = append(self.bits, values & -values)
                    values &= values - 1
        self.removed = filled(0, 0)  # by value and column: what supposing it takes away
        self.failed: i64 = 0
        self.is_consistent = True

    def is_fruitful(self, was_fruitful: bool) -> bool:
        """Whether enough values fail when supposed. Until a round has paid, a sample goes first."""
        count = len(self.words)
        if not was_fruitful:
            for value in range(0, count, _SAMPLED):
                self._suppose(value)
            if self.failed < max(2, count // (_FRUITFUL * _SAMPLED)):
                return False
        self.removed = filled(count * len(self.open_words), 0)
        for value in range(count):
            self._suppose(value)
        return self.is_consistent and self.failed * _STILL_FRUITFUL > count

    def _suppose(self, value: i64) -> None:
        network, store = self.network, self.network.store
        word, own = self.words[value], self.bits[value]
        if not self.is_consistent or store.domain[word] & own == 0:
            return
        network.count_work(2)
        holds = network.suppose(word, own)
        if holds and len(self.removed) > 0:
            row = value * len(self.open_words)
            for position in range(store.level_start[1], store.size):
                self.removed[row + self.column[store.changed[position]]] |= store.lost_at(position)
        store.backtrack(0)
        if not holds:
            self.failed += 1
            self.is_consistent = store.restrict(word, ~own, DECISION) and network.propagate()

    def add_clauses(self, encoding: Encoding) -> None:
        """Add a clause for each removal that has no converse."""
        domain, width = self.network.store.domain, len(self.open_words)
        left = _MOST_CLAUSES_A_VALUE * len(self.words)
        for value in range(len(self.words)):
            word, own = self.words[value], self.bits[value]
            if domain[word] & own == 0:
                continue
            for column in range(width):
                other = self.open_words[column]
                lost = self.removed[value * width + column] & domain[other]
                if lost and left and other != word and self._lacks_converse(value, other, lost):
                    encoding.add_literal(word, ~own)
                    encoding.add_literal(other, ~lost)
                    encoding.end_clause()
                    left -= 1

    def _lacks_converse(self, value: i64, other: i64, lost: i64) -> bool:
        column, width = self.column[self.words[value]], len(self.open_words)
        while lost:
            number = self.first[other] + count_bits(self.root[other] & ((lost & -lost) - 1))
            if self.removed[number * width + column] & self.bits[value] == 0:
                return True
            lost &= lost - 1
        return False
