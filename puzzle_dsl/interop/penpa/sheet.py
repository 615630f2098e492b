"""Penpa's numbered points, and what one side of a link has drawn on them."""

from __future__ import annotations

from itertools import pairwise
from typing import Any, NamedTuple

from puzzle_dsl.formats.common.documents import text_of
from puzzle_dsl.interop.common.scenery import colour_name
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    cell_at,
    connected_parts,
    is_cell,
    site_between,
)

BORDER = 2  # unused cells all round
# The points come in planes: the cells, their bottom right corners, their bottoms and their right
# sides.
_PLANES = ((1, 1), (2, 2), (2, 1), (1, 2))
TOP_LEFT, TOP_RIGHT, BOTTOM_LEFT, BOTTOM_RIGHT, UP, RIGHT, LEFT, DOWN = range(8)  # within a cell
_CROSS = 98
_COLOURS = {2: "black", 3: "green", 8: "red", 9: "blue", 21: "black", 30: "green"}  # by style
_TURNS = {"DR": 45, "D": 90, "DL": 135, "L": 180, "UL": 225, "U": 270, "UR": 315}  # of a text
CANDIDATES = "7"  # the mode of a number that is several small digits
_PATHS = ("thermo", "nobulbthermo", "arrows", "direction", "squareframe")


class Frame(NamedTuple):
    """The whole sheet's size, its border included, and where the puzzle's grid lies on it."""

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
            row, column = self.part_of_cell(point)[0]
            return 2 * row + 1, 2 * column + 1
        row, column = divmod(index, self.columns)
        down, across = (step + self.is_on_corners for step in _PLANES[plane])
        return 2 * (row - self.top) + down, 2 * (column - self.left) + across

    def part_of_cell(self, point: object) -> tuple[Position, int]:
        size = self.rows * self.columns
        plane, index = divmod(int(text_of(point)) - 4 * size, 4 * size)
        row, column = divmod(index // 4, self.columns)
        return (row - self.top, column - self.left), 4 * plane + index % 4

    def point(self, site: Site) -> int:
        plane = _PLANES.index((2 - site[0] % 2, 2 - site[1] % 2))
        row, column = (site[0] - 1) // 2 + self.top, (site[1] - 1) // 2 + self.left
        return (plane * self.rows + row) * self.columns + column

    def point_in_cell(self, cell: Position, part: int) -> int:
        size = self.rows * self.columns
        index = (cell[0] + self.top) * self.columns + cell[1] + self.left
        return 4 * size * (1 + part // 4) + 4 * index + part % 4

    def has(self, site: Site) -> bool:
        return 0 <= site[0] <= 2 * self.height and 0 <= site[1] <= 2 * self.width


class Number(NamedTuple):
    text: str
    style: int
    mode: str
    turn: int = 0


def _number(text: object, style: int, mode: object, facing: str = "") -> Number:
    """A lone candidate is drawn as large as any other digit."""
    if isinstance(text, list) and text_of(mode) == CANDIDATES:
        digits = [str(digit) for digit, is_on in enumerate(text, 1) if is_on == 1]
        text, mode = " ".join(digits), CANDIDATES if len(digits) > 1 else "1"
    return Number(text_of(text), int(style), text_of(mode), _TURNS.get(facing, 0))


class Stroke(NamedTuple):
    one: Site
    other: Site
    style: int
    colour: str = "grey"

    @property
    def middle(self) -> Site:
        return (self.one[0] + self.other[0]) // 2, (self.one[1] + self.other[1]) // 2

    @property
    def is_unit(self) -> bool:
        """Whether it joins two neighbours, and is no diagonal."""
        return sorted(abs(a - b) for a, b in zip(self.one, self.other, strict=True)) == [0, 2]


class Sheet:
    """What is in a form that Penpa does not write raises ValueError or its like."""

    def __init__(self, data: dict[str, Any], colours: dict[str, Any], frame: Frame) -> None:
        self.frame, self._colours = frame, colours
        self.numbers = {
            frame.site(point): _number(*fields) for point, fields in data.get("number", {}).items()
        }
        self.symbols: dict[Site, tuple[object, str]] = {
            frame.site(point): (symbol[0], text_of(symbol[1]))
            for point, symbol in data.get("symbol", {}).items()
        }
        self.symbol_colours, self.number_colours, self.surface_colours = (
            {frame.site(point): colour_name(css) for point, css in colours.get(name, {}).items()}
            for name in ("symbol", "number", "surface")
        )
        self.surfaces = {
            cell_at(frame.site(point)): int(colour[0] if isinstance(colour, list) else colour)
            for point, colour in data.get("surface", {}).items()
        }
        self.small: dict[Position, dict[int, str]] = {}
        for point, (text, *_) in data.get("numberS", {}).items():
            cell, part = frame.part_of_cell(point)
            if text_of(text).strip():
                self.small.setdefault(cell, {})[part] = text_of(text).strip()
        self.lines = self._strokes(data, "line", "freeline", "wall")
        self.edges = self._strokes(data, "lineE", "freelineE")
        if frame.is_on_corners:
            self.lines, self.edges = self.edges, self.lines
        self.crosses = [
            frame.site(key)
            for name in ("line", "lineE")
            for key, style in data.get(name, {}).items()
            if style == _CROSS
        ]
        self.paths = {
            name: [
                [cell_at(frame.site(point)) for point in path]
                for path in data.get(name, [])
                if path
            ]
            for name in _PATHS
        }
        self.cages = self._cages(data)
        self.polygons = len(list(filter(None, data.get("polygon", []))))

    def _strokes(self, data: dict[str, Any], *names: str) -> list[Stroke]:
        strokes = []
        for name in names:
            for key, style in data.get(name, {}).items():
                ends = list(map(self.frame.site, key.split(",")))
                colour = colour_name(self._colours.get(name, {}).get(key)) or _COLOURS.get(
                    style, "grey"
                )
                strokes += [Stroke(one, other, int(style), colour) for one, other in pairwise(ends)]
        return strokes

    def _cages(self, data: dict[str, Any]) -> list[list[Position]]:
        """Those that were drawn a dash at a time are the cells that their outlines join."""
        cages = [
            [cell_at(self.frame.site(point)) for point in cage]
            for cage in data.get("killercages", [])
            if cage
        ]
        joined = {tuple(sorted(map(cell_at, stroke[:2]))) for stroke in self._strokes(data, "cage")}
        loose = {cell for pair in joined for cell in pair} - {
            cell for cage in cages for cell in cage
        }
        pairs = {((r, c), other) for r, c in loose for other in ((r, c + 1), (r + 1, c))}
        return cages + connected_parts(loose, {site_between(*pair) for pair in pairs - joined})

    def sites(self) -> list[Site]:
        """Those with a number, a symbol or a shading."""
        cells = {
            (2 * row + 1, 2 * column + 1)
            for row, column in self.surfaces.keys() | self.small.keys()
        }
        return sorted(self.numbers.keys() | self.symbols.keys() | cells)

    def surface_at(self, site: Site) -> int:
        return self.surfaces.get(cell_at(site), 0) if is_cell(site) else 0
