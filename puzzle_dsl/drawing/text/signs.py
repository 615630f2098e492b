"""The characters that stand at each site of a board: its cells, their sides and their corners."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from puzzle_dsl.drawing.text import spelling
from puzzle_dsl.model.alphabet import EMPTY, TYPED, Alphabet
from puzzle_dsl.model.board import Board, Form
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    all_cells,
    all_sides,
    boxes,
    cell_at,
    ends_of,
    inner_sides,
    walls_between,
)

# By the directions in which lines leave a point: 1 up, 2 down, 4 left, 8 right.
LIGHT = " ╵╷│╴┘┐┤╶└┌├─┴┬┼"
ASCII = " |||-+++-+++-+++"
HEAVY = " ╹╻┃╸┛┓┫╺┗┏┣━┻┳╋"
DOUBLE = " ║║║═╝╗╣═╚╔╠═╩╦╬"
_ASCII_DOUBLE = " 222=+++=+++=+++"
UPRIGHT, LEVEL = 3, 12
_WAYS = ((-1, 0), (1, 0), (0, -1), (0, 1))


class Style(NamedTuple):
    """How a board is drawn in text."""

    colour: bool = False
    unicode: bool = True
    fills_cells: bool = True  # with as many █ as a cell is wide, which a .puz file cannot have
    corner: str = "+"  # of a lattice, in plain signs
    is_solved_lattice: bool = False  # then a side with nothing on it has no line
    walls_regions: bool = True  # or else only boxes get walls
    has_inequalities: bool = False  # the rules read `v` and `V` as those

    def fit(self, alphabet: Alphabet) -> Alphabet:
        """The alphabet, or plain signs for it if the terminal cannot show its glyphs."""
        return alphabet if self.unicode else alphabet.in_ascii()

    def filling(self, alphabet: Alphabet) -> Style:
        """A copy of the style for a grid with that alphabet: only a named value fills its cell."""
        return self._replace(fills_cells=self.fills_cells and bool(alphabet.names))


class Signs:
    """The character for each site of a board.

    A lattice has room at every side and corner. Other pictures leave out what is bare.
    """

    def __init__(self, board: Board, has_margins: bool, style: Style) -> None:
        self.board, self.style = board, style
        self.cells, self._labels = spelling.in_cells(board), spelling.between_cells(board)
        self.links = spelling.texts_of(board, Form.LINK)
        self.borders = spelling.texts_of(board, Form.BORDER)
        self.is_lattice = style.is_solved_lattice or bool(
            self.links or self.borders or self._labels
        )
        self.is_stacked = board.is_stacked and not self.is_lattice
        # A puzzle's lattice is typed: a link or a border of 0 is an `x`, and every corner a `+`.
        self._is_typed = self.is_lattice and not style.is_solved_lattice
        self._is_unicode = style.unicode and not self._is_typed
        self.thin = LIGHT if self._is_unicode else ASCII
        self.on_sides = spelling.marks_on_sides(board, style.has_inequalities) | self._labels
        self._has_dots = self._is_typed or bool(self.borders)
        zones = self._zones()
        self._is_framed = bool(has_margins or zones) or (
            self.is_lattice and bool(self._has_dots or self.on_sides or not self.links)
        )
        self.walls: set[Site] = set()
        if self.is_stacked:
            self.on_sides = {}
            self.walls = {(y, 0) for y in range(-1, 2 * board.height, 2)}
            self.walls |= {(0, x) for x in range(-1, 2 * board.width, 2)}
        elif self._is_framed and not self._has_dots:
            inner = inner_sides(board.size)
            self.walls = set(all_sides(board.size)).difference(inner)
            self.walls.update(walls_between(zones, inner))
        if zones and not (self._is_typed or self.is_stacked):
            self.walls |= board.walls()

    def _zones(self) -> list[list[Position]]:
        """What walls go around: the regions of the first region picture, or else the boxes."""
        board, regions = self.board, list(self.board.regions().values())
        if regions and self.style.walls_regions:
            return [list(region.cells) for region in regions[0]]
        if board.box is None or 1 in board.box:
            return []
        bare = {cell_at(site) for site, text in self.cells.items() if text == spelling.HOLE}
        return boxes(set(all_cells(board.size)) - bare, board.box)

    def sites_in_use(self) -> tuple[set[Site], set[Site]]:
        """The sides and the corners that may not be bare."""
        used = {*self.walls, *self.on_sides, *self.links, *self.borders}
        rows, columns = range(2 * self.board.height + 1), range(2 * self.board.width + 1)
        sides = {(y, x) for y, x in used if (y + x) & 1 and y >= 0 and x >= 0}
        if self.is_lattice:
            return sides, set(product(rows[::2], columns[::2]))
        return sides, {end for side in sides & self.walls for end in ends_of(side, False)}

    def pen(self, value: str) -> str:
        """The characters of a link or a border with this value."""
        if value == "2":
            return DOUBLE if self._is_unicode else _ASCII_DOUBLE
        return HEAVY if self._is_unicode else ASCII

    def _junction(self, site: Site, edges: dict[Site, str]) -> str:
        values = [edges.get(side, "0") for side in _around(site)]
        arms = sum(1 << at for at, value in enumerate(values) if is_line(value))
        sign = self.pen("2" if "2" in values and "1" not in values else "1")[arms]
        return "|" if sign == "2" else sign.strip()

    def corner(self, site: Site) -> str:
        if site in self._labels:
            return self._labels[site]
        if self._has_dots and not self._is_unicode:
            return self.style.corner
        arms = sum(1 << at for at, side in enumerate(_around(site)) if side in self.walls)
        drawn = self._junction(site, self.borders) if self.borders else ""
        drawn = drawn or self.thin[arms].strip()
        return drawn or (EMPTY if self._has_dots else " ")

    def wall(self, site: Site) -> str:
        """The character that runs along a side: a border, a wall or a space."""
        along, border = UPRIGHT if site[0] & 1 else LEVEL, self.borders.get(site, "0")
        if is_line(border):
            return self.pen(border)[along]
        return self.thin[along] if site in self.walls else " "

    def side(self, site: Site) -> str:
        """The text in the middle of a side."""
        wall, link = self.wall(site), self.links.get(site, "0")
        values = [edges[site] for edges in (self.links, self.borders) if site in edges]
        odd = [value for value in values if value not in ("0", "1", "2")]
        if site in self.on_sides or odd:
            return self.on_sides.get(site) or odd[0]
        if link == "0":
            return "x" if self._is_typed and "0" in values else wall
        if wall == " " or link == "2":
            return self.pen(link)[LEVEL if site[0] & 1 else UPRIGHT]
        if not self._is_unicode:
            return self.style.corner
        if self.borders.get(site, "0") != "0":
            return "╋"
        return "┿" if site[0] & 1 else "╂"

    def cell(self, site: Site) -> str:
        text = self.cells.get(site, "")
        if not self.style.is_solved_lattice:
            return text or "."
        if text not in ("", EMPTY if self._is_unicode else TYPED[EMPTY]):
            return text
        nothing = EMPTY if self._is_unicode else "."
        return self._junction(site, self.links) or text or (" " if self._is_framed else nothing)


def is_line(value: str) -> bool:
    return value not in ("0", "?")


def _around(site: Site) -> list[Site]:
    return [(site[0] + down, site[1] + across) for down, across in _WAYS]
