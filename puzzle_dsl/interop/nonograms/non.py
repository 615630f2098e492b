"""Nonograms as .non, Steve Simpson's format. A line of '====' parts the puzzles of a bundle."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from puzzle_dsl.base import limits
from puzzle_dsl.base.words import plural
from puzzle_dsl.formats.common.documents import whole
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import NONOGRAM_CLUES, NONOGRAM_SIDE
from puzzle_dsl.interop.common.scenery import colour_name
from puzzle_dsl.interop.nonograms.blocks import Blocks, blocks_in, draft_of_blocks
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place

_COLOUR = re.compile(r"\s*colou?r\s+(\S)\s+(#\w+)")
_CREDIT = re.compile(r'\s*(title|by|copyright|license)\s+"?(.*?)"?\s*')
_KEY = re.compile(r"\s*[A-Za-z]{2}")


def parts(lines: Iterable[str]) -> Iterator[Part]:
    for is_divider, run in groupby(enumerate(lines, 1), lambda each: each[1].strip() == "===="):
        if not is_divider:
            number, first = next(run)
            if (text := f"{first}\n{whole(line for _, line in run)}").strip():
                yield number, text


def draft(text: str) -> Draft:
    lines = text.split("\n")
    sides = {side[1].lower(): int(side[2]) for side in map(NONOGRAM_SIDE.match, lines) if side}
    starts: dict[str, int] = {}
    for at, line in enumerate(lines, 1):
        if (key := NONOGRAM_CLUES.match(line)) and starts.setdefault(key[1].lower(), at) != at:
            message = f"'{key[1]}' comes twice; a line '====' parts one nonogram from the next"
            raise Fault(message, Place(None, at, 1))
    for word in ("width", "height", "rows", "columns"):
        if word not in sides | starts:
            raise Fault(f"this nonogram has no line '{word}'")
    if not 1 <= min(sides.values()) <= max(sides.values()) <= limits.GRID_SIDE:
        raise Fault(f"the width and the height must be from 1 to the limit of {limits.GRID_SIDE}")
    rows = _clues(lines, starts["rows"], sides["height"])
    names = {found[1]: colour_name(found[2]) for found in map(_COLOUR.match, lines) if found}
    result = draft_of_blocks(rows, _clues(lines, starts["columns"], sides["width"]), names)
    credits = {each[1]: html.unescape(each[2]) for each in map(_CREDIT.fullmatch, lines) if each}
    result.title, result.author = credits.pop("title", ""), credits.pop("by", "")
    result.comments = [f"{key}: {text}" for key, text in credits.items()]
    return result


def _clues(lines: list[str], heading: int, count: int) -> list[Blocks]:
    """An empty line among them is a line with no blocks."""
    end = next((at for at in range(heading, len(lines)) if _KEY.match(lines[at])), len(lines))
    own = [
        (at + 1, lines[at].strip()) for at in range(heading, end) if not lines[at].startswith("#")
    ]
    filled = [each for each in own if each[1]]
    if len(filled) == count:
        own = filled
    if len(own) < count or any(text for _, text in own[count:]):
        has = f"{plural(len(filled), 'line')} of clues follow this, but the grid has {count}"
        raise Fault(has, Place(None, heading, 1))
    return [blocks_in(text, number) for number, text in own[:count]]
