"""The grid's shape, and where each cell's variable is."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.geometry import HEADINGS, Position, Site, Size, cells_touching

HOLE: Final = -1
NO_VALUE: Final = -2  # a cell that is only a place


@final
class Grid:
    """The variable of each cell, the values that they take, and the boxes that group them."""

    def __init__(self, variables: list[list[int]], domain: Domain) -> None:
        self.variables: Final = variables  # by row and column; HOLE where there is no cell
        self.domain: Final = domain  # empty if the cells are only places
        self.height: Final = len(variables)
        self.width: Final = len(variables[0])
        self.size: Final = self.height, self.width
        self.box: Size | None = None

    def positions(self) -> list[Position]:
        return [
            (row, column)
            for row in range(self.height)
            for column in range(self.width)
            if self.variables[row][column] != HOLE
        ]

    def has(self, row: int, column: int) -> bool:
        inside = 0 <= row < self.height and 0 <= column < self.width
        return inside and self.variables[row][column] != HOLE

    def cells_at(self, site: Site) -> list[Position]:
        """The grid's cells that touch a site: none for a hole, one for a side of the rim."""
        return [cell for cell in cells_touching(site) if self.has(cell[0], cell[1])]

    def pairs(self) -> list[tuple[Position, Position]]:
        """Each two cells that share a side, the upper or left one first."""
        return [
            ((row, column), other)
            for row, column in self.positions()
            for other in ((row, column + 1), (row + 1, column))
            if self.has(other[0], other[1])
        ]

    def line_from(self, side: str, index: int) -> list[Position]:
        """The cells that a margin clue looks along, nearest first."""
        if side in ("left", "right"):
            line = [(index, column) for column in range(self.width) if self.has(index, column)]
        else:
            line = [(row, index) for row in range(self.height) if self.has(row, index)]
        return line if side in ("left", "top") else line[::-1]

    def seen_from(self, hole: Position, heading: str) -> list[Position]:
        """The cells up to the next hole; or with no heading, all of the row and the column."""
        if not heading:
            return self.line_from("left", hole[0]) + self.line_from("top", hole[1])
        down, across = HEADINGS[heading]
        row, column = hole[0] + down, hole[1] + across
        run: list[Position] = []
        while self.has(row, column):
            run.append((row, column))
            row, column = row + down, column + across
        return run
