"""Which two cells each edge mark stands between, and which declared mark it is."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.pictures.frame import Reading
from puzzle_dsl.dsl.pictures.scan import Line, Piece
from puzzle_dsl.model.board import LESS
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import Position, Site, cells_touching

_ACROSS: Final = "<>‹›"
_UP_OR_DOWN: Final = "^∧ΛvV∨"
_POINTING_BACK: Final = "<‹^∧Λ"  # at the cell on the left, or above
_OTHER_SPELLING: Final = {"×": "*", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "≠": "!="}


@final
class EdgeMark:
    def __init__(self, mark: str, piece: Piece, first: Position, second: Position) -> None:
        self.mark: Final = mark  # as declared
        self.piece: Final = piece
        self.first: Final = first
        self.second: Final = second


def spellings(declared: list[str]) -> list[str]:
    """The ways to write the marks, longest first. In quotes, a mark is the declared one."""
    found = declared + [other for other, usual in _OTHER_SPELLING.items() if usual in declared]
    if LESS in declared:
        found += list(_ACROSS + _UP_OR_DOWN)
        found += [f'"{mark}"' for mark in declared if mark in "vV"]
    return sorted(found, key=lambda spelling: -len(spelling))


def place_marks(reading: Reading, lines: list[Line], declared: list[str]) -> list[EdgeMark]:
    """The marks in a picture's lines, each with its two cells. Some lines have only marks."""
    if not any(line.has_tabs for line in lines):
        return _Placer(reading, lines, declared, 8).place_all()
    outcomes: list[list[EdgeMark]] = []
    faults: list[Fault] = []
    for tab in (8, 4):
        try:
            outcomes.append(_Placer(reading, lines, declared, tab).place_all())
        except Fault as fault:
            faults.append(fault)
    if not outcomes:
        raise faults[0]
    for at, one in enumerate(outcomes[0]):
        if one.first != outcomes[-1][at].first:
            message = "which column this mark is in depends on how wide a tab is; use spaces"
            raise Fault(message, one.piece.place())
    return outcomes[0]


def marks_on_sides(
    reading: Reading, pieces: dict[Site, Piece], declared: list[str]
) -> list[EdgeMark]:
    """The marks among a lattice's pieces, each with its two cells."""
    placer, drawn = _Placer(reading, [], declared, 8), spellings(declared)
    marks: list[EdgeMark] = []
    for site, piece in pieces.items():
        cells = cells_touching(site)
        if len(cells) == 2 and piece.text in drawn:
            marks.append(placer.identify(piece, cells[0], cells[1]))
    return marks


@final
class _Placer:
    def __init__(self, reading: Reading, lines: list[Line], declared: list[str], tab: int) -> None:
        self.reading: Final = reading
        self.lines: Final = lines
        self.declared: Final = declared
        self.tab: Final = tab

    def place_all(self) -> list[EdgeMark]:
        reading = self.reading
        placed: list[EdgeMark] = []
        row = -1  # the last one passed
        for line in self.lines:
            is_row = row + 1 < len(reading.lines) and line is reading.lines[row + 1]
            if is_row:
                row += 1
            for piece in line.marks:
                if is_row:
                    column = self._cell_before(piece, reading.rows[row])
                    placed.append(self.identify(piece, (row, column), (row, column + 1)))
                elif line.chunks or not 0 <= row < len(reading.rows) - 1:
                    raise Fault("this mark does not stand between two cells", piece.place())
                else:
                    column = self._column_of(piece, line, row)
                    placed.append(self.identify(piece, (row, column), (row + 1, column)))
        return placed

    def _cell_before(self, piece: Piece, cells: list[Piece]) -> int:
        for column in range(len(cells) - 1):
            if cells[column].column < piece.column < cells[column + 1].column:
                return column
        raise Fault("this mark does not stand between two cells", piece.place())

    def _column_of(self, piece: Piece, line: Line, row: int) -> int:
        start, end = line.span(piece, self.tab)
        found = self._columns_at(row, start, end) + self._columns_at(row + 1, start, end)
        if not found:  # of several marks on one edge, only one may be right under its cell
            start, end = self._run_around(start, end, line)
            found = self._columns_at(row, start, end) + self._columns_at(row + 1, start, end)
        if not found:
            raise Fault(
                "this mark is not under a cell; move it into a cell's column", piece.place()
            )
        if min(found) != max(found):
            raise Fault("this mark touches two columns; line the rows up", piece.place())
        return found[0]

    def _run_around(self, start: int, end: int, line: Line) -> tuple[int, int]:
        """The span, widened over the marks that touch it."""
        spans = [line.span(mark, self.tab) for mark in line.marks]
        for left, right in spans:
            end = right if left == end else end
        for left, right in spans[::-1]:
            start = left if right == start else start
        return start, end

    def _columns_at(self, row: int, start: int, end: int) -> list[int]:
        line = self.reading.lines[row]
        columns: list[int] = []
        for column, cell in enumerate(self.reading.rows[row]):
            cell_start, cell_end = line.span(cell, self.tab)
            if cell_start >= end:
                break
            if start < cell_end:
                columns.append(column)
        return columns

    def identify(self, piece: Piece, first: Position, second: Position) -> EdgeMark:
        text, is_across = piece.text, first[0] == second[0]
        if text in self.declared and text != LESS:
            if (
                not is_across
                and text in "vV"
                and LESS in self.declared
                and not self._spells_less(text)
            ):
                other = "V" if text == "v" else "v"
                message = f"this could be the mark '{text}' or an inequality"
                advice = f"""write "{text}" in quotes for the mark, or {other} for the inequality"""
                raise Fault(f"{message}; {advice}", piece.place())
            return EdgeMark(text, piece, first, second)
        if text not in _ACROSS and text not in _UP_OR_DOWN:
            return EdgeMark(_OTHER_SPELLING.get(text, text.strip('"')), piece, first, second)
        if is_across != (text in _ACROSS):
            where = "in a row write < or >" if is_across else "between rows write ^ or v"
            raise Fault(f"{quoted(text)} points at no cell here; {where}", piece.place())
        if text in _POINTING_BACK:
            return EdgeMark(LESS, piece, first, second)
        return EdgeMark(LESS, piece, second, first)

    def _spells_less(self, mark: str) -> bool:
        """Whether the picture shows that it writes a downward inequality in some other way."""
        others = [text for text in "vV∨" if text != mark and text not in self.declared]
        return any(piece.text in others for line in self.lines for piece in line.marks)
