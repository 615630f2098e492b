"""Numbers of a propagator's own, which go back to their old values when the search backtracks."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import doubled, filled
from puzzle_dsl.engine.core.store import Store

# A mark says from which entry on the log belongs to a level.
_LEVEL: Final = 0
_STAMP: Final = 1
_FIRST_ENTRY: Final = 2
_MARK: Final = 3


@final
class Journal:
    """Keeps numbers, and undoes changes only when next used, so backtracking costs nothing."""

    def __init__(self, values: vec[i64]) -> None:
        self.values: Final = values
        self._log = filled(64, 0)  # an index and its old value, in turn
        self._log_end: i64 = 0
        self._marks = filled(8 * _MARK, 0)
        self._marks_end: i64 = 0

    def catch_up(self, store: Store) -> None:
        """Undo what was put at levels that are gone. Call this before `put`, at each level."""
        marks, log, top = self._marks, self._log, self._marks_end - _MARK
        while top >= 0 and not _is_open(store, marks[top + _LEVEL], marks[top + _STAMP]):
            while self._log_end > marks[top + _FIRST_ENTRY]:
                self._log_end -= 2
                self.values[log[self._log_end]] = log[self._log_end + 1]
            top -= _MARK
        self._marks_end = top + _MARK
        if top < 0 or marks[top + _LEVEL] < store.level:
            self._mark(store)

    def _mark(self, store: Store) -> None:
        at = self._marks_end
        if at + _MARK > len(self._marks):
            self._marks = doubled(self._marks)
        self._marks[at + _LEVEL] = store.level
        self._marks[at + _STAMP] = store.level_stamp[store.level]
        self._marks[at + _FIRST_ENTRY] = self._log_end
        self._marks_end = at + _MARK

    def put(self, index: i64, value: i64) -> None:
        at = self._log_end
        if at == len(self._log):
            self._log = doubled(self._log)
        self._log[at] = index
        self._log[at + 1] = self.values[index]
        self._log_end = at + 2
        self.values[index] = value


def _is_open(store: Store, level: i64, stamp: i64) -> bool:
    """Whether a level is still the one that had this stamp. A restore stamps the root anew."""
    return level <= store.level and store.level_stamp[level] == stamp
