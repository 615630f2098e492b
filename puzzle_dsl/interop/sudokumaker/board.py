"""Sudoku Maker's numbers for its constraints, and for the places of a grid."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

from puzzle_dsl.formats.common.documents import whole_number
from puzzle_dsl.formats.common.draft import Edge
from puzzle_dsl.model.geometry import Position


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


# The constraints that f-puzzles has in the same form, by its keys.
SWITCHES = {
    Type.FALLING_DIAGONAL: "diagonal-",
    Type.RISING_DIAGONAL: "diagonal+",
    Type.ANTI_KING: "antiking",
    Type.ANTI_KNIGHT: "antiknight",
    Type.DISJOINT_GROUPS: "disjointgroups",
}
CELLS = {
    Type.EVEN: "even",
    Type.ODD: "odd",
    Type.MAXIMUM: "maximum",
    Type.MINIMUM: "minimum",
    Type.ROW_INDEXER: "rowindexer",
    Type.COLUMN_INDEXER: "columnindexer",
}
LINES = {
    Type.RENBAN: "renban",
    Type.PALINDROME: "palindrome",
    Type.BETWEEN_LINES: "betweenline",
    Type.LOCKOUT_LINES: "lockout",
    Type.DOUBLE_ARROW: "doublearrow",
}
MARGINS = {
    Type.SANDWICH_SUMS: "sandwich",
    Type.X_SUMS: "x-sum",
    Type.SKYSCRAPERS: "skyscrapers",
    Type.NUMBERED_ROOMS: "numbered-rooms",
}


class Board(NamedTuple):
    """A place that is not on it raises ValueError."""

    height: int
    width: int
    values: range

    def has(self, cell: Position) -> bool:
        return 0 <= cell[0] < self.height and 0 <= cell[1] < self.width

    def cells(self, numbers: list[object]) -> list[Position]:
        last = self.height * self.width - 1
        return [divmod(whole_number(number, 0, last), self.width) for number in numbers]

    def edge(self, number: object) -> Edge:
        """Each row numbers the left sides of its cells, and then their bottoms."""
        half_row, column = divmod(whole_number(number, 0), self.width)
        row = half_row // 2
        ends = (
            ((row, column), (row + 1, column))
            if half_row % 2
            else ((row, column - 1), (row, column))
        )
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

    def seen_from(self, outside: Position, diagonal: object) -> tuple[list[Position], Position]:
        """The cells along a clue's line, and the step between them. A diagonal of 1 rises."""
        row, column = outside
        down = (row < 0) - (row >= self.height)
        across = (column < 0) - (column >= self.width)
        if diagonal:
            slope = whole_number(diagonal, -1, 1)
            down, across = down or -slope * across, across or -slope * down
        line = [(row + at * down, column + at * across) for at in range(1, 2 + max(self[:2]))]
        if not (down or across) or not self.has(line[0]):
            raise ValueError
        return list(filter(self.has, line)), (down, across)

    def diagonal(self, is_rising: bool) -> list[Position]:
        """From a top corner, as far as the grid goes."""
        steps = range(min(self.height, self.width))
        return [(at, self.width - 1 - at if is_rising else at) for at in steps]

    def bands(self) -> list[int]:
        """The low, the middle and the high values, each as a set of bits."""
        outer = (len(self.values) + 1) // 3
        parts = self.values[:outer], self.values[outer:-outer], self.values[-outer:]
        return [sum(1 << value for value in part) for part in parts]

    def remainders(self, modulus: int) -> list[int]:
        return [sum(1 << v for v in self.values if v % modulus == rest) for rest in range(modulus)]
