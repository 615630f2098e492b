"""The ways to read a board's lines as rows of cells, with or without margins around them."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.base.errors import ErrorCode
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.dsl.pictures.scan import Line, Piece
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import SIDES
from puzzle_dsl.model.place import Place

_TOP: Final = 1
_BOTTOM: Final = 2
_LEFT: Final = 4
_RIGHT: Final = 8
TOP_AND_LEFT: Final = _TOP | _LEFT


@final
class Reading:
    """One way to cut a picture into rows of cells and margins."""

    def __init__(self, frame: int, is_run_together: bool) -> None:
        self.frame: Final = frame  # a bit for each side that has a margin
        self.is_run_together: Final = is_run_together
        self.lines: Final[list[Line]] = []  # of the rows
        self.rows: Final[list[list[Piece]]] = []
        self.shifted: Final[list[Piece]] = []  # margins that are drawn a whole column off
        self.margins: Final[list[tuple[str, int, Piece]]] = []  # side, index, number or blank

    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    def width_between_bars(self) -> int:
        """How many cells stand between two bars in every row; 0 if that shows no boxes."""
        widths: set[int] = set()
        for at, cells in enumerate(self.rows):
            text, width = self.lines[at].text, 1
            if not _has_bar(text, 0, len(text)):
                return 0
            for column in range(1, len(cells)):
                if _has_bar(text, cells[column - 1].column, cells[column].column):
                    widths.add(width)
                    width = 0
                width += 1
            widths.add(width)
        width = widths.pop()
        return width if not widths and 1 < width < len(self.rows[0]) else 0

    def describe(self) -> str:
        sides = [side for i, side in enumerate(SIDES) if self.frame >> i & 1]
        margins = "all four sides" if len(sides) == 4 else "the " + " and ".join(sides)
        with_margins = f"with margins on {margins}" if sides else "with no margins"
        return f"{len(self.rows)} by {len(self.rows[0])} {with_margins}"


def _has_bar(text: str, start: int, end: int) -> bool:
    for at in range(start, min(end, len(text))):
        code = ord(text[at])
        if code == ord("|") or code == ord("│") or code == ord("┃") or code == ord("║"):
            return True
    return False


def looks_run_together(lines: list[Line]) -> bool:
    """Whether the cells seem to have no spaces between them. It only picks a message."""
    return any(
        not chunk.is_one_cell()
        or (len(chunk.text) > 2 and (len(line.chunks) == 1 or chunk.text[0] == "0"))
        for line in lines
        for chunk in line.chunks
    )


def readings(lines: list[Line], has_margins: bool, is_run_together: bool) -> list[Reading]:
    """All the readings in which the rows are equally long. Every line has cells."""
    if is_run_together and all(len(chunk.text) == 1 for line in lines for chunk in line.chunks):
        return []
    found: list[Reading] = []
    for frame in range(16 if has_margins else 1):
        if is_run_together or _has_fitting_ends(lines, frame):
            reading = Reading(frame, is_run_together)
            if _fill(reading, lines) is None and _is_credible(reading):
                found.append(reading)
    return found


def _has_fitting_ends(lines: list[Line], frame: int) -> bool:
    """Whether the first and last lines could fit the frame, by a quick test."""
    middle = len(lines[len(lines) // 2].chunks)
    return len(lines) < 3 or (
        (frame & _TOP != 0 or len(lines[0].chunks) == middle)
        and (frame & _BOTTOM != 0 or len(lines[-1].chunks) == middle)
    )


def _is_credible(reading: Reading) -> bool:
    """Whether the reading is likely meant. Running cells together must make a difference."""
    if not reading.is_run_together:
        return True
    sides = (reading.frame >> 2 & 1) + (reading.frame >> 3 & 1)
    if all(len(line.chunks) - sides == len(reading.rows[0]) for line in reading.lines):
        return False
    # Where spaces make a table of single cells, a longer text with a symbol in it is one too.
    left, right = reading.frame >> 2 & 1, reading.frame >> 3 & 1
    rows = [line.chunks[left : len(line.chunks) - right] for line in reading.lines]
    texts = [chunk.text for row in rows for chunk in row]
    is_table = len({len(row) for row in rows}) == 1 and any(len(text) == 1 for text in texts)
    return not (is_table and any(len(text) > 1 and text.strip("0123456789._#") for text in texts))


def likeliest(options: list[Reading], lines: list[Line], values: list[str]) -> list[Reading]:
    """The readings, among some of one shape, whose margins look most like margins.

    A margin's clue is a number, `?` or one of the `values`. `lines` are all of the picture's.
    """

    def has_only_clues(reading: Reading) -> bool:
        return all(not p.is_spelling or _is_margin_clue(p, values) for _, _, p in reading.margins)

    def has_a_clue(reading: Reading) -> bool:
        return any(not piece.is_blank() for _, _, piece in reading.margins)

    def is_set_apart(reading: Reading) -> bool:
        first, last = lines.index(reading.lines[0]), lines.index(reading.lines[-1])
        row, cells = reading.lines[0], reading.rows[0]
        has_stroke = [
            first > 1 and not lines[first - 1].chunks,
            last + 2 < len(lines) and not lines[last + 1].chunks,
            _has_bar(row.text, 0, cells[0].column),
            _has_bar(row.text, cells[-1].column, len(row.text)),
        ]
        return all(has_stroke[side] for side in range(4) if reading.frame >> side & 1)

    for test in (has_only_clues, has_a_clue, is_set_apart):
        if len(options) > 1 and len({option.shape() for option in options}) == 1:
            options = [option for option in options if test(option)] or options
    return options


def _is_margin_clue(piece: Piece, values: list[str]) -> bool:
    return piece.is_blank() or piece.is_plain() or piece.text in values


def misfit(lines: list[Line], has_margins: bool, is_run_together: bool) -> Fault:
    """The fault for which there is no reading, by the frame that the picture most resembles."""
    frame = 0
    if has_margins and len(lines) > 1:
        counts = [len(_cells(line.chunks, is_run_together)) for line in lines]
        usual = commonest(sorted(counts, reverse=True))
        frame = (_TOP if counts[0] < usual else 0) | (_BOTTOM if counts[-1] < usual else 0)
        height = len(lines) - (frame & 1) - (frame >> 1)
        frame |= (_LEFT if usual > height else 0) | (_RIGHT if usual > height + 1 else 0)
    fault = _fill(Reading(frame, is_run_together), lines)
    return fault or Fault("these rows do not make a grid", lines[0].chunks[0].place())


def commonest(counts: list[int]) -> int:
    tally: dict[int, int] = {}
    for count in counts:
        tally[count] = tally.get(count, 0) + 1
    return max(tally, key=lambda count: tally[count])


def _cells(chunks: list[Piece], is_run_together: bool) -> list[Piece]:
    if not is_run_together:
        return chunks
    return [piece for chunk in chunks for piece in chunk.characters()]


def _fill(reading: Reading, lines: list[Line]) -> Fault | None:
    frame = reading.frame
    top, bottom, left, right = frame & 1, frame >> 1 & 1, frame >> 2 & 1, frame >> 3 & 1
    reading.lines.extend(lines[top : len(lines) - bottom])
    if not reading.lines:
        return Fault("this picture has margins but no rows", lines[0].chunks[0].place())
    for index, line in enumerate(reading.lines):
        chunks = line.chunks
        if len(chunks) == 1:
            chunks = _cells(chunks, reading.is_run_together)
        if len(chunks) <= left + right:
            return Fault(
                f"row {index + 1} has no cells between its margins",
                chunks[0].place(),
                ErrorCode.UNEVEN_ROW,
            )
        reading.rows.append(_cells(chunks[left : len(chunks) - right], reading.is_run_together))
        if left:
            reading.margins.append(("left", index, chunks[0]))
        if right:
            reading.margins.append(("right", index, chunks[-1]))
    fault = uneven_row(
        reading.rows, "; write '.' for a margin with no clue" if left or right else ""
    )
    if fault is None and top:
        fault = _fill_margin(reading, "top", lines[0], reading.lines[0])
    if fault is None and bottom:
        fault = _fill_margin(reading, "bottom", lines[-1], reading.lines[-1])
    return fault or bad_piece(reading)


def uneven_row(rows: list[list[Piece]], advice: str) -> Fault | None:
    if all(len(row) == len(rows[0]) for row in rows):
        return None
    width = commonest([len(row) for row in rows])
    index = next(i for i, row in enumerate(rows) if len(row) != width)
    row = rows[index]
    others = "the rows below have" if index == 0 else "the rows above have"
    if index == 1 or len(rows) == 2:
        others = "the row above has" if index else "the row below has"
    message = f"row {index + 1} has {plural(len(row), 'cell')}, but {others} {width}{advice}"
    return Fault(message, row[min(width, len(row) - 1)].place(), ErrorCode.UNEVEN_ROW)


def _fill_margin(reading: Reading, side: str, line: Line, nearest: Line) -> Fault | None:
    left, right = reading.frame >> 2 & 1, reading.frame >> 3 & 1
    width = len(reading.rows[0])
    clues = line.chunks
    if len(clues) == 1 and width > 1:
        clues = _cells(clues, reading.is_run_together)
    if left + right > 0 and len(clues) == width + left + right:
        corners = clues[:left] + clues[width + left :]
        if not all(corner.is_blank() for corner in corners):
            return Fault("a corner of the margins holds no clue", corners[0].place())
        clues = clues[left : width + left]
    elif len(clues) != width:
        has = f"{plural(len(clues), 'clue')} for {plural(width, 'column')}"
        return Fault(
            f"the {side} margin has {has}; write '.' where there is none", clues[0].place()
        )
    elif left != right:
        # With a margin on one side only, the columns show which side that is.
        is_inset = (
            line.span(clues[0], 8)[0] >= nearest.span(nearest.chunks[0].characters()[0], 8)[1]
        )
        if is_inset != (left == 1):
            return Fault(f"the {side} margin is not in line with the columns", clues[0].place())
    elif left and len(nearest.chunks) == width + 2:
        drawn = [line.span(clue, 8) for clue in clues]
        below = [nearest.span(chunk, 8) for chunk in nearest.chunks]
        if drawn in (below[:-2], below[2:]):
            reading.shifted.append(clues[0])
    reading.margins.extend([(side, index, clue) for index, clue in enumerate(clues)])
    return None


def bad_piece(reading: Reading) -> Fault | None:
    for row in reading.rows:
        for cell in row:
            if not cell.is_one_cell():
                return Fault(f"{quoted(cell.text)} is not a cell", cell.place())
    for _, _, clue in reading.margins:
        if not (clue.is_blank() or clue.is_plain() or clue.is_spelling):
            return Fault(f"{quoted(clue.text)} is not a margin's clue", clue.place())
    return None


def ambiguity(name: str, options: list[Reading], place: Place) -> Fault:
    shown = [options[0], options[-1]]
    if shown[0].shape() == shown[1].shape():
        advice = "draw the margins on all four sides, with '.' where there is no clue"
    else:
        advice = "say " + " or ".join([f"'size {_size_text(option)}'" for option in shown])
    both = f"as {shown[0].describe()}, or as {shown[1].describe()}"
    return Fault(f"'{name}' can be read two ways: {both}; {advice}", place)


def _size_text(reading: Reading) -> str:
    height, width = reading.shape()
    return str(height) if height == width else f"{height} by {width}"
