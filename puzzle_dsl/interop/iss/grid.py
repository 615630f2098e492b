"""The grid of a constraint string, and the groups of further variables beside it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from math import isqrt
from typing import Final, NamedTuple, final

from puzzle_dsl.model.geometry import Position, all_boxes, are_neighbours, cell_name

CELL: Final = re.compile(r"(?i)R([1-9A-G])C([1-9A-G])")
CELL_BASE: Final = 17
CHAOS: Final = "CC"
_SHAPE: Final = re.compile(
    r"([0-9]{1,2})x([0-9]{1,2})(?:~(?:(?:([01])-)?([0-9]{1,2}))?(?:~(Raw|Sudoku))?)?"
)
_VARIABLE: Final = re.compile(r"([A-Z]+)([1-9][0-9]{0,3})?")
_MOST_VARIABLES: Final = 1000


class Cell(NamedTuple):
    group: str  # "" for the grid
    row: int
    column: int


def position_of(cell: Cell) -> Position:
    return cell.row, cell.column


_USUAL_CELLS: Final = {f"R{r + 1}C{c + 1}": Cell("", r, c) for r in range(9) for c in range(9)}


@final
class IssGrid:
    """The shape and the variables. A name that cannot be read raises ValueError or KeyError."""

    def __init__(self, shape: str) -> None:
        found = _SHAPE.fullmatch(shape)
        if found is None:
            raise ValueError
        self.height, self.width = int(found[1]), int(found[2])
        self.side = max(self.height, self.width)
        self.values = range(int(found[3] or 1), int(found[4] or self.side) + 1)
        self.is_raw = found[5] == "Raw"  # then rows and columns may repeat a value
        least = 1 if self.is_raw else self.side
        has_sides = min(self.height, self.width) > 0 and self.side < CELL_BASE
        if not has_sides or not least <= len(self.values) < CELL_BASE:
            raise ValueError
        self.region_size = self.side
        self.numbers_regions = False  # whether a rule needs a number for each unknown region
        self.groups = {"": (self.height * self.width, self.width)}  # how many, in how many columns

    def add_group(self, name: str, count: int, columns: int = 0) -> None:
        if sum(each for each, _ in self.groups.values()) + count > _MOST_VARIABLES or count < 1:
            raise ValueError
        self.groups[name] = count, columns or self.width

    def is_like_grid(self, group: str) -> bool:
        return self.groups[group] == self.groups[""]

    def is_usual(self) -> bool:
        """Whether it is a Latin square of the library's kind."""
        is_square = self.height == self.width and not self.is_raw
        return is_square and self.values == range(1, self.side + 1)

    def cell(self, name: str) -> Cell:
        cell = _USUAL_CELLS.get(name)
        if cell is not None and cell.row < self.height and cell.column < self.width:
            return cell
        if found := CELL.fullmatch(name):
            return self.at("", int(found[1], CELL_BASE) - 1, int(found[2], CELL_BASE) - 1)
        found = _VARIABLE.fullmatch(name)
        if found is None:
            raise ValueError
        return self.at(found[1], *divmod(int(found[2] or 1) - 1, self.groups[found[1]][1]))

    def at(self, group: str, row: int, column: int) -> Cell:
        count, columns = self.groups[group]
        if not (row >= 0 and 0 <= column < columns and row * columns + column < count):
            raise ValueError
        return Cell(group, row, column)

    def all_in(self, group: str) -> list[Cell]:
        count, columns = self.groups[group]
        return [Cell(group, *divmod(at, columns)) for at in range(count)]

    def array_of(self, group: str) -> str:
        """The name of the layer or the array that stands for a group."""
        self.numbers_regions |= group == CHAOS
        return "region" if group == CHAOS else group.lower()

    def name(self, cell: Cell) -> str:
        """The cell as .puz writes it."""
        if not cell.group:
            return cell_name(cell.row, cell.column)
        number = cell.row * self.groups[cell.group][1] + cell.column + 1
        index = cell_name(cell.row, cell.column) if self.is_like_grid(cell.group) else number
        return f"{self.array_of(cell.group)}[{index}]"

    def names(self, cells: Iterable[Cell]) -> str:
        return ", ".join([self.name(cell) for cell in cells])

    def listed(self, cells: Iterable[Cell]) -> str:
        return f"[{self.names(cells)}]"

    def margin(self, line: str, is_at_far_end: bool) -> tuple[str, int]:
        """The side of the grid and the index of a clue for a line such as R3 or C1."""
        near, far = {"R": ("left", "right"), "C": ("top", "bottom")}[line[0].upper()]
        return far if is_at_far_end else near, int(line[1:]) - 1

    def line(self, name: str, is_from_far_end: bool) -> list[Cell]:
        side, index = self.margin(name, False)
        if side == "left":
            cells = [self.at("", index, column) for column in range(self.width)]
        else:
            cells = [self.at("", row, index) for row in range(self.height)]
        return cells[::-1] if is_from_far_end else cells

    def box_shape(self, size: int) -> tuple[int, int] | None:
        for short in range(isqrt(size), 1, -1):
            for height, width in ((short, size // short), (size // short, short)):
                if height * width == size and self.height % height == self.width % width == 0:
                    return height, width
        return None

    def boxes(self) -> list[list[Position]]:
        box = self.box_shape(self.region_size)
        return all_boxes((self.height, self.width), box) if box else []


def neighbours_among(cells: list[Cell]) -> list[tuple[Cell, Cell]]:
    different = list(dict.fromkeys(cells))
    pairs = [
        (one, other)
        for at, one in enumerate(different)
        for other in different[at + 1 :]
        if one.group == other.group and are_neighbours(position_of(one), position_of(other))
    ]
    if not pairs:
        raise ValueError
    return pairs
