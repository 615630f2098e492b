"""A Sudoku as an array in a programming language.

Whatever the language, a row is an innermost pair of brackets with nothing but cells in it. So is a
whole grid that is written flat, or with its rows parted by signs, as in MATLAB and MiniZinc.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from math import isqrt
from typing import NamedTuple

from puzzle_dsl.dsl.pictures.frame import commonest
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.formats.common.documents import whole
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import FEWEST_ROWS
from puzzle_dsl.formats.sudoku.grid import folded, shape_error, sudoku_of
from puzzle_dsl.model.fault import Fault

_COMMENT = re.compile(r"(?s:/\*.*?\*/)|(?<![\"'])(//|#(?![(\[])|%|;;|--\s(?=\w)).*")
_OPTIONAL = re.compile(r"Some\(([0-9]+)\)|(?:Just|Some) ([0-9]+)")
_INNERMOST = re.compile(r"[\[{(]([^\[\]{}()]*)[\]})]")
_ITEM = re.compile(r"\"[^\"\n]*\"|'[^'\n]*'|[^\s,;|/&\\]+")
_NUMBER = re.compile(r"(-1|[0-9]{1,3})(\.0*|L|_?[ui](8|16|32|64|size))?")
_BLANKS = {"none", "null", "nil", "na", "nan", "nothing", "undefined", "missing", "<>", ""}
# What tells an array from rows of text that merely have brackets round them.
_SYNTAX = re.compile(r"[=\w]\s*!?[\[{(]|[\[{(][\s|]*[\[{(]|^\s*\{[^{}]*\};?\s*$|^\s*\[[^\]]*[;|]")
_PENCIL_MARKS = re.compile(r"\A(?![^{]*\{\s*\{)([^{}=]*\{[1-9, ]+\}){16}")
# R and Fortran fill a matrix column by column, unless a later argument says otherwise.
_BY_COLUMNS = re.compile(r"(?i)(matrix\(\s*(data\s*=\s*)?c|reshape\(\s*)\Z")
_BY_ROWS = re.compile(r"(?i)[^)]*(byrow\s*=\s*T|order\s*=)")


class _Brackets(NamedTuple):
    start: int
    end: int
    cells: list[Piece]


def _blanked(match: re.Match[str]) -> str:
    return re.sub(".", " ", match[0])


def _cells_in(item: str) -> list[str] | None:
    """The one cell that an item is, or the cells of a row in quotes. None for anything else."""
    text = item[1:-1].strip() if item[0] in "\"'" and len(item) > 1 else item
    if text.lower() in _BLANKS:
        return ["."]
    if number := _NUMBER.fullmatch(text):
        return [number[1]]
    if len(text) == 1:
        return [text] if text != item or text in "._xX" else None
    return list(text) if text != item and re.fullmatch(r"[0-9A-G._*-]{4,}", text) else None


def _brackets_in(text: str) -> list[_Brackets]:
    text = _COMMENT.sub(_blanked, text)
    text = _OPTIONAL.sub(lambda some: (some[1] or some[2]).rjust(len(some[0])), text)
    starts = [0, *(end.end() for end in re.finditer("\n", text))]
    found = []
    for brackets in _INNERMOST.finditer(text):
        cells: list[Piece] = []
        for item in _ITEM.finditer(text, *brackets.span(1)):
            own, line = _cells_in(item[0]), bisect_right(starts, item.start())
            if own is None:
                break
            cells += [Piece(each, line, item.start() - starts[line - 1] + 1) for each in own]
        else:
            if len(cells) >= FEWEST_ROWS:
                found.append(_Brackets(*brackets.span(), cells))
    return found


def _grids_in(found: list[_Brackets]) -> Iterator[list[_Brackets]]:
    at = 0
    while at < len(found):
        lengths = [len(each.cells) for each in found[at : at + FEWEST_ROWS]]
        width = commonest(lengths)
        is_flat = isqrt(lengths[0]) ** 2 == lengths[0] >= 16
        count = 1 if is_flat and (len(found) - at < width - 1 or width > 25) else width
        yield found[at : at + count]
        at += count


def has_arrays(lines: list[str]) -> bool:
    text = "\n".join(lines)
    if not _SYNTAX.search(text) or _PENCIL_MARKS.match(text):
        return False
    return sum(len(each.cells) for each in _brackets_in(text)) >= 16


def parts(lines: Iterable[str]) -> Iterator[Part]:
    text = whole(lines)
    line, counted = 1, 0
    for rows in _grids_in(_brackets_in(text)):
        start, end = rows[0].start, rows[-1].end
        line, counted = line + text.count("\n", counted, start), start
        if _BY_COLUMNS.search(text[max(0, start - 40) : start]) and not _BY_ROWS.match(text, end):
            columns = zip(*_table(rows), strict=False)
            yield line, str([[cell.text for cell in column] for column in columns])
        else:
            yield line, " " * (start - text.rfind("\n", 0, start) - 1) + text[start:end]


def _table(rows: list[_Brackets]) -> list[list[Piece]]:
    return folded(rows[0].cells) if len(rows) == 1 else [row.cells for row in rows]


def read(text: str) -> Imported:
    rows = _brackets_in(text)
    if not rows:
        raise Fault("there is no array of cells here")
    table = _table(rows)
    width = commonest([len(cells) for cells in table])
    if any(len(cells) != len(table) for cells in table):
        message, cells = shape_error(table, width, "array")
        raise Fault(message, cells[0].place() if cells else None)
    return sudoku_of(table)
