"""Which of a word's values to try first: by default, its value in the longest assignment so far."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import count_bits, filled
from puzzle_dsl.engine.core.rng import Rng
from puzzle_dsl.engine.core.store import IS_1, Store
from puzzle_dsl.engine.switches import is_on

_ALL_FIXED: Final = 1 << 60


@final
class Polarity:
    def __init__(self, store: Store, true_first: list[int]) -> None:
        self.store: Final = store
        self.saved: Final = filled(len(store.domain), 0)  # by word: its best phase
        self.last: Final = filled(len(store.domain), 0)
        self.uses_last = False
        self.best_progress: i64 = 0  # of the assignment that is saved
        self.preferred: Final = filled(len(store.domain), 0)  # by word: it beats the saved value
        if is_on("true-first"):
            for word in true_first:
                self.preferred[word] = IS_1
        self.saves: Final = is_on("best-phase")
        self.rng: Rng | None = None  # without it, the lowest value is tried first

    def reset(self, seed: int) -> None:
        for word in range(len(self.saved)):
            self.saved[word] = self.last[word] = 0
        self.best_progress = 0
        self.rng = Rng(seed) if seed else None

    def save_if_best(self, progress: i64) -> None:
        """At a conflict: the assignment of the levels before it."""
        store = self.store
        if progress > self.best_progress and self.saves:
            self.best_progress = progress
            for position in range(store.level_start[store.level]):
                word = store.changed[position]
                values = store.domain[word]
                if values & (values - 1) == 0:
                    self.saved[word] = values

    def take_over(self, old: Polarity) -> None:
        self.rng = old.rng
        for word in range(len(old.saved)):
            self.saved[word] = old.saved[word]

    def save_phases(self, level: i64) -> None:
        """Of all that is fixed above the level."""
        store = self.store
        if level < store.level:
            for position in range(store.level_start[level + 1], store.size):
                word = store.changed[position]
                values = store.domain[word]
                if values & (values - 1) == 0:
                    self.last[word] = values

    def save_solution(self) -> None:
        """No later assignment replaces it, unless that is a solution too."""
        for word in range(len(self.saved)):
            self.saved[word] = self.store.domain[word]
        self.best_progress = _ALL_FIXED

    def pick(self, word: i64, values: i64, suggested: i64) -> i64:
        """Some of the values. `suggested` is the brancher's own wish, or 0."""
        rng = self.rng
        if rng is None and values & self.preferred[word]:
            return self.preferred[word]
        if rng is None and suggested:
            return suggested
        if self.uses_last and values & self.last[word]:
            values = self.last[word]
        elif values & self.saved[word]:
            values = self.saved[word]
        elif rng is not None:
            for _ in range(rng.below(count_bits(values))):
                values &= values - 1
        return values & -values
