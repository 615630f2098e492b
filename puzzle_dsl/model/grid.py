"""The grid's shape, and where each cell's variable is."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.domain import Domain

# A row and a column, both from 0.
Position = tuple[int, int]

HOLE: Final = -1
SIDES: Final = ("top", "bottom", "left", "right")


@final
class Grid:
    def __init__(self, variables: list[list[int]], domain: Domain) -> None:
        self.variables: Final = variables  # by row and column; HOLE where there is no cell
        self.domain: Final = domain
        self.height: Final = len(variables)
        self.width: Final = len(variables[0])
        self.box: tuple[int, int] | None = None  # the height and width of the boxes to draw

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

    def line_from(self, side: str, index: int) -> list[Position]:
        """The cells that a margin clue looks along, nearest first."""
        if side in ("left", "right"):
            line = [(index, column) for column in range(self.width) if self.has(index, column)]
        else:
            line = [(row, index) for row in range(self.height) if self.has(row, index)]
        return line if side in ("left", "top") else line[::-1]


def cell_name(row: int, column: int) -> str:
    return f"r{row + 1}c{column + 1}"


def line_name(side: str, index: int) -> str:
    return f"{'row' if side in ('left', 'right') else 'column'} {index + 1} from the {side}"
