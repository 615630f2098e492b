"""All that the pictures show at one size: holes, labels, regions and the strokes on sides."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.evaluate.geometry import Shape
from puzzle_dsl.dsl.pictures.boards import Pictures, region_rows
from puzzle_dsl.dsl.pictures.clue_rules import PLAIN_HOLE, ClueRules
from puzzle_dsl.dsl.pictures.frame import Reading
from puzzle_dsl.dsl.pictures.lattice import Lattice
from puzzle_dsl.dsl.pictures.regions import Region, walled_regions
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    Size,
    cells_touching,
    is_cell,
    is_corner,
    site_name,
    site_of_cell,
)
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.place import Place

_NO_EDGE: Final = "x"


@final
class Sheet:
    def __init__(self, pictures: Pictures, size: Size, clue_rules: ClueRules) -> None:
        self.pictures: Final = pictures
        self.size: Final = size
        self.clue_rules: Final = clue_rules
        self.boards: Final = [(board, board.reading(size)) for board in pictures.boards]
        self.region_rows: Final = [region_rows(picture, size) for picture in pictures.regions]
        self.holes: Final = self._holes()
        self.regions: Final[list[tuple[str, Region]]] = []  # each with its picture's name
        self.outlined = ""  # the picture whose regions the rules ask about
        self.labels: Final[dict[Site, Label]] = {}
        self.places: Final[dict[Site, Place]] = {}  # of the labels
        self.givens: Final[list[tuple[Position, Piece]]] = []
        self.given_edges: Final[list[tuple[str, Site, int, Place]]] = []  # of which kind, and value
        self.stray_walls: Final[dict[Site, Place]] = {}  # no border, and no side of a region
        self._walls_in_regions: Final[set[Site]] = set()  # for `is_wall`
        for at, picture in enumerate(pictures.regions):
            found = picture.regions(self.region_rows[at])
            self.regions.extend([(picture.picture.name, region) for region in found])
            if picture.lattice is not None:
                self._read_inner_walls(picture.lattice)
        self._region_at: Final[dict[Position, tuple[str, Region]]] = {}
        for board, reading in self.boards:
            if board.lattice is not None:
                self._read_lattice(
                    board.lattice, reading, [m.piece for m in board.edge_marks(reading)]
                )
            self._read_cells(reading)
        if pictures.corners is not None:
            self._read_corners(pictures.corners.reading((size[0] + 1, size[1] + 1)))

    def _holes(self) -> frozenset[Position]:
        if PLAIN_HOLE in self.clue_rules.holes:
            for _, reading in self.boards:
                for cell in [cell for row in reading.rows for cell in row]:
                    is_unread = cell.is_unknown() and not self.clue_rules.labels
                    cell.has_clues = cell.has_clues or cell.is_number() or is_unread
        first = self.boards[0][1].rows if self.boards else (self.region_rows or [[]])[0]
        holes = [
            (r, c) for r, row in enumerate(first) for c, cell in enumerate(row) if cell.is_hole()
        ]
        if len(holes) == self.size[0] * self.size[1]:
            raise Fault("this picture is all holes")
        return frozenset(holes)

    def _read_cells(self, reading: Reading) -> None:
        for row, cells in enumerate(reading.rows):
            for column, piece in enumerate(cells):
                if not piece.is_blank() and not piece.is_hole():
                    self._read_cell((row, column), piece)

    def _read_cell(self, cell: Position, piece: Piece) -> None:
        clue_rules = self.clue_rules
        if clue_rules.labels and self._read_label(site_of_cell(cell), piece):
            return
        if piece.text in clue_rules.alphabet.value_of:
            self.givens.append((cell, piece))
            return
        is_value = not clue_rules.has_number_grid and (piece.is_number() or piece.is_unknown())
        if is_value and (region := self._region_taking(cell)) is not None:
            region.take_value(piece)
        elif not piece.is_number():
            raise _unread(piece, "in a cell")
        else:
            self.givens.append((cell, piece))

    def _region_taking(self, cell: Position) -> Region | None:
        if not self._region_at:
            for name, region in self.regions[::-1]:
                if self.clue_rules.regions[name].count > 1:
                    self._region_at.update(dict.fromkeys(region.cells, (name, region)))
        return self._region_at[cell][1] if cell in self._region_at else None

    def _read_label(self, site: Site, piece: Piece) -> bool:
        vocabulary = self.clue_rules.vocabulary
        label = Label([piece.number()]) if piece.is_number() else None
        if label is None and vocabulary is not None:
            label = vocabulary.label(piece.text)
        if label is None or self.clue_rules.rule_for(site, label) is None:
            return False
        first = self.labels.setdefault(site, label)
        if first is not label and first.text() != label.text():
            raise Fault(f"{site_name(site)} has another clue in the other picture", piece.place())
        self.places.setdefault(site, piece.place())
        return True

    def _read_corners(self, reading: Reading) -> None:
        for row, corners in enumerate(reading.rows):
            for column, piece in enumerate(corners):
                if not piece.is_blank() and not self._read_label((2 * row, 2 * column), piece):
                    raise _unread(piece, "on a corner")

    def _read_lattice(self, lattice: Lattice, reading: Reading, marks: list[Piece]) -> None:
        drawn = [picture.picture.name for picture in self.pictures.regions]
        names = [name for name in self.clue_rules.regions if name not in drawn]
        # All of the sides, or the rim alone, are just the grid's own lines.
        inner = [
            y for y, x in lattice.walls if 0 < y < 2 * lattice.height and 0 < x < 2 * lattice.width
        ]
        is_grid = len(inner) in (
            0,
            2 * lattice.height * lattice.width - lattice.height - lattice.width,
        )
        if names and not any(name == names[0] for name, _ in self.regions):
            self.regions.extend(
                [(names[0], each) for each in walled_regions(lattice, reading.rows)]
            )
            self._read_inner_walls(lattice)
        elif not self.clue_rules.has_borders:
            self._read_inner_walls(lattice)
        elif not is_grid or not _has_rim(lattice):
            for site, value in lattice.walls.items():
                self.given_edges.append(("borders", site, value, lattice.place_of(site)))
        for site, value in lattice.links.items():
            self.given_edges.append(("links", site, value, lattice.place_of(site)))
        for site, piece in lattice.pieces.items():
            if is_cell(site) or piece in marks or self._read_label(site, piece):
                continue
            if is_corner(site) or not (piece.text == _NO_EDGE or piece.is_number()):
                raise _unread(piece, "on a corner" if is_corner(site) else "on a side")
            value = piece.number() if piece.is_number() else 0
            self.given_edges.append(("", site, value, piece.place()))

    def _read_inner_walls(self, lattice: Lattice) -> None:
        homes: dict[Position, list[Region]] = {}
        for _, region in self.regions:
            for cell in region.cells:
                homes.setdefault(cell, []).append(region)
        for site in lattice.inner_walls(self.holes):
            one, other = cells_touching(site)
            if homes.get(one) != homes.get(other):
                continue
            if self.clue_rules.reads_walls:
                self._walls_in_regions.add(site)
            else:
                self.stray_walls[site] = lattice.place_of(site)

    def labels_without(self, erased: set[tuple[int, int]]) -> dict[Site, Label]:
        """But for those at these lines and columns."""
        if not erased:
            return self.labels
        return {
            site: label
            for site, label in self.labels.items()
            if (self.places[site].line, self.places[site].column) not in erased
        }

    def regions_picture(self) -> str:
        """The name of the one that `regions` would mean, or "" if it has none."""
        names = [name for name, _ in self.regions]
        return "regions" if "regions" in names else names[0] if names else ""

    def outlines(self) -> list[tuple[str, list[Position]]]:
        """The regions that the rules ask about, each with its name."""
        own = [region for name, region in self.regions if name == self.outlined]
        return [(f"region {region.label.text}", region.cells) for region in own]

    def shape(self, erased: set[tuple[int, int]], is_stated: bool, with_labels: bool) -> Shape:
        shape = Shape(self.size[0], self.size[1], self.holes, is_stated)
        shape.walls = self._walls_in_regions
        if with_labels:
            shape.labels = self.labels_without(erased)
            for _, reading in self.boards:
                for row, column in self.holes:
                    piece = reading.rows[row][column]
                    is_plain = piece.has_clues and (piece.is_number() or piece.is_unknown())
                    if is_plain and (piece.line, piece.column) not in erased:
                        shape.labels[site_of_cell((row, column))] = Label([piece.known_number()])
        shape.regions = self.outlines()
        return shape


def _has_rim(lattice: Lattice) -> bool:
    rim = [
        y for y, x in lattice.walls if y in (0, 2 * lattice.height) or x in (0, 2 * lattice.width)
    ]
    return len(rim) == 2 * (lattice.height + lattice.width)


def _unread(piece: Piece, where: str) -> Fault:
    return Fault(f"no rule reads {quoted(piece.text)} {where}", piece.place())


def choose_outlines(sheets: list[Sheet]) -> None:
    """All layers share one picture of regions, but for a layer whose rules ask about its own."""
    drawn = [sheet for sheet in sheets if sheet.regions]
    drawn.sort(key=lambda sheet: sheet.regions_picture() != "regions")
    for sheet in drawn:
        is_apart = sheet.clue_rules.layer != "" and sheet.clue_rules.reads_regions
        if sheet is drawn[0] or is_apart or sheet.regions_picture() == "regions":
            sheet.outlined = sheet.regions_picture()
