"""JSON: a grid's rows, a list of grids, an object that holds one, or one of these on each line."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator
from math import isqrt
from typing import Any

from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.formats.common.documents import json_in_link, parse_json, whole
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.prose import variant_in_titles
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import is_in_an_object
from puzzle_dsl.formats.common.unknown import UnknownFormat
from puzzle_dsl.formats.sudoku import array, grid, line
from puzzle_dsl.interop.fpuzzles import reader as fpuzzles
from puzzle_dsl.interop.nonograms import lists as nonograms
from puzzle_dsl.interop.sudokumaker import reader as sudokumaker
from puzzle_dsl.interop.sudokupad import reader as sudokupad
from puzzle_dsl.interop.sudokupad.zipped import parse_either_form
from puzzle_dsl.model.fault import Fault

_OF_OTHER_FORMATS: tuple[tuple[Callable[[Any], bool], Callable[[str], Imported]], ...] = (
    (fpuzzles.is_puzzle, fpuzzles.draft),
    (sudokumaker.is_puzzle, sudokumaker.draft),
    (sudokupad.is_puzzle, sudokupad.draft),
    (nonograms.is_json, nonograms.draft),
)
# As a program's source has it, or a field of a spreadsheet.
_LOOSE_OBJECT = re.compile(r'(?s)\s*+(?:[\w. ]++=\s*+|")?(\{.*\})[\s,;"]*')
_KEYS = ("puzzle", "puzzles", "quiz", "quizzes", "grid", "board", "sudoku")
# Keys that plainly say nothing of the rules.
_HARMLESS = {"id", "name", "title", "author", "source", "date", "difficulty", "level", "rating"} | {
    "size",
    "clues",
    "solution",
    "solutions",
    "answer",
    "comment",
    "description",
    "url",
}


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
        return _unquoted(parse_json(text))
    except Fault:
        if not (found := _LOOSE_OBJECT.fullmatch(text)):
            raise
        data = json_in_link(found[1], parse_either_form)
        if _is_array(text) and not any(is_its(data) for is_its, _ in _OF_OTHER_FORMATS):
            raise
        return data


def _is_quoted(data: Any) -> bool:
    """Whether this is a string that holds a site's data, whose solution could pass for a Sudoku."""
    return isinstance(data, str) and "{" in data and is_in_an_object(data)


def _unquoted(data: Any) -> Any:
    return _data_in(data) if _is_quoted(data) else data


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
    if (
        isinstance(data, dict)
        and not any(is_its(data) for is_its, _ in _OF_OTHER_FORMATS)
        and (key := _key(data))
    ):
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


def draft(text: str) -> Imported:
    try:
        data = _data_in(text)
    except Fault:
        if not _is_array(text, is_whole=False):
            raise
        return array.draft(text)
    for is_its, read in _OF_OTHER_FORMATS:
        if is_its(data):
            return read(json.dumps(data))
    ignored: list[str] = []
    prose = ""
    if isinstance(data, dict):
        key = _key(data)
        if key is None:
            raise UnknownFormat(doubt=f"in JSON, a puzzle is looked for under {', '.join(_KEYS)}")
        if _is_quoted(data[key]):
            return draft(data[key])
        ignored = [other for other in data if other != key and other.lower() not in _HARMLESS]
        prose = variant_in_titles(each for each in data.values() if isinstance(each, str))
        data = data[key]
    result = _draft_of(data)
    result.origins.clear()
    if ignored:
        result.warnings.append(f"this is read as a plain Sudoku, without {', '.join(ignored)}")
    elif prose:
        result.warnings.append(prose)
    return result


def _draft_of(data: Any) -> Draft:
    if isinstance(data, str):
        return line.draft(data) if line.fields_in(data) else grid.draft(data)
    if not isinstance(data, list) or not data:
        raise Fault("a Sudoku in JSON is a list of rows")
    if all(isinstance(row, str) and len(row) > 2 for row in data):
        return grid.draft("\n".join(data))
    if not any(isinstance(row, list) for row in data) and isqrt(len(data)) ** 2 == len(data):
        return grid.draft_of_cells(grid.folded([_cell(item) for item in data]))
    for index, row in enumerate(data):
        if not isinstance(row, list) or len(row) != len(data):
            raise Fault(f"row {index + 1} is not a list of {len(data)} cells, one for each row")
    return grid.draft_of_cells([[_cell(item) for item in row] for row in data])


def _cell(item: Any) -> Piece:
    return Piece(
        item.strip() if isinstance(item, str) else json.dumps(item).removesuffix(".0"), 1, 1
    )
