"""The string form that readers and writers are being moved off."""

from __future__ import annotations

import re
from collections.abc import Iterable
from copy import copy
from typing import Any

from puzzle_dsl.drawing.text import spelling
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.clues import Clue, Given
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    cell_at,
    cells_touching,
    is_cell,
    margin_at,
    site_between,
    site_of_cell,
)
from puzzle_dsl.model.label import NO_LABEL, Label
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Place

Edge = tuple[Position, Position]
Margin = tuple[str, int]
Region = tuple[list[Position], str]
_HOLE = re.compile(r"#|\[.*|[0-9?]+\\[0-9?]*|\\[0-9?]+")


class Draft(Imported):
    """An `Imported` whose `board` is made anew from its strings each time: never change that."""

    def __init__(
        self, height: int, width: int, rules: list[str] | None = None, **more: Any
    ) -> None:
        super().__init__(Board(height, width), rules)
        self.height, self.width = height, width
        self.cells: dict[Position, str] = {}
        self.notes: dict[Site, str] = {}
        self.links: dict[Site, str] = {}
        self.borders: dict[Site, str] = {}
        self.marks: dict[Edge, str] = {}
        self.margins: dict[str, dict[Margin, str]] = {}
        self.regions: dict[str, list[Region]] = {}
        self.walls: set[Edge] = set()
        self.layers: dict[str, Draft] = {}
        self.box: tuple[int, int] | None = None
        self.is_stacked = False
        self.origins: dict[object, tuple[int, int]] = {}
        for name, value in more.items():
            setattr(self, name, value)

    @property
    def rules(self) -> list[str]:
        return self.uses

    @rules.setter
    def rules(self, uses: list[str]) -> None:
        self.uses = uses

    @property
    def board(self) -> Board:
        def place(key: object) -> Place:
            return Place(None, *self.origins.get(key, (0, 0)))

        def label(text: str) -> Label:
            return (
                Label([int(text)])
                if re.fullmatch("0|-?[1-9][0-9]{0,14}", text)
                else Label([], text)
            )

        board = Board(self.height, self.width, self.box)
        board.margins, board.is_stacked = list(self.margins), self.is_stacked
        board.holes = {cell for cell, text in self.cells.items() if _HOLE.fullmatch(text)}
        for cell, text in self.cells.items():
            if text != "#":
                board.add(Item(Form.LABEL, site_of_cell(cell), label(text), "", place(cell)))
        for form, texts in (
            (Form.LABEL, self.notes),
            (Form.LINK, self.links),
            (Form.BORDER, self.borders),
        ):
            for site, text in texts.items():
                board.put(site, label(text), form)
        for edge, text in self.marks.items():
            board.add(Item(Form.MARK, site_between(*edge), Label([], text), "", place(edge), edge))
        for picture, clues in self.margins.items():
            for (side, index), text in clues.items():
                board.add_margin(picture, side, index, label(text), place((side, index)))
        for picture, regions in self.regions.items():
            for cells, text in regions:
                board.add(Item.region(picture, cells, label(text)))
        for edge in self.walls:
            board.put(site_between(*edge), NO_LABEL, Form.WALL)
        board.layers = {name: layer.board for name, layer in self.layers.items()}
        self.statement_places |= {key: place(key) for key in self.origins if isinstance(key, int)}
        return board

    @board.setter
    def board(self, board: Board) -> None:
        self.box = board.box

    def but(self, **changes: Any) -> Draft:
        other = copy(self)
        for name, value in changes.items():
            setattr(other, name, value)
        return other

    def add_mark(self, first: Position, second: Position, mark: str) -> None:
        if mark == "<":
            mark = ("<>" if first[0] == second[0] else "^v")[first > second]
        edge = edge_between(first, second)
        self.marks[edge] = self.marks.get(edge, "") + mark

    def quote_marks(self) -> None:
        self.marks = {edge: mark.replace("V", '"V"') for edge, mark in self.marks.items()}

    def add_label(self, site: Site, text: str) -> None:
        if is_cell(site):
            self.cells[cell_at(site)] = text
        else:
            self.notes[site] = text


def edge_between(one: Position, other: Position) -> Edge:
    return min(one, other), max(one, other)


def draft_of(model: Model, clues: Iterable[Given | Clue]) -> Draft:
    return _of_board(model.board(clues))


def _of_board(board: Board) -> Draft:
    draft = Draft(board.height, board.width, box=board.box, is_stacked=board.is_stacked)
    draft.cells = {cell_at(site): text for site, text in spelling.in_cells(board).items()}
    draft.notes = spelling.between_cells(board)
    draft.links, draft.borders = (spelling.texts_of(board, f) for f in (Form.LINK, Form.BORDER))
    draft.marks = {
        edge_between(*cells_touching(s)): t for s, t in spelling.marks_on_sides(board).items()
    }
    draft.walls = {edge_between(*cells_touching(site)) for site in board.walls()}
    for picture, texts in spelling.in_margins(board).items():
        draft.margins[picture] = {margin_at(s, board.size) or ("", 0): t for s, t in texts.items()}
    draft.regions = {
        name: [(list(x.cells), x.text()) for x in own] for name, own in board.regions().items()
    }
    draft.layers = {name: _of_board(layer) for name, layer in board.layers.items()}
    return draft


def nonogram_draft(rows: list[list[int]], columns: list[list[int]]) -> Draft:
    clues = {
        (side, index): " ".join(str(length) for length in blocks if length) or "0"
        for side, lines in (("left", rows), ("top", columns))
        for index, blocks in enumerate(lines)
    }
    return Draft(
        len(rows), len(columns), ["nonogram"], margins={"nonogram": clues}, is_stacked=True
    )
