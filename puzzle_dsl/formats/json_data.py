"""JSON: a grid's rows, a list of grids, an object that holds one, or one of these on each line."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from math import isqrt
from typing import Any

from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.formats.common.documents import json_in_url, parse_json, whole
from puzzle_dsl.formats.common.imported import Imported, read_as
from puzzle_dsl.formats.common.prose import variant_in_titles
from puzzle_dsl.formats.common.registry import FORMATS, Part, load, reader
from puzzle_dsl.formats.common.signs import is_in_an_object
from puzzle_dsl.formats.common.unknown import UnknownFormat
from puzzle_dsl.formats.sudoku import array, grid, line
from puzzle_dsl.model.fault import Fault

# As a program's source has it, or a field of a spreadsheet.
_LOOSE_OBJECT = re.compile(r'(?s)\s*+(?:[\w. ]++=\s*+|")?(\{.*\})[\s,;"]*')
_KEYS = ("puzzle", "puzzles", "quiz", "quizzes", "grid", "board", "sudoku")
# Keys that plainly say nothing of the rules.
_HARMLESS = {"id", "name", "title", "author", "source", "date", "url", "comment", "description"}
_HARMLESS |= {"difficulty", "level", "rating", "size", "clues", "solution", "solutions", "answer"}


def parts(lines: Iterable[str]) -> Iterator[Part]:
    numbered = ((at, text) for at, text in enumerate(lines, 1) if text.strip())
    for start, first in numbered:
        if first.lstrip().startswith("#"):
            continue
        data = _data_or_none(first)
        if data is None:
            rest, previous = [first], start
            for at, text in numbered:
                rest.append("\n" * (at - previous - 1) + text)
                previous = at
                if len(rest) % 1000 == 0:
                    whole(rest)
            first = whole(rest)
            data = _data_or_none(first)
            if data is None and _is_array(first):
                yield from ((start + at - 1, text) for at, text in array.parts([first]))
                continue
        several = _several(data)
        yield from ((start, text) for text in (map(json.dumps, several) if several else [first]))


def _data_in(text: str) -> Any:
    """Parse JSON, or an object with bare keys, which is how SudokuPad shortens it."""
    try:
        data = parse_json(text)
        return _data_in(data) if _is_quoted(data) else data
    except Fault:
        if not (found := _LOOSE_OBJECT.fullmatch(text)):
            raise
        data = json_in_url(found[1], load("interop.sudokupad.zipped").parse_either_form)
        if _is_array(text) and not _format_of(data):
            raise
        return data


def _format_of(data: Any) -> str:
    """The name of the other format whose data this is, or ""."""
    for name, each in FORMATS.items():
        if each.json_test and getattr(reader(name), each.json_test)(data):
            return name
    return ""


def _is_quoted(data: Any) -> bool:
    """Whether this is a string that holds a site's data, whose solution could pass for a Sudoku."""
    return isinstance(data, str) and "{" in data and is_in_an_object(data)


def _data_or_none(text: str) -> Any:
    try:
        return _data_in(text)
    except Fault:
        return None


def _is_array(text: str, is_whole: bool = True) -> bool:
    """Whether text that is no JSON is another language's array, and not JSON that was cut short."""
    is_closed = sum(map(text.count, "[{(")) == sum(map(text.count, "]})"))
    is_object = re.search(r'"\s*:', text) is not None
    return is_closed and not is_object and array.has_arrays([text if is_whole else f"[{text}]"])


def _key(data: dict[str, Any]) -> str | None:
    return next((key for name in _KEYS for key in data if key.lower() == name), None)


def _several(data: Any) -> list[Any]:
    """The puzzles of data that is a list of them, or that holds such a list; else none."""
    if isinstance(data, dict) and not _format_of(data) and (key := _key(data)):
        data = data[key]
    if not isinstance(data, list) or not data:
        return []
    first = data[0]
    if isinstance(first, str):
        is_whole = _is_quoted(first) or (len(first) != len(data) and line.fields_in(first))
        return data if is_whole else []
    if isinstance(first, list) and first:
        return data if isinstance(first[0], list) or len(first) == 81 != len(data) else []
    return data if isinstance(first, dict) else []


def read(text: str) -> Imported:
    try:
        data = _data_in(text)
    except Fault:
        if not _is_array(text, is_whole=False):
            raise
        return array.read(text)
    if other := _format_of(data):
        return read_as(other, json.dumps(data), [])[0]
    ignored: list[str] = []
    prose = ""
    if isinstance(data, dict):
        key = _key(data)
        if key is None:
            raise UnknownFormat(doubt=f"in JSON, a puzzle is looked for under {', '.join(_KEYS)}")
        if _is_quoted(data[key]):
            return read(data[key])
        ignored = [each for each in data if each != key and each.lower() not in _HARMLESS]
        prose = variant_in_titles(each for each in data.values() if isinstance(each, str))
        data = data[key]
    result = _sudoku_in(data)
    result.has_places = False
    if ignored:
        result.warnings.append(f"this is read as a plain Sudoku, without {', '.join(ignored)}")
    elif prose:
        result.doubts.append(prose)
    return result


def _sudoku_in(data: Any) -> Imported:
    if isinstance(data, str):
        return line.read(data) if line.fields_in(data) else grid.read(data)
    if not isinstance(data, list) or not data:
        raise Fault("a Sudoku in JSON is a list of rows")
    if all(isinstance(row, str) and len(row) > 2 for row in data):
        return grid.read("\n".join(data))
    if not any(isinstance(row, list) for row in data) and isqrt(len(data)) ** 2 == len(data):
        return grid.sudoku_of(grid.folded([_cell(item) for item in data]))
    for index, row in enumerate(data):
        if not isinstance(row, list) or len(row) != len(data):
            raise Fault(f"row {index + 1} is not a list of {len(data)} cells, one for each row")
    return grid.sudoku_of([[_cell(item) for item in row] for row in data])


def _cell(item: Any) -> Piece:
    text = item.strip() if isinstance(item, str) else json.dumps(item).removesuffix(".0")
    return Piece(text, 1, 1)
