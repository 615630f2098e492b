"""One line of a board, cut into cells and marks. Decoration is dropped."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import mypyc_attr

from puzzle_dsl.base import limits
from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.base.phrases import listed
from puzzle_dsl.dsl.advice import advice_for_mark
from puzzle_dsl.dsl.syntax.text import UNREADABLE, describe_character
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import Position
from puzzle_dsl.model.label import UNKNOWN
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.vocabulary import Vocabulary

BAR: Final = pattern("[|│┃║]")
RULED: Final = pattern(r"[-+| \t]*--[-+| \t]*")
_MINUS_SIGNS: Final = "-−–—"
_HOLE_CLUES: Final = {
    "\\": pattern(r"(\?|[0-9]*)\\(\?|[0-9]*)"),
    "[]": pattern(r"\[(\?|[0-9]+)\]"),
}


@final
@mypyc_attr(acyclic=True)
class Piece:
    """Some characters of a picture. `column` counts characters, from 1."""

    def __init__(self, text: str, line: int, column: int) -> None:
        self.text: Final = text
        self.line: Final = line
        self.column: Final = column
        self.has_clues = False  # then it is a hole with numbers in it
        self.is_spelling = False  # of the vocabulary

    def place(self) -> Place:
        return Place(None, self.line, self.column)

    def is_blank(self) -> bool:
        return len(self.text) == 1 and ord(self.text[0]) in (ord("."), ord("_"))

    def is_hole(self) -> bool:
        return self.has_clues or (len(self.text) == 1 and ord(self.text[0]) == ord("#"))

    def is_number(self) -> bool:
        if len(self.text) == 1:
            return _is_digit(self.text, 0)
        digits = self.text[1:] if self.text[0] in _MINUS_SIGNS else self.text
        return digits.isascii() and digits.isdigit()

    def is_unknown(self) -> bool:
        return self.text == UNKNOWN

    def is_plain(self) -> bool:
        """Whether the piece is a number or `?`."""
        return self.is_number() or self.is_unknown()

    def known_number(self) -> int | None:
        return None if self.is_unknown() else self.number()

    def is_one_cell(self) -> bool:
        return len(self.text) == 1 or self.is_number() or self.has_clues or self.is_spelling

    def number(self) -> int:
        if len(self.text) <= 2 and _is_digit(self.text, 0):  # far faster than `int`
            first = ord(self.text[0]) - 48
            if len(self.text) == 1:
                return first
            if _is_digit(self.text, 1):
                return 10 * first + ord(self.text[1]) - 48
        digits = self.text.lstrip(_MINUS_SIGNS)
        if len(digits) > 100 or int(digits) > limits.NUMBER:
            raise Fault(f"this number is past the limit of {limits.NUMBER:,}", self.place())
        return int(digits) if len(digits) == len(self.text) else -int(digits)

    def characters(self) -> list[Piece]:
        """A piece for each character, but a sign stays with its digit."""
        if self.has_clues:
            return [self]
        first = 2 if self.text[0] in _MINUS_SIGNS and _is_digit(self.text, 1) else 1
        pieces = [Piece(self.text[:first], self.line, self.column)]
        for at in range(first, len(self.text)):
            pieces.append(Piece(self.text[at], self.line, self.column + at))
        for piece in pieces:
            piece.is_spelling = not _is_cell_character(ord(piece.text[-1]))
        return pieces


@final
class Line:
    """One line of a picture, cut into cells and marks."""

    def __init__(self, number: int, text: str) -> None:
        self.number: Final = number
        self.text: Final = text
        self.chunks: Final[list[Piece]] = []  # each a cell, or several run together
        self.marks: Final[list[Piece]] = []
        self.has_tabs: Final = "\t" in text
        self._starts: Final[dict[int, list[int]]] = {}  # by the width of a tab

    def span(self, piece: Piece, tab: int) -> tuple[int, int]:
        """Where the piece starts and ends on the screen."""
        start = piece.column - 1
        if self.has_tabs:
            if tab not in self._starts:
                self._starts[tab] = _screen_columns(self.text, tab)
            start = self._starts[tab][start]
        return start, start + len(piece.text)


def holes_in(rows: list[list[Piece]]) -> set[Position]:
    return {(r, c) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell.is_hole()}


def _screen_columns(text: str, tab: int) -> list[int]:
    columns = [0]
    for character in text:
        columns.append(columns[-1] + (tab - columns[-1] % tab if character == "\t" else 1))
    return columns


def is_decoration(code: int) -> bool:
    return 0x2500 <= code <= 0x257F or chr(code) in "|-+=−–—"


def _is_digit(text: str, at: int) -> bool:
    return at < len(text) and 48 <= ord(text[at]) <= 57


def _is_cell_character(code: int) -> bool:
    return 48 <= code <= 57 or code == 46 or code == 95 or code == 35  # digits . _ #


def _hole_at(text: str, at: int, forms: list[str]) -> str:
    for form in forms:
        match = _HOLE_CLUES[form].match(text, at)
        if match is not None:
            return match[0]
    return ""


def scan(
    number: int,
    text: str,
    marks: list[str],
    hole_forms: list[str],
    vocabulary: Vocabulary | None = None,
) -> Line:
    """Cut up a line that has no comment. `marks` are the spellings of marks, longest first."""
    line = Line(number, text)
    end = len(text)
    if vocabulary is not None and RULED.fullmatch(text, 0, end):
        vocabulary = None  # a frame, even where + and - are symbols
    at = 0
    while at < end:
        code = ord(text[at])
        start = at
        at += 1
        if code == 32 or code == 9:
            continue
        if hole_forms and (hole := _hole_at(text, start, hole_forms)):
            line.chunks.append(Piece(hole, number, start + 1))
            line.chunks[-1].has_clues = True
            at = start + len(hole)
            continue
        if code == 46 and (at == end or ord(text[at]) == 32):  # the commonest cell of all
            line.chunks.append(Piece(".", number, at))
            continue
        if vocabulary is not None and (run := _run_at(text, start, end, marks, vocabulary)):
            line.chunks.append(Piece(run, number, start + 1))
            line.chunks[-1].is_spelling = vocabulary.is_one_cell(run)
            at = start + len(run)
            continue
        if _is_cell_character(code) or (_is_digit(text, at) and text[start] in _MINUS_SIGNS):
            while at < end and _is_cell_character(ord(text[at])):
                at += 1
            line.chunks.append(Piece(text[start:at], number, start + 1))
            continue
        mark = _mark_at(text, start, marks)
        if mark:
            line.marks.append(Piece(mark, number, start + 1))
            at = start + len(mark)
            if line.chunks and mark in "<>" and text[at : at + 1] == "=" and "=" not in marks:
                raise Fault(f"no rule reads the mark '{mark}='", Place(None, number, start + 1))
        elif text[start] == UNKNOWN:
            line.chunks.append(Piece(UNKNOWN, number, start + 1))
        elif not is_decoration(code):
            raise Fault(
                _meaningless(text[start], marks, vocabulary), Place(None, number, start + 1)
            )
    return line


def _run_at(text: str, start: int, end: int, marks: list[str], vocabulary: Vocabulary) -> str:
    """The text of the cells that start here with no space between them, up to any mark."""
    match = vocabulary.run().match(text, start, end)
    if match is None:
        return ""
    for at in range(start, match.end() if marks else start):
        if _mark_at(text, at, marks):
            return text[start:at]
    return str(match[0])


def _mark_at(text: str, at: int, marks: list[str]) -> str:
    for mark in marks:
        if ord(mark[0]) == ord(text[at]) and text[at : at + len(mark)] == mark:
            return mark
    return ""


def _meaningless(character: str, marks: list[str], vocabulary: Vocabulary | None) -> str:
    if character == UNREADABLE or not character.isprintable():
        return describe_character(character)
    advice = ""
    if vocabulary is not None and vocabulary.spellings and not marks:
        known = listed([quoted(each) for each in vocabulary.spellings], "or", 12)
        return f"no rule reads the symbol {quoted(character)}; here a cell may have {known}"
    if character in "<>^v":
        advice = (
            '; use a rule set that has it, or say what it means with: clue edge "<" (a, b): ...'
        )
    elif way_out := advice_for_mark(character):
        advice = way_out
    elif not marks:
        advice = "; a cell is a number, or '.' if it is blank"
    return f"no rule reads the mark {quoted(character)}{advice}"
