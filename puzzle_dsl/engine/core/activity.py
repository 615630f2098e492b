"""How much each variable, and each of its values, has had to do with recent conflicts (VSIDS)."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import filled, highest_index, lowest_index

DECAY: Final = 0.95
ABSENT: Final = -1
_RESCALE_ABOVE: Final = 1e100


@final
class Activity:
    def __init__(self, domains: vec[i64], variable_count: i64) -> None:
        self.of_variable: Final = vec[float]([0.0] * (variable_count + 1))  # the last is for none
        self.value_start: Final = filled(len(domains) + 1, 0)  # by word: its stretch of `of_value`
        for word in range(len(domains)):
            self.value_start[word + 1] = self.value_start[word] + highest_index(domains[word]) + 1
        self.of_value: Final = vec[float]([0.0] * self.value_start[len(domains)])
        self.top: Final = vec[float]([0.0] * len(domains))  # by word: its most active value's
        self.owner: Final = filled(len(domains), variable_count)  # by word: its variable
        self.increment = 1.0
        self.decay = DECAY
        self.are_values_bumped = False
        # Some of the variables, as a binary heap with the most active on top.
        self.heap: Final = filled(variable_count, 0)
        self.heap_size: i64 = 0
        self.place: Final = filled(variable_count + 1, ABSENT)  # by variable: where in the heap

    def reset(self) -> None:
        """Reset all except the variables' own activities, which the caller sets."""
        if self.are_values_bumped:
            for at in range(len(self.of_value)):
                self.of_value[at] = 0.0
            for word in range(len(self.top)):
                self.top[word] = 0.0
        while self.heap_size:
            self.heap_size -= 1
            self.place[self.heap[self.heap_size]] = ABSENT
        self.increment, self.decay, self.are_values_bumped = 1.0, DECAY, False

    def take_over(self, old: Activity) -> None:
        self.increment, self.decay = old.increment, old.decay
        for variable in range(len(old.of_variable) - 1):
            self.of_variable[variable] = old.of_variable[variable]
        for word in range(len(old.owner)):
            self.top[word] = old.top[word]
            for index in range(self.value_start[word + 1] - self.value_start[word]):
                self.of_value[self.value_start[word] + index] = old.at(word, index)
        for at in range(self.heap_size):
            self._sift_up(self.heap[at], at)

    def bump(self, word: i64, values: i64, weight: float = 1.0) -> None:
        increment, start = self.increment * weight, self.value_start[word]
        self.raise_by(self.owner[word], increment)
        self.are_values_bumped = True
        top = self.top[word]
        while values:
            own = self.of_value[start + lowest_index(values)] + increment
            self.of_value[start + lowest_index(values)] = own
            top = own if own > top else top
            values &= values - 1
        self.top[word] = top

    def raise_by(self, variable: i64, amount: float) -> None:
        self.of_variable[variable] += amount
        if self.place[variable] > 0:
            self._sift_up(variable, self.place[variable])

    def age(self) -> None:
        """Make later bumps weigh more. Call this after each conflict."""
        self.increment /= self.decay
        if self.increment > _RESCALE_ABOVE:
            for at in range(len(self.of_variable)):
                self.of_variable[at] = self.of_variable[at] / _RESCALE_ABOVE + 1e-200
            for at in range(len(self.of_value)):
                self.of_value[at] /= _RESCALE_ABOVE
            for word in range(len(self.top)):
                self.top[word] /= _RESCALE_ABOVE
            self.increment /= _RESCALE_ABOVE

    def highest_among(self, word: i64, values: i64) -> float:
        """The activity of the most active of the values, or 0 if there are none."""
        start, top = self.value_start[word], 0.0
        while values:
            own = self.of_value[start + lowest_index(values)]
            top = own if own > top else top
            values &= values - 1
        return top

    def most_active(self, word: i64, values: i64) -> i64:
        """The bit of the most active of the values; the lowest, among equals."""
        top = self.highest_among(word, values)
        while self.at(word, lowest_index(values)) < top:
            values &= values - 1
        return values & -values

    def at(self, word: i64, index: i64) -> float:
        return self.of_value[self.value_start[word] + index]

    def push(self, variable: i64) -> None:
        self.heap_size += 1
        self._sift_up(variable, self.heap_size - 1)

    def pop(self) -> None:
        heap, activity = self.heap, self.of_variable
        self.place[heap[0]] = ABSENT
        self.heap_size -= 1
        if self.heap_size == 0:
            return
        variable = heap[self.heap_size]
        at: i64 = 0
        while 2 * at + 1 < self.heap_size:
            child = 2 * at + 1
            if child + 1 < self.heap_size and activity[heap[child + 1]] > activity[heap[child]]:
                child += 1
            if activity[heap[child]] <= activity[variable]:
                break
            self._put(heap[child], at)
            at = child
        self._put(variable, at)

    def _sift_up(self, variable: i64, at: i64) -> None:
        heap, activity = self.heap, self.of_variable
        while at and activity[heap[at - 1 >> 1]] < activity[variable]:
            self._put(heap[at - 1 >> 1], at)
            at = at - 1 >> 1
        self._put(variable, at)

    def _put(self, variable: i64, at: i64) -> None:
        self.heap[at] = variable
        self.place[variable] = at
