"""A change of the pictures, made where the user has drawn them and in their own layout.

These edits are only likely to be right. The caller reads the result back.
"""

from __future__ import annotations

import re
from itertools import chain, count
from string import ascii_letters, ascii_lowercase

from puzzle_dsl.drawing.text import spelling
from puzzle_dsl.dsl.pictures.reader import PictureReader
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.model.board import LESS, Board, Form, Item
from puzzle_dsl.model.geometry import Site, all_cells, cell_at, cells_touching, margin_site

_VALUES_A_LINE = 8


class NoRoom(Exception):
    """The picture must be drawn anew."""


class InPlace:
    """A puzzle's lines, in which the pieces that its reader has found can be replaced."""

    def __init__(self, text: str, reader: PictureReader) -> None:
        self.lines, self.reader = text.split("\n"), reader

    def edited(self, before: Board, after: Board) -> str:
        if _on_lattice(before) != _on_lattice(after):
            raise NoRoom
        changes: list[tuple[Piece, str]] = []
        for site, text in _changed(spelling.in_cells(before), spelling.in_cells(after)).items():
            row, column = cell_at(site)
            changes.append((self._rows()[row][column], text or "."))
        for name, texts in spelling.in_margins(after).items():
            pieces = {
                margin_site(side, index, after.size): piece
                for drawn, reading in self.reader.boards
                if drawn.picture.name in (name, "board")
                for side, index, piece in reading.margins
            }
            for site, text in _changed(spelling.in_margins(before)[name], texts).items():
                if site not in pieces or after.is_stacked:
                    raise NoRoom
                changes.append((pieces[site], text or "."))
        self._replace(changes)
        has_inequalities = LESS in self.reader.clue_rules.edges
        old, new = (spelling.marks_on_sides(each, has_inequalities) for each in (before, after))
        for site, text in _changed(old, new).items():
            self._mark(site, text)
        drawn_apart = [each.picture.name for each in self.reader.pictures.regions]
        for name in dict.fromkeys([*after.regions(), *drawn_apart]):
            regions = after.regions().get(name, [])
            if set(regions) != set(before.regions().get(name, [])):
                self._regions(name, sorted(regions, key=lambda region: region.site))
        return "\n".join(self.lines)

    def _rows(self) -> list[list[Piece]]:
        if not self.reader.boards:
            raise NoRoom
        return self.reader.boards[0][1].rows

    def _replace(self, changes: list[tuple[Piece, str]]) -> None:
        """Replace pieces. A text keeps its right end, and takes spaces before it pushes on."""
        for piece, text in sorted(changes, key=lambda each: -each[0].column):
            line, start = self.lines[piece.line - 1], piece.column - 1
            spare = len(line[:start]) - len(line[:start].rstrip(" ")) - 1
            taken = max(0, min(spare, len(text) - len(piece.text)))
            end = line[start + len(piece.text) :]
            self.lines[piece.line - 1] = line[: start - taken] + text.rjust(len(piece.text)) + end

    def _mark(self, side: Site, text: str) -> None:
        edge = cells_touching(side)
        one, other = (self._rows()[row][column] for row, column in edge)
        board, reading = self.reader.boards[0]
        old = [m.piece for m in board.edge_marks(reading) if {m.first, m.second} == set(edge)]
        if old:
            self._replace([(piece, "") for piece in old[1:]] + [(old[0], text)])
            self.lines[old[0].line - 1] = self.lines[old[0].line - 1].rstrip()
            return
        if one.line == other.line:
            line, column = one.line, (one.column + len(one.text) - 1 + other.column) // 2
            if other.column - one.column - len(one.text) < len(text) + 2:
                raise NoRoom
        else:
            line, column = one.line + 1, one.column + len(one.text) - 1
            if line == other.line:
                raise NoRoom
        self.lines[line - 1] = self.lines[line - 1].ljust(column)
        self._replace([(Piece(" " * len(text), line, column), text)])

    def _regions(self, name: str, regions: list[Item]) -> None:
        """Write the regions' letters and values. One that only loses cells keeps its letter."""
        picture = next((x for x in self.reader.pictures.regions if x.picture.name == name), None)
        if picture is None or picture.lattice:
            raise NoRoom
        rows = self.reader.rows[name]
        old = self.reader.board.regions().get(name, [])
        used = {region.name for region in old}
        numbered = (f"{letter}{n}" for n in count(1) for letter in ascii_lowercase)
        fresh = (label for label in chain(ascii_letters, numbered) if label not in used)
        labels: dict[str, Item] = {}
        for region in sorted(regions, key=lambda region: -len(region.cells)):
            homes = [each.name for each in old if set(region.cells) <= set(each.cells)]
            labels[homes[0] if homes and homes[0] not in labels else next(fresh)] = region
        label_of = {cell: label for label, region in labels.items() for cell in region.cells}
        changes = []
        for cell in all_cells(self.reader.size):
            piece = rows[cell[0]][cell[1]]
            label = label_of.get(cell, "." if piece.text in used else piece.text)
            if label != piece.text:
                changes.append((piece, label))
        self._replace(changes)
        values = {label: region.text() for label, region in labels.items() if region.text()}
        numbers = [number for number, _ in picture.picture.lines]
        self._values(values, {each.line for each, _ in picture.values.values()}, numbers[-1], rows)

    def _values(
        self, values: dict[str, str], lines: set[int], last: int, rows: list[list[Piece]]
    ) -> None:
        def restated(found: re.Match[str]) -> str:
            value = values.pop(found[1], "")
            return f"{found[1]}{found[2]}{value}{found[3]}" if value else ""

        for number in lines:
            code, sign, remark = self.lines[number - 1].partition("#")  # no hole is among values
            code = re.sub(r"([^\s,;=]+)(\s*=\s*)[^\s,;]+([,;]?\s*)", restated, code)
            self.lines[number - 1] = code + sign + remark if sign else code.rstrip(" ,;")
        first = self.lines[rows[0][0].line - 1]
        for label, value in values.items():
            line = self.lines[last - 1]
            if 0 < line.count("=") < _VALUES_A_LINE and "#" not in line:
                self.lines[last - 1] = f"{line}, {label} = {value}"
            else:
                self.lines.insert(last, f"{first[: -len(first.lstrip())]}{label} = {value}")
                last += 1
        self.lines = [x for at, x in enumerate(self.lines, 1) if x.strip() or at not in lines]


def _on_lattice(board: Board) -> list[dict[Site, str]]:
    edges = [spelling.texts_of(board, form) for form in (Form.LINK, Form.BORDER)]
    return [spelling.between_cells(board), *edges]


def _changed(before: dict[Site, str], after: dict[Site, str]) -> dict[Site, str]:
    """The new text of each site that changes, which is "" if it has none."""
    return {x: after.get(x, "") for x in before | after if before.get(x) != after.get(x)}
