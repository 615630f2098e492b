"""The characters that stand at each site of a draft: its cells, their sides and their corners."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from puzzle_dsl.drawing.draft import Draft, Margin
from puzzle_dsl.model.alphabet import EMPTY, TYPED, Alphabet
from puzzle_dsl.model.geometry import Position, Site, cell_at, cells_touching, ends_of, site_between

# By the directions in which lines leave a point: 1 up, 2 down, 4 left, 8 right.
LIGHT = " ╵╷│╴┘┐┤╶└┌├─┴┬┼"
ASCII = " |||-+++-+++-+++"
HEAVY = " ╹╻┃╸┛┓┫╺┗┏┣━┻┳╋"
DOUBLE = " ║║║═╝╗╣═╚╔╠═╩╦╬"
_ASCII_DOUBLE = " 222=+++=+++=+++"
UPRIGHT, LEVEL = 3, 12
_WAYS = ((-1, 0), (1, 0), (0, -1), (0, 1))


class Style(NamedTuple):
    colour: bool = False
    unicode: bool = True
    fills_cells: bool = True  # with as many █ as a cell is wide, which a .puz file cannot have
    corner: str = "+"  # of a lattice, in plain signs

    def fit(self, alphabet: Alphabet) -> Alphabet:
        """Plain numbers, if the terminal cannot show its glyphs."""
        return alphabet if self.unicode else alphabet.in_ascii()


class Signs:
    """A lattice has room at every side and corner. Other pictures leave out what is bare."""

    def __init__(
        self, draft: Draft, margins: dict[Margin, str], style: Style, walls_regions: bool
    ) -> None:
        self.draft = draft
        self.is_lattice = bool(
            draft.is_solved_lattice or draft.links or draft.borders or draft.notes
        )
        self.is_stacked = draft.is_stacked and not self.is_lattice
        # A puzzle's lattice is typed: a link or a border of 0 is an `x`, and every corner a `+`.
        self._is_typed = self.is_lattice and not draft.is_solved_lattice
        self._is_unicode = style.unicode and not self._is_typed
        self._corner = style.corner
        self.thin = LIGHT if self._is_unicode else ASCII
        self.on_sides = {site_between(*edge): m for edge, m in draft.marks.items()} | draft.notes
        self._has_dots = self._is_typed or bool(draft.borders)
        zones = _zones(draft, walls_regions)
        self._is_framed = bool(margins or zones) or (
            self.is_lattice and bool(self._has_dots or self.on_sides or not draft.links)
        )
        self.walls: set[Site] = set()
        if self.is_stacked:
            self.on_sides = {}
            self.walls = {(y, 0) for y in range(-1, 2 * draft.height, 2)}
            self.walls |= {(0, x) for x in range(-1, 2 * draft.width, 2)}
        elif self._is_framed and not self._has_dots:
            self.walls = _walls_around(zones, draft)
        if zones and not (self._is_typed or self.is_stacked):
            self.walls |= {site_between(*edge) for edge in draft.walls}

    def sites_in_use(self) -> tuple[set[Site], set[Site]]:
        """The sides and the corners that may not be bare."""
        draft = self.draft
        used = {*self.walls, *self.on_sides, *draft.links, *draft.borders}
        rows, columns = range(2 * draft.height + 1), range(2 * draft.width + 1)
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
        if site in self.draft.notes:
            return self.draft.notes[site]
        if self._has_dots and not self._is_unicode:
            return self._corner
        arms = sum(1 << at for at, side in enumerate(_around(site)) if side in self.walls)
        drawn = self._junction(site, self.draft.borders) if self.draft.borders else ""
        drawn = drawn or self.thin[arms].strip()
        return drawn or (EMPTY if self._has_dots else " ")

    def wall(self, site: Site) -> str:
        """What runs along a side: a border, a wall or a space."""
        along, border = UPRIGHT if site[0] & 1 else LEVEL, self.draft.borders.get(site, "0")
        if is_line(border):
            return self.pen(border)[along]
        return self.thin[along] if site in self.walls else " "

    def side(self, site: Site) -> str:
        """What stands in its middle."""
        wall, link = self.wall(site), self.draft.links.get(site, "0")
        values = [edges[site] for edges in (self.draft.links, self.draft.borders) if site in edges]
        odd = [value for value in values if value not in ("0", "1", "2")]
        if site in self.on_sides or odd:
            return self.on_sides.get(site) or odd[0]
        if link == "0":
            return "x" if self._is_typed and "0" in values else wall
        if wall == " " or link == "2":
            return self.pen(link)[LEVEL if site[0] & 1 else UPRIGHT]
        if not self._is_unicode:
            return self._corner
        if self.draft.borders.get(site, "0") != "0":
            return "╋"
        return "┿" if site[0] & 1 else "╂"

    def cell(self, site: Site) -> str:
        text = self.draft.cells.get(cell_at(site), "")
        if not self.draft.is_solved_lattice:
            return text or "."
        if text not in ("", EMPTY if self._is_unicode else TYPED[EMPTY]):
            return text
        nothing = EMPTY if self._is_unicode else "."
        return (
            self._junction(site, self.draft.links) or text or (" " if self._is_framed else nothing)
        )


def is_line(value: str) -> bool:
    return value not in ("0", "?")


def _around(site: Site) -> list[Site]:
    return [(site[0] + down, site[1] + across) for down, across in _WAYS]


def _zones(draft: Draft, walls_regions: bool) -> dict[Position, object]:
    """What walls go around: the regions of the first region picture, or else the boxes."""
    if draft.regions and walls_regions:
        regions = next(iter(draft.regions.values()))
        return {cell: index for index, (cells, _) in enumerate(regions) for cell in cells}
    if draft.box is None or 1 in draft.box:
        return {}
    return {
        (row, column): (row // draft.box[0], column // draft.box[1])
        for row, column in product(range(draft.height), range(draft.width))
        if draft.cells.get((row, column)) != "#"
    }


def _walls_around(zones: dict[Position, object], draft: Draft) -> set[Site]:
    """Between the zones, and round the whole grid."""
    walls = set()
    for site in product(range(2 * draft.height + 1), range(2 * draft.width + 1)):
        if len(cells := cells_touching(site)) == 2:
            is_inner = all(0 <= r < draft.height and 0 <= c < draft.width for r, c in cells)
            if not is_inner or zones.get(cells[0]) != zones.get(cells[1]):
                walls.add(site)
    return walls
