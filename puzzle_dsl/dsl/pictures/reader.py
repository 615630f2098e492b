"""The pictures of the grid, or of one layer, read at one size into a board."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.pictures.boards import BoardPicture, Pictures, region_rows
from puzzle_dsl.dsl.pictures.frame import Reading
from puzzle_dsl.dsl.pictures.lattice import Lattice
from puzzle_dsl.dsl.pictures.marks import EdgeMark
from puzzle_dsl.dsl.pictures.regions import Region, walled_regions
from puzzle_dsl.dsl.pictures.scan import Piece, holes_in
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    Size,
    all_sides,
    cell_name,
    cells_touching,
    inner_sides,
    is_cell,
    is_corner,
    site_name,
    site_of_cell,
)
from puzzle_dsl.model.grid import Grid
from puzzle_dsl.model.in_force import PLAIN_HOLE, RUNS
from puzzle_dsl.model.label import NO_LABEL, Label
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Notice, Place

_NO_EDGE: Final = "x"


@final
class PictureReader:
    """Fills a board from pictures, and keeps which characters are which cell, for edits.

    It reads in two steps: what the rules may ask about, and the rest once they have been run. So an
    unfinished picture is told as that, and not by a mark that lacks its second row.
    """

    def __init__(self, pictures: Pictures, size: Size) -> None:
        self.pictures: Final = pictures
        self.size: Final = size
        self.clue_rules: Final = pictures.clue_rules
        self.boards: Final = [(each, each.reading(size)) for each in pictures.boards]
        # For each picture of cells or of regions, by name: its piece for each cell.
        self.rows: Final = {each.picture.name: reading.rows for each, reading in self.boards}
        self.rows.update({each.picture.name: region_rows(each, size) for each in pictures.regions})
        self.board: Final = Board(size[0], size[1])
        self.board.holes = self._holes()
        self._regions: Final[list[tuple[str, Region]]] = []  # each with its picture's name
        self._region_at: Final[dict[Position, Region]] = {}  # of those that take a value
        for picture in pictures.regions:
            name = picture.picture.name
            self._regions.extend([(name, region) for region in picture.regions(self.rows[name])])
            if picture.lattice is not None:
                self._read_inner_walls(picture.lattice)
        for drawn, reading in self.boards:
            if drawn.lattice is not None:
                self._read_lattice(drawn.lattice, reading, drawn.edge_marks(reading))
            self._read_cells(reading)
        if pictures.corners is not None:
            self._read_corners(pictures.corners.reading((size[0] + 1, size[1] + 1)))
        for name, region in self._regions:
            self.board.add(region.item(name))

    def read_rest(self, grid: Grid) -> None:
        """Add the totals, marks and margins, and check the holes against the grid's."""
        for rows in self.rows.values():
            _check_holes(rows, grid)
        for drawn, reading in self.boards:
            if self.clue_rules.holes:
                for row, column in sorted(holes_in(reading.rows)):
                    self._read_totals((row, column), reading.rows[row][column])
            for each in drawn.edge_marks(reading):
                self.board.add(Item.mark(each.first, each.second, each.mark, each.piece.place()))
            if drawn.has_margins:
                self._read_margins(drawn, reading)

    def add_doubts(self, model: Model, grid: Grid) -> None:
        """Warn of margins that are out of line, and of a frame that shows other boxes."""
        shifted = "this margin is out of line; its first clue is read as column 1's"
        for _, reading in self.boards:
            model.notices.extend([Notice(piece.place(), shifted) for piece in reading.shifted])
            if grid.box is None or self.clue_rules.regions or not reading.lines:
                continue
            width = reading.width_between_bars()
            if width not in (0, grid.box[1]):
                model.framed_box_height = height = grid.width // width
                shown = f"the frame shows boxes {width} wide, but the rules' are {grid.box[1]} wide"
                advice = f"for those, write 'use sudoku(box_height={height})'"
                model.notices.append(Notice(reading.rows[0][0].place(), f"{shown}; {advice}"))

    def gap_at(self, cells: list[Position]) -> Place | None:
        """Where in the text a clue would stand, in one cell or between two."""
        if not self.boards:
            return None
        (row, column), (last_row, last_column) = cells[0], cells[-1]
        piece = self.boards[0][1].rows[row][column]
        after = len(piece.text) if last_column > column else 0
        return Place(None, piece.line + last_row - row, piece.column + after)

    def _holes(self) -> set[Position]:
        if PLAIN_HOLE in self.clue_rules.holes:
            for _, reading in self.boards:
                for cell in [cell for row in reading.rows for cell in row]:
                    is_unread = cell.is_unknown() and not self.clue_rules.labels
                    cell.has_clues = cell.has_clues or cell.is_number() or is_unread
        holes = holes_in(next(iter(self.rows.values()), []))
        if len(holes) == self.size[0] * self.size[1]:
            raise Fault("this picture is all holes")
        return holes

    def _read_cells(self, reading: Reading) -> None:
        for row, cells in enumerate(reading.rows):
            for column, piece in enumerate(cells):
                if piece.has_clues and piece.is_plain():
                    site, label = site_of_cell((row, column)), Label([piece.known_number()])
                    self.board.add(Item(Form.LABEL, site, label, "", piece.place()))
                elif not piece.is_blank() and not piece.is_hole():
                    self._read_cell((row, column), piece)

    def _read_cell(self, cell: Position, piece: Piece) -> None:
        clue_rules, site = self.clue_rules, site_of_cell(cell)
        if clue_rules.labels and self._read_label(site, piece):
            return
        named = clue_rules.alphabet.value_of.get(piece.text)
        may_be_of_region = named is None and not clue_rules.has_number_grid and piece.is_plain()
        if may_be_of_region and (region := self._region_taking(cell)) is not None:
            region.take_value(piece)
        elif piece.is_number():
            self._give(Form.LABEL, site, piece.number(), piece.place())
        elif named is not None:
            self._give(Form.LABEL, site, named, piece.place(), piece.text)
        else:
            raise _unread(piece, "in a cell")

    def _give(self, form: Form, site: Site, value: int, place: Place, name: str = "") -> None:
        item = Item(form, site, Label([], name) if name else Label([value]), "", place)
        item.value = value
        self.board.add(item)

    def _region_taking(self, cell: Position) -> Region | None:
        if not self._region_at:
            for name, region in self._regions[::-1]:
                if self.clue_rules.regions[name].takes_value:
                    self._region_at.update(dict.fromkeys(region.cells, region))
        return self._region_at.get(cell)

    def _read_label(self, site: Site, piece: Piece) -> bool:
        """Add the piece as a label if a rule reads it as one, and return whether one does."""
        vocabulary = self.clue_rules.vocabulary
        label = Label([piece.number()]) if piece.is_number() else None
        if label is None and vocabulary is not None:
            label = vocabulary.label(piece.text)
        if label is None or self.clue_rules.rule_for(site, label) is None:
            return False
        earlier = [item.label for item in self.board.at(site) if item.value is None]
        if not earlier:
            self.board.add(Item(Form.LABEL, site, label, "", piece.place()))
        elif earlier != [label]:
            raise Fault(f"{site_name(site)} has another clue in the other picture", piece.place())
        return True

    def _read_corners(self, reading: Reading) -> None:
        for row, corners in enumerate(reading.rows):
            for column, piece in enumerate(corners):
                if not piece.is_blank() and not self._read_label((2 * row, 2 * column), piece):
                    raise _unread(piece, "on a corner")

    def _read_lattice(self, lattice: Lattice, reading: Reading, marks: list[EdgeMark]) -> None:
        drawn = [picture.picture.name for picture in self.pictures.regions]
        names = [name for name in self.clue_rules.regions if name not in drawn]
        if names and not any(name == names[0] for name, _ in self._regions):
            walled = walled_regions(lattice, reading.rows)
            self._regions.extend([(names[0], each) for each in walled])
            self._read_inner_walls(lattice)
        elif not self.clue_rules.has_borders:
            self._read_inner_walls(lattice)
        elif not self._are_grid_lines(set(lattice.walls)):
            for site, value in lattice.walls.items():
                self._give(Form.BORDER, site, value, lattice.place_of(site))
        for site, value in lattice.links.items():
            self._give(Form.LINK, site, value, lattice.place_of(site))
        marked = [each.piece for each in marks]
        for site, piece in lattice.pieces.items():
            if is_cell(site) or piece in marked or self._read_label(site, piece):
                continue
            if is_corner(site) or not (piece.text == _NO_EDGE or piece.is_number()):
                raise _unread(piece, "on a corner" if is_corner(site) else "on a side")
            # Only the rules can tell whether this is a link's value or a border's.
            self._give(Form.LABEL, site, piece.number() if piece.is_number() else 0, piece.place())

    def _are_grid_lines(self, walls: set[Site]) -> bool:
        """Whether the walls are all of the sides, or the rim alone."""
        sides = set(all_sides(self.size))
        return walls in (sides, sides.difference(inner_sides(self.size)))

    def _read_inner_walls(self, lattice: Lattice) -> None:
        """Add the walls that are no side of a region."""
        homes: dict[Position, list[Region]] = {}
        for _, region in self._regions:
            for cell in region.cells:
                homes.setdefault(cell, []).append(region)
        for site in lattice.inner_walls(self.board.holes):
            one, other = cells_touching(site)
            if homes.get(one) == homes.get(other) and not self.board.at(site, Form.WALL):
                self.board.add(Item(Form.WALL, site, NO_LABEL, "", lattice.place_of(site)))

    def _read_totals(self, hole: Position, piece: Piece) -> None:
        if not piece.has_clues or piece.is_plain():
            return
        down, slash, across = piece.text.partition(RUNS)
        numbers = [("down", down, 0), ("right", across, len(down) + 1)]
        if not slash:
            numbers = [("", down.strip("[]"), 0)]
        for heading, digits, offset in numbers:
            if digits:
                number = Piece(digits, piece.line, piece.column + offset)
                self.board.add(Item.total(hole, heading, number.known_number(), number.place()))

    def _read_margins(self, drawn: BoardPicture, reading: Reading) -> None:
        stacks: dict[tuple[str, int], list[Piece]] = {}
        for side, index, piece in reading.margins:
            if not piece.is_blank():
                stacks.setdefault((side, index), []).append(piece)
        for (side, index), pieces in stacks.items():
            if len(pieces) > 1 and not drawn.is_stacked:
                raise Fault("this margin already has a clue", pieces[1].place())
            label = self._margin_label(pieces)
            self.board.add_margin(drawn.picture.name, side, index, label, pieces[0].place())

    def _margin_label(self, pieces: list[Piece]) -> Label:
        if all(piece.is_plain() for piece in pieces):
            return Label([piece.known_number() for piece in pieces])
        for piece in pieces:
            if not piece.is_plain() and piece.text not in self.clue_rules.alphabet.value_of:
                raise Fault(f"{quoted(piece.text)} is not a margin's clue", piece.place())
        return Label([], " ".join([str(p.number()) if p.is_number() else p.text for p in pieces]))


def _check_holes(rows: list[list[Piece]], grid: Grid) -> None:
    for row, pieces in enumerate(rows):
        for column, piece in enumerate(pieces):
            if not piece.is_blank() and grid.has(row, column) == piece.is_hole():
                state = "is no hole" if piece.is_hole() else "is a hole"
                raise Fault(f"{cell_name(row, column)} {state} in the other picture", piece.place())


def _unread(piece: Piece, where: str) -> Fault:
    return Fault(f"no rule reads {quoted(piece.text)} {where}", piece.place())
