"""A picture in which lines of corners take turns with lines of cells.

Every site then has a place of its own. A stroke along a side is a wall, and one across it a link.
"""

from __future__ import annotations

import re
from typing import Final, final

from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.dsl.syntax.document import Picture
from puzzle_dsl.model.alphabet import EMPTY
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    all_cells,
    cells_touching,
    connected_parts,
    inner_sides,
    is_cell,
)
from puzzle_dsl.model.place import Place

_LEVEL: Final = "-─━═=−–—"
_UPRIGHT: Final = "|│┃║‖"
_CROSSINGS: Final = "+┼┿╂╋╪╫"
_DOUBLE: Final = "═║‖=╪╫"
_JUNCTION: Final = pattern("[\u250c-\u254b\u2552-\u2570\u2574-\u257f]")
_JUNCTION_OR_PLUS: Final = pattern(rf"{_JUNCTION.pattern}|\+")
_STROKES: Final = (
    _LEVEL
    + _UPRIGHT
    + _CROSSINGS
    + "".join([chr(c) for c in [*range(0x2500, 0x2571), *range(0x2574, 0x2580)]])
)
_TOKEN: Final = pattern(r"\S+")
_NUMBER: Final = pattern("[0-9]+")


@final
class Lattice:
    """A picture with corners, cut into the strokes and the other pieces at each site."""

    def __init__(
        self, lines: dict[int, str], top: int, height: int, columns: list[int], kept: str
    ) -> None:
        """Cut the lines. `top` numbers the first line of corners; `columns` are their offsets.

        In a cell, the characters in `kept` are symbols and not strokes.
        """
        self.lines: Final = lines
        self.top: Final = top
        self.height: Final = height
        self.width: Final = len(columns) - 1
        self.size: Final = height, self.width
        self.columns: Final = columns
        self.pieces: Final[dict[Site, Piece]] = {}  # all but strokes
        self.walls: Final[dict[Site, int]] = {}  # 1, or 2 for a double stroke
        self.links: Final[dict[Site, int]] = {}
        self.crossed: Final[set[Site]] = set()  # the cells that have a stroke in them
        self.outside: Final[list[tuple[str, int, Piece]]] = []  # side, index; -1 if beside none
        self._strokes: Final = " " + "".join([c for c in _STROKES if c not in kept])
        for number, text in lines.items():
            if 0 <= number - top <= 2 * height:
                self._cut(number - top, text)
            else:
                self._cut_margin(number, text)

    def place_of(self, site: Site) -> Place:
        y, x = site
        return Place(
            None, self.top + y, (self.columns[x // 2] + self.columns[(x + 1) // 2]) // 2 + 1
        )

    def sign_at(self, site: Site) -> str:
        place = self.place_of(site)
        return self.lines.get(place.line, "")[place.column - 1 : place.column] or " "

    def _cut(self, y: int, text: str) -> None:
        columns, end = self.columns, 0
        for at, column in enumerate(columns):
            if at > 0:
                self._take((y, 2 * at - 1), text[end:column], end)
            number = _NUMBER.match(text, column) if column >= 0 else None
            is_apart = y % 2 == 0 or text[column - 1 : column] == " "
            end = number.end() if number is not None and is_apart else max(0, column + 1)
            if column >= 0:
                self._take((y, 2 * at), text[column:end], column)
        for side, start, stop in (("left", 0, max(0, columns[0])), ("right", end, len(text))):
            for token in _TOKEN.finditer(text, start, stop):
                piece = Piece(token[0], self.top + y, token.start() + 1)
                self.outside.append((side, y // 2 if y % 2 else -1, piece))

    def _take(self, site: Site, text: str, offset: int) -> None:
        y, x = site
        strokes = self._strokes if y & x & 1 else " " + EMPTY + _STROKES
        rest = text.strip(strokes)
        if rest:
            self.pieces[site] = Piece(rest, self.top + y, offset + text.index(rest) + 1)
        drawn = text.replace(rest, "", 1).strip()
        if drawn and y & x & 1:
            self.crossed.add(site)
        elif drawn and (y | x) & 1:
            along, across = (_UPRIGHT, _LEVEL) if y & 1 else (_LEVEL, _UPRIGHT)
            for sign in drawn:
                if sign in along or sign in _CROSSINGS:
                    self.walls[site] = 2 if sign in _DOUBLE and sign in along else 1
                if sign in across or sign in _CROSSINGS:
                    self.links[site] = 2 if sign in _DOUBLE else 1

    def _cut_margin(self, number: int, text: str) -> None:
        columns = self.columns
        for token in _TOKEN.finditer(text):
            under = [
                at for at in range(self.width) if columns[at] < token.end() - 1 < columns[at + 1]
            ]
            piece = Piece(token[0], number, token.start() + 1)
            self.outside.append(
                ("top" if number < self.top else "bottom", (under or [-1])[0], piece)
            )

    def regions(self, holes: set[Position]) -> list[list[Position]]:
        """The sets of cells that no wall parts."""
        return connected_parts(set(all_cells(self.size)) - holes, set(self.walls))

    def inner_walls(self, holes: set[Position]) -> list[Site]:
        """The walls between two cells; none if all are drawn, as those are the grid's lines."""
        sides = {side for side in inner_sides(self.size) if holes.isdisjoint(cells_touching(side))}
        return [] if sides.issubset(self.walls) else [site for site in self.walls if site in sides]

    def take_as_marks(self, marks: list[str]) -> None:
        """Turn each stroke on an inner side into a mark, if a rule declares it as one."""
        for site in list({**self.walls, **self.links}):
            is_inner = 0 < site[0] < 2 * self.height and 0 < site[1] < 2 * self.width
            if is_inner and site not in self.pieces and self.sign_at(site) in marks:
                place = self.place_of(site)
                self.pieces[site] = Piece(self.sign_at(site), place.line, place.column)
                self.walls.pop(site, None)
                self.links.pop(site, None)

    def rows(self) -> list[list[Piece]]:
        return [
            [self._cell((2 * r + 1, 2 * c + 1)) for c in range(self.width)]
            for r in range(self.height)
        ]

    def _cell(self, site: Site) -> Piece:
        place = self.place_of(site)
        return self.pieces.get(site) or Piece(".", place.line, place.column)


def lattice_in(picture: Picture, spellings: list[str], marks: list[str]) -> Lattice | None:
    """The picture as a lattice, or None. Each column of corners needs a `+` or a wall somewhere."""
    rows = picture.uncommented(spellings)
    if all(text.isascii() and "+" not in text for _, text in rows):
        return None
    lines = {number: text.expandtabs() for number, text in rows}
    symbols = "".join([each for each in spellings if len(each) == 1])
    # A character that a rule reads is no corner.
    not_read = f"(?![{re.escape(symbols)}])" if symbols else ""
    junction = re.compile(f"{not_read}(?:{_JUNCTION_OR_PLUS.pattern})")
    numbers = [number for number, text in lines.items() if junction.search(text) is not None]
    if len(numbers) < 2 or any((number - numbers[0]) % 2 for number in numbers):
        return None
    top, height = numbers[0], (numbers[-1] - numbers[0]) // 2
    offsets = {match.start() for number in numbers for match in junction.finditer(lines[number])}
    if len(offsets) < 2:
        return None
    lattice = Lattice(lines, top, height, _evenly_filled(sorted(offsets)), symbols + "+")
    for site, piece in lattice.pieces.items():
        if " " in piece.text or (not is_cell(site) and piece.is_blank()):
            return None  # several cells between two walls: the frame is only decoration
    lattice.take_as_marks(marks)
    return lattice


def _evenly_filled(columns: list[int]) -> list[int]:
    gaps = [columns[at] - columns[at - 1] for at in range(1, len(columns))]
    pitch = min(gaps)
    is_even = pitch > 1 and all(gap % pitch == 0 for gap in gaps)
    return list(range(columns[0], columns[-1] + 1, pitch)) if is_even else columns


def lattice_of_size(lines: dict[int, str], height: int, width: int, kept: str) -> Lattice | None:
    """The lattice of a printed answer, whose corners are evenly spaced. It may have no frame."""
    drawn = [n for n, text in lines.items() if _JUNCTION_OR_PLUS.search(text) or EMPTY in text]
    first, last = min(lines), max(lines)
    if last - first == 2 * height - 2:
        starts = [len(text) - len(text.lstrip()) for text in lines.values()]
        left, right = min(starts), max([len(text.rstrip()) for text in lines.values()]) - 1
        pitch = round((right - left) / (width - 1)) if width > 1 else 2 * (right - left + 2)
        # A clue of several characters juts out, by less than half the pitch.
        left += (right - left - pitch * (width - 1)) // 2 if width > 1 else 0
        columns = [left - pitch // 2 + at * pitch for at in range(width + 1)]
        return Lattice(lines, first - 1, height, columns, kept) if pitch > 1 else None
    top = first if last - first == 2 * height or not drawn else drawn[0]
    corner_lines = [lines.get(top + 2 * row, "").rstrip() for row in range(height + 1)]
    if not all(corner_lines) or not 2 * height <= last - first <= 2 * height + 2:
        return None
    left = min([len(text) - len(text.lstrip()) for text in corner_lines])
    right = min([len(text) for text in corner_lines]) - 1
    pitch = (right - left) // width
    return (
        Lattice(lines, top, height, [left + at * pitch for at in range(width + 1)], kept)
        if pitch > 1
        else None
    )
