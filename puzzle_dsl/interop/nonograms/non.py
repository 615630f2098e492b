"""Nonograms as .non, Steve Simpson's format. A line of '====' parts the puzzles of a bundle."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from puzzle_dsl.formats.common.documents import check_sides, whole
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import NONOGRAM_CLUES, NONOGRAM_SIDE
from puzzle_dsl.interop.common.colours import colour_name
from puzzle_dsl.interop.nonograms.blocks import Blocks, counted, fault_at, nonogram
from puzzle_dsl.model.fault import Fault

_COLOUR = re.compile(r"\s*colou?r\s+(\S)\s+(#\w+)")
_CREDIT = re.compile(r'\s*(title|by|copyright|license)\s+"?(.*?)"?\s*')
_KEY = re.compile(r"\s*[A-Za-z]{2}")


def parts(lines: Iterable[str]) -> Iterator[Part]:
    for is_divider, run in groupby(enumerate(lines, 1), lambda each: each[1].strip() == "===="):
        if not is_divider:
            number, first = next(run)
            if (text := f"{first}\n{whole(line for _, line in run)}").strip():
                yield number, text


def read(text: str) -> Imported:
    lines = text.split("\n")
    sides = {side[1].lower(): int(side[2]) for side in map(NONOGRAM_SIDE.match, lines) if side}
    starts: dict[str, int] = {}
    for at, line in enumerate(lines, 1):
        if (key := NONOGRAM_CLUES.match(line)) and starts.setdefault(key[1].lower(), at) != at:
            message = f"'{key[1]}' comes twice; a line '====' parts one nonogram from the next"
            raise fault_at(at, message)
    for name in ("width", "height", "rows", "columns"):
        if name not in sides | starts:
            raise Fault(f"this nonogram has no line '{name}'")
    check_sides(sides["height"], sides["width"])
    rows = _clues(lines, starts["rows"], sides["height"], "rows")
    names = {found[1]: colour_name(found[2]) for found in map(_COLOUR.match, lines) if found}
    result = nonogram(rows, _clues(lines, starts["columns"], sides["width"], "columns"), names)
    credits = {each[1]: html.unescape(each[2]) for each in map(_CREDIT.fullmatch, lines) if each}
    result.title, result.author = credits.pop("title", ""), credits.pop("by", "")
    result.comments = [f"{key}: {text}" for key, text in credits.items()]
    return result


def _clues(lines: list[str], heading: int, count: int, noun: str) -> list[Blocks]:
    """Return the blocks of the lines between a heading and the next key."""
    end = next((at for at in range(heading, len(lines)) if _KEY.match(lines[at])), len(lines))
    own = [(at + 1, lines[at]) for at in range(heading, end) if not lines[at].startswith("#")]
    return counted(own, count, noun, heading)
