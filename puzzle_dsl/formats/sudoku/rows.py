"""Which lines of a text are rows of a grid, and the pieces that each is made of."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from puzzle_dsl.dsl.pictures.frame import commonest
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.formats.common.signs import NINE_MARKS, is_row_of_marks

BLANKS = "._*-?·□xX"
_BARS = "|!¦│┃║"
_REMARK = re.compile(r"(^|\s)(#|//).*")
_RULE = re.compile(r"[-−–—+=*|!:.'\s\u2500-\u257f]*[-−–—=─━═]{2}[-−–—+=*|!:.'\s\u2500-\u257f]*")
_JOINTS = re.compile(r"[-+=*|\s\u2500-\u257f]*")
_MOVE = re.compile(r"[IE][0-9]{3,7}")  # Simple Sudoku saves its history under the grid
_NUMBERING = re.compile(r"[0-9]{1,2}[.):]|(19|20)[0-9]{2}-[01][0-9]-[0-3][0-9]")
_ROW_LABEL = re.compile(r"(?i)^\s*(?:row ?|r)([0-9]{1,3})\s*[:.)]?\s")
_MISSING = re.compile(r"\b(NaN|nan|NA|None|null|NULL)\b")  # as programs write an empty field
_TOKEN = re.compile(rf"[^\s{_BARS}+\[\]()\u2500-\u257f]+")
_FIELD = re.compile(r"[^\s\"'\[\]()]+")
_LETTERS = re.compile(r"[^\W\d_xX]{2}|[^\W\d_xX]\d\d?$|\ufffd{2}")
_ALL_MARKS = re.compile(rf"\s*({NINE_MARKS}[\s|]+){{80}}{NINE_MARKS}\s*")
_BRACED_ROW = re.compile(r"(?=.*\{[^{]*\{|.*[0-9.].*\{|.*\}.*[0-9.])(\{[1-9, ]+\}|[0-9.\s|,])+")
_PLAYED_ROW = re.compile(r"(?=.*u)\s*(u?[0-9]{1,9}\s+){3,}u?[0-9]{1,9}\s*")  # SudoCue's .sdx
_LETTER_ROWS = (9, 12, 16, 20, 25)
_SMALLEST = 4


class Row(NamedTuple):
    line: int
    text: str
    pieces: list[Piece]
    is_delimited: bool
    is_doubtful: bool  # it could be an empty row, or a rule or padding

    def cells(self, is_run_together: bool) -> list[Piece]:
        if not is_run_together:
            return self.pieces
        return [Piece(c, p.line, p.column + at) for p in self.pieces for at, c in enumerate(p.text)]

    def box_width(self, cells: list[Piece]) -> int:
        """The number of cells between two bars, or 0 if that varies."""
        parts = Counter(sum(c in _BARS for c in self.text[: cell.column]) for cell in cells)
        return parts.most_common(1)[0][1] if len(set(parts.values())) == 1 else 0

    def slots(self, count: int) -> list[Piece] | None:
        """The `count` cells, evenly spread between the bars, of a row whose blanks are spaces."""
        bars = [at for at, character in enumerate(self.text) if character in _BARS]
        if len(bars) < 2 or count % (len(bars) - 1):
            return None
        each = count // (len(bars) - 1)
        cells = [Piece("", self.line, bars[0] + 1)] * count
        for piece in self.pieces:
            part = sum(bar < piece.column for bar in bars) - 1
            if not 0 <= part < len(bars) - 1:
                return None
            start, length = bars[part] + 1, bars[part + 1] - bars[part] - 1
            slot = part * each + (piece.column + len(piece.text) - 2 - start) * each // length
            if cells[slot].text:
                return None
            cells[slot] = piece
        return cells


def row_label(line: str) -> int | None:
    """The number in the line's label, such as `Row 3:`, if it has one."""
    label = _ROW_LABEL.match(line)
    return None if label is None else int(label[1])


def _without_labels(line: str) -> str:
    """The line without its label and its remark. The rest keeps its columns."""
    text = _ROW_LABEL.sub(lambda label: " " * len(label[0]), _REMARK.sub("", line))
    return _MISSING.sub(lambda token: ".".ljust(len(token[0])), text) if _delimiter(text) else text


def may_be_row(title: str) -> bool:
    """Whether the title might be a row after all."""
    text = _REMARK.sub("", title).strip()
    cells = len(re.findall("[0-9.]", text))
    return cells >= max(_SMALLEST, len(re.findall(r"[^\W\d]", text))) and not _MOVE.fullmatch(text)


def is_title(line: str) -> bool:
    """Whether the line is prose, a date, a lone small number or a saved move, and so no row."""
    if _marks_in(line, 1):
        return False
    text = _without_labels(line).strip().rstrip(",;\t ")
    is_lone_number = line.strip().isdigit() and len(text) < _SMALLEST and not _delimiter(line)
    if is_lone_number or _MOVE.fullmatch(text) or _NUMBERING.fullmatch(line.strip()):
        return True
    delimiter = _delimiter(text)
    tokens = _FIELD.findall(text.replace(delimiter, " ")) if delimiter else _TOKEN.findall(text)
    if not any(_LETTERS.search(token) for token in tokens):
        return False
    joined = "".join(tokens)
    letters = re.sub(r"[\W\d_xX]", "", joined)
    is_row_of_letters = (
        not delimiter
        and len({len(token) for token in tokens}) == 1
        and (letters.isupper() or letters.islower())
        and re.fullmatch(rf"[\w{re.escape(BLANKS)}]+", joined) is not None
        and (len(joined) in _LETTER_ROWS or joined.count(".") > 2)
        and (len(set(letters)) == len(letters) or joined.count(".") > 2)
    )
    return not is_row_of_letters


def _marks_in(line: str, number: int) -> list[Piece]:
    """The cells of a row of pencil marks in a form that no other row has; else none."""
    if is_row_of_marks(line) or _ALL_MARKS.fullmatch(line):
        pieces = re.finditer("[0-9.]{9}", line)
    elif _BRACED_ROW.fullmatch(line):
        pieces = re.finditer(r"\{[^}]*\}|[0-9.]", line)
    elif _PLAYED_ROW.fullmatch(line):
        pieces = re.finditer("[0-9]+", line)
    else:
        return []
    return [cell_of_marks(piece[0], number, piece.start() + 1) for piece in pieces]


def cell_of_marks(text: str, line: int, column: int) -> Piece:
    """A cell with these candidates. Several go in braces, which tells them from a number."""
    marks = re.sub("[^1-9]", "", text)
    return Piece(f"{{{marks}}}" if len(marks) > 1 else marks or ".", line, column)


def _delimiter(text: str) -> str:
    delimiter = max(",;\t", key=text.count)
    return delimiter if text.count(delimiter) >= _SMALLEST - 1 else ""


def row_in(line: str, number: int) -> Row | None:
    """The row in a line that is no title; None if it is empty, a remark or a part of the frame."""
    if marks := _marks_in(line, number):
        return Row(number, line, marks, True, False)
    text = _without_labels(line)
    if text.lstrip().startswith("#") or not text.strip(" []"):
        return None
    if delimiter := _delimiter(text):
        pieces = _fields(text, delimiter, number)
        if all(_RULE.fullmatch(piece.text) for piece in pieces):
            return None
        return Row(number, text, pieces, True, not any(piece.text for piece in pieces))
    pieces = [Piece(token[0], number, token.start() + 1) for token in _TOKEN.finditer(text)]
    if not _RULE.fullmatch(text) and not _JOINTS.fullmatch(text):
        return Row(number, text, pieces, False, False)
    has_bars = any(bar in text for bar in _BARS)
    if "+" in text or len({c for piece in pieces for c in piece.text}) > 1:
        return None
    may_be_empty_row = pieces or (has_bars and "─" not in text)
    return Row(number, text, pieces, False, True) if may_be_empty_row else None


def _fields(text: str, delimiter: str, number: int) -> list[Piece]:
    cells, column = [], 1
    for field in re.sub(r"\]\s*,\s*$", "]", text).split(delimiter):
        content = field.strip(" \t\"'[]()")
        if content not in set(_BARS):
            cells.append(Piece(content.removesuffix(".0"), number, column + field.find(content)))
        column += len(field) + 1
    return cells


def is_run_together(rows: list[Row]) -> bool:
    """Whether a piece is several cells, rather than one number or one cell's pencil marks."""
    if any(row.is_delimited for row in rows):
        return False
    pieces = [piece.text for row in rows for piece in row.pieces]
    if all(len(piece) <= 2 and (piece[-1].isdigit() or len(set(piece)) == 1) for piece in pieces):
        widest = max(len(row.pieces) for row in rows)
        return widest < _SMALLEST and any(len(piece) > 1 for piece in pieces)
    are_cells = all(piece.isdigit() or len(piece) == 1 for piece in pieces)
    return not are_cells or commonest([len(row.pieces) for row in rows]) < _SMALLEST
