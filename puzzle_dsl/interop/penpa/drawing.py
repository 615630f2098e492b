"""Penpa's numbered points, and what the question or the answer of a puzzle has drawn on them."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import Any, NamedTuple

from puzzle_dsl.formats.common.documents import text_of
from puzzle_dsl.interop.common.colours import colour_name
from puzzle_dsl.interop.penpa import notation
from puzzle_dsl.interop.penpa.notation import CANDIDATES, NORMAL, Symbol
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    cell_at,
    cells_touching,
    connected_parts,
    site_between,
    site_of_cell,
)

BORDER = 2  # unused cells all round
# The points come in planes: the cells, their bottom right corners, bottoms and right sides.
_PLANES = ((1, 1), (2, 2), (2, 1), (1, 2))
_TURNS = {"DR": 45, "D": 90, "DL": 135, "L": 180, "UL": 225, "U": 270, "UR": 315}  # of a text
_PATHS = ("thermo", "nobulbthermo", "arrows", "direction", "squareframe")


class Frame(NamedTuple):
    """The size of Penpa's whole page, its border included, and where the grid lies on it."""

    rows: int
    columns: int
    top: int
    left: int
    height: int
    width: int
    is_on_corners: bool = False  # then each corner there is a cell here

    def site(self, point: object) -> Site:
        plane, index = divmod(int(text_of(point)), self.rows * self.columns)
        if plane >= len(_PLANES):
            return self.part_of_cell(point)[0]
        row, column = divmod(index, self.columns)
        down, across = (step + self.is_on_corners for step in _PLANES[plane])
        return 2 * (row - self.top) + down, 2 * (column - self.left) + across

    def cell(self, point: object) -> Position:
        return cell_at(self.site(point))

    def part_of_cell(self, point: object) -> tuple[Site, int]:
        size = self.rows * self.columns
        plane, index = divmod(int(text_of(point)) - 4 * size, 4 * size)
        row, column = divmod(index // 4, self.columns)
        return site_of_cell((row - self.top, column - self.left)), 4 * plane + index % 4

    def point(self, site: Site) -> int:
        plane = _PLANES.index((2 - site[0] % 2, 2 - site[1] % 2))
        row, column = (site[0] - 1) // 2 + self.top, (site[1] - 1) // 2 + self.left
        return (plane * self.rows + row) * self.columns + column

    def point_in_cell(self, cell: Site, part: int) -> int:
        return 4 * self.rows * self.columns * (1 + part // 4) + 4 * self.point(cell) + part % 4

    def key(self, *sites: Site) -> str:
        """The key, in Penpa's tables, of what stands at one site or joins two."""
        return ",".join(map(str, sorted(map(self.point, sites))))

    def has(self, site: Site) -> bool:
        return 0 <= site[0] <= 2 * self.height and 0 <= site[1] <= 2 * self.width


class Writing(NamedTuple):
    """What Penpa calls a number, though it may be any text."""

    text: str
    style: int
    mode: str
    turn: int = 0

    def spelling(self) -> str:
        """The text as a picture would have it: with its arrow, or commas between its numbers."""
        text = self.text.strip()
        if arrow := re.fullmatch("(.*)_([0-7])", text):
            return (arrow[1] or "?") + notation.ARROWS[int(arrow[2])]
        return ",".join(text.replace(" ", "") if self.mode == notation.CLUSTER else text.split())


def _writing(text: object, style: int, mode: object, facing: str = "") -> Writing:
    """The writing that these fields hold. A lone candidate is as large as any other digit."""
    if isinstance(text, list) and text_of(mode) == CANDIDATES:
        digits = [str(digit) for digit, is_on in enumerate(text, 1) if is_on == 1]
        text, mode = " ".join(digits), CANDIDATES if len(digits) > 1 else NORMAL
    return Writing(text_of(text), int(style), text_of(mode), _TURNS.get(facing, 0))


class Stroke(NamedTuple):
    one: Site
    other: Site
    style: int
    colour: str = "grey"

    def middle(self) -> Site:
        return (self.one[0] + self.other[0]) // 2, (self.one[1] + self.other[1]) // 2

    def is_unit(self) -> bool:
        """Whether it joins two neighbouring cells or corners, and is no diagonal."""
        steps = sorted(abs(a - b) for a, b in zip(self.one, self.other, strict=True))
        return steps == [0, 2] and len(cells_touching(self.middle())) == 2


class Drawing:
    """A question or an answer, by site. Data that Penpa does not write raises an error."""

    def __init__(self, data: dict[str, Any], colours: dict[str, Any], frame: Frame) -> None:
        self.frame, self._data, self._colours = frame, data, colours
        self.writings = {site: _writing(*fields) for site, fields in self._table("number").items()}
        self.symbols = {s: Symbol(x[0], text_of(x[1])) for s, x in self._table("symbol").items()}
        self.symbol_colours, self.text_colours, self.surface_colours = (
            {frame.site(point): colour_name(css) for point, css in colours.get(name, {}).items()}
            for name in ("symbol", "number", "surface")
        )
        self.surfaces = {
            site_of_cell(cell_at(site)): int(colour[0] if isinstance(colour, list) else colour)
            for site, colour in self._table("surface").items()
        }
        self.small: dict[Site, dict[int, str]] = {}  # the small texts of a cell, by part
        for point, (text, *_) in data.get("numberS", {}).items():
            site, part = frame.part_of_cell(point)
            if text_of(text).strip():
                self.small.setdefault(site, {})[part] = text_of(text).strip()
        self.lines = self._strokes("line", "freeline", "wall")
        self.edges = self._strokes("lineE", "freelineE")
        if frame.is_on_corners:
            self.lines, self.edges = self.edges, self.lines
        self.walls = [x for x in self.edges if x.is_unit() and x.style not in notation.THIN]
        styles = [*data.get("line", {}).items(), *data.get("lineE", {}).items()]
        self.crosses = [frame.site(key) for key, style in styles if style == notation.NO_LINE]
        self.paths = {name: self._lists(name) for name in _PATHS}
        self.cages = self._cages()
        self.has_polygons = any(data.get("polygon", []))

    def _table(self, name: str) -> dict[Site, Any]:
        return {self.frame.site(point): entry for point, entry in self._data.get(name, {}).items()}

    def _lists(self, name: str) -> list[list[Position]]:
        return [list(map(self.frame.cell, points)) for points in self._data.get(name, []) if points]

    def _strokes(self, *names: str) -> list[Stroke]:
        strokes = []
        for name in names:
            for key, style in self._data.get(name, {}).items():
                ends = list(map(self.frame.site, key.split(",")))
                own = colour_name(self._colours.get(name, {}).get(key))
                colour = own or notation.LINE_COLOURS.get(style, "grey")
                strokes += [Stroke(one, other, int(style), colour) for one, other in pairwise(ends)]
        return strokes

    def _cages(self) -> list[list[Position]]:
        """The cages. One that was drawn a dash at a time has the cells that its outline joins."""
        cages = self._lists("killercages")
        joined = {tuple(sorted(map(cell_at, stroke[:2]))) for stroke in self._strokes("cage")}
        loose = {cell for pair in joined for cell in pair}.difference(*cages)
        pairs = {((r, c), other) for r, c in loose for other in ((r, c + 1), (r + 1, c))}
        return cages + connected_parts(loose, {site_between(*pair) for pair in pairs - joined})

    def sites(self) -> list[Site]:
        """The sites that have a text, a symbol or a shading."""
        return sorted({*self.writings, *self.symbols, *self.surfaces, *self.small})

    def symbol_at(self, site: Site) -> Symbol:
        return self.symbols.get(site, notation.NO_SYMBOL)
