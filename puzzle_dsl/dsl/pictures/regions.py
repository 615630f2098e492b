"""A picture of regions: a label in each cell, and a value for any label."""

from __future__ import annotations

import re
from typing import Final, final

from puzzle_dsl.dsl.fault import Fault, quoted
from puzzle_dsl.dsl.pictures.frame import uneven_row
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.dsl.syntax.split import Picture
from puzzle_dsl.dsl.syntax.text import UNREADABLE, describe_character
from puzzle_dsl.model.grid import Position
from puzzle_dsl.model.place import Place

_LABEL: Final = re.compile(r"#|[^\s#|+=\-−–—\u2500-\u257f]+")
_WORD: Final = re.compile(r"([^\W\d_]|\ufffd){2}")
_IS_VALUES: Final = re.compile(r"[\s#]*[^\s#|+=:\-\u2500-\u257f]+\s*[=:]\s*[^\s=]")
_VALUE: Final = re.compile(
    r"[\s,;]*([^\s,;=]+)\s*=\s*([-−–]?[0-9]+|none)([-+*/?−–×÷xX]?)(?=[\s,;]|$)[\s,;]*"
)
_USUAL_SIGN: Final = {"−": "-", "–": "-", "×": "*", "x": "*", "X": "*", "÷": "/"}


@final
class Region:
    def __init__(self, label: Piece) -> None:
        self.label: Final = label  # in its first cell
        self.cells: Final[list[Position]] = []
        self.value: Piece | None = None
        self.sign = ""

    def is_connected(self) -> bool:
        unseen = set(self.cells[1:])
        waiting = self.cells[:1]
        while waiting:
            row, column = waiting.pop()
            for side in (
                (row - 1, column),
                (row + 1, column),
                (row, column - 1),
                (row, column + 1),
            ):
                if side in unseen:
                    unseen.remove(side)
                    waiting.append(side)
        return not unseen


@final
class RegionPicture:
    def __init__(self, picture: Picture) -> None:
        self.picture: Final = picture
        self.values: Final[dict[str, tuple[Piece, Piece]]] = {}  # a label and its value
        self._signs: Final[dict[str, str]] = {}  # by label
        rows: list[list[Piece]] = []
        for number, text in picture.lines:
            if _IS_VALUES.match(text):
                self._read_values(number, text.partition("#")[0].rstrip())
            else:
                rows.append([Piece(m[0], number, m.start() + 1) for m in _LABEL.finditer(text)])
        self._chunks: Final = _without_comments(rows, list(self.values))
        if not self._chunks:
            raise Fault(f"'{picture.name}' has no rows of labels", picture.place)

    def _read_values(self, number: int, text: str) -> None:
        at = 0
        while at < len(text):
            match = _VALUE.match(text, at)
            if match is None or (match[2] == "none" and match[3]):
                column = len(text) - len(text[at:].lstrip()) + 1
                message = "a region's value is written 'a = 12', with a whole number"
                raise Fault(message, Place(None, number, column))
            label = Piece(match[1], number, match.start(1) + 1)
            if label.text in self.values:
                raise Fault(f"{quoted(label.text)} already has a value", label.place())
            self.values[label.text] = label, Piece(match[2], number, match.start(2) + 1)
            self._signs[label.text] = _USUAL_SIGN.get(match[3], match[3])
            at = match.end()

    def rows(self, is_run_together: bool) -> list[list[Piece]] | Fault:
        rows = self._chunks
        if is_run_together:
            rows = [[piece for chunk in row for piece in chunk.characters()] for row in rows]
        return uneven_row(rows, "") or rows

    def looks_run_together(self) -> bool:
        return all(_is_unbroken(row) for row in self._chunks)

    def regions(self, rows: list[list[Piece]]) -> list[Region]:
        found: dict[str, Region] = {}
        for row, labels in enumerate(rows):
            for column, label in enumerate(labels):
                if UNREADABLE in label.text:
                    raise Fault(describe_character(UNREADABLE), label.place())
                if not label.is_blank() and not label.is_hole():
                    if label.text not in found:
                        found[label.text] = Region(label)
                    found[label.text].cells.append((row, column))
        for label, value in self.values.values():
            if label.text not in found:
                raise Fault(f"no cell has the label {quoted(label.text)}", label.place())
            found[label.text].value = None if value.text == "none" else value
            found[label.text].sign = self._signs[label.text]
        return list(found.values())


def _without_comments(rows: list[list[Piece]], valued: list[str]) -> list[list[Piece]]:
    """A '#' is a hole, unless a word follows it that is not known as a label."""
    labels = set(valued)
    for row in rows:
        for piece in row:
            if piece.is_hole():
                break
            labels.add(piece.text)
    are_run_together = all(_is_unbroken(row) for row in rows)
    kept = [row if are_run_together else row[: _comment_start(row, labels)] for row in rows]
    return [row for row in kept if row]


def _is_unbroken(row: list[Piece]) -> bool:
    return all(row[i].column + len(row[i].text) == row[i + 1].column for i in range(len(row) - 1))


def _comment_start(row: list[Piece], labels: set[str]) -> int:
    hole = len(row)
    for at, piece in enumerate(row):
        if piece.is_hole():
            hole = at
        elif hole < at and _WORD.search(piece.text) and piece.text not in labels:
            return hole
    return len(row)
