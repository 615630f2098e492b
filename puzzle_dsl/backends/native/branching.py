"""What to try next: the value that is most active in conflicts, for the size of its domain."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.backends.native.activity import Activity
from puzzle_dsl.backends.native.bits import bit, count_bits, doubled, filled
from puzzle_dsl.backends.native.numbers.number import Number
from puzzle_dsl.backends.native.numbers.paged import ELSEWHERE, PagedNumber
from puzzle_dsl.backends.native.numbers.small import SmallNumber
from puzzle_dsl.backends.native.rng import Rng
from puzzle_dsl.backends.native.store import NO_WORD, Store

_NONE: Final = -1
_ALL_FIXED: Final = 1 << 60
_HELPER_ACTIVITY: Final = 1e-3
# In a huge model only this many open variables are compared, or each choice would take too long.
_LONGEST_SCAN: Final = 10_000
_MOST_SCANNED_FLAGS: Final = 200  # more variables of two values go in a heap

# How much a variable's size counts against its activity.
_LARGEST_SIZE: Final = 255


def _size_weights(exponent: float) -> vec[float]:
    return vec[float]([max(size, 1) ** -exponent for size in range(_LARGEST_SIZE + 1)])


SMALLEST_FIRST: Final = _size_weights(5.0)
SMALL_FIRST: Final = _size_weights(2.0)
BALANCED: Final = _size_weights(1.5)
ACTIVE_FIRST: Final = _size_weights(0.5)


@final
class Brancher:
    def __init__(
        self,
        store: Store,
        numbers: list[Number],
        declared_count: i64,
        houses: list[vec[i64]],
        late: set[int],
    ) -> None:
        """A house is some words that hold each of their values once. `late` variables come last."""
        self.store: Final = store
        self.numbers: Final = numbers
        self.declared_count: Final = declared_count
        self.houses: Final = vec[vec[i64]](houses)
        count, word_count = len(numbers), len(store.domain)
        self.word_of: Final = filled(count, NO_WORD)  # by variable, if it has just one
        self.owner: Final = filled(word_count, count)  # by word: its variable
        flags: list[int] = []
        for variable, number in enumerate(numbers):
            for word in number.words:
                self.owner[word] = variable
            if isinstance(number, SmallNumber):
                self.word_of[variable] = number.word
                if count_bits(store.domain[number.word]) == 2 and variable not in late:
                    flags.append(variable)
        # A scan can weigh flags against values, which is worth its cost if it is long anyway.
        wider = declared_count - sum([each < declared_count for each in [*flags, *late]])
        in_heap = set(flags) if len(flags) > _MOST_SCANNED_FLAGS + 8 * wider else set()
        self.heaped: Final = vec[i64](sorted(in_heap))
        self.scanned: Final = vec[i64](
            [each for each in range(count) if each not in in_heap and each not in late]
        )
        self.late: Final = vec[i64](sorted(late))

        self.activity: Final = Activity(store.domain, count)
        self.order: Final = self.scanned[:]  # those known to be fixed come first
        self.fixed_count = filled(64, 0)  # by level: how many were fixed before it was opened
        self.popped: Final = filled(len(self.heaped), 0)  # from the heap, as they were found fixed
        self.popped_count: i64 = 0
        self.popped_before = filled(64, 0)  # by level, like `fixed_count`
        self.phase: Final = filled(word_count, 0)  # by word: its value in the best assignment
        self.most_fixed: i64 = 0  # in that assignment
        self.first_try: Final = filled(word_count, 0)  # by word: a value that beats the phase
        self.split: Final = filled(word_count, 0)  # by word: its true literal in the last conflict
        self.twice_placed: Final = filled(word_count, 0)  # by word: values with one other place

        self.size_weights = SMALLEST_FIRST
        self.is_by_value = False  # or else by variable, at its best phase
        self.is_learning = False
        self.rng: Rng | None = None  # without it, the lowest value is tried first
        self.word: i64 = NO_WORD  # the choice
        self.value: i64 = 0

    def reset(self, seed: int) -> None:
        activity = self.activity
        activity.reset()
        for variable in range(len(self.word_of)):
            is_declared = variable < self.declared_count
            activity.of_variable[variable] = 1.0 if is_declared else _HELPER_ACTIVITY
        for at in range(len(self.order)):
            self.order[at] = self.scanned[at]
        for variable in self.heaped:
            activity.push(variable)
        for word in range(len(self.phase)):
            self.phase[word] = self.split[word] = self.twice_placed[word] = 0
        self.most_fixed = self.popped_count = self.fixed_count[0] = self.popped_before[0] = 0
        self.size_weights, self.is_by_value = SMALLEST_FIRST, False
        self.rng = Rng(seed) if seed else None

    def note_conflict(self) -> None:
        self.activity.age()
        store = self.store
        fixed = (
            self.fixed_count[store.level]
            if len(self.heaped) == 0
            else store.level_start[store.level]
        )
        if fixed > self.most_fixed:
            self.most_fixed = fixed
            for position in range(store.level_start[store.level]):
                word = store.changed[position]
                values = store.domain[word]
                if values & (values - 1) == 0:
                    self.phase[word] = values

    def follow_solution(self) -> None:
        """Make the solution in the store the best assignment, which no other will replace."""
        for word in range(len(self.phase)):
            self.phase[word] = self.store.domain[word]
        self.most_fixed = _ALL_FIXED

    def note_level(self, fixed_count: i64, popped_count: i64) -> None:
        """Call before a level is opened."""
        level = self.store.level + 1
        if level == len(self.fixed_count):
            self.fixed_count = doubled(self.fixed_count)
            self.popped_before = doubled(self.popped_before)
        self.fixed_count[level] = fixed_count
        self.popped_before[level] = popped_count

    def refill_heap(self, level: i64) -> None:
        while self.popped_count > self.popped_before[level]:
            self.popped_count -= 1
            self.activity.push(self.popped[self.popped_count])

    def choose(self) -> bool:
        """Set `word` and `value`. False if every variable is fixed."""
        if self.is_by_value:
            self._find_twice_placed()
        variable = self._best_variable()
        if variable == _NONE:
            variable = self._late_variable()
        if variable == _NONE:
            return False
        word = self.word_of[variable]
        if word == NO_WORD:
            self._choose_in_wide(self.numbers[variable])
        else:
            self._choose_value(word, self.store.domain[word])
        return True

    def _late_variable(self) -> i64:
        for variable in self.late:
            if self.numbers[variable].size(self.store) > 1:
                return variable
        return _NONE

    def _find_twice_placed(self) -> None:
        """A value with two places in a house is as good a choice as a cell with two values."""
        domain, twice_placed = self.store.domain, self.twice_placed
        for word in range(len(twice_placed)):
            twice_placed[word] = 0
        for house in self.houses:
            once: i64 = 0
            twice: i64 = 0
            thrice: i64 = 0
            for cell in house:
                values = domain[cell]
                thrice |= twice & values
                twice |= once & values
                once |= values
            if twice != thrice:
                for cell in house:
                    twice_placed[cell] |= twice ^ thrice

    def _best_flag(self) -> i64:
        activity, domain = self.activity, self.store.domain
        self.refill_heap(self.store.level)
        while activity.heap_size:
            variable = activity.heap[0]
            values = domain[self.word_of[variable]]
            if values & (values - 1):
                return variable
            activity.pop()
            self.popped[self.popped_count] = variable
            self.popped_count += 1
        return _NONE

    def _best_variable(self) -> i64:
        """It leaves in `value` the most active value, if the choice is by value."""
        store, order, word_of, domain = self.store, self.order, self.word_of, self.store.domain
        activity, weights = self.activity.of_variable, self.size_weights
        best = self._best_flag()
        best_score = -1.0 if best == _NONE else activity[best] * weights[2]
        self.value = 0
        at = fixed = self.fixed_count[store.level]
        while at < len(order) and at < fixed + _LONGEST_SCAN:
            variable = order[at]
            word = word_of[variable]
            size = self.numbers[variable].size(store) if word < 0 else count_bits(domain[word])
            if size == 1:
                order[at] = order[fixed]
                order[fixed] = variable
                fixed += 1
            elif self.is_by_value and word >= 0:
                # No value is more active than its variable.
                if activity[variable] * weights[2] > best_score:
                    score = self._weigh_values(word, weights[size], best_score)
                    if score > best_score:
                        best, best_score = variable, score
            else:
                score = activity[variable] * weights[min(size, i64(_LARGEST_SIZE))]
                if word < 0 and variable >= self.declared_count:
                    score = 0.0  # a wide helper may have far more values than its inputs
                if score > best_score:
                    best, best_score, self.value = variable, score, i64(0)
            at += 1
        self.note_level(fixed, self.popped_count)
        if store.level == 0:
            self.fixed_count[0], self.popped_before[0] = fixed, self.popped_count
        return best

    def _weigh_values(self, word: i64, weight: float, to_beat: float) -> float:
        """The score of the word's best literal. If that beats the other, `value` is set to it."""
        activity, values = self.activity, self.store.domain[word]
        index = activity.most_active(word, values)
        score = weight * (activity.at(word, index) + 1e-6 * activity.of_variable[self.owner[word]])
        chosen = bit(index)
        # Cut the domain where the last conflict did, which for a sum or a `<` is at a bound.
        side = values & (self.split[word] if self.split[word] & chosen else ~self.split[word])
        chosen = chosen if side == values or not self.is_learning else side
        if values & self.twice_placed[word]:
            index = activity.most_active(word, values & self.twice_placed[word])
            as_pair = (
                self.size_weights[2] * activity.at(word, index) * (1.0 if self.is_learning else 0.5)
            )
            if as_pair > score:
                score, chosen = as_pair, bit(index)
        if score > to_beat:
            self.value = chosen
        return score

    def _choose_in_wide(self, number: Number) -> None:
        """The most significant open digit; or an open page, that of the best phase if it is one."""
        not_a_value: i64 = ELSEWHERE if isinstance(number, PagedNumber) else 0
        chosen: i64 = NO_WORD
        for word in number.words:
            values = self.store.domain[word]
            is_in_phase = not_a_value != 0 and self.phase[word] & values & ~not_a_value != 0
            if values & (values - 1) and (chosen == NO_WORD or is_in_phase):
                chosen = word
        self._choose_value(chosen, self.store.domain[chosen] & ~not_a_value)

    def _choose_value(self, word: i64, values: i64) -> None:
        self.word = word
        if self.rng is None and values & self.first_try[word]:
            values = self.first_try[word]
        elif self.rng is None and self.value:
            return
        elif values & self.phase[word]:
            values = self.phase[word]
        elif self.rng is not None:
            for _ in range(self.rng.below(count_bits(values))):
                values &= values - 1
        self.value = values & -values
