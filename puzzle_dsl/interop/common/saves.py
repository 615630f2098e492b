"""Saved games of many lines each, of which a file may hold several."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby

from puzzle_dsl.formats.common.documents import whole
from puzzle_dsl.formats.common.registry import Part


def each_from(opening: str, numbered: Iterable[tuple[int, str]]) -> Iterator[Part]:
    """Yield each game's text, with the number of the line at which it opens."""
    start = 1

    def start_of(item: tuple[int, str]) -> int:
        nonlocal start
        start = item[0] if item[1].lstrip().startswith(opening) else start
        return start

    for number, lines in groupby(numbered, start_of):
        if (text := whole(line for _, line in lines)).strip():
            yield number, text
