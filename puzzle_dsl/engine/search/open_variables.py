"""The variables that are still to be fixed, kept so that a brancher need not look at the others.

Most are in a list that the brancher scans. If most are Boolean, those are in a heap.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.activity import Activity
from puzzle_dsl.engine.core.bits import count_bits, doubled, fill, filled
from puzzle_dsl.engine.core.store import NO_WORD, Store
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.numbers.small import SmallNumber

NO_VARIABLE: Final = -1
_HELPER_ACTIVITY: Final = 1e-3
# In a huge model only this many open variables are compared, or each decision would take too long.
_LONGEST_SCAN: Final = 10_000
_MOST_SCANNED_BOOLEANS: Final = 200


@final
class OpenVariables:
    def __init__(
        self,
        store: Store,
        numbers: list[Number],
        declared_count: i64,
        last: list[int],
        posted_count: int,
    ) -> None:
        """List the variables. Those in `last` are branched on only when all others are fixed.

        Those from `posted_count` on are partial sums, which count as Boolean.
        """
        self.store: Final = store
        self.numbers: Final = numbers
        self.declared_count: Final = declared_count
        count = len(numbers)
        self.word_of: Final = filled(count, NO_WORD)  # by variable, if it has just one
        self.activity: Final = Activity(store.domain, count)
        is_last = filled(count, 0)
        for variable in last:
            is_last[variable] = 1
        is_boolean, booleans, wider = filled(count, 0), i64(0), i64(0)
        for variable in range(i64(count)):
            number = numbers[variable]
            if isinstance(number, SmallNumber):
                self.word_of[variable], self.activity.owner[number.word] = number.word, variable
                is_two = count_bits(store.domain[number.word]) == 2 or variable >= posted_count
                is_boolean[variable] = i64(is_two and not is_last[variable])
            else:
                for word in number.words:
                    self.activity.owner[word] = variable
            booleans += is_boolean[variable]
            if variable < declared_count and not is_last[variable]:
                wider += i64(number.size(store) > 2)
        # A scan can weigh Booleans against wider variables, which pays if it is long anyway.
        if wider > 0 and booleans <= _MOST_SCANNED_BOOLEANS + 8 * wider:
            fill(is_boolean, 0)
        self.in_heap: Final = vec[i64]([v for v in range(i64(count)) if is_boolean[v]])
        self.last: Final = vec[i64]([v for v in range(i64(count)) if is_last[v]])
        self.in_list: Final = vec[i64](
            [v for v in range(i64(count)) if not (is_boolean[v] or is_last[v])]
        )
        self.order: Final = self.in_list[:]  # those known to be fixed come first
        self.fixed_count: i64 = 0  # of those
        self.popped: Final = filled(len(self.in_heap), 0)  # from the heap, as they were found fixed
        self.popped_count: i64 = 0
        self.fixed_before = filled(64, 0)  # by level: `fixed_count` when it was opened
        self.popped_before = filled(64, 0)  # likewise

    def reset(self) -> None:
        activity = self.activity
        activity.reset()
        for variable in range(len(self.word_of)):
            is_declared = variable < self.declared_count
            activity.of_variable[variable] = 1.0 if is_declared else _HELPER_ACTIVITY
        for at in range(len(self.order)):
            self.order[at] = self.in_list[at]
        for variable in self.in_heap:
            activity.push(variable)
        self.popped_count = self.fixed_count = self.fixed_before[0] = self.popped_before[0] = 0

    def catch_up(self) -> None:
        """Take back the variables that backtracking has opened again."""
        level = self.store.level
        self.fixed_count = self.fixed_before[level]
        while self.popped_count > self.popped_before[level]:
            self.popped_count -= 1
            self.activity.push(self.popped[self.popped_count])

    def open_level(self) -> None:
        """Open a level, here and in the store. Call `catch_up` first."""
        store = self.store
        if store.level == 0:
            self.fixed_before[0], self.popped_before[0] = self.fixed_count, self.popped_count
        store.open_level()
        if store.level == len(self.fixed_before):
            self.fixed_before = doubled(self.fixed_before)
            self.popped_before = doubled(self.popped_before)
        self.fixed_before[store.level] = self.fixed_count
        self.popped_before[store.level] = self.popped_count

    def scan_end(self) -> i64:
        """Where a scan of `order`, which starts at `fixed_count`, ends."""
        return min(len(self.order), self.fixed_count + _LONGEST_SCAN)

    def set_fixed_aside(self) -> None:
        """Move the fixed variables to the front of `order`, so that a scan meets only open ones."""
        order, at = self.order, self.fixed_count
        while at < self.scan_end():
            # With no branch, which the processor could not guess.
            variable, first_open = order[at], order[self.fixed_count]
            is_fixed = i64(self.size_of(variable) == 1)
            swap = (variable ^ first_open) & -is_fixed
            order[self.fixed_count], order[at] = first_open ^ swap, variable ^ swap
            self.fixed_count += is_fixed
            at += 1

    def size_of(self, variable: i64) -> i64:
        word = self.word_of[variable]
        if word == NO_WORD:
            return self.numbers[variable].size(self.store)
        return count_bits(self.store.domain[word])

    def most_active_in_heap(self) -> i64:
        activity, domain = self.activity, self.store.domain
        while activity.heap_size:
            variable = activity.heap[0]
            values = domain[self.word_of[variable]]
            if values & (values - 1):
                return variable
            activity.pop()
            self.popped[self.popped_count] = variable
            self.popped_count += 1
        return NO_VARIABLE

    def first_of_last(self) -> i64:
        for variable in self.last:
            if self.numbers[variable].size(self.store) > 1:
                return variable
        return NO_VARIABLE

    def best_to_split(self) -> i64:
        """An open word of the most active declared variable. A hidden one would repeat answers."""
        best: i64 = NO_WORD
        most = -1.0
        for variable in range(self.declared_count):
            for word in self.numbers[variable].words:
                values, activity = self.store.domain[word], self.activity.of_variable[variable]
                if values & (values - 1) and activity > most:
                    best, most = word, activity
        return best
