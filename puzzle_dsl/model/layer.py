"""One more variable for each cell."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.declarations import Declaration
from puzzle_dsl.model.geometry import Position
from puzzle_dsl.model.grid import Grid


@final
class Layer:
    """A second grid over the same cells, with values of its own."""

    def __init__(self, grid: Grid, declaration: Declaration, is_hidden: bool) -> None:
        self.name: Final = declaration.name
        self.grid: Final = grid
        self.declaration: Final = declaration  # the rules have it too, unless it is hidden
        self.is_hidden: Final = is_hidden
        self.has_walls = False  # an answer then has one between every two values that differ
        self.cell_of: Final[dict[int, Position]] = {
            grid.variables[row][column]: (row, column) for row, column in grid.positions()
        }
