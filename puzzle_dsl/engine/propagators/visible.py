"""How many of a line are above all before them: a pass forward and a pass back.

A state is a position and how many have been seen before it. Its value is a mask of what the
tallest so far can be, bit 0 for nothing yet. All words have the natural layout.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, bit, bits_below, fill, filled, highest_index
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store


@final
class VisibleCount(Propagator):
    def __init__(self, line: list[int], count: i64, distinct_heights: i64) -> None:
        """Take in `distinct_heights` all heights, if no two in the line are equal; else 0."""
        super().__init__([*line, count])
        self.line: Final = vec[i64](line)
        self.count: Final = count
        self.stride: Final[i64] = len(line) + 2
        self.no_ties: Final[i64] = 1 if distinct_heights else 0
        # By position: what the tallest before it can be. i different heights reach the i-th lowest.
        self.possible: Final = filled(len(line) + 1, ALL_BITS)
        if heights := distinct_heights:
            for position in range(len(line)):
                self.possible[position + 1] = heights
                heights &= heights - 1
        self.finishing: Final = filled((len(line) + 1) * self.stride, 0)  # states that can end well
        self.reached: Final = filled(self.stride, 0)  # by count, at the position in hand

    def _hiding(self, heights: i64) -> i64:
        """The tallest so far behind which one of the heights stays unseen."""
        return -((heights & -heights) << self.no_ties) & ALL_BITS

    def _pass_back(self, store: Store) -> i64:
        """Fill `finishing`, and return the largest count allowed."""
        length, stride, finishing = len(self.line), self.stride, self.finishing
        counts = store.seen(self.count)
        most = min(highest_index(counts), length)
        for seen in range(most + 1):
            finishing[length * stride + seen] = self.possible[length] * (counts >> seen & 1)
        position = length - 1
        while position >= 0:
            heights = store.seen(self.line[position])
            hiding = self._hiding(heights)
            here, following = position * stride, (position + 1) * stride
            finishing[following + most + 1] = 0
            for seen in range(min(most, position) + 1):
                overtaken = bits_below(highest_index(finishing[following + seen + 1] & heights))
                states = finishing[following + seen] & hiding | overtaken
                finishing[here + seen] = states & self.possible[position]
            position -= 1
        return most

    def _leading_on(self, position: i64, most: i64) -> i64:
        """The heights that lead from a reached state to a finishing one."""
        following = (position + 1) * self.stride
        heights: i64 = 0
        hiders: i64 = 0
        for seen in range(min(most, position) + 1):
            tallest = self.reached[seen]
            hiders |= tallest & self.finishing[following + seen]
            heights |= _above_lowest(tallest) & self.finishing[following + seen + 1]
        return heights | bits_below(highest_index(hiders) + 1 - self.no_ties)

    def _start(self) -> None:
        fill(self.reached, 0)
        self.reached[0] = 1

    def _step(self, position: i64, most: i64, heights: i64) -> None:
        reached, hiding, possible = self.reached, self._hiding(heights), self.possible[position + 1]
        seen = min(most, position + 1)
        while seen > 0:
            states = reached[seen] & hiding | _above_lowest(reached[seen - 1]) & heights
            reached[seen] = states & possible
            seen -= 1
        reached[0] &= hiding & possible

    def _reached_counts(self, most: i64) -> i64:
        counts: i64 = 0
        for seen in range(most + 1):
            if self.reached[seen]:
                counts |= bit(seen)
        return counts

    def propagate(self, store: Store) -> bool:
        most = self._pass_back(store)
        self._start()
        for position in range(len(self.line)):
            word = self.line[position]
            if not store.restrict(word, self._leading_on(position, most), self.reason):
                return False
            self._step(position, most, store.domain[word])
        return store.restrict(self.count, self._reached_counts(most), self.reason)

    def explain(self, store: Store, out: Reason) -> None:
        """Cell by cell, give back every removed height that still leads to no good end."""
        most = self._pass_back(store)
        self._start()
        for position in range(len(self.line)):
            word = self.line[position]
            needed = self._leading_on(position, most) & store.root[word]
            out.cite(word, needed)
            self._step(position, most, store.root[word] & ~needed)
        too_many = store.root[self.count] & ~bits_below(most + 1) & ~store.seen(self.count)
        out.cite(self.count, self._reached_counts(most) | too_many)


def _above_lowest(mask: i64) -> i64:
    return -((mask & -mask) << 1)
