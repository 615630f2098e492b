"""What a propagator needs in order to look only at what is new, and to explain itself later."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import doubled, filled
from puzzle_dsl.engine.core.store import NO_WORD, Store
from puzzle_dsl.engine.propagators.graphs.literal_graph import LiteralGraph


def edge_owners(graph: LiteralGraph) -> list[tuple[int, int]]:
    """The word of each edge, with each of its ends."""
    ends = graph.ends
    return [(int(graph.edges.words[at >> 1]), int(ends[at])) for at in range(len(ends))]


def stretch_starts(keys: list[int], key_count: i64) -> vec[i64]:
    """By key: where its entries start once they are sorted by key. The last is where all end."""
    starts = filled(key_count + 1, 0)
    for key in keys:
        starts[key + 1] += 1
    for at in range(key_count):
        starts[at + 1] += starts[at]
    return starts


@final
class Changes:
    """Which items, such as edges, have a word that has changed since the last call.

    A level is opened only at a fixpoint, so after a backtrack all that is left has been seen.
    """

    def __init__(
        self, item_count: i64, owners: list[tuple[int, int]], is_incremental: bool
    ) -> None:
        """`owners` pairs words with items. Unless `is_incremental`, every item is always new."""
        word_count = 1 + max([word for word, _ in owners], default=0)
        self.start: Final = stretch_starts([word for word, _ in owners], word_count)  # by word
        self.owners: Final = filled(len(owners), 0)
        free = self.start[:]
        for word, item in owners:
            self.owners[free[word]] = item
            free[word] += 1
        self.items: Final = filled(item_count, 0)
        self.listed_at: Final = filled(item_count, 0)  # by item: the latest call that listed it
        self.calls: i64 = 0
        self.is_incremental: Final = is_incremental
        self.selector: i64 = NO_WORD  # when this changes, everything is new
        self.era: i64 = -1
        self.seen_size: i64 = 0

    def gather(self, store: Store, wants_all: bool = False) -> i64:
        """Fill `items` with the changed ones, and return how many there are."""
        first = self.seen_size if self.era == store.era else store.era_start
        self.era, self.seen_size = store.era, store.size
        self.calls += 1
        is_switched_on = self.selector != NO_WORD and store.latest[self.selector] >= first
        if self.calls == 1 or is_switched_on or wants_all or not self.is_incremental:
            for item in range(len(self.items)):
                self.items[item] = item
            return len(self.items)
        count: i64 = 0
        for position in range(first, store.size):
            word = store.changed[position]
            if word + 1 < len(self.start):
                for at in range(self.start[word], self.start[word + 1]):
                    item = self.owners[at]
                    if self.listed_at[item] != self.calls:
                        self.listed_at[item] = self.calls
                        self.items[count] = item
                        count += 1
        return count


@final
class Notes:
    """A few numbers for each of a propagator's changes on the trail, from which to explain it."""

    def __init__(self, width: i64) -> None:
        self.width: Final = width
        self.numbers = filled(0, 0)

    def offset(self, position: i64) -> i64:
        """Where a position's numbers go. A failure has the position of the change not made."""
        while len(self.numbers) <= (position + 1) * self.width:
            self.numbers = doubled(self.numbers)
        return position * self.width

    def note(self, position: i64, number: i64) -> None:
        at = self.offset(position)
        self.numbers[at] = number
