"""Nonograms that are plain lists of clues: Olšák's .g and .mk, Wilk's .nin, and JSON."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from puzzle_dsl.formats.common.documents import (
    check_sides,
    parse_json,
    text_of,
    well_formed,
    whole,
    whole_number,
)
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import TWO_SIDES
from puzzle_dsl.interop.common.colours import colour_name
from puzzle_dsl.interop.nonograms.blocks import Lines, blocks_in, counted, fault_at, nonogram
from puzzle_dsl.model.geometry import site_of_cell
from puzzle_dsl.model.label import Label

_COLOUR = re.compile(r"\s*(\S):.\s+(\S+)(.*)")


def parts(lines: Iterable[str]) -> Iterator[Part]:
    yield 1, whole(lines)


def read(text: str) -> Imported:
    lines = list(enumerate(text.split("\n"), 1))
    if text.lstrip().startswith("{"):
        return _of_json(parse_json(text))
    return _olsak(lines) if any(line.startswith(":") for _, line in lines) else _sized(lines)


def is_json(data: Any) -> bool:
    return isinstance(data, dict) and all(
        isinstance(lines, list)
        for lines in (data.get("rows"), data.get("columns", data.get("cols")))
    )


def _of_json(data: Any) -> Imported:
    with well_formed("this nonogram"):
        rows, columns = (
            [[(whole_number(n, 0), "") for n in line] for line in lines]
            for lines in (data["rows"], data.get("columns", data.get("cols")))
        )
    result = nonogram(rows, columns, {})
    result.title, result.author = text_of(data.get("title")), text_of(data.get("author"))
    if data.get("content"):
        with well_formed("the content of this nonogram"):
            cells = result.board.cells()
            for at, value in enumerate(data["content"]):  # 1 is filled, -1 empty and 0 open
                if whole_number(value, -1, 1):
                    result.board.put(site_of_cell(cells[at]), Label([max(value, 0)]))
    return result


def _sized(lines: Lines) -> Imported:
    """Read .mk, which has the height first and '#' before its columns; or .nin, the width first."""
    at = next((at for at, (_, text) in enumerate(lines) if text.strip()[:1] not in ("", "#")), 0)
    if (sides := TWO_SIDES.fullmatch(lines[at][1])) is None:
        raise fault_at(at + 1, "a nonogram of this form starts with its two sides")
    first, second, rest = int(sides[1]), int(sides[2]), lines[at + 1 :]
    check_sides(first, second)
    split = next((index for index, (_, text) in enumerate(rest) if text.strip() == "#"), None)
    if split is None:
        both = counted(rest, first + second, "rows and columns", at + 1)
        return nonogram(both[:second], both[second:], {})
    rows = counted(rest[:split], first, "rows", at + 1)
    return nonogram(rows, counted(rest[split + 1 :], second, "columns", rest[split][0]), {})


def _olsak(lines: Lines) -> Imported:
    """Read .g: any prose, the colours after '#d', and the rows and columns after lines with ':'."""
    marks = [at for at, (_, text) in enumerate(lines) if text.startswith(":")]
    start = next((at for at in range(marks[0]) if lines[at][1].startswith("#")), marks[0])
    if lines[start][1][:2].lower() == "#t":
        message = "this is a triddler, whose cells are triangles; only squares are read"
        raise fault_at(start + 1, message)
    if len(marks) < 2:
        message = "a line that starts with ':' must part the rows from the columns"
        raise fault_at(marks[0] + 1, message)
    names = {}
    for number, text in lines[start : marks[0]]:
        if found := _COLOUR.match(text):
            if re.match(r"(\S+/\S+\s*)?[<>]", f"{found[2]}{found[3]}") or "/" in found[2]:
                raise fault_at(number, "this nonogram has triangles, which are not read")
            sign = "" if found[1] == "1" else found[1]
            names[sign] = colour_name(found[2]) if found[2].startswith("#") else found[2]
    columns = lines[marks[1] + 1 : marks[2] if len(marks) > 2 else None]
    while len(marks) == 2 and columns and not columns[-1][1].strip():
        columns.pop()
    rows = [blocks_in(*line) for line in lines[marks[0] + 1 : marks[1]]]
    return nonogram(rows, [blocks_in(*line) for line in columns], names)
