"""Which propagators are waiting to run.

They come in batches of 62, a bit each, so that one `or` wakes all of a word's in a batch. The
batches have a bit each too, and take turns in a circle.
"""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import WORD_BITS, bit, count_bits, filled, lowest_index, padded
from puzzle_dsl.engine.core.propagator import Propagator
from puzzle_dsl.engine.core.store import Store

NO_BATCH: Final = -1
_GROUP_BITS: Final = 5  # 32 batches share a mask
_GROUP: Final = 1 << _GROUP_BITS


@final
class Agenda:
    def __init__(self, propagators: list[Propagator], word_count: i64) -> None:
        self.slots = vec[Propagator]()
        self.first_slot = vec[i64]()  # by batch
        self.members = vec[i64]()  # by batch: a bit for each slot in use
        self._add_batches([p for p in propagators if not p.is_costly])
        while len(self.members) % _GROUP:  # so that no mask has batches of both sorts
            self.members = append(self.members, 0)
            self.first_slot = append(self.first_slot, 0)
        self.first_costly: Final = len(self.members)
        self._add_batches([p for p in propagators if p.is_costly])

        self.waiting: Final = filled(len(self.members), 0)  # by batch: who has been woken
        self.woken: Final = filled(len(self.members) // _GROUP + 1, 0)  # a bit for each batch
        self.next_cheap: i64 = 0  # the batch whose turn it is, if it has been woken
        self.next_costly: i64 = self.first_costly

        self.wake_start = filled(word_count + 1, 0)  # by word: its stretch of `wakes`
        self.wakes = vec[i64]()  # a batch and a mask, in turn
        self._index_by_word(word_count)

    def _add_batches(self, propagators: list[Propagator]) -> None:
        for start in range(0, len(propagators), WORD_BITS):
            batch = propagators[start : start + WORD_BITS]
            self.members = append(self.members, bit(len(batch)) - 1)
            self.first_slot = append(self.first_slot, len(self.slots))
            self.slots = extend(self.slots, batch)

    def _index_by_word(self, word_count: i64) -> None:
        """Fill `wakes` by a counting sort: one pass measures the stretches, and one fills them."""
        start, ends = self.wake_start, filled(word_count, 0)
        for is_filling in (False, True):
            last_batch = filled(word_count, NO_BATCH)
            for batch in range(len(self.members)):
                for index in range(count_bits(self.members[batch])):
                    for word in self.slots[self.first_slot[batch] + index].words:
                        if last_batch[word] != batch:
                            last_batch[word] = batch
                            ends[word] += 2
                        if is_filling:
                            self.wakes[ends[word] - 2] = batch
                            self.wakes[ends[word] - 1] |= bit(index)
            if not is_filling:
                for at in range(word_count):
                    start[at + 1] = start[at] + ends[at]
                    ends[at] = start[at]
                self.wakes = filled(start[word_count], 0)

    def cover(self, word_count: i64) -> None:
        self.wake_start = padded(self.wake_start, word_count + 1, len(self.wakes))

    def wake_journals(self) -> None:
        """Wake the propagators that keep a state, so that they catch up at the root, once."""
        for batch in range(len(self.members)):
            for index in range(count_bits(self.members[batch])):
                if self.slots[self.first_slot[batch] + index].has_journal:
                    self.waiting[batch] |= bit(index)
            self.settle(batch)

    def wake_for(self, store: Store, first: i64) -> None:
        """Wake the propagators of each word in the trail, from that position on."""
        changed, start = store.changed, self.wake_start
        wakes, waiting, woken = self.wakes, self.waiting, self.woken
        for position in range(first, store.size):
            word = changed[position]
            for at in range(start[word], start[word + 1], 2):
                batch = wakes[at]
                waiting[batch] |= wakes[at + 1]
                woken[batch >> _GROUP_BITS] |= bit(batch & _GROUP - 1)

    def wake_all(self) -> None:
        for batch in range(len(self.members)):
            self.waiting[batch] = self.members[batch]
            self.settle(batch)

    def next_batch(self) -> i64:
        """The next cheap batch that has been woken, or else the next costly one, or NO_BATCH."""
        batch = self._next_in_circle(self.next_cheap, 0, self.first_costly >> _GROUP_BITS)
        if batch != NO_BATCH:
            self.next_cheap = batch + 1
            return batch
        first = self.first_costly >> _GROUP_BITS
        batch = self._next_in_circle(self.next_costly, first, len(self.woken))
        if batch != NO_BATCH:
            self.next_costly = batch + 1
        return batch

    def _next_in_circle(self, start: i64, first_group: i64, end_group: i64) -> i64:
        woken, own = self.woken, start >> _GROUP_BITS
        if own < end_group and (later := woken[own] >> (start & _GROUP - 1)):
            return start + lowest_index(later)
        for group in range(own + 1, end_group):
            if woken[group]:
                return (group << _GROUP_BITS) + lowest_index(woken[group])
        for group in range(first_group, min(own + 1, end_group)):
            if woken[group]:
                return (group << _GROUP_BITS) + lowest_index(woken[group])
        return NO_BATCH

    def settle(self, batch: i64) -> None:
        """Note whether anyone in the batch is still waiting."""
        group, place = batch >> _GROUP_BITS, batch & _GROUP - 1
        others = self.woken[group] & ~bit(place)
        self.woken[group] = others | i64(self.waiting[batch] != 0) << place

    def clear(self) -> None:
        for group in range(len(self.woken)):
            while batches := self.woken[group]:
                self.waiting[(group << _GROUP_BITS) + lowest_index(batches)] = 0
                self.woken[group] = batches & (batches - 1)
        self.next_cheap, self.next_costly = i64(0), self.first_costly
