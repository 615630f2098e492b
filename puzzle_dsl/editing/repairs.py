"""A text with one faulty piece made harmless, so that the compiler can get to the next error.

Every line keeps its number, and every cell its column.
"""

from __future__ import annotations

import re
from itertools import takewhile

from puzzle_dsl.dsl.syntax.document import brackets_opened
from puzzle_dsl.model.comments import comment_in_code

_HARMLESS = "if false:"  # the block under it is still parsed, but never run
_BRANCH = re.compile(r"\s*(elif|else)\b")
_CELL = re.compile(r"\S[\w\\]*")


def _indent(line: str) -> int:
    return len(line[: len(line) - len(line.lstrip())].expandtabs(4))


def _code_after(lines: list[str], at: int) -> list[int]:
    return [n for n in range(at + 1, len(lines)) if lines[n][: comment_in_code(lines[n])].strip()]


def block_under(lines: list[str], head: int, last: int) -> list[int]:
    """The lines after `last` that are indented more than the one at `head`."""
    depth = _indent(lines[head])
    return list(takewhile(lambda at: _indent(lines[at]) > depth, _code_after(lines, last)))


def _last_of_statement(lines: list[str], first: int) -> int:
    """The line on which a statement's brackets close. If they never do, indentation decides."""
    depth = 0
    for at in range(first, len(lines)):
        depth += brackets_opened(lines[at])
        if depth <= 0:
            return at
    return [first, *block_under(lines, first, first)][-1]


def statement_around(lines: list[str], top: int, at: int) -> range:
    """The lines that brackets join to the one `at`. A statement starts at `top`, not below it."""
    while (last := _last_of_statement(lines, top)) < at:
        top = last + 1
    return range(top, last + 1)


def without_statement(lines: list[str], span: range) -> list[str]:
    """The lines with a statement made harmless, and its later branches, which may not be taken."""
    head, block = lines[span[0]], block_under(lines, span[0], span[-1])
    lines = blanked(lines, span)
    following = _code_after(lines, [span[-1], *block][-1])
    margin = head[: len(head) - len(head.lstrip())]
    lines[span[0]] = margin + (_HARMLESS if block else f"{_HARMLESS} true")
    branch = lines[following[0]] if following else ""
    if _BRANCH.match(branch) and _indent(branch) == _indent(head):
        return without_statement(lines, statement_around(lines, following[0], following[0]))
    return lines


def without_block(lines: list[str], at: int) -> list[str]:
    """The lines without one that is wrongly indented, and those after it that are as deep."""
    depth = max(1, _indent(lines[at]))
    as_deep = takewhile(lambda later: _indent(lines[later]) >= depth, _code_after(lines, at))
    return blanked(lines, [at, *as_deep])


def blanked(lines: list[str], gone: list[int] | range) -> list[str]:
    return ["" if at in gone else line for at, line in enumerate(lines)]


def mended_rows(row: str, column: int) -> list[str]:
    """The likely cures: a blank in place of a piece, the piece gone, or one more cell."""
    piece = _CELL.match(row, column - 1)
    if piece is None:
        return []
    before, after, width = row[: piece.start()], row[piece.end() :], len(piece[0])
    return [
        before + ".".rjust(width) + after,
        before + " " * width + after,
        before + piece[0] + " ." + after,
        before + "." + row[piece.start() + 1 :],
        before + piece[0] + "." + after,
    ]
