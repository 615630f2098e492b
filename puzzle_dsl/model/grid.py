"""The grid's shape, and where each cell's variable is."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final, final

from puzzle_dsl.model.domain import Domain

# A row and a column, both from 0.
Position = tuple[int, int]

HOLE: Final = -1
NO_VALUE: Final = -2  # a cell that is only a place
SIDES: Final = ("top", "bottom", "left", "right")
# Each with its step down and its step across.
HEADINGS: Final = {
    "down": (1, 0),
    "up": (-1, 0),
    "right": (0, 1),
    "left": (0, -1),
    "down-right": (1, 1),
    "down-left": (1, -1),
    "up-right": (-1, 1),
    "up-left": (-1, -1),
}
ARROWS: Final = {
    **dict(zip("↓↑→←↘↙↗↖", HEADINGS, strict=True)),
    **dict(zip("v^><", HEADINGS, strict=False)),
}


@final
class Grid:
    def __init__(self, variables: list[list[int]], domain: Domain) -> None:
        self.variables: Final = variables  # by row and column; HOLE where there is no cell
        self.domain: Final = domain  # empty if the cells are only places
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


def cell_name(row: int, column: int) -> str:
    return f"r{row + 1}c{column + 1}"


def line_name(side: str, index: int) -> str:
    return f"{'row' if side in ('left', 'right') else 'column'} {index + 1} from the {side}"


def touching_runs(cells: list[Position]) -> list[list[Position]]:
    """The cells, cut wherever one does not touch the one before at a side or a corner."""
    runs: list[list[Position]] = []
    for row, column in cells:
        if not runs or max(abs(runs[-1][-1][0] - row), abs(runs[-1][-1][1] - column)) > 1:
            runs.append([])
        runs[-1].append((row, column))
    return runs


def beside(cell: Position) -> list[Position]:
    row, column = cell
    return [(row - 1, column), (row, column - 1), (row, column + 1), (row + 1, column)]


def connected_parts(
    cells: Iterable[Position], walls: set[tuple[Position, Position]] | None = None
) -> list[list[Position]]:
    """The groups of cells that are joined side to side. Both they and their cells are sorted."""
    unseen = set(cells)
    parts: list[list[Position]] = []
    for first in sorted(unseen):
        if first in unseen:
            unseen.remove(first)
            part = [first]
            for cell in part:
                for other in beside(cell):
                    if other in unseen and not (walls and _is_walled(cell, other, walls)):
                        unseen.remove(other)
                        part.append(other)
            parts.append(sorted(part))
    return parts


def _is_walled(one: Position, other: Position, walls: set[tuple[Position, Position]]) -> bool:
    is_first = one[0] + one[1] < other[0] + other[1]
    return ((one, other) if is_first else (other, one)) in walls


def run_name(cells: list[Position]) -> str:
    return f"the run from {cell_name(*cells[0])} to {cell_name(*cells[-1])}"
