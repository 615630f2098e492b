"""Which of a word's values to try first: by default, the one that it last had (phase saving)."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import fill, filled
from puzzle_dsl.engine.core.rng import Rng
from puzzle_dsl.engine.core.store import IS_1, Store


@final
class Polarity:
    def __init__(self, store: Store, true_first: list[int]) -> None:
        self.store: Final = store
        self.saved: Final = filled(len(store.domain), 0)  # by word
        self.is_saving = False
        self.keeps_longest = False  # best-phase saving
        self.longest: i64 = 0  # on the trail
        self.preferred: Final = filled(len(store.domain), 0)  # by word: it beats the saved value
        if is_on("true-first"):
            for word in true_first:
                self.preferred[word] = IS_1
        self.rng: Rng | None = None  # without it, the lowest value is tried first

    def reset(self, seed: int) -> None:
        fill(self.saved, 0)
        self.is_saving, self.keeps_longest, self.longest = is_on("phase-saving"), False, 0
        self.rng = Rng(seed) if seed else None

    def take_over(self, old: Polarity) -> None:
        self.rng, self.is_saving = old.rng, old.is_saving
        for word in range(len(old.saved)):
            self.saved[word] = old.saved[word]

    def save(self, jump_level: i64) -> None:
        """Save the values that a jump will undo; with `keeps_longest`, the longest assignment."""
        store = self.store
        if not self.is_saving or jump_level >= store.level:
            return
        first, end = store.level_start[jump_level + 1], store.size
        if self.keeps_longest:
            first, end = i64(0), store.level_start[store.level]
            if end <= self.longest:
                return
            self.longest = end
        for position in range(first, end):
            word = store.changed[position]
            values = store.domain[word]
            if values & (values - 1) == 0:
                self.saved[word] = values

    def save_solution(self) -> None:
        for word in range(len(self.saved)):
            self.saved[word] = self.store.domain[word]

    def pick(self, word: i64, values: i64, suggested: i64) -> i64:
        """The values to try first. `suggested` is the brancher's own wish, or 0."""
        rng = self.rng
        if rng is None and values & self.preferred[word]:
            return self.preferred[word]
        if rng is None and suggested:
            return suggested
        if values & self.saved[word]:
            values = self.saved[word]
        elif rng is not None:
            return rng.one_of(values)
        return values & -values
