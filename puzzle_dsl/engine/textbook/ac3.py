"""AC-3 (Mackworth, 1977), with the three orders of its queue that Sari compares."""

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import WORD_BITS, bit, count_bits, filled, lowest_index
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.textbook.graph import Arc, ConstraintGraph


@final
class ArcQueue:
    """The arcs to revise, by rank and then in turn. To revise an arc is to filter its target."""

    def __init__(self, graph: ConstraintGraph, store: Store, order: str) -> None:
        self.graph: Final = graph
        self.store: Final = store
        # The rank is the size of the source's domain, less one, and at most this.
        self.last_rank: Final[i64] = {"fifo": 0, "pfa": 1, "mrv": WORD_BITS - 1}[order]
        self.lines: Final[list[list[Arc]]] = [[] for _ in range(int(self.last_rank) + 1)]
        self.served: Final = filled(WORD_BITS, 0)  # by rank: how many of its line have gone
        self.busy: i64 = 0  # a bit for each rank that has arcs waiting
        self.is_given: Final = filled(len(graph.numbers), 0)  # then its arcs are never revised
        self.revisions: i64 = 0

    def add_all(self) -> None:
        for arcs in self.graph.arcs_from:
            for arc in arcs:
                self._add(arc.reverse, self._rank(arc.target))

    def add_from(self, variable: i64, shunned: Arc | None) -> None:
        rank = self._rank(variable)
        for arc in self.graph.arcs_from[variable]:
            if arc is not shunned:
                self._add(arc, rank)

    def _rank(self, source: i64) -> i64:
        return min(count_bits(self.store.domain[self.graph.word_of[source]]) - 1, self.last_rank)

    def _add(self, arc: Arc, rank: i64) -> None:
        if self.is_given[arc.target] == 0 and (arc.rank < 0 or rank < arc.rank):
            arc.rank = rank  # an entry at its old rank is now stale
            self.lines[rank].append(arc)
            self.busy |= bit(rank)

    def _take(self) -> Arc | None:
        while self.busy:
            rank = lowest_index(self.busy)
            line = self.lines[rank]
            arc = line[self.served[rank]]
            self.served[rank] += 1
            if self.served[rank] == len(line):
                line.clear()
                self.served[rank] = 0
                self.busy ^= bit(rank)
            if arc.rank == rank:
                arc.rank = -1
                return arc
        return None

    def clear(self) -> None:
        while self._take() is not None:
            pass

    def revise_all(self) -> bool:
        store, word_of = self.store, self.graph.word_of
        while (arc := self._take()) is not None:
            self.revisions += 1
            size = store.size
            allowed = arc.allowed(store.domain[word_of[arc.source]])
            if not store.restrict(word_of[arc.target], allowed, arc.reason):
                self.clear()
                return False
            if store.size > size:
                self.add_from(arc.target, arc.reverse)
        return True
