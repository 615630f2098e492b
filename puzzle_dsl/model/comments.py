"""Where a line's comment starts. Each function gives the line's length if it has none."""

from __future__ import annotations

import re
from typing import Final

from puzzle_dsl.base.patterns import pattern

_STRING: Final = pattern(r"""["“”„][^"“”]*["“”]|['‘’][^'‘’]*['‘’]|#.*""")
_PROSE: Final = pattern(r"#\s*(\w{1,4} +)?\d{0,9}([^\W\d_]|\ufffd){2}")


def without_strings(line: str) -> str:
    """The line with its strings blanked out, so that the rest keeps its columns."""
    may_have_one = '"' in line or "'" in line or not line.isascii()
    return _STRING.sub(_unless_comment, line) if may_have_one else line


def comment_in_code(line: str) -> int:
    at = without_strings(line).find("#")
    return len(line) if at < 0 else at


def comment_among_cells(line: str, spellings: list[str]) -> int:
    """The comment's start in a picture, where a '#' is a hole unless prose follows it.

    `spellings` are the marks and symbols, which do not count as prose.
    """
    at = line.find("#")
    if at < 0:
        return len(line)
    typed = line
    for spelling in spellings:
        if len(spelling) > 1:
            line = line.replace(spelling, " " * len(spelling))
    letters = "".join([each for each in spellings if len(each) == 1 and each.isalpha()])
    if letters:  # several marks on one edge are no prose
        line = re.sub(rf"(?<![^\W\d])[{letters}]+(?![^\W\d])", _blanked, line)
    while at >= 0:
        if _PROSE.match(line, at):
            return at if typed[:at].rstrip("#").strip() else 0
        at = line.find("#", at + 1)
    return len(line)


def _blanked(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _unless_comment(match: re.Match[str]) -> str:
    return str(match[0]) if match[0].startswith("#") else _blanked(match)
