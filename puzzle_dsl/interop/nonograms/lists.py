"""Nonograms that are plain lists of clues: Olšák's .g and .mk, Wilk's .nin, and JSON."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from puzzle_dsl.base.words import plural
from puzzle_dsl.formats.common.documents import (
    check_sides,
    parse_json,
    text_of,
    well_formed,
    whole,
    whole_number,
)
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import TWO_SIDES
from puzzle_dsl.interop.common.scenery import colour_name
from puzzle_dsl.interop.nonograms.blocks import Blocks, blocks_in, draft_of_blocks
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place

Lines = list[tuple[int, str]]
_COLOUR = re.compile(r"\s*(\S):.\s+(\S+)(.*)")


def parts(lines: Iterable[str]) -> Iterator[Part]:
    yield 1, whole(lines)


def draft(text: str) -> Draft:
    lines = list(enumerate(text.split("\n"), 1))
    if text.lstrip().startswith("{"):
        return draft_of_json(parse_json(text))
    return _olsak(lines) if any(line.startswith(":") for _, line in lines) else _sized(lines)


def is_json(data: Any) -> bool:
    return isinstance(data, dict) and all(
        isinstance(lines, list)
        for lines in (data.get("rows"), data.get("columns", data.get("cols")))
    )


def draft_of_json(data: Any) -> Draft:
    with well_formed("this nonogram"):
        rows, columns = (
            [[(whole_number(n, 0), "") for n in line] for line in lines]
            for lines in (data["rows"], data.get("columns", data.get("cols")))
        )
    result = draft_of_blocks(rows, columns)
    result.title, result.author = text_of(data.get("title")), text_of(data.get("author"))
    if data.get("content"):
        with well_formed("the content of this nonogram"):
            for at, value in enumerate(data["content"]):  # 1 is filled, -1 empty and 0 open
                if whole_number(value, -1, 1):
                    result.cells[divmod(at, result.width)] = str(max(value, 0))
    return result


def _blocks(lines: Lines) -> list[Blocks]:
    return [blocks_in(text, number) for number, text in lines]


def _counted(lines: Lines, count: int, what: str, after: int) -> list[Blocks]:
    """An empty line is one with no blocks, unless there are enough without it."""
    filled = [line for line in lines if line[1].strip()]
    own = filled if len(filled) == count else lines
    if len(own) < count or any(text.strip() for _, text in own[count:]):
        has = f"{plural(len(filled), 'line')} of clues follow this, but there are {count} {what}"
        raise Fault(has, Place(None, after, 1))
    return _blocks(own[:count])


def _sized(lines: Lines) -> Draft:
    """.mk has the height first, and '#' before its columns. .nin has the width first."""
    at = next((at for at, (_, text) in enumerate(lines) if text.strip()[:1] not in ("", "#")), 0)
    if (sides := TWO_SIDES.fullmatch(lines[at][1])) is None:
        raise Fault("a nonogram of this form starts with its two sides", Place(None, at + 1, 1))
    first, second, rest = int(sides[1]), int(sides[2]), lines[at + 1 :]
    check_sides(first, second)
    split = next((index for index, (_, text) in enumerate(rest) if text.strip() == "#"), None)
    if split is None:
        both = _counted(rest, first + second, "rows and columns", at + 1)
        return draft_of_blocks(both[:second], both[second:])
    rows = _counted(rest[:split], first, "rows", at + 1)
    return draft_of_blocks(rows, _counted(rest[split + 1 :], second, "columns", rest[split][0]))


def _olsak(lines: Lines) -> Draft:
    """Any prose, the colours after '#d', and then the rows and the columns after lines with ':'."""
    marks = [at for at, (_, text) in enumerate(lines) if text.startswith(":")]
    start = next(
        (at for at, (_, text) in enumerate(lines[: marks[0]]) if text.startswith("#")), marks[0]
    )
    if lines[start][1][:2].lower() == "#t":
        raise Fault(
            "this is a triddler, whose cells are triangles; only squares are read",
            Place(None, start + 1, 1),
        )
    if len(marks) < 2:
        raise Fault(
            "a line that starts with ':' must part the rows from the columns",
            Place(None, marks[0] + 1, 1),
        )
    names = {}
    for number, text in lines[start : marks[0]]:
        if found := _COLOUR.match(text):
            if re.match(r"(\S+/\S+\s*)?[<>]", f"{found[2]}{found[3]}") or "/" in found[2]:
                raise Fault(
                    "this nonogram has triangles, which are not read", Place(None, number, 1)
                )
            sign = "" if found[1] == "1" else found[1]
            names[sign] = colour_name(found[2]) if found[2].startswith("#") else found[2]
    columns = lines[marks[1] + 1 : marks[2] if len(marks) > 2 else None]
    while len(marks) == 2 and columns and not columns[-1][1].strip():
        columns.pop()
    return draft_of_blocks(_blocks(lines[marks[0] + 1 : marks[1]]), _blocks(columns), names)
