"""A text with one faulty piece made harmless, so that the compiler can get to the next error.

Every line keeps its number, and every cell its column.
"""

from __future__ import annotations

import re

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
    block: list[int] = []
    for at in _code_after(lines, last):
        if _indent(lines[at]) <= _indent(lines[head]):
            break
        block.append(at)
    return block


def _last_of_statement(lines: list[str], first: int) -> int:
    """Where its brackets close. If they never do, its indentation decides."""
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
    """Its later branches go too, as nobody knows whether they would be taken."""
    head, lines = lines[span[0]], lines.copy()
    block = block_under(lines, span[0], span[-1])
    following = _code_after(lines, [span[-1], *block][-1])[:1]
    margin = head[: len(head) - len(head.lstrip())]
    lines[span[0] : span[-1] + 1] = [margin + _HARMLESS + " true" * (not block)] + [""] * (
        len(span) - 1
    )
    for at in following:
        if _BRANCH.match(lines[at]) and _indent(lines[at]) == _indent(head):
            return without_statement(lines, statement_around(lines, at, at))
    return lines


def without_block(lines: list[str], at: int) -> list[str]:
    """For a line that is wrongly indented: it goes, with those after it that are as deep."""
    gone = [at]
    for later in _code_after(lines, at):
        if _indent(lines[later]) < _indent(lines[at]) or _indent(lines[later]) == 0:
            break
        gone.append(later)
    return blanked(lines, gone)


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
