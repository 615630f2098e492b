"""Sudoku Maker's numbers for its constraints, and for the places of a grid."""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from puzzle_dsl.formats.common.documents import whole_number
from puzzle_dsl.interop.common.rule_texts import Pair
from puzzle_dsl.model.geometry import Position, heading_to, is_inside


class Type(IntEnum):
    GIVENS = 0
    REGIONS = 1
    FALLING_DIAGONAL = 10
    RISING_DIAGONAL = 11
    ANTI_KING = 12
    ANTI_KNIGHT = 13
    DISJOINT_GROUPS = 14
    NON_CONSECUTIVE = 15
    GLOBAL_ENTROPY = 16
    EVEN = 100
    ODD = 101
    MAXIMUM = 102
    MINIMUM = 103
    DIFFERENCE = 200
    RATIO = 201
    XV = 202
    THERMOMETER = 300
    KILLER_CAGES = 301
    CLONE = 302
    QUADRUPLE = 303
    LOOK_AND_SAY = 304
    DIFFERENT_VALUES = 305
    COUNTING_CIRCLES = 306
    RENBAN = 400
    WHISPER = 401
    PALINDROME = 402
    BETWEEN_LINES = 403
    REGION_SUM_LINES = 404
    SEQUENCE = 405
    ENTROPY_LINES = 406
    LOCKOUT_LINES = 407
    ARROW = 408
    DOUBLE_ARROW = 409
    LITTLE_KILLERS = 500
    SANDWICH_SUMS = 501
    X_SUMS = 502
    SKYSCRAPERS = 503
    NUMBERED_ROOMS = 504
    ROW_INDEXER = 600
    COLUMN_INDEXER = 601
    CUSTOM = 1000
    COSMETIC_LINES = 2000
    COSMETIC_CAGES = 2001
    COSMETIC_SYMBOLS = 2002
    SUDOKU_RULES = 2003
    FOG_LIGHTS = 4000
    FOG_TRIGGERS = 4001


LARGEST_DIGIT = 99
DOTS = {Type.DIFFERENCE: "difference", Type.RATIO: "ratio", Type.XV: "sum"}  # their relations
# A dot of the first kind, with this setting, is exempt from the second kind's negative rule.
OVERRIDES = {
    Type.DIFFERENCE: ("overrideNegativeRatios", "ratio"),
    Type.RATIO: ("overrideNegativeDifferences", "difference"),
}


class MakerGrid(NamedTuple):
    """A grid's size and values. The number of a place that is not on it raises ValueError."""

    height: int
    width: int
    values: range

    def has(self, cell: Position) -> bool:
        return is_inside(cell, (self.height, self.width))

    def cells(self, numbers: list[object]) -> list[Position]:
        last = self.height * self.width - 1
        return [divmod(whole_number(number, 0, last), self.width) for number in numbers]

    def numbers(self, cells: Iterable[Position]) -> list[int]:
        return [row * self.width + column for row, column in cells]

    def edge(self, number: object) -> Pair:
        """The cells beside an edge. Each row numbers its cells' left sides, then their bottoms."""
        half_row, column = divmod(whole_number(number, 0), self.width)
        row = half_row // 2
        ends = (row, column - 1), (row, column)
        if half_row % 2:
            ends = (row, column), (row + 1, column)
        if not all(map(self.has, ends)):
            raise ValueError
        return ends

    def number_of_edge(self, one: Position, other: Position) -> int:
        return (one[0] + other[0]) * self.width + max(one[1], other[1])

    def corner(self, number: object) -> Position:
        return divmod(whole_number(number, 0), self.width + 1)

    def outside(self, number: object) -> Position:
        row, column = divmod(whole_number(number, 0), self.width + 2)
        return row - 1, column - 1

    def seen_from(self, outside: Position, diagonal: object) -> tuple[list[Position], str]:
        """The cells along a clue's line, and its heading. A diagonal of 1 rises."""
        row, column = outside
        down = (row < 0) - (row >= self.height)
        across = (column < 0) - (column >= self.width)
        if diagonal:
            slope = whole_number(diagonal, -1, 1)
            down, across = down or -slope * across, across or -slope * down
        steps = range(1, 2 + max(self.height, self.width))
        line = [(row + at * down, column + at * across) for at in steps]
        if not (down or across) or not self.has(line[0]):
            raise ValueError
        return list(filter(self.has, line)), heading_to(outside, line[0])

    def usual_whisper(self) -> int:
        """The gap that the library's `whisper` has with these values."""
        return (len(self.values) + 1) // 2

    def bands(self) -> list[int]:
        """The low, the middle and the high values, each as a set of bits."""
        outer = (len(self.values) + 1) // 3
        parts = self.values[:outer], self.values[outer:-outer], self.values[-outer:]
        return [sum(1 << value for value in part) for part in parts]

    def remainders(self, modulus: int) -> list[int]:
        """The values that leave each remainder, as a set of bits."""
        return [sum(1 << v for v in self.values if v % modulus == rest) for rest in range(modulus)]
