"""Sudoku as people keep it in text: one tolerant reader for rows, frames, CSV and pencil marks."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from math import isqrt

from puzzle_dsl.base import limits
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.dsl.pictures.frame import commonest
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.formats.common.imported import Imported, read_as
from puzzle_dsl.formats.common.progress import REMARK
from puzzle_dsl.formats.common.registry import Part
from puzzle_dsl.formats.common.signs import FEWEST_ROWS, SIZE_LINE, format_of_line
from puzzle_dsl.formats.common.unknown import UnknownFormat
from puzzle_dsl.formats.sudoku.rows import Row, is_run_together, is_title, may_be_row, row_in
from puzzle_dsl.formats.sudoku.symbols import alphabet_of, is_blank, may_count_from_0, value_of
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import all_cells, box_for, cell_name, site_of_cell
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.place import Place

_SECTION = re.compile(r"\s*\[([A-Za-z ]{3,})\]\s*")
_STATE = re.compile(r"(?im)^\s*\[State\]\s*\n([^\[]+)")
_LINES_OF_A_SAVED_GAME = 80
_LARGEST_WITH_PENCIL_MARKS = 9
_ONE_LINE = 81
_MOST_JUDGED = 8
_FINEST_SLOTS = 720  # so many can be shared out among any usual number of boxes
_NAME_RULES = "for another kind of grid, name its rules with --rules"


def parts(lines: Iterable[str]) -> Iterator[Part]:
    found = _parts_with_state(lines)
    head = list(islice(found, 4))
    if _is_one_clipboard(head):
        head = [_with_progress(head[0], head[1][1]) if len(head) == 3 else head[0]]
    return chain(head, found)


def _with_progress(part: Part, state: str) -> Part:
    return part[0], f"{part[1]}\n{REMARK}{state}"


def refuse_if_foreign(head: list[str]) -> None:
    """Refuse a file unless most of its first grids are Sudokus, sound or a little damaged."""
    if _is_pencilbox(head):
        raise UnknownFormat("a Pencilbox file, which does not name its kind")
    doubts: list[Fault] = []
    found = list(islice(parts(head), _MOST_JUDGED))
    for number, text in found:
        try:
            refuse_unless_sudoku(read(text))
        except UnknownFormat as doubt:
            place = doubt.place or Place(None, 1, 1)
            doubt.place = Place(None, number + place.line - 1, place.column)
            doubts.append(doubt)
        except Fault:
            pass
    if 2 * len(doubts) >= len(found) > 1:
        raise doubts[0]


def _is_pencilbox(head: list[str]) -> bool:
    """Whether the file opens with the height and the width, each on a line of its own."""
    lines = [line.strip() for line in head if line.strip()]
    has_sides = len(lines) > 2 and all(re.fullmatch("[1-9][0-9]?", line) for line in lines[:2])
    return has_sides and str(len(lines[2].split())) in lines[:2]


def refuse_unless_sudoku(read: Imported) -> None:
    """Refuse a grid that repeats numbers in most lines. A slip repeats one in only a few."""
    board = read.board
    for axis in (0, 1):
        held = Counter((site[axis], label) for site, label in board.labels().items())
        if 2 * len({line for (line, _), times in held.items() if times > 1}) <= board.height:
            return
    if read.uses == ["sudoku"]:
        raise UnknownFormat(doubt=f"as a Sudoku, it repeats numbers in most lines; {_NAME_RULES}")


def _is_one_clipboard(head: list[Part]) -> bool:
    """Whether these are one puzzle's givens, state and pencil marks, as Simple Sudoku copies it."""
    if len(head) not in (2, 3):
        return False
    try:
        *earlier, last = [read(text) for _, text in head]
    except Fault:
        return False
    if not last.statements or any(each.statements for each in earlier):
        return False
    givens = [set(each.board.items()) for each in earlier]
    return all(own and own <= set(last.board.items()) for own in givens)


def _parts_with_state(lines: Iterable[str]) -> Iterator[Part]:
    """Yield the grids, the first with the state of play if a saved game has such a section."""
    lines = iter(lines)
    head = list(islice(lines, _LINES_OF_A_SAVED_GAME))
    found = _parts(chain(head, lines))
    if (state := _STATE.search("\n".join(head))) and (first := next(found, None)):
        yield _with_progress(first, state[1])
    yield from found


def _parts(lines: Iterable[str]) -> Iterator[Part]:
    """Yield the grids. One's rows end at a title, or at an empty line once they are enough."""
    rows: list[Row] = []
    titles: list[str] = []  # in a run, each of which might be a row
    length = 0
    is_wanted = True
    size_line: Part | None = None  # above the rows in hand
    for number, line in enumerate(chain(lines, ["The end"]), 1):
        if section := _SECTION.fullmatch(line):  # the others hold a player's progress
            is_wanted = section[1].lower() not in ("state", "pencilmarks", "colours", "colors")
        is_whole = is_wanted and bool(format_of_line(line))
        states_size = is_wanted and SIZE_LINE.fullmatch(line) is not None
        states_size = states_size and not 0 < len(_sure(rows)) < _width(rows)
        is_break = is_whole or states_size or is_title(line)
        if is_break and is_wanted and not is_whole and may_be_row(line):
            titles.append(line)
        elif titles and (is_break or not line.strip() or row_in(line, number)):
            if len(titles) >= FEWEST_ROWS:
                yield number - len(titles), titles[0]  # to be refused, not lost
            titles = []
        if not is_break and is_wanted and (row := row_in(line, number)):
            rows.append(row)
            length += len(line)
        elif not is_break and not line.strip() and len(rows) >= FEWEST_ROWS:
            is_break = len(_sure(rows)) >= _width(rows) > 0
        if is_break or length > limits.FILE_BYTES:
            if _sure(rows):
                yield from [_part_of(rows, size_line)] if size_line else _puzzles_in(rows)
            rows, length, size_line = [], 0, (number, line) if states_size else None
        if is_whole:
            yield number, line


def _sure(rows: list[Row]) -> list[Row]:
    return [row for row in rows if not row.is_doubtful]


def _width(rows: list[Row]) -> int:
    sure = _sure(rows)
    if not sure:
        return 0
    if _has_spaces_for_blanks(sure):
        return len(rows)
    together = is_run_together(sure)
    return commonest([len(row.cells(together)) for row in sure])


def _has_spaces_for_blanks(rows: list[Row]) -> bool:
    """Whether the rows are framed, have no sign for a blank, and are uneven or too short."""
    counts = [len(row.pieces) for row in rows]
    texts = [piece.text for row in rows for piece in row.pieces]
    if any(row.is_delimited for row in rows) or any(is_blank(text, 0) for text in texts):
        return False
    is_uneven = len(set(counts)) > 1 and 2 * counts.count(commonest(counts)) <= len(rows) + 1
    is_uneven = is_uneven and all(len(text) <= 2 for text in texts)
    is_short = max(counts) < len(rows) and all(len(text) == 1 and text != "0" for text in texts)
    if is_uneven and all(row.slots(_FINEST_SLOTS) for row in rows):
        return True
    return is_short and all(row.slots(len(rows)) for row in rows)


def _puzzles_in(rows: list[Row]) -> Iterator[Part]:
    """The grids in rows that follow one another with no title between them."""
    width, sure = _width(rows), _sure(rows)
    step = 1 if width == _ONE_LINE != len(sure) else width
    if step and len(sure) > step and len(sure) % step == 0 and width >= FEWEST_ROWS:
        groups = [sure[start : start + step] for start in range(0, len(sure), step)]
    elif (len(rows) + 1) % (width + 1) == 0 and not _sure(rows[width :: width + 1]):
        groups = [rows[start : start + width] for start in range(0, len(rows), width + 1)]
    else:
        groups = [rows]
    return map(_part_of, groups)


def _part_of(rows: list[Row], size_line: Part | None = None) -> Part:
    """The rows as one text, in which their lines keep their distances."""
    texts = dict([size_line] if size_line else []) | {row.line: row.text for row in rows}
    return min(texts), "\n".join(texts.get(at, "") for at in range(min(texts), max(texts) + 1))


def read(text: str) -> Imported:
    text = text.partition(f"\n{REMARK}")[0]
    lines = text.split("\n")
    if len(lines) == 1 and (whole := format_of_line(text)):
        return read_as(whole, text, [])[0]
    if len(lines) == 1 and is_title(text):
        raise Fault("these lines look like a grid, but each has a word in it", Place(None, 1, 1))
    size_line = SIZE_LINE.fullmatch(lines[0]) if len(lines) > 1 else None
    table = table_in(islice(enumerate(lines, 1), 1 if size_line else 0, None))
    result = sudoku_of(table)
    box_height = _drawn_box_height(table, lines)
    if size_line:
        sides = [int(side) for side in size_line.groups() if side]
        if sides[0] * sides[1] == len(table):
            box_height = box_height or sides[0]
        elif sides != [len(table)] * 2:
            raise UnknownFormat(doubt=f"this line does not fit the {len(table)} rows under it")
    if 1 < box_height < len(table) and box_height != box_for(len(table))[0]:
        result.uses = [f"sudoku(box_height={box_height})"]
        result.board.box = box_height, len(table) // box_height
    return result


def _drawn_box_height(table: list[list[Piece]], lines: list[str]) -> int:
    """The height of the boxes that a row's bars show, or else the gaps between rows; or 0."""
    size, first = len(table), row_in(lines[table[0][0].line - 1], 1)
    width = first.box_width(table[0]) if first else 0
    if 1 < width < size:
        return size // width
    bands = Counter(row[0].line - index for index, row in enumerate(table))
    heights = set(bands.values())
    return heights.pop() if len(heights) == 1 < len(bands) else 0


def table_in(lines: Iterable[tuple[int, str]]) -> list[list[Piece]]:
    rows = [row for number, line in lines if (row := row_in(line, number))]
    sure = _sure(rows)
    if not sure:
        raise Fault("there is no grid here")
    if _has_spaces_for_blanks(sure):
        framed = [row for row in rows if row.pieces == [] or not row.is_doubtful]
        slots = [row.slots(len(framed)) for row in framed]
        if all(slots):
            return [cells for cells in slots if cells]
    together = is_run_together(sure)
    width = _width(rows)
    blanks = {cell.text for row in sure for cell in row.cells(together)}
    kept = [
        row
        for row in rows
        if not row.is_doubtful
        or (len(cells := row.cells(together)) == width and cells[0].text in blanks)
    ]
    readings = [[row.cells(together) for row in option] for option in (sure, kept)]
    table = readings[-1]
    if all(row.is_delimited for row in sure):
        readings = [_without_borders(each) for each in readings] + readings
    squares = [each for each in readings if set(map(len, each)) == {len(each)}]
    if squares:
        return max(squares, key=_likelihood)
    if len(table) == 1 and isqrt(width) ** 2 == width >= 16:
        return folded(table[0])
    if len(sure) < width < len(table):
        doubt = next(row for row in rows if row.is_doubtful)
        message = "it is not clear which of the empty rows belong to the grid; write 0 for a blank"
        raise Fault(message, Place(None, doubt.line, 1))
    raise _misshapen(table, width, rows[0].line)


def _likelihood(table: list[list[Piece]]) -> tuple[bool, bool, int]:
    """A reading's rank. An empty row and column may be the grid's, or a spreadsheet's padding."""
    size = len(table)
    numbers = [float(cell.text) for row in table for cell in row if cell.text.isdecimal()]
    return box_for(size)[0] > 1, size >= max(numbers, default=0), size


def folded(cells: list[Piece]) -> list[list[Piece]]:
    size = isqrt(len(cells))
    return [cells[start : start + size] for start in range(0, len(cells), size or 1)]


def _without_borders(table: list[list[Piece]]) -> list[list[Piece]]:
    """The table without a spreadsheet's labels, and without its empty columns at the sides."""
    has_headings = _are_labels(table[0][1:]) and _are_labels([row[0] for row in table[1:]])
    if has_headings and not table[0][0].text:
        return [row[1:] for row in table[1:]]
    if _are_labels(table[0]) and len(table) == len(table[0]) + 1:
        return table[1:]
    for end, rest in ((-1, slice(-1)), (0, slice(1, None))):
        while all(len(row) > len(table) and not row[end].text for row in table):
            table = [row[rest] for row in table]
    return table


def _are_labels(cells: list[Piece]) -> bool:
    texts = [cell.text.upper() for cell in cells]
    counted = [str(number) for number in range(len(texts) + 1)]
    return texts in (counted[1:], counted[:-1], [chr(65 + at) for at in range(len(texts))])


def _misshapen(table: list[list[Piece]], width: int, first_line: int) -> Fault:
    """The fault of a table that is not square: a damaged Sudoku, or else an unknown format."""
    message, cells = shape_error(table, width, "grid")
    place = cells[min(width, len(cells) - 1)].place() if cells else Place(None, first_line, 1)
    if not cells and len(table) < width:
        message += "; a line with a word in it is taken for a title"
    # A damaged Sudoku still has most of its rows, and most of those are of a Sudoku's length.
    whole = sum(len(cells) == width for cells in table)
    has_boxes = width >= FEWEST_ROWS and box_for(width)[0] > 1
    if has_boxes and 2 * whole > len(table) and abs(len(table) - width) <= max(1, width // 3):
        return Fault(message, place)
    return UnknownFormat(doubt=f"read as a Sudoku, {message}", place=place)


def shape_error(table: list[list[Piece]], width: int, noun: str) -> tuple[str, list[Piece]]:
    """The message for a table that is not square, and its first uneven row if it has one."""
    for number, cells in enumerate(table, 1):
        if len(cells) != width:
            has = plural(len(cells), "cell")
            return f"row {number} has {has}, but the others have {width}", cells
    shape = f"{plural(len(table), 'row')} of {plural(width, 'cell')}"
    return f"this {noun} has {shape}, but a Sudoku is square", []


def sudoku_of(table: list[list[Piece]]) -> Imported:
    size = len(table)
    if size > limits.GRID_SIDE or size == 0 or any(len(row) != size for row in table):
        raise Fault(f"a Sudoku is square, and within the limit of {limits.GRID_SIDE} a side")
    result = Imported(Board(size, size, box_for(size)), ["sudoku"])
    pieces = [piece for row in table for piece in row]
    alphabet = alphabet_of(pieces, size)
    result.symbols = dict(enumerate(alphabet, 1))
    has_pencil_marks = size <= _LARGEST_WITH_PENCIL_MARKS and (
        any(piece.text.startswith("{") for piece in pieces)
        or all(piece.text.isdigit() and piece.text[0] != "0" for piece in pieces)
    )
    for cell, piece in zip(all_cells((size, size)), pieces, strict=True):
        if has_pencil_marks and len(piece.text) > 1:
            result.statement_places[len(result.statements)] = piece.place()
            result.statements.append(f"{cell_name(*cell)} in {{{_pencil_marks(piece, size)}}}")
        elif (value := value_of(piece, alphabet, size)) is not None:
            given = Item(Form.LABEL, site_of_cell(cell), Label([value]), "", piece.place())
            result.board.add(given)
    has_other_blanks = any(is_blank(piece.text, size) for piece in pieces)
    if not alphabet and has_other_blanks and may_count_from_0(pieces, size):
        result.warnings.append(f"0 is read as a blank, and the values as 1 to {size}")
    return result


def _pencil_marks(piece: Piece, size: int) -> str:
    marks = piece.text.strip("{}")
    values = [value_of(Piece(digit, piece.line, piece.column), [], size) for digit in marks]
    if None in values or len(set(values)) < len(values):
        message = f"{quoted(piece.text)} is neither a number of this grid nor pencil marks"
        raise Fault(message, piece.place())
    return ", ".join(marks)
