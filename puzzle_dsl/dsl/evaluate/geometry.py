"""The built-in names and functions that speak of the grid."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.evaluate.values import HOLE_ITEM, Group, describe
from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.model.grid import HOLE, Grid, Position, cell_name
from puzzle_dsl.model.terms import Variable
from puzzle_dsl.model.words import plural

GROUP_NAMES: Final = ("grid", "cells", "rows", "columns", "diagonals")
VALUE_NAMES: Final = ("lowest", "highest", "grid_values")


@final
class Geometry:
    def __init__(self, grid: Grid, position_of: dict[int, Position]) -> None:
        self.grid: Final = grid
        self.cells: Final[list[list[object]]] = [
            [HOLE_ITEM if index == HOLE else Variable(index, grid.domain) for index in row]
            for row in grid.variables
        ]
        self.position_of: Final = position_of

    def group(self, positions: list[Position], name: str) -> Group:
        return Group([self.cells[r][c] for r, c in positions if self.grid.has(r, c)], name)

    def cell(self, row: int, column: int) -> object:
        grid, name = self.grid, cell_name(row, column)
        if row < 0 or column < 0:
            raise Fault(f"there is no {name}: rows and columns count from 1")
        if row >= grid.height:
            raise Fault(f"there is no {name}: the grid has {plural(grid.height, 'row')}")
        if column >= grid.width:
            raise Fault(f"there is no {name}: the grid has {plural(grid.width, 'column')}")
        if not grid.has(row, column):
            raise Fault(f"{name} is a hole in the grid")
        return self.cells[row][column]

    def named(self, name: str) -> Group:
        grid = self.grid
        if name == "grid":
            rows: list[object] = [
                Group(row, f"row {r + 1}", True) for r, row in enumerate(self.cells)
            ]
            return Group(rows, "the grid")
        if name == "cells":
            return self.group(grid.positions(), "the grid")
        if name == "rows":
            return self._lines("left", "row", grid.height)
        if name == "columns":
            return self._lines("top", "column", grid.width)
        if grid.height != grid.width:
            raise Fault("only a square grid has diagonals")
        falling = [(i, i) for i in range(grid.height)]
        rising = [(i, grid.width - 1 - i) for i in range(grid.height)]
        return Group(
            [
                self.group(falling, "the diagonal from the top left"),
                self.group(rising, "the diagonal from the top right"),
            ]
        )

    def _lines(self, side: str, noun: str, count: int) -> Group:
        lines = [self.grid.line_from(side, i) for i in range(count)]
        return Group([self.group(line, f"{noun} {i + 1}") for i, line in enumerate(lines)])

    def locate(self, cell: object) -> Position:
        if isinstance(cell, Variable) and cell.index in self.position_of:
            return self.position_of[cell.index]
        raise Fault(f"a cell of the grid belongs here, but this is {describe(cell)}")

    def box_number(self, cell: Position) -> int | None:
        box = self.grid.box
        if box is None:
            return None
        return 1 + cell[0] // box[0] * (self.grid.width // box[1]) + cell[1] // box[1]

    def boxes(self, height: int, width: int) -> Group:
        grid = self.grid
        if height < 1 or width < 1 or grid.height % height or grid.width % width:
            shape = f"{grid.height} by {grid.width}"
            raise Fault(f"boxes of {height} by {width} do not tile a grid of {shape}")
        if grid.box is None:
            grid.box = (height, width)
        boxes: list[object] = []
        for top in range(0, grid.height, height):
            for left in range(0, grid.width, width):
                inside = [(top + r, left + c) for r in range(height) for c in range(width)]
                boxes.append(self.group(inside, f"box {len(boxes) + 1}"))
        return Group(boxes)

    def moves(self, short: int, long: int) -> Group:
        leaps = {(short, long), (short, -long), (long, short), (long, -short)}
        forward = sorted([(down, across) for down, across in leaps if down > 0 or across > 0])
        return Group(
            [
                self.group([(row, column), (row + down, column + across)], "")
                for row, column in self.grid.positions()
                for down, across in forward
                if self.grid.has(row + down, column + across)
            ]
        )
