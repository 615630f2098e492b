"""Pictures with their cells in columns. One that is in line already keeps its own spacing.

These layouts are only likely to be right. The caller reads the result back.
"""

from __future__ import annotations

import re
from itertools import zip_longest

from puzzle_dsl.dsl.pictures.boards import BoardPicture
from puzzle_dsl.dsl.pictures.frame import Reading
from puzzle_dsl.dsl.pictures.reader import PictureReader
from puzzle_dsl.dsl.pictures.scan import Piece, is_decoration
from puzzle_dsl.dsl.syntax.document import Picture
from puzzle_dsl.editing.formatting.statements import INDENT

_Rows = dict[int, dict[int, Piece]]  # by line, then by column; the left margin's is 0
_JOINT = re.compile(r"[+|\u2502\u2503\u250c-\u254b\u2551-\u2570]")


def shifted(picture: Picture, tab: int) -> dict[int, str]:
    """The rows by their numbers, without comments, and moved as one to the usual indent."""
    rows = {n: text[: picture.comment_start(n)] for n, text in picture.lines}
    rows = {n: text.expandtabs(tab).rstrip() for n, text in rows.items()}
    margin = min((len(row) - len(row.lstrip()) for row in rows.values() if row), default=0)
    widest = max((len(cell) for row in rows.values() for cell in row.split()), default=0)
    if len(INDENT) < margin < len(INDENT) + min(widest, 4):  # the padding of a narrow first column
        return rows
    return {number: row and INDENT + row[margin:] for number, row in rows.items()}


def lined_up(reader: PictureReader) -> dict[int, str]:
    """New rows for those pictures that need them."""
    laid: dict[int, str] = {}
    boards = list(reader.boards)
    if (corners := reader.pictures.corners) is not None:
        boards.append((corners, corners.reading((reader.size[0] + 1, reader.size[1] + 1))))
    for board, reading in boards:
        # A margin that is a whole column off has a warning, which must not be hidden.
        if board.lattice is None and not board.is_stacked and not reading.shifted:
            laid |= _lined_up_board(board, reading)
    for regions in reader.pictures.regions:
        if regions.lattice is None:
            rows = {
                row[0].line: dict(enumerate(row, 1)) for row in reader.rows[regions.picture.name]
            }
            values = {label.line for label, _ in regions.values.values()}
            typed = _typed(regions.picture)
            drawn = {number: text for number, text in typed.items() if number not in values}
            laid |= _in_columns(drawn, rows, {}, regions.looks_run_together())
            laid |= {number: INDENT + _tidy_values(typed[number]) for number in values}
    return laid


def _tidy_values(text: str) -> str:
    return ", ".join(f"{a} = {b}" for a, b in re.findall(r"([^\s,;=]+)\s*=\s*([^\s,;]+)", text))


def _typed(picture: Picture) -> dict[int, str]:
    rows = {number: text[: picture.comment_start(number)] for number, text in picture.lines}
    return {number: text for number, text in rows.items() if text.strip()}


def _lined_up_board(board: BoardPicture, reading: Reading) -> dict[int, str]:
    width = len(reading.rows[0])
    rows = {row[0].line: dict(enumerate(row, 1)) for row in reading.rows}
    for side, index, piece in reading.margins:
        column = {"left": 0, "right": width + 1}.get(side, index + 1)
        rows.setdefault(piece.line, {})[column] = piece
    if not reading.is_run_together:
        for line in board.cell_lines:
            own = rows[line.number]
            for piece in line.chunks:
                if piece not in own.values():  # a dot in a corner of the margins
                    own[0 if piece.column < own[1].column else width + 1] = piece
    marks: _Rows = {}
    for mark in board.edge_marks(reading):
        if mark.piece.line not in rows:
            own, column = marks.setdefault(mark.piece.line, {}), mark.first[1] + 1
            first = own.get(column, Piece("", mark.piece.line, mark.piece.column))
            own[column] = Piece(first.text + mark.piece.text, first.line, first.column)
    return _in_columns(_typed(board.picture), rows, marks, reading.is_run_together)


def _is_in_line(rows: _Rows, typed: dict[int, str]) -> bool:
    """Whether in each column all pieces start together, end together, or share a middle."""
    spans: dict[int, list[tuple[int, int]]] = {}
    for number, row in rows.items():
        for column, piece in row.items():
            start = len(typed[number][: piece.column - 1].expandtabs())
            spans.setdefault(column, []).append((start, start + len(piece.text)))
    return all(
        len({a for a, _ in own}) == 1
        or len({b for _, b in own}) == 1
        or max(a + b for a, b in own) - min(a + b for a, b in own) <= 1
        for own in spans.values()
    )


def _slots(text: str, row: dict[int, Piece], count: int) -> list[str]:
    """What stands before each cell, and that cell, in turn."""
    slots, done, last = [""] * count, 0, 0
    for column, piece in sorted(row.items()):
        slots[2 * column] = " ".join(text[done : piece.column - 1].split())
        slots[2 * column + 1] = piece.text
        done, last = piece.column - 1 + len(piece.text), column
    slots[2 * last + 2] = " ".join(text[done:].split())
    return slots


def _in_columns(typed: dict[int, str], rows: _Rows, marks: _Rows, is_tight: bool) -> dict[int, str]:
    if _is_in_line(rows, typed):
        return {}
    if is_tight and not marks and len({tuple(row) for row in rows.values()}) == 1:
        return {number: INDENT + " ".join(text.split()) for number, text in typed.items()}
    count = 2 * max(max(row) for row in rows.values()) + 3
    table = {number: _slots(typed[number], row, count) for number, row in rows.items()}
    for number, own in marks.items():
        table[number] = [own[s // 2].text if s & 1 and s // 2 in own else "" for s in range(count)]
    widths = [max(len(slots[at]) for slots in table.values()) for at in range(count)]
    between = [slots[at] for slots in table.values() for at in range(4, count - 2, 2)]
    if marks or not all(is_decoration(ord(sign)) for text in between for sign in text):
        widths[4:-2:2] = [max(1, width) for width in widths[4:-2:2]]
    laid = {
        number: " ".join(
            text.rjust(width) for text, width in zip(slots, widths, strict=True) if width
        ).rstrip()
        for number, slots in table.items()
    }
    longest = max((laid[number] for number in rows), key=lambda row: len(_JOINT.findall(row)))
    laid |= {n: _ruled(text.strip(), longest) for n, text in typed.items() if n not in laid}
    return {number: INDENT + text for number, text in laid.items()}


def _ruled(line: str, row: str) -> str:
    """A line of the frame, drawn again with its joints under the row's bars."""
    joints, strokes = _JOINT.findall(line), set(_JOINT.sub("", line)) - {" "}
    stretches = _JOINT.split(row)
    if len(strokes) != 1 or len(joints) not in (0, len(stretches) - 1):
        return line
    stroke = strokes.pop()
    drawn = zip_longest(stretches, joints, fillvalue="")
    return "".join(stroke * len(s) + joint for s, joint in drawn) if joints else stroke * len(row)
