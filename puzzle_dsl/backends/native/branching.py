"""What to try next: the variable most active in conflicts for its size, at its best phase."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.backends.native.bits import count_bits, doubled, filled
from puzzle_dsl.backends.native.numbers.number import Number
from puzzle_dsl.backends.native.numbers.paged import ELSEWHERE, PagedNumber
from puzzle_dsl.backends.native.numbers.small import SmallNumber
from puzzle_dsl.backends.native.rng import Rng
from puzzle_dsl.backends.native.store import NO_WORD, Store

_NONE: Final = -1
_DECAY: Final = 0.95
_RESCALE_ABOVE: Final = 1e100
_HELPER_ACTIVITY: Final = 1e-3
# In a huge model only this many open variables are compared, or each choice would take too long.
_LONGEST_SCAN: Final = 10_000

# How much a variable's size counts against its activity. A dive goes almost by size alone.
_LARGEST_SIZE: Final = 255
_DIVING_WEIGHTS: Final = vec[float]([max(size, 1) ** -5.0 for size in range(_LARGEST_SIZE + 1)])
_LEARNING_WEIGHTS: Final = vec[float]([max(size, 1) ** -1.5 for size in range(_LARGEST_SIZE + 1)])


@final
class Brancher:
    def __init__(self, store: Store, numbers: list[Number], declared_count: i64) -> None:
        self.store: Final = store
        self.numbers: Final = numbers
        self.declared_count: Final = declared_count
        count: i64 = len(numbers)
        self.word_of: Final = filled(count, NO_WORD)  # by variable, if it has just one
        self.owner: Final = filled(len(store.domain), count)  # by word: its variable
        for variable in range(count):
            number = numbers[variable]
            for word in number.words:
                self.owner[word] = variable
            if isinstance(number, SmallNumber):
                self.word_of[variable] = number.word

        self.order: Final = filled(count, 0)  # the variables; those known to be fixed come first
        self.fixed_count = filled(64, 0)  # by level: how many were fixed before it was opened
        self.activity: Final = vec[float]([0.0] * (count + 1))  # the last is for unowned words
        self.increment = 1.0
        self.phase: Final = filled(len(store.domain), 0)  # by word: the value to try first
        self.first_try: Final = filled(
            len(store.domain), 0
        )  # by word: a value that beats the phase
        self.most_fixed: i64 = 0  # in the assignment that `phase` was taken from
        self.rng: Rng | None = None  # without it, the lowest value is tried first
        self.word: i64 = NO_WORD  # the choice
        self.value: i64 = 0

    def reset(self, seed: int) -> None:
        for variable in range(len(self.order)):
            self.order[variable] = variable
            self.activity[variable] = 1.0 if variable < self.declared_count else _HELPER_ACTIVITY
        for word in range(len(self.phase)):
            self.phase[word] = 0
        self.increment = 1.0
        self.most_fixed = 0
        self.fixed_count[0] = 0
        self.rng = Rng(seed) if seed else None

    def bump(self, word: i64) -> None:
        self.activity[self.owner[word]] += self.increment

    def note_conflict(self) -> None:
        self.increment /= _DECAY
        if self.increment > _RESCALE_ABOVE:
            for variable in range(len(self.activity)):
                self.activity[variable] = self.activity[variable] / _RESCALE_ABOVE + 1e-200
            self.increment /= _RESCALE_ABOVE
        store = self.store
        if self.fixed_count[store.level] > self.most_fixed:
            self.most_fixed = self.fixed_count[store.level]
            for position in range(store.level_start[store.level]):
                word = store.changed[position]
                values = store.domain[word]
                if values & (values - 1) == 0:
                    self.phase[word] = values

    def note_level(self, fixed_count: i64) -> None:
        """Call before a level is opened."""
        if self.store.level + 1 == len(self.fixed_count):
            self.fixed_count = doubled(self.fixed_count)
        self.fixed_count[self.store.level + 1] = fixed_count

    def choose(self, is_diving: bool) -> bool:
        """Set `word` and `value`. False if every variable is fixed."""
        variable = self._best_variable(_DIVING_WEIGHTS if is_diving else _LEARNING_WEIGHTS)
        if variable == _NONE:
            return False
        word = self.word_of[variable]
        if word == NO_WORD:
            self._choose_in_wide(self.numbers[variable])
        else:
            self._choose_value(word, self.store.domain[word])
        return True

    def _best_variable(self, size_weights: vec[float]) -> i64:
        store = self.store
        order, word_of, domain, activity = self.order, self.word_of, store.domain, self.activity
        fixed = self.fixed_count[store.level]
        best: i64 = _NONE
        best_score = -1.0
        at = fixed
        while at < len(order) and at < fixed + _LONGEST_SCAN:
            variable = order[at]
            word = word_of[variable]
            size = self.numbers[variable].size(store) if word < 0 else count_bits(domain[word])
            if size == 1:
                order[at] = order[fixed]
                order[fixed] = variable
                fixed += 1
            else:
                score = activity[variable] * size_weights[min(size, i64(_LARGEST_SIZE))]
                if word < 0 and variable >= self.declared_count:
                    score = 0.0  # a wide helper may have far more values than its inputs
                if score > best_score:
                    best, best_score = variable, score
            at += 1
        self.note_level(fixed)
        if store.level == 0:
            self.fixed_count[0] = fixed
        return best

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
        elif values & self.phase[word]:
            values = self.phase[word]
        elif self.rng is not None:
            for _ in range(self.rng.below(count_bits(values))):
                values &= values - 1
        self.value = values & -values
