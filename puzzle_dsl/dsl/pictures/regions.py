"""A picture of regions: a label in each cell, and a value for any label."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.dsl.pictures.frame import uneven_row
from puzzle_dsl.dsl.pictures.lattice import Lattice, lattice_in
from puzzle_dsl.dsl.pictures.scan import Piece, holes_in
from puzzle_dsl.dsl.syntax.document import Picture
from puzzle_dsl.dsl.syntax.text import UNREADABLE, describe_character
from puzzle_dsl.model.board import Item
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import Position, cell_name, cells_touching, is_cell, region_numbers
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.place import Place

_LABEL: Final = pattern(r"#|[^\s#|+=\-−–—\u2500-\u257f]+")
_LETTERS: Final = pattern(r"([^\W\d_]|\ufffd){2}")
_IS_VALUES: Final = pattern(r"[\s#]*[^\s#|+=:\-\u2500-\u257f]+\s*[=:]\s*[^\s=]")
_VALUE: Final = pattern(
    r"[\s,;]*([^\s,;=]+)\s*=\s*([-−–]?[0-9]+|none|\?)([-+*/?−–×÷xX]?)(?=[\s,;]|$)[\s,;]*"
)
_IN_CELL: Final = pattern(r"([0-9]+|\?)([-+*/?−–×÷xX]?)")
_USUAL_SIGN: Final = {"−": "-", "–": "-", "×": "*", "x": "*", "X": "*", "÷": "/"}


@final
class Region:
    def __init__(self, label: Piece) -> None:
        self.label: Final = label  # in its first cell
        self.cells: Final[list[Position]] = []
        self.value: Piece | None = None
        self.sign = ""

    def take_value(self, number: Piece) -> None:
        if self.value is not None:
            raise Fault(f"this region already has the number {self.value.text}", number.place())
        self.value = number

    def item(self, picture: str) -> Item:
        """The region as an item, which stands in the text where its value does, if it has one."""
        value = self.value
        label = Label([] if value is None else [value.known_number()], self.sign)
        item = Item.region(picture, self.cells, label, (value or self.label).place())
        item.name, item.name_place = self.label.text, self.label.place()
        return item


@final
class RegionPicture:
    """A picture of regions, which has either a letter in each cell or walls."""

    def __init__(self, picture: Picture) -> None:
        self.picture: Final = picture
        self.values: Final[dict[str, tuple[Piece, Piece]]] = {}  # a label and its value
        self._signs: Final[dict[str, str]] = {}  # by label
        self.lattice: Final = _walls_in(picture)
        self._chunks: Final = self._read_labels() if self.lattice is None else self.lattice.rows()
        if not self._chunks:
            raise Fault(f"'{picture.name}' has no rows of labels", picture.place)

    def _read_labels(self) -> list[list[Piece]]:
        """The rows of labels. A '#' is a hole, unless letters follow it that are no label."""
        rows: list[list[Piece]] = []
        starts = self.picture.comment_starts
        for number, text in self.picture.lines:
            starts[number] = len(text)
            if ("=" in text or ":" in text) and _IS_VALUES.match(text):
                starts[number] = len(text.partition("#")[0])
                self._read_values(number, text[: starts[number]].rstrip())
            else:
                rows.append(_labels_in(number, text))
        has_holes = any(piece.is_hole() for row in rows for piece in row)
        if has_holes and not all(_is_unbroken(row) for row in rows):
            labels = set(self.values).union([p.text for row in rows for p in _before_holes(row)])
            for row in rows:
                at = _comment_start(row, labels)
                if at < len(row):
                    starts[row[at].line] = row[at].column - 1
                    del row[at:]
        return [row for row in rows if row]

    def _read_values(self, number: int, text: str) -> None:
        at = 0
        while at < len(text):
            match = _VALUE.match(text, at)
            name, value, sign = ("", "", "") if match is None else match.groups()
            if match is None or (value == "none" and sign):
                column = len(text) - len(text[at:].lstrip()) + 1
                message = "a region's value is written 'a = 12', with a whole number"
                raise Fault(message, Place(None, number, column))
            label = Piece(name, number, text.find(name, at) + 1)
            if name in self.values:
                raise Fault(f"{quoted(name)} already has a value", label.place())
            self.values[name] = label, Piece(value, number, match.start(2) + 1)
            self._signs[name] = _USUAL_SIGN.get(sign, sign)
            at = match.end()

    def rows(self, is_run_together: bool) -> list[list[Piece]] | Fault:
        rows = self._chunks
        if is_run_together and self.lattice is None:
            rows = [[piece for chunk in row for piece in chunk.characters()] for row in rows]
        return uneven_row(rows, "") or rows

    def looks_run_together(self) -> bool:
        return all(_is_unbroken(row) for row in self._chunks)

    def regions(self, rows: list[list[Piece]]) -> list[Region]:
        if self.lattice is not None:
            return _valued(walled_regions(self.lattice, rows), rows)
        found: dict[str, Region] = {}
        for row, labels in enumerate(rows):
            for column, label in enumerate(labels):
                if UNREADABLE in label.text:
                    raise Fault(describe_character(UNREADABLE), label.place())
                if not label.is_blank() and not label.is_hole():
                    region = found.get(label.text)
                    if region is None:
                        region = found[label.text] = Region(label)
                    region.cells.append((row, column))
        for label, value in self.values.values():
            if label.text not in found:
                raise Fault(f"no cell has the label {quoted(label.text)}", label.place())
            found[label.text].value = None if value.text == "none" else value
            found[label.text].sign = self._signs[label.text]
        return list(found.values())


def _labels_in(number: int, text: str) -> list[Piece]:
    """The labels in a line. Single letters with spaces between them need no pattern."""
    labels: list[Piece] = []
    for at in range(len(text)):
        code = ord(text[at])
        if code == 32:
            continue
        is_plain = 97 <= code <= 122 or 65 <= code <= 90 or code == 46  # a to z, A to Z, .
        if not is_plain or (labels and labels[-1].column == at):
            return [Piece(m[0], number, m.start() + 1) for m in _LABEL.finditer(text)]
        labels.append(Piece(text[at], number, at + 1))
    return labels


def _walls_in(picture: Picture) -> Lattice | None:
    """The picture as a lattice, if walls show its regions and the cells hold only values."""
    lattice = lattice_in(picture, ["-", "−", "–"], [])
    if lattice is None or any(not piece.is_blank() for _, _, piece in lattice.outside):
        return None
    cells = [cell for row in lattice.rows() for cell in row]
    written = [cell for cell in cells if not cell.is_blank() and not cell.is_hole()]
    if any(_IN_CELL.fullmatch(cell.text) is None for cell in written):
        return None
    for site, piece in lattice.pieces.items():
        if not is_cell(site):
            raise Fault(f"{quoted(piece.text)} is neither a wall nor in a cell", piece.place())
    is_labelled = len({cell.text for cell in written}) < len(written) and _fill_regions(lattice)
    return None if is_labelled or all(not cell.is_blank() for cell in cells) else lattice


def _fill_regions(lattice: Lattice) -> bool:
    """Whether the numbers are labels: no walled part has a wall inside, or a number and a blank."""
    rows = lattice.rows()
    parts = lattice.regions(set())
    part_of = region_numbers(parts)
    for one, other in [cells_touching(site) for site in lattice.inner_walls(set())]:
        if part_of[one] == part_of[other]:
            return False
    return all(len({rows[r][c].is_blank() for r, c in part}) == 1 for part in parts)


def walled_regions(lattice: Lattice, rows: list[list[Piece]]) -> list[Region]:
    regions: list[Region] = []
    for cells in lattice.regions(holes_in(rows)):
        first = rows[cells[0][0]][cells[0][1]]
        regions.append(Region(Piece(f"at {cell_name(*cells[0])}", first.line, first.column)))
        regions[-1].cells.extend(cells)
    return regions


def _valued(regions: list[Region], rows: list[list[Piece]]) -> list[Region]:
    for region in regions:
        for row, column in region.cells:
            cell = rows[row][column]
            match = _IN_CELL.fullmatch(cell.text)
            if match is not None:
                region.take_value(Piece(match[1], cell.line, cell.column))
                region.sign = _USUAL_SIGN.get(match[2], match[2])
    return regions


def _before_holes(row: list[Piece]) -> list[Piece]:
    for at, piece in enumerate(row):
        if piece.is_hole():
            return row[:at]
    return row


def _is_unbroken(row: list[Piece]) -> bool:
    return all(row[i].column + len(row[i].text) == row[i + 1].column for i in range(len(row) - 1))


def _comment_start(row: list[Piece], labels: set[str]) -> int:
    hole = len(row)
    for at, piece in enumerate(row):
        if piece.is_hole():
            hole = at
        elif hole < at and _LETTERS.search(piece.text) and piece.text not in labels:
            return hole
    return len(row)
