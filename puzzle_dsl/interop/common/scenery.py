"""Drawings that carry no rule, kept as named lists so that a setter can give them one.

Whatever can be seen ends in a list, or is counted in a warning.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby, pairwise
from math import ceil, dist
from typing import NamedTuple

from puzzle_dsl.base import limits
from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.interop.common import strokes
from puzzle_dsl.interop.common.colours import Tones, colour_name, ink_look
from puzzle_dsl.interop.common.drawn_lists import PLAIN, DrawnLists, Look, literal
from puzzle_dsl.interop.common.marks import PATCH, SIGNS, Sketch, Sketches, as_seen
from puzzle_dsl.interop.common.strokes import WAYS, Point, middle_of, point_of
from puzzle_dsl.interop.common.variants import listed
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    box_of,
    cell_name,
    cells_touching,
    connected_parts,
    is_inside,
    region_numbers,
    site_of_cell,
)

_SAMPLES_A_CELL = 8
_LARGER_THAN_A_CELL = 1.3
_NO_COLOUR = ("", "white")
_INKS = ("black", "grey")  # in which a grid is drawn


class _Line(NamedTuple):
    points: list[Point]
    colour: str
    is_arrow: bool
    width: float
    look: Look


def _rounded(point: Point) -> Point:
    return round(point[0], 1), round(point[1], 1)


def _form_and_hint(size: Point, is_round: bool, degrees: float) -> tuple[str, str]:
    """The name of a small shape, and what tells it from others of that name."""
    hint, turn = "tall" if size[0] > size[1] else "wide", round(degrees) % 180
    if abs(size[0] - size[1]) < 0.05:
        hint, turn = "", turn % 90
        if turn == 45 and not is_round:
            return "diamond", ""
    return "circle" if is_round else "square", f"{hint} turned {turn}" if turn else hint


class Scenery:
    """Takes a site's lines, shapes and texts, and at `finish` adds their lists to the puzzle."""

    def __init__(self, imported: Imported) -> None:
        self._board, self._lists = imported.board, DrawnLists(imported)
        self._sketches, self._has = Sketches(self._lists), imported.board.has
        self._lines: list[_Line] = []
        self._walls: dict[tuple[str, Look], dict[Site, None]] = {}
        self._samples = 0
        self.tone = Tones().of

    def line(
        self,
        points: list[Point],
        colour: str,
        is_arrow: bool = False,
        width: float = 0,
        look: Look = PLAIN,
    ) -> None:
        if points and colour:
            self._lines.append(_Line(points, colour, is_arrow, round(width, 2), look))

    def path(self, cells: list[Position], colour: str, is_arrow: bool = False) -> None:
        self.line(list(map(middle_of, cells)), colour, is_arrow)

    def arrow(self, at: Point, heading: str, look: Look = PLAIN) -> None:
        """Add a short arrow, in a cell or outside the grid."""
        self._sketches.add_arrow(at, heading, look)

    def mark(self, site: Site, colour: str, form: str, look: Look = PLAIN) -> None:
        self._sketches.add(Sketch(point_of(site), 1, colour, form or "shape", look=look))

    def text(
        self, at: Point, text: str, degrees: float = 0, size: float = 1, look: Look = PLAIN
    ) -> None:
        text, turn = as_seen(text, degrees)
        self._sketches.add(Sketch(at, size, tokens=tuple(text.split()), look=look, turn=turn))

    def shade(self, cell: Position, colour: str, look: Look = PLAIN) -> None:
        if self._has(cell) and colour not in _NO_COLOUR:
            self._lists.keep_drawn(f"{colour}_cells", cell_name(*cell), "shade", colour, look)
        elif colour not in (*_NO_COLOUR, "black"):
            self._sketches.add(Sketch(middle_of(cell), 1, colour, "cell", look=look))

    def cage(self, cells: Iterable[Position], text: str, look: Look = PLAIN) -> None:
        cells = list(cells)
        own = list(filter(self._has, cells))
        self._lists.lost += len(own) < len(cells)
        if own and text.strip():
            entry = f"({listed(own)}, {literal([text.strip()])})"
            self._lists.keep("labelled_cages", entry, "each, label", look, '"cage", each, label')
        elif own:
            self._lists.keep_cage("plain_cages", own, look)

    def painted_shape(
        self, at: Point, size: Point, is_round: bool, degrees: float, fill: object, outline: object
    ) -> None:
        """Add a shape by its colours in CSS. It is named after its fill, or else its outline."""
        inner, outer = colour_name(fill), colour_name(outline)
        details = "" if inner in _NO_COLOUR else self.tone(fill), self.tone(outline)
        is_cell = min(size) > 0.95 and max(size) < 1.05 and at[0] % 1 == 0.5 == at[1] % 1
        if inner not in _NO_COLOUR:
            look = Look("" if outer in (*_NO_COLOUR, inner) else f"outlined {outer}", details)
            if is_cell and not is_round and degrees % 90 == 0:
                self.shade((int(at[0] - 0.5), int(at[1] - 0.5)), inner, look)
            else:
                self.shape(at, size, inner, is_round, degrees, look)
        elif outer not in _NO_COLOUR:
            colour, hint = ("white", "") if outer in _INKS else (outer, "hollow")
            self.shape(at, size, colour, is_round, degrees, Look(hint, details))
        elif "white" in (inner, outer) and 0 < min(size) <= max(size) < _LARGER_THAN_A_CELL:
            self._sketches.add(Sketch(at, min(size), "white", PATCH))
        elif "white" in (inner, outer) and min(size) > 0:
            self._large_shape(at, size, "white", is_round, degrees, Look("patch"))

    def shape(
        self,
        at: Point,
        size: Point,
        colour: str,
        is_round: bool,
        degrees: float = 0,
        look: Look = PLAIN,
    ) -> None:
        """Add a rectangle, or a round shape. A white one is only an outline."""
        if round(degrees) % 90 == 0 or (is_round and size[0] == size[1]):
            size, degrees = (size[1], size[0]) if round(degrees) % 180 else size, 0
        if max(size) >= _LARGER_THAN_A_CELL:
            self._large_shape(at, size, colour, is_round, degrees, look)
        elif max(size) > 0:
            form, hint = _form_and_hint(size, is_round, degrees)
            look = look.but(hint, _rounded(size))
            self._sketches.add(Sketch(at, min(size), colour, form, look=look))

    def _large_shape(
        self, at: Point, size: Point, colour: str, is_round: bool, degrees: float, look: Look
    ) -> None:
        """Keep the cells that an outline passes through, or else those that the shape covers."""
        path = strokes.outline(at, size, is_round, degrees)
        is_filled = look.hint == "patch" or not (colour == "white" or "hollow" in look.hint)
        covered = self._cells_under(at, size, degrees)
        passed = strokes.cells_entered(self._along(path))
        name, lists = f"{colour}_{'rings' if is_round else 'frames'}", self._lists
        if look.hint == "patch" and len(covered) in (0, len(self._cells())):
            return  # it is only the paper
        if min(size) < 0.3 and look.hint != "patch":
            down, across = strokes.turned((size[0] / 2, size[1] / 2), degrees)
            ends = [(at[0] - down, at[1] - across), (at[0] + down, at[1] + across)]
            self.line(ends, colour, width=min(size), look=look)
        elif is_filled and covered:
            look = look.but("", is_round)
            lists.keep_drawn(f"{colour}_areas", listed(covered), "shade", colour, look)
        elif not is_filled and is_round and min(size) < 1.05 and covered:
            lists.keep_drawn(f"{colour}_pills", listed(covered), "ring", colour, look)
        elif not is_filled and not is_round and strokes.follows_grid_lines(path):
            if len(covered) < len(self._cells()) or colour != "white":  # or the rim
                if covered:
                    lists.keep_cage(name, covered, look)
                else:
                    lists.lost += 1
        else:
            self._keep_path(name, passed, "line", colour, look)

    def _cells(self) -> list[Position]:
        self._spend(self._board.height * self._board.width)
        return self._board.cells()

    def _cells_under(self, at: Point, size: Point, degrees: float) -> list[Position]:
        offsets = {
            (r, c): strokes.turned((r + 0.5 - at[0], c + 0.5 - at[1]), -degrees)
            for r, c in self._cells()
        }
        return [c for c, (y, x) in offsets.items() if abs(y) < size[0] / 2 and abs(x) < size[1] / 2]

    def _spend(self, samples: int) -> None:
        self._samples += samples
        if self._samples > limits.FILE_BYTES:
            raise Fault("the lines of this drawing are longer than any grid could hold")

    def _along(self, points: list[Point]) -> list[Point]:
        found = points[:1]
        for (y, x), (far_y, far_x) in pairwise(points):
            steps = max(1, ceil(_SAMPLES_A_CELL * dist((y, x), (far_y, far_x))))
            self._spend(steps)
            shares = [at / steps for at in range(1, steps + 1)]
            found += [(y + (far_y - y) * share, x + (far_x - x) * share) for share in shares]
        return found

    def _keep_path(
        self, name: str, cells: list[Position], shape: str, colour: str, look: Look
    ) -> None:
        """Keep the parts of a path that are on the grid."""
        runs = [list(run) for is_on, run in groupby(cells, self._has) if is_on]
        self._lists.lost += runs != [cells] and name != "white_lines"  # unseen on the paper
        for run in runs:
            self._lists.keep_drawn(name, listed(run), shape, colour, look)

    def _composed(self) -> list[_Line]:
        """Return the lines, each joined to its arrow's head or to the white line inside it."""
        lines: list[_Line] = []
        ending: dict[tuple[Point, str], int] = {}
        coloured: dict[tuple[Point, ...], int] = {}
        for line in self._lines:
            under = coloured.get(tuple(line.points))
            is_head = bool(strokes.chevron_heading(line.points)) and not line.is_arrow
            shaft = ending.get((line.points[1], line.colour)) if is_head else None
            if shaft is not None:
                lines[shaft] = lines[shaft]._replace(is_arrow=True)
            elif line.colour == "white" and under is not None:
                lines[under] = lines[under]._replace(look=lines[under].look.but("hollow"))
            else:
                ending[line.points[-1], line.colour] = coloured[tuple(line.points)] = len(lines)
                lines.append(line)
        return lines

    def _keep_line(self, line: _Line, bulbs: set[tuple[Site, str]]) -> None:
        points, colour, look = line.points, line.colour, line.look.but("", line.width)
        samples = self._along(points)
        cells, (middle, size) = strokes.cells_centred_on(samples), strokes.box_round(points)
        is_long = sum(map(self._has, cells)) > 1
        if line.is_arrow and colour not in _INKS:
            look = look.but(colour)
        if line.is_arrow and len(points) > 1 and not is_long:
            self.arrow(samples[len(samples) // 2], strokes.heading(*points[-2:]), look)
        elif line.is_arrow:
            self._keep_path("arrows", cells, "arrow", colour, look)
        elif (way := strokes.chevron_heading(points)) in SIGNS.values():
            sign = next(sign for sign, own in SIGNS.items() if own == way)
            self.text(middle, sign, size=min(size), look=ink_look(colour))
        elif strokes.follows_grid_lines(points) and (max(size) > 0.5 or len(points) == 1):
            self._add_walls(samples, colour, look)
        elif is_long and "hollow" in look.hint and line.width > 0.5:
            name = "white" if colour in _INKS else colour
            self._keep_path(f"{name}_pills", cells, "ring", colour, look)
        elif is_long:
            first, last = [(site_of_cell(cell), colour) in bulbs for cell in (cells[0], cells[-1])]
            cells = cells[::-1] if last and not first else cells  # a thermometer starts at its bulb
            self._keep_path(f"{colour}_lines", cells, "line", colour, look)
        elif max(size) > 1.05 or len(cells) > 1:
            cells = strokes.cells_entered(samples)
            self._keep_path(f"{colour}_lines", cells, "line", colour, look.but("off centre"))
        elif colour != "white" or self._has((int(middle[0] // 1), int(middle[1] // 1))):
            self._add_stroke(points, colour, look)

    def _add_stroke(self, points: list[Point], colour: str, look: Look) -> None:
        """Add a line that is no larger than a cell. Each of its forms gets a list."""
        (y, x), size = strokes.box_round(points)
        form = frozenset(_rounded((down - y, across - x)) for down, across in points)
        slope = WAYS.index(strokes.heading(points[0], points[-1])) % 4
        hint = ("level", "falling", "upright", "rising")[slope] if len(form) == 2 else ""
        self._sketches.add(Sketch((y, x), min(size), colour, "stroke", look=look.but(hint, form)))

    def _add_walls(self, samples: list[Point], colour: str, look: Look) -> None:
        """Add the sides along a line. In ink, the rim and the regions are only the grid."""
        board = self._board
        region_of = region_numbers(each.cells for each in board.regions().get("regions", []))
        sites = dict.fromkeys(Sketch(sample, 1).site() for sample in samples)
        sides = {site: pair for site in sites if len(pair := cells_touching(site)) == 2}
        if not sides:
            self._add_stroke(samples, colour, look)
        is_lost = False
        for site, pair in sides.items():
            homes = {region_of.get(cell, box_of(cell, board.box or board.size)) for cell in pair}
            if not all(map(self._has, pair)):
                is_rim = any(is_inside(cell, board.size) for cell in pair)
                is_lost = is_lost or not (colour == "white" or (is_rim and colour in _INKS))
            elif len(homes) == 1 or colour != "black":
                self._walls.setdefault((colour, look), {})[site] = None
        self._lists.lost += is_lost

    def _rooms(self, walls: dict[Site, None]) -> list[list[Position]]:
        """Return the rooms into which these walls cut the grid, or none if a wall is inside one."""
        rooms = connected_parts(self._cells(), set(walls))
        room_of = region_numbers(rooms)
        is_cut = all(room_of[a] != room_of[b] for a, b in map(cells_touching, walls))
        return rooms if is_cut else []

    def _keep_walls(self) -> None:
        for (colour, look), walls in self._walls.items():
            rooms = self._rooms(walls) if colour == "black" else []
            for room in rooms:
                self._lists.keep_cage("rooms", room, look)
            if not rooms:
                for pair in map(listed, map(cells_touching, walls)):
                    self._lists.keep(f"{colour}_walls", pair, "each", look, '"note", each, "×"')

    def finish(self) -> None:
        """Add the lists to the puzzle, with a warning."""
        bulbs = self._sketches.circles()
        for line in self._composed():
            self._keep_line(line, bulbs)
        self._keep_walls()
        self._sketches.keep_all()
        self._lists.write()
