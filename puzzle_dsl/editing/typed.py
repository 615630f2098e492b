"""A text as it was typed, and which of its places are which in the text that `tidy` makes."""

from __future__ import annotations

import re
from bisect import bisect_left
from functools import cache
from unicodedata import normalize

from puzzle_dsl.dsl.syntax.text import INVISIBLE, tidy

LINE_END = re.compile(r"\r\n|\r|\n")
_LINE_END_KEPT = re.compile(r"(\r\r?\n|\r|\n)")  # as `tidy` counts them
_MAY_BE_DROPPED = INVISIBLE + "\x0c\x1a"


class TypedText:
    """A typed text's lines, which end only at CR and LF. Lines and columns count from 0."""

    def __init__(self, typed: str) -> None:
        self.lines = LINE_END.split(typed)
        self._starts: list[tuple[int, int]] = []  # by tidy line: our line, and its column if tidy
        self._offsets = cache(_offsets)
        parts, number = _LINE_END_KEPT.split(typed), 0
        for line, end in zip(parts[::2], [*parts[1::2], ""], strict=True):
            breaks = () if line.isascii() else re.finditer("\n", tidy(line))
            self._starts += [(number, 0), *((number, each.end()) for each in breaks)]
            number += 2 if end == "\r\r\n" else 1

    def typed_place(self, line: int, column: int) -> tuple[int, int]:
        """Where a character of the tidy text was typed."""
        number, start = self._starts[min(line, len(self._starts) - 1)]
        offsets = self._offsets(self.lines[number])
        return number, offsets[min(start + column, len(offsets) - 1)]

    def tidy_place(self, line: int, column: int) -> tuple[int, int]:
        """Where a typed character is in the tidy text, or the next one if it was dropped."""
        number = min(line, len(self.lines) - 1)
        at = bisect_left(self._offsets(self.lines[number]), column)
        found = bisect_left(self._starts, (number, at + 1)) - 1
        return found, at - self._starts[found][1]


def _offsets(line: str) -> list[int]:
    """The column as typed of each character of the tidy line, and then of its end.

    Letters and their accents are counted apart, since `tidy` may join them.
    """
    columns = [
        column
        for column, character in enumerate(line)
        if character not in _MAY_BE_DROPPED
        for _ in normalize("NFD", character)
    ]
    offsets: list[int] = []
    used = 0
    for character in tidy(line):
        if character in _MAY_BE_DROPPED:
            offsets.append(line.index(character, offsets[-1] + 1 if offsets else 0))
        else:
            offsets.append(columns[used])
            used += len(normalize("NFD", character))
    return [*offsets, len(line)]
