"""A Sudoku straight from its line of text to checked solutions, with no model in between."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import fill, filled
from puzzle_dsl.engine.sudoku9.bands import EXHAUSTED, PAUSED, BandSearch
from puzzle_dsl.engine.sudoku9.boards import LOWER, UPPER

_DOT: Final = 46  # in ASCII
_SLASH: Final = 47
_ZERO: Final = 48
_MOST_CONFLICTS: Final = 4000  # a longer search may need the general engine


@final
class LineSolver:
    def __init__(self) -> None:
        self.search: Final = BandSearch()
        self.everywhere: Final = vec[i64]([LOWER if at % 2 else UPPER for at in range(18)])
        self.givens: Final = filled(81, 0)
        self.values: Final = filled(81, 0)  # of the last solution
        self.houses: Final = vec[i64](
            [
                1 << at // 9 | 1 << 9 + at % 9 | 1 << 18 + at // 27 * 3 + at % 9 // 3
                for at in range(81)
            ]
        )
        self.houses_with: Final = filled(10, 0)  # by value

    def count(self, line: str, limit: i64) -> i64:
        """Count solutions up to the limit. -1 if the line is not 81 bare cells, or is too hard."""
        if len(line) != 81:
            return -1
        search, givens = self.search, self.givens
        for cell in range(i64(81)):
            code: i64 = ord(line[cell])
            if code == _SLASH or not _DOT <= code <= _ZERO + 9:
                return -1
            givens[cell] = max(code - _ZERO, i64(0))
        search.start(self.everywhere, givens)
        found: i64 = 0
        while found < limit:
            outcome = search.advance(_MOST_CONFLICTS)
            if outcome == EXHAUSTED:
                break
            if outcome == PAUSED or not self._is_solved():
                return -1
            found += 1
        return found

    def _is_solved(self) -> bool:
        """Whether the givens hold and no value repeats, by code that the search does not share."""
        values, houses_with = self.values, self.houses_with
        self.search.read_into(values)
        fill(houses_with, 0)
        for cell in range(len(values)):
            value, given, houses = values[cell], self.givens[cell], self.houses[cell]
            if value == 0 or given * (given - value) or houses_with[value] & houses:
                return False
            houses_with[value] |= houses
        return True

    def solution(self) -> str:
        return bytes([_ZERO + int(value) for value in self.values]).decode()
