"""Which propagators are waiting to run.

They come in batches of 62, a bit each, so that one `or` wakes all of a word's in a batch.
"""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import WORD_BITS, bit, filled, padded
from puzzle_dsl.engine.core.propagator import Propagator

NO_BATCH: Final = -1
_IDLE: Final = -2


@final
class Agenda:
    def __init__(self, propagators: list[Propagator], word_count: i64) -> None:
        self.slots = vec[Propagator]()  # batch b is slots[62 * b : 62 * b + 62]
        self.members = vec[i64]()  # by batch: a bit for each slot in use
        self._add_batches([p for p in propagators if not p.is_costly])
        self.first_costly: Final = len(self.members)
        self._add_batches([p for p in propagators if p.is_costly])

        self.waiting: Final = filled(len(self.members), 0)  # by batch: who has been woken
        self.follower: Final = filled(len(self.members), _IDLE)  # by batch: the next in its queue
        self.front: Final = filled(2, NO_BATCH)  # of the cheap queue and the costly one
        self.back: Final = filled(2, NO_BATCH)

        self.wake_start = filled(word_count + 1, 0)  # by word: its stretch of `wakes`
        self.wakes = vec[i64]()  # a batch and a mask, in turn
        self._index_by_word(word_count)

    def _add_batches(self, propagators: list[Propagator]) -> None:
        for start in range(0, len(propagators), WORD_BITS):
            batch = propagators[start : start + WORD_BITS]
            self.members = append(self.members, bit(len(batch)) - 1)
            self.slots = extend(self.slots, batch + batch[:1] * (WORD_BITS - len(batch)))

    def _index_by_word(self, word_count: i64) -> None:
        """Fill `wakes` by a counting sort: one pass measures the stretches, and one fills them."""
        start, ends = self.wake_start, filled(word_count, 0)
        for is_filling in (False, True):
            last_batch = filled(word_count, NO_BATCH)
            for slot in range(len(self.slots)):
                batch: i64 = slot // WORD_BITS
                member = bit(slot % WORD_BITS) & self.members[batch]
                if member:
                    for word in self.slots[slot].words:
                        if last_batch[word] != batch:
                            last_batch[word] = batch
                            ends[word] += 2
                        if is_filling:
                            self.wakes[ends[word] - 2] = batch
                            self.wakes[ends[word] - 1] |= member
            if not is_filling:
                for index in range(word_count):
                    start[index + 1] = start[index] + ends[index]
                    ends[index] = start[index]
                self.wakes = filled(start[word_count], 0)

    def cover(self, word_count: i64) -> None:
        self.wake_start = padded(self.wake_start, word_count + 1, len(self.wakes))

    def wake(self, word: i64) -> None:
        at = self.wake_start[word]
        while at < self.wake_start[word + 1]:
            batch = self.wakes[at]
            self.waiting[batch] |= self.wakes[at + 1]
            if self.follower[batch] == _IDLE:
                self._enqueue(batch)
            at += 2

    def wake_all(self) -> None:
        for batch in range(len(self.members)):
            self.waiting[batch] = self.members[batch]
            if self.follower[batch] == _IDLE:
                self._enqueue(batch)

    def _enqueue(self, batch: i64) -> None:
        queue: i64 = 0 if batch < self.first_costly else 1
        if self.front[queue] == NO_BATCH:
            self.front[queue] = batch
        else:
            self.follower[self.back[queue]] = batch
        self.back[queue] = batch
        self.follower[batch] = NO_BATCH

    def next_batch(self) -> i64:
        queue: i64 = 0 if self.front[0] != NO_BATCH else 1
        batch = self.front[queue]
        if batch != NO_BATCH:
            self.front[queue] = self.follower[batch]
            self.follower[batch] = _IDLE
        return batch

    def put_back(self, batch: i64) -> None:
        if self.waiting[batch] and self.follower[batch] == _IDLE:
            self._enqueue(batch)

    def clear(self) -> None:
        batch = self.next_batch()
        while batch != NO_BATCH:
            self.waiting[batch] = 0
            batch = self.next_batch()
