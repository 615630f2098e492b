"""A board whose margin clues are lists of numbers, stacked above it and to its left."""

from __future__ import annotations

from puzzle_dsl.dsl.pictures.frame import TOP_AND_LEFT, Reading, uneven_row
from puzzle_dsl.dsl.pictures.scan import BAR, Line, Piece
from puzzle_dsl.model.fault import Fault, quoted


def _margin_length(line: Line) -> int:
    """How many of a row's pieces are its clue: those before a bar, or before the first blank."""
    bar = BAR.search(line.text)
    for at, chunk in enumerate(line.chunks):
        is_clue = chunk.is_number() or (chunk.is_unknown() and bar is not None)
        if not is_clue or (bar is not None and chunk.column > bar.start()):
            return at
    return len(line.chunks)


def _is_ruled(line: Line) -> bool:
    return not line.chunks and any(dash in line.text for dash in "-─=━")


def _first_row(lines: list[Line]) -> int:
    is_below_rule = has_numbers = False
    # In an answer a cell may be `?` too, so only a stroke shows that one is a clue.
    last_rule = max([at for at, line in enumerate(lines) if _is_ruled(line)], default=0)
    for at, line in enumerate(lines):
        if not line.chunks:
            is_below_rule = has_numbers and _is_ruled(line)
            continue
        is_all_numbers = all(
            chunk.is_number() or (chunk.is_unknown() and at < last_rule) for chunk in line.chunks
        )
        if is_below_rule or not is_all_numbers or 0 < _margin_length(line) < len(line.chunks):
            return at
        has_numbers = True
    first = next(line for line in lines if line.chunks)
    raise Fault(
        "this picture has margins but no cells; write '.' for each", first.chunks[0].place()
    )


def stacked_reading(lines: list[Line]) -> Reading:
    """The reading of all of a picture's lines, of which some have pieces."""
    reading = Reading(TOP_AND_LEFT, False)
    first = _first_row(lines)
    reading.lines.extend([line for line in lines[first:] if line.chunks])
    for index, line in enumerate(reading.lines):
        length = _margin_length(line)
        if length == len(line.chunks):
            raise Fault(
                "stacked clues stand above the grid and to its left", line.chunks[0].place()
            )
        reading.margins.extend([("left", index, clue) for clue in line.chunks[:length]])
        cells = line.chunks[length:]
        if not all(cell.is_one_cell() for cell in cells):
            cells = [cell for chunk in cells for cell in chunk.characters()]
        reading.rows.append(cells)
    fault = uneven_row(reading.rows, "; a '|' sets a row's clue apart from a given")
    if fault is not None:
        raise fault
    columns = [reading.lines[0].span(cell, 8) for cell in reading.rows[0]]
    for line in lines[:first]:
        for clue in line.chunks:
            reading.margins.append(("top", _column_under(clue, line, columns), clue))
    return reading


def _column_under(clue: Piece, line: Line, columns: list[tuple[int, int]]) -> int:
    start, end = line.span(clue, 8)
    found = [at for at, (left, right) in enumerate(columns) if left < end and start < right]
    if len(found) != 1:
        where = "stands over several columns" if found else "is not above a cell"
        raise Fault(f"{quoted(clue.text)} {where}; line it up with its column", clue.place())
    return found[0]
