"""Futoshiki and Skyscrapers from a course at Wrocław University of Science and Technology."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from puzzle_dsl.base import limits
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.formats.common.documents import whole
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.model.board import LESS, Board, Form, Item
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import (
    Position,
    are_neighbours,
    cell_name,
    site_between,
    site_of_cell,
)
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.place import Place

_SIDES = {"G": "top", "D": "bottom", "L": "left", "P": "right"}
_FIELD = re.compile(r"[^\s;,\"]+")
_CELL = re.compile(r"([A-Za-z])([0-9]{1,3})")


class _Field(NamedTuple):
    text: str
    place: Place


def parts(lines: Iterable[str]) -> Iterator[Part]:
    yield 1, whole(lines)


def _number(field: _Field, most: int) -> int:
    if not re.fullmatch("[0-9]{1,3}", field.text) or int(field.text) > most:
        raise Fault(f"{quoted(field.text)} is not a number from 0 to {most}", field.place)
    return int(field.text)


def _fields(line: str, number: int) -> list[_Field]:
    matches = _FIELD.finditer(line.partition("#")[0])
    return [_Field(match[0], Place(None, number, match.start() + 1)) for match in matches]


def read(text: str) -> Imported:
    rows = [row for at, line in enumerate(text.split("\n"), 1) if (row := _fields(line, at))]
    while rows and not (len(rows[0]) == 1 and rows[0][0].text.isdigit()):
        if rows.pop(0)[0].text.upper() in ("START:", *_SIDES):  # anything else is a title
            rows = []
    if len(rows) < 2 or not (size := _number(rows[0][0], limits.GRID_SIDE)):
        raise Fault("this format starts with the size, on a line of its own, and then the puzzle")
    if rows[1][0].text.upper() == "START:":
        return _futoshiki(size, rows[1:])
    return _skyscrapers(size, rows[1:])


def _labels(fields: list[_Field], size: int, start: Place) -> Iterator[tuple[int, Label, Place]]:
    """Yield the index, the label and the place of each number of a line that is not 0."""
    if len(fields) != size:
        raise Fault(f"this line has {plural(len(fields), 'number')}, but the size is {size}", start)
    for index, field in enumerate(fields):
        if number := _number(field, size):
            yield index, Label([number]), field.place


def _futoshiki(size: int, rows: list[list[_Field]]) -> Imported:
    result, start = Imported(Board(size, size), ["futoshiki"]), rows[0][0].place
    end = next((at for at, row in enumerate(rows) if row[0].text.upper() == "REL:"), len(rows))
    if end - 1 != size:
        raise Fault(f"{plural(end - 1, 'row')} follow this, but the size is {size}", start)
    for row, fields in enumerate(rows[1:end]):
        for column, label, place in _labels(fields, size, fields[0].place):
            result.board.add(Item(Form.LABEL, site_of_cell((row, column)), label, place=place))
    for pair in rows[end + 1 :]:
        if len(pair) != 2:
            raise Fault("a relation is two cells, the smaller first, as in A2;A1", pair[0].place)
        low, high = (_position(field, size) for field in pair)
        if are_neighbours(low, high) and not result.board.at(site_between(low, high), Form.MARK):
            result.board.add(Item.mark(low, high, LESS, pair[0].place))
        else:
            result.statement_places[len(result.statements)] = pair[0].place
            result.statements.append(f"{cell_name(*low)} < {cell_name(*high)}")
    return result


def _position(field: _Field, size: int) -> Position:
    if match := _CELL.fullmatch(field.text):
        row, column = ord(match[1].upper()) - ord("A"), int(match[2]) - 1
        if row < size and 0 <= column < size:
            return row, column
    raise Fault(f"{quoted(field.text)} is no cell of this grid; the first is A1", field.place)


def _skyscrapers(size: int, rows: list[list[_Field]]) -> Imported:
    board, missing = Board(size, size), dict(_SIDES)
    board.margins = ["skyscrapers"]
    for (letter, start), *fields in rows:
        side = missing.pop(letter.upper(), None)
        if side is None:
            raise Fault("a line starts with G, D, L or P, and each of them comes once", start)
        for index, label, place in _labels(fields, size, start):
            board.add_margin("skyscrapers", side, index, label, place)
    if missing:
        raise Fault(f"there is no line for {' or '.join(missing)}", rows[-1][0].place)
    return Imported(board, ["skyscrapers"])
