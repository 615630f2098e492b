"""A puzzle as it is written and drawn, without its meaning: between readers and writers."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from puzzle_dsl.base.errors import printable
from puzzle_dsl.model.clues import Clue, Given
from puzzle_dsl.model.drawn import (
    Drawn,
    DrawnEdge,
    DrawnInHole,
    DrawnMargin,
    DrawnMark,
    DrawnNote,
    DrawnRegion,
    DrawnValue,
    Figure,
)
from puzzle_dsl.model.grid import HOLE, Position
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.site import Site, cell_at, cells_touching, is_cell

Edge = tuple[Position, Position]  # the upper or left cell first
Margin = tuple[str, int]  # a side, and a row or a column from 0
Region = tuple[list[Position], str]  # its cells, and its value or ""


@dataclass
class Draft:
    height: int
    width: int
    rules: list[str] = field(default_factory=list)  # what follows each `use`
    comments: list[str] = field(default_factory=list)
    preamble: str = ""  # statements that go above the pictures
    statements: list[str] = field(default_factory=list)  # and those that go below
    cells: dict[Position, str] = field(default_factory=dict)
    notes: dict[Site, str] = field(default_factory=dict)  # the clues on corners and sides
    links: dict[Site, str] = field(default_factory=dict)  # a number, or "?"
    borders: dict[Site, str] = field(default_factory=dict)
    has_named_values: bool = False
    is_solved_lattice: bool = False  # then a side with nothing on it has no line
    marks: dict[Edge, str] = field(default_factory=dict)
    margins: dict[str, dict[Margin, str]] = field(default_factory=dict)  # for each margin rule
    regions: dict[str, list[Region]] = field(default_factory=dict)  # by picture
    walls: set[Edge] = field(default_factory=set)  # inside regions
    box: tuple[int, int] | None = None
    is_stacked: bool = False  # then a margin's clue is numbers with spaces between
    states_size: bool = False
    symbols: dict[int, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    # For a cell, an edge or a margin: its line and column in the file that was read.
    origins: dict[object, tuple[int, int]] = field(default_factory=dict)

    def add_mark(self, first: Position, second: Position, mark: str) -> None:
        """The mark "<" is turned to point at the first cell."""
        if mark == "<":
            mark = ("<>" if first[0] == second[0] else "^v")[first > second]
        edge = edge_between(first, second)
        self.marks[edge] = self.marks.get(edge, "") + mark

    def quote_marks(self) -> None:
        """For rules with inequalities, where a bare V between two rows would be read as one."""
        self.marks = {edge: mark.replace("V", '"V"') for edge, mark in self.marks.items()}

    def add_label(self, site: Site, text: str) -> None:
        if is_cell(site):
            self.cells[cell_at(site)] = text
        else:
            self.notes[site] = text

    def add(self, item: Drawn) -> None:
        """A figure has no place in text."""
        if isinstance(item, DrawnValue):
            self.cells[cell_at(item.site)] = item.text if self.has_named_values else str(item.value)
        elif isinstance(item, DrawnEdge):
            (self.links if item.is_link else self.borders)[item.site] = str(item.value)
        elif isinstance(item, DrawnNote):
            self.add_label(item.site, item.label.text())
        elif isinstance(item, DrawnMark):
            self.add_mark(item.first, item.second, printable(item.text))
        elif isinstance(item, DrawnMargin):
            self.margins.setdefault(item.picture, {})[item.side, item.index] = item.text
            self.is_stacked = self.is_stacked or item.is_stack
        elif isinstance(item, DrawnRegion):
            self.regions.setdefault(item.picture, []).append((item.cells, item.text))
        elif isinstance(item, DrawnInHole):
            down, _, across = self.cells[item.hole].lstrip("#").partition("\\")
            self.cells[item.hole] = {
                "down": f"{item.text}\\{across}",
                "right": f"{down}\\{item.text}",
                "": item.text if item.is_plain else f"[{item.text}]",
            }[item.heading]
        elif not isinstance(item, Figure):
            raise TypeError(f"there is no way to write {type(item).__name__}")


def edge_between(one: Position, other: Position) -> Edge:
    return min(one, other), max(one, other)


def are_neighbours(one: Position, other: Position) -> bool:
    return abs(one[0] - other[0]) + abs(one[1] - other[1]) == 1


def box_for(size: int) -> tuple[int, int]:
    """The usual boxes: as near square as possible, and wider than tall."""
    height = max(h for h in range(1, size + 1) if size % h == 0 and h * h <= size)
    return height, size // height


def draft_of(model: Model, clues: Iterable[Given | Clue]) -> Draft:
    """The pictures that show these givens and clues on the model's grid."""
    grid = model.rules.grid
    assert grid is not None
    draft = Draft(grid.height, grid.width, box=grid.box)
    draft.has_named_values = bool(model.grid_alphabet().names)
    draft.walls = {(one, other) for one, other in map(cells_touching, model.rules.walls)}
    for row, variables in enumerate(grid.variables):
        draft.cells |= {(row, c): "#" for c, variable in enumerate(variables) if variable == HOLE}
    for clue in clues:
        for item in model.drawn(clue):
            draft.add(item)
    return draft


def nonogram_draft(rows: list[list[int]], columns: list[list[int]]) -> Draft:
    """From the lengths of each line's blocks."""
    clues = {
        (side, index): " ".join(str(length) for length in blocks if length) or "0"
        for side, lines in (("left", rows), ("top", columns))
        for index, blocks in enumerate(lines)
    }
    return Draft(
        len(rows), len(columns), ["nonogram"], margins={"nonogram": clues}, is_stacked=True
    )
