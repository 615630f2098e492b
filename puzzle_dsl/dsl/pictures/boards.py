"""All of a puzzle's pictures together: the shape that they agree on, and what is drawn in them."""

from __future__ import annotations

import os
from typing import Final, final

from puzzle_dsl.base import limits
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.dsl.advice import advice_for_picture
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule, ClueRules
from puzzle_dsl.dsl.pictures.frame import (
    Reading,
    ambiguity,
    bad_piece,
    likeliest,
    looks_run_together,
    misfit,
    readings,
)
from puzzle_dsl.dsl.pictures.lattice import Lattice, lattice_in
from puzzle_dsl.dsl.pictures.marks import EdgeMark, marks_on_sides, place_marks, spellings
from puzzle_dsl.dsl.pictures.regions import RegionPicture
from puzzle_dsl.dsl.pictures.scan import Line, Piece, scan
from puzzle_dsl.dsl.pictures.stacks import stacked_reading
from puzzle_dsl.dsl.syntax.document import Picture
from puzzle_dsl.model.fault import Fault, missing_lines, quoted, suggestion
from puzzle_dsl.model.geometry import Size
from puzzle_dsl.model.in_force import PLAIN_HOLE
from puzzle_dsl.model.vocabulary import Vocabulary

CORNERS: Final = "corners"


@final
class BoardPicture:
    """The picture `board:`, or that of one margin rule, and the ways to read its rows."""

    def __init__(
        self,
        picture: Picture,
        has_margins: bool,
        marks: list[str],
        hole_forms: list[str],
        is_stacked: bool,
        vocabulary: Vocabulary | None = None,
        lattice: Lattice | None = None,
        name: str = "board",
    ) -> None:
        self._is_main: Final = picture.name == name
        self.picture: Final = picture
        self.has_margins: Final = has_margins
        self.marks: Final = marks
        self.is_stacked: Final = is_stacked
        self.lattice: Final = lattice
        self._values: Final[list[str]] = [] if vocabulary is None else vocabulary.values
        drawn = spellings(marks)
        self.lines: Final[list[Line]] = []
        if lattice is None:
            known = drawn if vocabulary is None else drawn + vocabulary.spellings
            for number, text in picture.uncommented(known):
                self.lines.append(scan(number, text, drawn, hole_forms, vocabulary))
        self.cell_lines: Final = [line for line in self.lines if line.chunks]
        if not self.cell_lines and lattice is None:
            raise Fault(f"'{picture.name}' has no cells", picture.place)
        self._set_apart: Final[list[Reading]] = (
            self._read(False)
            if lattice is None
            else [self._read_lattice(lattice, hole_forms, vocabulary)]
        )
        self._run_together: list[Reading] | None = None if lattice is None else []

    def _readings(self, is_run_together: bool) -> list[Reading]:
        if not is_run_together:
            return self._set_apart
        if self._run_together is None:
            self._run_together = self._read(True)
        return self._run_together

    def _read_lattice(
        self, lattice: Lattice, hole_forms: list[str], vocabulary: Vocabulary | None
    ) -> Reading:
        reading = Reading(0, False)
        reading.rows.extend(lattice.rows())
        reading.margins.extend([each for each in lattice.outside if not each[2].is_blank()])
        for _, index, piece in reading.margins:
            if not self.has_margins:
                raise Fault("this stands in the margin, and no rule reads a margin", piece.place())
            if index < 0:
                raise Fault("this is not in line with a row or a column", piece.place())
        cells = [cell for row in reading.rows for cell in row]
        for piece in cells + [margin[2] for margin in reading.margins]:
            text = " " * (piece.column - 1) + piece.text
            chunks = scan(piece.line, text, [], hole_forms, vocabulary).chunks
            if chunks and chunks[0].text == piece.text:
                piece.has_clues, piece.is_spelling = chunks[0].has_clues, chunks[0].is_spelling
        fault = bad_piece(reading)
        if fault is not None:
            raise fault
        return reading

    def _read(self, is_run_together: bool) -> list[Reading]:
        if self.is_stacked:
            return [] if is_run_together else [stacked_reading(self.lines)]
        found = readings(self.cell_lines, self.has_margins, is_run_together)
        if not self._is_main:
            return [reading for reading in found if reading.frame] or found
        return found

    def _looks_run_together(self) -> bool:
        return not self.is_stacked and looks_run_together(self.cell_lines)

    def _misfit(self, is_run_together: bool) -> Fault:
        return misfit(self.cell_lines, self.has_margins, is_run_together)

    def size(self, is_run_together: bool) -> Size | Fault | None:
        """The size that the picture has by itself, or None if it cannot be run together."""
        options = self._readings(is_run_together)
        if not options:
            is_likely = is_run_together == self._looks_run_together()
            return self._misfit(is_run_together) if is_likely else None
        options = [o for o in options if len(o.rows) == len(o.rows[0])] or options
        options = likeliest(options, self.lines, self._values)
        if len(options) > 1:
            return ambiguity(self.picture.name, options, self.picture.place)
        return options[0].shape()

    def reading(self, size: Size) -> Reading:
        for is_run_together in (False, True):
            fitting = [
                option for option in self._readings(is_run_together) if option.shape() == size
            ]
            if len(fitting) > 1:
                fitting = likeliest(fitting, self.lines, self._values)
            if len(fitting) > 1:
                raise ambiguity(self.picture.name, fitting, self.picture.place)
            if fitting:
                return fitting[0]
        is_run_together = self._looks_run_together()
        options = self._readings(is_run_together)
        if not options:
            raise self._misfit(is_run_together)
        raise wrong_size(self.picture, options[0].shape(), size)

    def edge_marks(self, reading: Reading) -> list[EdgeMark]:
        if self.lattice is not None:
            return marks_on_sides(reading, self.lattice.pieces, self.marks)
        return place_marks(reading, self.lines, self.marks) if self.marks else []


def _board(picture: Picture, margin: ClueRule | None, clue_rules: ClueRules) -> BoardPicture:
    is_stacked = margin is not None and margin.takes_list
    vocabulary, marks = clue_rules.vocabulary, list(clue_rules.edges)
    lattice = None
    if clue_rules.has_lattice and picture.name != CORNERS:
        lattice = lattice_in(picture, [] if vocabulary is None else vocabulary.spellings, marks)
    hole_forms = [form for form in clue_rules.holes if form != PLAIN_HOLE]
    return BoardPicture(
        picture,
        margin is not None,
        marks,
        hole_forms,
        is_stacked,
        vocabulary,
        lattice,
        clue_rules.board,
    )


def stem_of(file_name: str) -> str:
    """The name of a margin rule that has none of its own, which is that of its file."""
    return os.path.splitext(os.path.basename(file_name))[0].lower().replace("-", "_")


def wrong_size(picture: Picture, drawn: Size, size: Size) -> Fault:
    has = f"{plural(drawn[0], 'row')} of {drawn[1]}"
    message = f"'{picture.name}' has {has}, but the grid is {size[0]} by {size[1]}"
    if drawn[1] == size[1] and drawn[0] < size[0]:
        message += f": {missing_lines((drawn[0], size[0]), size[0])}"
    return Fault(message, picture.place)


def region_rows(picture: RegionPicture, size: Size) -> list[list[Piece]]:
    for is_run_together in (False, True):
        rows = picture.rows(is_run_together)
        if not isinstance(rows, Fault) and (len(rows), len(rows[0])) == size:
            return rows
    rows = picture.rows(picture.looks_run_together())
    if isinstance(rows, Fault):
        raise rows
    raise wrong_size(picture.picture, (len(rows), len(rows[0])), size)


@final
class Pictures:
    """The pictures of the grid, or of one layer, before their size is settled."""

    def __init__(self, pictures: list[Picture], clue_rules: ClueRules, file_name: str) -> None:
        self.clue_rules: Final = clue_rules
        self.boards: Final[list[BoardPicture]] = []  # `board:` first
        self.regions: Final[list[RegionPicture]] = []
        self.corners: BoardPicture | None = None
        margins = {name or stem_of(file_name): rule for name, rule in clue_rules.margins.items()}
        for picture in pictures:
            if picture.name in clue_rules.regions:
                self.regions.append(RegionPicture(picture))
            elif picture.name == clue_rules.board:
                has_margins = len(margins) == 1 and not any(p.name in margins for p in pictures)
                margin = next(iter(margins.values())) if has_margins else margins.get(picture.name)
                self.boards.insert(0, _board(picture, margin, clue_rules))
            elif picture.name in margins:
                self.boards.append(_board(picture, margins[picture.name], clue_rules))
            elif picture.name == CORNERS and clue_rules.has_corners:
                self.corners = _board(picture, None, clue_rules)
            else:
                known = ["board", *margins, *clue_rules.regions]
                if clue_rules.has_corners:
                    known.append(CORNERS)
                advice = suggestion(picture.name, known) or advice_for_picture(picture.name)
                raise Fault(
                    f"no rule reads a picture called {quoted(picture.name)}{advice}", picture.place
                )
        self._margin_names: Final = list(margins)

    def check_for_stray_margins(self, size: Size | None) -> None:
        """Name the cause where `board:` has margins that no rule, or more than one, could read."""
        if not self.boards or self.boards[0].has_margins or self.boards[0].lattice is not None:
            return
        board = self.boards[0]
        lines = board.cell_lines
        for reading in readings(lines, True, looks_run_together(lines)):
            height, width = reading.shape()
            clues = [piece for _, _, piece in reading.margins if not piece.is_blank()]
            is_framed = (
                reading.frame & 3 == 3 and len(lines[0].chunks) == width and reading.frame > 3
            )
            if clues and ((height, width) == size or (is_framed and height == width)):
                first = min(clues, key=lambda piece: (piece.line, piece.column))
                names = " and ".join([f"'{name}:'" for name in self._margin_names])
                if names:
                    raise Fault(f"margins go in a picture for each rule: {names}", first.place())
                raise Fault("this stands in the margin, and no rule reads a margin", first.place())

    def sizes(self) -> list[Size | Fault]:
        """The sizes to try: with cells set apart, and with cells run together."""
        plain = [board for board in self.boards if not board.has_margins]
        lattices = [board.lattice for board in self.boards] + [
            each.lattice for each in self.regions
        ]
        for lattice in lattices:
            if lattice is not None:
                return [lattice.size]
        if self.corners is not None:
            both = [self.corners.size(False), self.corners.size(True)]
            sizes = [
                (s[0] - 1, s[1] - 1) for s in both if s is not None and not isinstance(s, Fault)
            ]
            faults = [each for each in both if isinstance(each, Fault)]
            return [sizes[-1] if sizes[0][1] == 0 else sizes[0]] if sizes else [faults[0]]
        if self.regions and not plain:
            found = [_size_of(self.regions[0].rows(together)) for together in (False, True)]
            is_run_together = self.regions[0].looks_run_together()
        else:
            board = (plain or self.boards)[0]
            found = [size for size in (board.size(False), board.size(True)) if size is not None]
            is_run_together = len(found) > 1 and looks_run_together(board.cell_lines)
        if len(found) == 1 or found[0] == found[1]:
            return found[:1]
        if is_run_together:
            return found[::-1]
        # A fault in numbers of two digits must not be cured by splitting them, short of good cause.
        return found if self.is_single_file() or is_square(found[1]) else found[:1]

    def is_single_file(self) -> bool:
        """Whether no row has a space in it, so that each may be one cell or several."""
        return not self.regions and all(
            len(line.chunks) == 1 for board in self.boards for line in board.cell_lines
        )


def is_square(size: Size | Fault) -> bool:
    return not isinstance(size, Fault) and size[0] == size[1]


def _size_of(rows: list[list[Piece]] | Fault) -> Size | Fault:
    return rows if isinstance(rows, Fault) else (len(rows), len(rows[0]))


def check_size(size: Size, picture: Picture) -> None:
    if min(size) < 1:
        raise Fault("a grid has at least two rows of two corners", picture.place)
    if max(size) > limits.GRID_SIDE:
        message = f"this is {size[0]} by {size[1]}, past the limit of {limits.GRID_SIDE} a side"
        raise Fault(message, picture.place)
