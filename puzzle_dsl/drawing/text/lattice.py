"""A draft with a place for every side and corner: for links, borders, and clues between cells."""

from __future__ import annotations

import textwrap
from itertools import product

from puzzle_dsl.drawing.draft import Draft, Margin
from puzzle_dsl.model.alphabet import EMPTY, SOLID, TYPED
from puzzle_dsl.model.grid import Position
from puzzle_dsl.model.site import Site, cell_at, cells_touching, is_cell, is_corner, site_between

# By the directions in which lines leave a point: 1 up, 2 down, 4 left, 8 right.
LIGHT = " ╵╷│╴┘┐┤╶└┌├─┴┬┼"
ASCII = " |||-+++-+++-+++"
HEAVY = " ╹╻┃╸┛┓┫╺┗┏┣━┻┳╋"
DOUBLE = " ║║║═╝╗╣═╚╔╠═╩╦╬"
_ASCII_DOUBLE = " 222=+++=+++=+++"
UPRIGHT, LEVEL = 3, 12
_WAYS = ((-1, 0), (1, 0), (0, -1), (0, 1))


def draw_lattice(
    draft: Draft,
    margins: dict[Margin, str],
    zones: dict[Position, object],
    is_unicode: bool,
    is_puzzle: bool,
) -> str:
    """In a puzzle a link or a border of 0 is an `x`, and every corner is a `+`."""
    return _Lattice(draft, margins, zones, is_unicode and not is_puzzle, is_puzzle).text()


def half_pitch(widest_text: int) -> int:
    """The characters from a corner to the middle of a side."""
    return 2 if widest_text <= 2 else 2 + widest_text // 2


class _Lattice:
    def __init__(
        self,
        draft: Draft,
        margins: dict[Margin, str],
        zones: dict[Position, object],
        is_unicode: bool,
        is_puzzle: bool,
    ) -> None:
        self.draft, self.margins, self.is_unicode, self.is_puzzle = (
            draft,
            margins,
            is_unicode,
            is_puzzle,
        )
        self.sites = list(product(range(2 * draft.height + 1), range(2 * draft.width + 1)))
        self.on_sides = {
            site_between(*edge): mark for edge, mark in draft.marks.items()
        } | draft.notes
        self.has_dots = is_puzzle or bool(draft.borders)
        self.is_framed = self.has_dots or bool(margins or zones or self.on_sides or not draft.links)
        self.walls = set() if draft.borders or is_puzzle else self._walls(zones)
        self.walls |= {site_between(*edge) for edge in draft.walls if zones and not is_puzzle}
        widest = max(
            map(len, [".", *draft.cells.values(), *margins.values(), *self.on_sides.values()])
        )
        self.half = half_pitch(widest)
        self.indent = widest + 1 if margins else 0

    def _walls(self, zones: dict[Position, object]) -> set[Site]:
        draft, walls = self.draft, set()
        for site in self.sites if self.is_framed else []:
            cells = cells_touching(site)
            inside = [0 <= r < draft.height and 0 <= c < draft.width for r, c in cells]
            if len(cells) == 2 and (not all(inside) or zones.get(cells[0]) != zones.get(cells[1])):
                walls.add(site)
        return walls

    def _pen(self, value: str) -> str:
        if value == "2":
            return DOUBLE if self.is_unicode else _ASCII_DOUBLE
        return HEAVY if self.is_unicode else ASCII

    def _junction(self, site: Site, edges: dict[Site, str]) -> str:
        values = [edges.get((site[0] + down, site[1] + across), "0") for down, across in _WAYS]
        arms = sum(1 << at for at, value in enumerate(values) if _is_drawn(value))
        sign = self._pen("2" if "2" in values and "1" not in values else "1")[arms]
        return "|" if sign == "2" else sign

    def _corner(self, site: Site) -> str:
        sides = [(site[0] + down, site[1] + across) for down, across in _WAYS]
        arms = sum(1 << at for at, side in enumerate(sides) if side in self.walls)
        if self.has_dots and not self.is_unicode:
            return "+"
        drawn = (
            self._junction(site, self.draft.borders).strip()
            or (LIGHT if self.is_unicode else ASCII)[arms].strip()
        )
        return drawn or (EMPTY if self.has_dots else " ")

    def _side(self, site: Site) -> tuple[str, str]:
        """What stands in its middle, and what fills the rest of it."""
        along, across = (UPRIGHT, LEVEL) if site[0] & 1 else (LEVEL, UPRIGHT)
        link, border = self.draft.links.get(site, "0"), self.draft.borders.get(site, "0")
        wall = (LIGHT if self.is_unicode else ASCII)[along * (site in self.walls)]
        wall = self._pen(border)[along] if _is_drawn(border) else wall
        values = [edges[site] for edges in (self.draft.links, self.draft.borders) if site in edges]
        odd = [value for value in values if value not in ("0", "1", "2")]
        if site in self.on_sides or odd:
            return self.on_sides.get(site) or odd[0], wall
        if link == "0":
            return "x" if self.is_puzzle and "0" in values else wall, wall
        if wall == " " or link == "2":
            return self._pen(link)[across], wall
        return "+" if not self.is_unicode else "╋" if border != "0" else "┿" if site[
            0
        ] & 1 else "╂", wall

    def _cell(self, site: Site) -> str:
        text = self.draft.cells.get(cell_at(site), "")
        line = self._junction(site, self.draft.links).strip()
        if self.is_puzzle:
            return text or "."
        nothing = EMPTY if self.is_unicode else "."
        return (
            text
            if text not in ("", EMPTY if self.is_unicode else TYPED[EMPTY])
            else line or text or (" " if self.is_framed else nothing)
        )

    def text(self) -> str:
        draft, half = self.draft, self.half
        length = self.indent + 2 * half * draft.width + half + 8
        rows = {y: [" "] * length for y in range(-1, 2 * draft.height + 2)}

        def write(site: Site, text: str, reach: int = 0) -> None:
            text = text * (2 * reach + 1)
            start = self.indent + half * site[1] - (len(text) - 1) // 2 * (site[1] & 1 or reach > 0)
            rows[site[0]][start : start + len(text)] = text

        for (y, x), value in draft.links.items():
            if y & 1 and _is_drawn(value):
                write((y, x), self._pen(value)[LEVEL], half - 1)
        for site in self.sites:
            if is_corner(site):
                write(site, draft.notes.get(site) or self._corner(site))
            elif is_cell(site):
                text = self._cell(site)
                write(site, text, (half - 1) * (text == SOLID and not draft.links))
            else:
                middle, fill = self._side(site)
                if site[1] & 1 and fill != " ":
                    write(site, fill, half - 1)
                write(site, middle)
        for (side, index), text in self.margins.items():
            if side in ("top", "bottom"):
                write((-1 if side == "top" else 2 * draft.height + 1, 2 * index + 1), text)
            else:
                start = self.indent - 1 - len(text) if side == "left" else length - half - 6
                rows[2 * index + 1][start : start + len(text)] = text
        lines = ["".join(row).rstrip() for row in rows.values()]
        return textwrap.dedent("\n".join(lines)).strip("\n")


def _is_drawn(value: str) -> bool:
    return value not in ("0", "?")
