"""A puzzle as it is written and drawn, without its meaning: between readers and writers."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from puzzle_dsl.base.errors import printable
from puzzle_dsl.model.clues import Clue, Given
from puzzle_dsl.model.drawn import (
    Drawn,
    DrawnEdge,
    DrawnInHole,
    DrawnMargin,
    DrawnMark,
    DrawnNote,
    DrawnOnLayer,
    DrawnRegion,
    DrawnValue,
)
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import Position, Site, cell_at, cells_touching, is_cell
from puzzle_dsl.model.grid import HOLE
from puzzle_dsl.model.model import Model

Edge = tuple[Position, Position]  # the upper or left cell first
Margin = tuple[str, int]  # a side, and a row or a column from 0
Region = tuple[list[Position], str]  # its cells, and its value or ""


class Draft:
    """No dataclass, as importing that module would slow every command's start."""

    def __init__(
        self, height: int, width: int, rules: list[str] | None = None, **more: Any
    ) -> None:
        self.height, self.width = height, width
        self.rules = rules or []  # what follows each `use`
        self.comments: list[str] = []
        self.title = self.author = self.prose = ""
        # What the file holds beside the puzzle, in `cells`, `links` and `borders`.
        self.progress: Draft | None = None
        self.solution: Draft | None = None
        self.preamble = ""  # statements that go above the pictures
        self.statements: list[str] = []  # and those that go below
        self.cells: dict[Position, str] = {}
        self.notes: dict[Site, str] = {}  # the clues on corners and sides
        self.links: dict[Site, str] = {}  # a number, or "?"
        self.borders: dict[Site, str] = {}
        self.has_named_values = False
        self.is_solved_lattice = False  # then a side with nothing on it has no line
        self.marks: dict[Edge, str] = {}
        self.margins: dict[str, dict[Margin, str]] = {}  # for each margin rule
        self.regions: dict[str, list[Region]] = {}  # by picture
        self.walls: set[Edge] = set()  # inside regions
        self.layers: dict[str, Draft] = {}
        self.shaded: set[Position] = set()  # on a terminal with colour
        self.box: tuple[int, int] | None = None
        self.is_stacked = False  # then a margin's clue is numbers with spaces between
        self.states_size = False
        self.symbols: dict[int, str] = {}
        self.warnings: list[str] = []
        # For a cell, an edge or a margin: its line and column in the file that was read.
        self.origins: dict[object, tuple[int, int]] = {}
        assert more.keys() <= vars(self).keys()
        vars(self).update(more)

    def but(self, **changes: Any) -> Draft:
        """A shallow copy with these fields changed."""
        return Draft(**vars(self) | changes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Draft) and vars(self) == vars(other)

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
        elif not isinstance(item, (Figure, DrawnOnLayer)):
            raise TypeError(f"there is no way to write {type(item).__name__}")


def edge_between(one: Position, other: Position) -> Edge:
    return min(one, other), max(one, other)


def draft_of(model: Model, clues: Iterable[Given | Clue]) -> Draft:
    """The pictures that show these givens and clues on the model's grid."""
    grid = model.rules.grid
    assert grid is not None
    draft = Draft(grid.height, grid.width, box=grid.box)
    draft.has_named_values = bool(model.grid_alphabet().names)
    draft.walls = {(one, other) for one, other in map(cells_touching, model.rules.walls)}
    for row, variables in enumerate(grid.variables):
        draft.cells |= {(row, c): "#" for c, variable in enumerate(variables) if variable == HOLE}
    clues = list(clues)
    for clue in clues:
        if isinstance(clue, Given) or clue.layer == model.rules.layer:
            for item in model.drawn(clue):
                draft.add(item)
    for layer in model.rules.shown_layers():
        draft.layers[layer.name] = draft_of(model.on_layer(layer), clues)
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
