"""Futoshiki and Skyscrapers from a course at Wrocław University of Science and Technology."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from puzzle_dsl.base import limits
from puzzle_dsl.base.words import plural
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.formats.common.documents import whole
from puzzle_dsl.formats.common.draft import Draft, edge_between
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import Position, are_neighbours, cell_name
from puzzle_dsl.model.place import Place

_SIDES = {"G": "top", "D": "bottom", "L": "left", "P": "right"}
_FIELD = re.compile(r"[^\s;,\"]+")
_CELL = re.compile(r"([A-Za-z])([0-9]{1,3})")


def parts(lines: Iterable[str]) -> Iterator[Part]:
    yield 1, whole(lines)


def _fault(message: str, at: Piece) -> Fault:
    return Fault(message, Place(None, at.line, at.column))


def _number(cell: Piece, most: int) -> int:
    if not re.fullmatch("[0-9]{1,3}", cell.text) or int(cell.text) > most:
        raise _fault(f"{quoted(cell.text)} is not a number from 0 to {most}", cell)
    return int(cell.text)


def draft(text: str) -> Draft:
    rows = [
        [
            Piece(field[0], at, field.start() + 1)
            for field in _FIELD.finditer(line.partition("#")[0])
        ]
        for at, line in enumerate(text.split("\n"), 1)
    ]
    rows = [row for row in rows if row]
    while rows and not (len(rows[0]) == 1 and rows[0][0].text.isdigit()):
        if rows.pop(0)[0].text.upper() in ("START:", *_SIDES):  # anything else is a title
            rows = []
    if len(rows) < 2 or not (size := _number(rows[0][0], limits.GRID_SIDE)):
        raise Fault("this format starts with the size, on a line of its own, and then the puzzle")
    if rows[1][0].text.upper() == "START:":
        return _futoshiki(size, rows[1:])
    return _skyscrapers(size, rows[1:])


def _numbers(cells: list[Piece], size: int, at: Piece) -> list[tuple[int, Piece]]:
    """The index of each that is not 0."""
    if len(cells) != size:
        raise _fault(f"this line has {plural(len(cells), 'number')}, but the size is {size}", at)
    return [(index, cell) for index, cell in enumerate(cells) if _number(cell, size)]


def _futoshiki(size: int, rows: list[list[Piece]]) -> Draft:
    result = Draft(size, size, ["futoshiki"])
    end = next((at for at, row in enumerate(rows) if row[0].text.upper() == "REL:"), len(rows))
    if end - 1 != size:
        raise _fault(f"{plural(end - 1, 'row')} follow this, but the size is {size}", rows[0][0])
    for row, cells in enumerate(rows[1:end]):
        for column, cell in _numbers(cells, size, cells[0]):
            result.cells[row, column] = cell.text
            result.origins[row, column] = cell.line, cell.column
    for pair in rows[end + 1 :]:
        if len(pair) != 2:
            raise _fault("a relation is two cells, the smaller first, as in A2;A1", pair[0])
        lower, upper = (_position(cell, size) for cell in pair)
        edge = edge_between(lower, upper)
        if are_neighbours(lower, upper) and edge not in result.marks:
            result.add_mark(lower, upper, "<")
            result.origins[edge] = pair[0].line, pair[0].column
        else:
            result.origins[len(result.statements)] = pair[0].line, pair[0].column
            result.statements.append(f"{cell_name(*lower)} < {cell_name(*upper)}")
    return result


def _position(cell: Piece, size: int) -> Position:
    if match := _CELL.fullmatch(cell.text):
        row, column = ord(match[1].upper()) - ord("A"), int(match[2]) - 1
        if row < size and 0 <= column < size:
            return row, column
    raise _fault(f"{quoted(cell.text)} is no cell of this grid; the first is A1", cell)


def _skyscrapers(size: int, rows: list[list[Piece]]) -> Draft:
    result = Draft(size, size, ["skyscrapers"], margins={"skyscrapers": {}})
    missing = dict(_SIDES)
    for letter, *cells in rows:
        side = missing.pop(letter.text.upper(), None)
        if side is None:
            raise _fault("a line starts with G, D, L or P, and each of them comes once", letter)
        for index, cell in _numbers(cells, size, letter):
            result.margins["skyscrapers"][side, index] = cell.text
            result.origins[side, index] = cell.line, cell.column
    if missing:
        raise _fault(f"there is no line for {' or '.join(missing)}", rows[-1][0])
    return result
