"""Arc consistency on any relation between two words, by masks of supports."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import WORD_BITS, bit, filled, lowest_index
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store


@final
class Relation:
    """For each bit on one side, the bits on the other that go with it."""

    def __init__(self, rows: vec[i64]) -> None:
        """`rows` has two bit indexes for each pair that is allowed."""
        self.forward: Final = filled(WORD_BITS, 0)
        self.backward: Final = filled(WORD_BITS, 0)
        for at in range(0, len(rows), 2):
            self.forward[rows[at]] |= bit(rows[at + 1])
            self.backward[rows[at + 1]] |= bit(rows[at])


@final
class Pair(Propagator):
    def __init__(self, first: i64, second: i64, relation: Relation) -> None:
        super().__init__([first, second])
        self.is_idempotent = first != second
        self.first: Final = first
        self.second: Final = second
        self.forward: Final = relation.forward
        self.backward: Final = relation.backward

    def propagate(self, store: Store) -> bool:
        forward, second = self.forward, store.domain[self.second]
        keep_first: i64 = 0
        keep_second: i64 = 0
        values = store.domain[self.first]
        while values:
            partners = forward[lowest_index(values)] & second
            keep_first |= values & -values & -partners >> 63  # if it has any; with no branch
            keep_second |= partners
            values &= values - 1
        is_consistent = store.restrict(self.first, keep_first, self.reason)
        return is_consistent and store.restrict(self.second, keep_second, self.reason)

    def explain(self, store: Store, out: Reason) -> None:
        if store.supposed_word == self.first:
            _cite_partners(store, self.first, self.forward, self.second, self.backward, out)
        else:
            _cite_partners(store, self.second, self.backward, self.first, self.forward, out)


def _cite_partners(
    store: Store, word: i64, outward: vec[i64], other: i64, inward: vec[i64], out: Reason
) -> None:
    partners = supported_by(outward, store.seen(word))
    out.cite(other, partners)
    out.cite(word, supported_by(inward, store.root[other] & ~partners))


def supported_by(supports: vec[i64], values: i64) -> i64:
    supported: i64 = 0
    while values:
        supported |= supports[lowest_index(values)]
        values &= values - 1
    return supported
