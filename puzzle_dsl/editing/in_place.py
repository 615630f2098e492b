"""A change of the pictures, made where the user has drawn them and in their own layout.

These edits are only likely to be right. The caller reads the result back.
"""

from __future__ import annotations

import re
from itertools import chain, count, product
from string import ascii_letters, ascii_lowercase
from typing import TypeVar

from puzzle_dsl.drawing.draft import Draft, Edge, Region
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.dsl.pictures.sheet import Sheet

_Key = TypeVar("_Key")
_VALUES_A_LINE = 8


class NoRoom(Exception):
    """The picture must be drawn anew."""


class InPlace:
    def __init__(self, text: str, sheet: Sheet) -> None:
        self.lines, self.sheet = text.split("\n"), sheet

    def edited(self, before: Draft, after: Draft) -> str:
        sheet = self.sheet
        if any(getattr(before, n) != getattr(after, n) for n in ("notes", "links", "borders")):
            raise NoRoom
        changes: list[tuple[Piece, str]] = []
        for row, column in _changed(before.cells, after.cells):
            changes.append((self._board()[row][column], after.cells.get((row, column), ".")))
        for name, clues in after.margins.items():
            own = [r for board, r in sheet.boards if board.picture.name in (name, "board")]
            pieces = {(side, at): piece for r in own for side, at, piece in r.margins}
            for margin in _changed(before.margins[name], clues):
                if margin not in pieces or after.is_stacked:
                    raise NoRoom
                changes.append((pieces[margin], clues.get(margin, ".")))
        self._replace(changes)
        for edge in _changed(before.marks, after.marks):
            self._mark(edge, after.marks.get(edge, ""))
        for name, regions in after.regions.items():
            if regions != before.regions.get(name):
                self._regions(name, regions)
        return "\n".join(self.lines)

    def _board(self) -> list[list[Piece]]:
        if not self.sheet.boards:
            raise NoRoom
        return self.sheet.boards[0][1].rows

    def _replace(self, changes: list[tuple[Piece, str]]) -> None:
        """A text keeps its right end, and takes the spaces on its left before it pushes."""
        for piece, text in sorted(changes, key=lambda each: -each[0].column):
            line, start = self.lines[piece.line - 1], piece.column - 1
            spare = len(line[:start]) - len(line[:start].rstrip(" ")) - 1
            taken = max(0, min(spare, len(text) - len(piece.text)))
            end = line[start + len(piece.text) :]
            self.lines[piece.line - 1] = line[: start - taken] + text.rjust(len(piece.text)) + end

    def _mark(self, edge: Edge, text: str) -> None:
        one, other = (self._board()[row][column] for row, column in edge)
        board, reading = self.sheet.boards[0]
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

    def _regions(self, name: str, regions: list[Region]) -> None:
        """A region that keeps most of its cells keeps its label."""
        pictures = [each.picture.name for each in self.sheet.pictures.regions]
        if name not in pictures or self.sheet.pictures.regions[pictures.index(name)].lattice:
            raise NoRoom
        picture, rows = (
            self.sheet.pictures.regions[pictures.index(name)],
            self.sheet.region_rows[pictures.index(name)],
        )
        old = [region for own, region in self.sheet.regions if own == name]
        used = {region.label.text for region in old}
        numbered = (f"{letter}{n}" for n in count(1) for letter in ascii_lowercase)
        fresh = (label for label in chain(ascii_letters, numbered) if label not in used)
        labels: dict[str, Region] = {}
        for cells, value in sorted(regions, key=lambda region: -len(region[0])):
            homes = [r.label.text for r in old if set(cells) <= set(r.cells)]
            labels[homes[0] if homes and homes[0] not in labels else next(fresh)] = cells, value
        label_of = {cell: label for label, (cells, _) in labels.items() for cell in cells}
        self._replace(
            [
                (rows[r][c], label_of.get((r, c), "."))
                for r, c in product(range(len(rows)), range(len(rows[0])))
                if rows[r][c].text != label_of.get((r, c), rows[r][c].text)
                or ((r, c) not in label_of and rows[r][c].text in used)
            ]
        )
        values = {label: value for label, (_, value) in labels.items() if value}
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


def _changed(before: dict[_Key, str], after: dict[_Key, str]) -> list[_Key]:
    return [key for key in before | after if before.get(key) != after.get(key)]
