"""Knuth's Algorithm X on bit sets: choose options that go together, and one for every item."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import WORD_BITS, bit, count_bits, filled, lowest_index

FOUND: Final = 0
NONE: Final = 1
OUT_OF_NODES: Final = 2
_NO_OPTION: Final = -1


@final
class OptionSets:
    """Sets of options, one after another in an array."""

    def __init__(self, set_count: i64, option_count: i64) -> None:
        self.length: Final[i64] = option_count // WORD_BITS + 1  # of a set, in machine words
        self.bits: Final = filled(set_count * self.length, 0)

    def has(self, index: i64, option: i64) -> bool:
        return self.bits[index * self.length + option // WORD_BITS] & bit(option % WORD_BITS) != 0

    def add(self, index: i64, option: i64) -> None:
        self.bits[index * self.length + option // WORD_BITS] |= bit(option % WORD_BITS)


@final
class ExactCover:
    def __init__(self, clashes: OptionSets, items: list[list[int]], option_count: i64) -> None:
        """Take each option's set of `clashes`, and for each item the options that fill it."""
        self.clashes: Final = clashes
        self.length: Final = clashes.length
        self.item_count: Final[i64] = len(items)
        self.items: Final = OptionSets(len(items), option_count)
        for index, item in enumerate(items):
            for option in item:
                self.items.add(index, option)
        depths = len(items) + 1
        # By depth. Only the machine words that have a live option are kept, each with its place.
        self.live: Final = filled(depths * self.length, 0)
        self.place: Final = filled(depths * self.length, 0)
        self.live_count: Final = filled(depths, 0)
        self.open_items: Final = filled(depths * len(items), 0)
        self.open_count: Final = filled(depths, 0)
        self.item_at: Final = filled(depths, 0)
        self.chosen: Final = filled(depths, _NO_OPTION)
        self.depth: i64 = 0  # of a cover that is found: how many options it has
        self.nodes_left: i64 = 0

    def start(self, allowed: OptionSets) -> None:
        count: i64 = 0
        for place in range(self.length):
            if allowed.bits[place]:
                self.live[count], self.place[count] = allowed.bits[place], place
                count += 1
        for item in range(self.item_count):
            self.open_items[item] = item
        self.live_count[0], self.open_count[0], self.depth = count, self.item_count, i64(0)
        self._choose_item(0)

    def search(self, most_nodes: i64) -> i64:
        """Search on from where the last call stopped. Return FOUND, NONE or OUT_OF_NODES."""
        depth, outcome = self.depth, i64(OUT_OF_NODES)
        while most_nodes and self.nodes_left > 0:
            option = self._next_option(depth)
            if option == _NO_OPTION:
                if depth == 0:
                    return NONE
                depth -= 1
                continue
            most_nodes -= 1
            self.nodes_left -= 1
            self._take(depth, option)
            if self.open_count[depth + 1] == 0:
                depth, outcome = depth + 1, i64(FOUND)
                break
            if self._choose_item(depth + 1):
                depth += 1
        self.depth = depth
        return outcome

    def _next_option(self, depth: i64) -> i64:
        """Take the chosen item's first live option, which is then no longer live."""
        live, items, first = self.live, self.items.bits, depth * self.length
        item = self.item_at[depth] * self.length
        for at in range(first, first + self.live_count[depth]):
            options = live[at] & items[item + self.place[at]]
            if options:
                live[at] ^= options & -options
                self.chosen[depth] = self.place[at] * WORD_BITS + lowest_index(options)
                return self.chosen[depth]
        return _NO_OPTION

    def _take(self, depth: i64, option: i64) -> None:
        live, place, clashes, length = self.live, self.place, self.clashes.bits, self.length
        first, row = depth * length, option * length
        end = first + length
        for at in range(first, first + self.live_count[depth]):
            left = live[at] & ~clashes[row + place[at]]
            live[end], place[end] = left, place[at]
            end += -left >> 63 & 1  # if any; without a branch
        self.live_count[depth + 1] = end - first - length
        open_items, items = self.open_items, self.items.bits
        own_place, own_bit = option // WORD_BITS, option % WORD_BITS
        first = depth * self.item_count
        end = first + self.item_count
        for at in range(first, first + self.open_count[depth]):
            open_items[end] = open_items[at]
            end += ~items[open_items[at] * length + own_place] >> own_bit & 1
        self.open_count[depth + 1] = end - first - self.item_count

    def _choose_item(self, depth: i64) -> bool:
        """Choose the item with the fewest live options. False if it has none."""
        live, place, items = self.live, self.place, self.items.bits
        first = depth * self.length
        end = first + self.live_count[depth]
        fewest: i64 = 1 << 40
        start = depth * self.item_count
        for index in range(start, start + self.open_count[depth]):
            row, at = self.open_items[index] * self.length, first
            count: i64 = 0
            while at < end and count < fewest:
                count += count_bits(live[at] & items[row + place[at]])
                at += 1
            if count < fewest:
                fewest, self.item_at[depth] = count, self.open_items[index]
                if count == 0:
                    return False
        return True
