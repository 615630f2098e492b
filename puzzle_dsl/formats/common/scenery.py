"""Drawings that carry no rule, kept as named lists so that a setter can give them one."""

from __future__ import annotations

import colorsys
import re
from collections.abc import Iterable
from itertools import groupby, pairwise, product
from math import atan2, ceil, dist, floor, tau

from puzzle_dsl.base import limits
from puzzle_dsl.base.words import listed as in_words
from puzzle_dsl.base.words import plural
from puzzle_dsl.drawing.draft import Draft
from puzzle_dsl.drawing.text.puz import as_string
from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.formats.common.variants import listed
from puzzle_dsl.model.drawn import COLOURS
from puzzle_dsl.model.grid import HEADINGS, Position, cell_name, touching_runs
from puzzle_dsl.model.site import Site, cell_at, cells_touching, is_cell, is_corner, site_of_cell

Point = tuple[float, float]  # down and across, in cells from the grid's top left corner
_HUES = {
    15: "red",
    45: "orange",
    70: "yellow",
    165: "green",
    255: "blue",
    325: "purple",
    345: "pink",
}
_DRAWN_AS = {"yellow": "orange", "pink": "red"}
WAYS = ("right", "down-right", "down", "down-left", "left", "up-left", "up", "up-right")
_SAMPLES_A_CELL = 8
_NEAR = 0.2
_LARGER_THAN_A_CELL = 1.3
_LINE_WIDTH = 96


def colour_name(css: object) -> str:
    """Of a colour such as #f80, with or without its opacity. "" if it is none, or transparent."""
    text = str(css or "").lower().removeprefix("#")
    if text.startswith("rgb"):
        text = "".join(f"{min(int(n), 255):02x}" for n in re.findall("[0-9]{1,3}", text)[:3])
    if text in (*_HUES.values(), "black", "white", "grey"):
        return text
    text = "".join(digit * 2 for digit in text) if len(text) in (3, 4) else text
    if not re.fullmatch("([0-9a-f]{2}){3,4}", text):
        return "" if text in ("", "none", "transparent") else "grey"
    *parts, opacity = [byte / 255 for byte in bytes.fromhex(f"{text}ff"[:8])]
    hue, lightness, saturation = colorsys.rgb_to_hls(*[1 - opacity * (1 - each) for each in parts])
    if saturation < 0.2 or not 0.1 < lightness < 0.98:
        shade = "white" if lightness > 0.96 else "black" if lightness < 0.2 else "grey"
        return shade if opacity else ""
    return next((name for limit, name in _HUES.items() if 360 * hue < limit), "red")


def _literal(words: list[str]) -> str:
    items = [str(int(w)) if re.fullmatch("-?[0-9]{1,9}", w) else as_string(w) for w in words]
    return items[0] if len(items) == 1 else f"[{', '.join(items)}]"


def _heading(start: Point, end: Point) -> str:
    return WAYS[round(8 * atan2(end[0] - start[0], end[1] - start[1]) / tau) % 8]


def _site_near(point: Point) -> Site:
    """A small label in a cell's corner belongs to the cell."""
    y, x = round(2 * point[0]), round(2 * point[1])
    if max(abs(y / 2 - point[0]), abs(x / 2 - point[1])) <= _NEAR:
        return y, x
    return 2 * floor(point[0]) + 1, 2 * floor(point[1]) + 1


class Scenery:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self._lists: dict[tuple[str, str], dict[str, None]] = {}  # by name and drawing statement
        self._lines: list[tuple[str, list[Position]]] = []
        self._shapes: dict[Site, list[tuple[str, str]]] = {}  # each with its colour and its form
        self._words: dict[Site, list[str]] = {}
        self._pointers: dict[tuple[Position, str], None] = {}  # a first cell and a heading
        self._unplaced = 0
        self._samples = 0

    def _has(self, cell: Position) -> bool:
        is_inside = 0 <= cell[0] < self.draft.height and 0 <= cell[1] < self.draft.width
        return is_inside and self.draft.cells.get(cell) != "#"

    def _keep(self, name: str, entry: str, targets: str, drawing: str) -> None:
        statement = f"for {targets} in NAME: draw({drawing})"
        self._lists.setdefault((re.sub(r"\W+", "_", name).strip("_"), statement), {})[entry] = None

    def _keep_drawn(self, name: str, entry: str, shape: str, colour: str) -> None:
        colour = _DRAWN_AS.get(colour, colour)
        more = f', "{colour}"' if colour in COLOURS[1:] else ""
        self._keep(name, entry, "each", f'"{shape}", each{more}')

    def _along(self, points: list[Point]) -> list[Point]:
        found = points[:1]
        for (y, x), (far_y, far_x) in pairwise(points):
            steps = max(1, ceil(_SAMPLES_A_CELL * dist((y, x), (far_y, far_x))))
            self._samples += steps
            if self._samples > limits.FILE_BYTES:
                raise Fault("the lines of this drawing are longer than any grid could hold")
            shares = [at / steps for at in range(1, steps + 1)]
            found += [(y + (far_y - y) * share, x + (far_x - x) * share) for share in shares]
        return found

    def line(self, points: list[Point], colour: str, is_arrow: bool = False) -> None:
        samples = self._along(points)
        cells = [
            (floor(y), floor(x))
            for at, (y, x) in enumerate(samples)
            if dist((y % 1, x % 1), (0.5, 0.5)) < (0.49 if at in (0, len(samples) - 1) else 0.33)
        ]
        inside = [cell for cell, _ in groupby(filter(self._has, cells))]
        if is_arrow and len(inside) < 2 and len(points) > 1:
            self.arrow(samples[len(samples) // 2], _heading(points[-2], points[-1]))
        elif is_arrow:
            for run in touching_runs(inside):
                self._keep_drawn("arrows", listed(run), "arrow", colour)
        elif inside:
            self._lines += [(colour, run) for run in touching_runs(inside) if len(run) > 1]
            self._unplaced += not all(map(self._has, cells))
            for cell in inside[: len(inside) == 1]:
                self.mark(site_of_cell(cell), colour, "stroke")
        else:
            self._walls(samples, colour)

    def path(self, cells: list[Position], colour: str, is_arrow: bool = False) -> None:
        self.line([(row + 0.5, column + 0.5) for row, column in cells], colour, is_arrow)

    def _walls(self, samples: list[Point], colour: str) -> None:
        """Those on the rim, and the outlines of the regions, are only the grid."""
        draft = self.draft
        region_of = {
            c: at for at, (own, _) in enumerate(draft.regions.get("regions", [])) for c in own
        }
        height, width = draft.box or (draft.height, draft.width)
        for site in dict.fromkeys(map(_site_near, samples)):
            pair = cells_touching(site)
            homes = {region_of.get((r, c), (r // height, c // width)) for r, c in pair}
            if (
                len(pair) == 2
                and all(map(self._has, pair))
                and (len(homes) == 1 or colour != "black")
            ):
                self._keep(f"{colour}_walls", listed(pair), "each", '"note", each, "×"')

    def arrow(self, at: Point, heading: str) -> None:
        """A short one, in a cell or outside the grid."""
        (down, across), (y, x) = HEADINGS[heading], at
        own = floor(y - 0.2 * down), floor(x - 0.2 * across)
        ahead = own[0] + down, own[1] + across
        if self._has(own):
            entry = f'({cell_name(*own)}, "{heading}")'
            self._keep("cell_arrows", entry, "c, way", '"note", c, way')
        elif self._has(ahead):
            self._pointers[ahead, heading] = None
        else:
            self._unplaced += 1

    def shape(self, at: Point, size: Point, colour: str, is_round: bool) -> None:
        if max(size) < _LARGER_THAN_A_CELL:
            self.mark(_site_near(at), colour, "circle" if is_round else "square")
            return
        rows, columns = (
            [index for index in range(side) if abs(index + 0.5 - middle) < length / 2]
            for side, middle, length in zip(
                (self.draft.height, self.draft.width), at, size, strict=True
            )
        )
        cells = list(filter(self._has, product(rows, columns)))
        if cells and len(cells) < self.draft.height * self.draft.width:
            name = f"{colour}_{'rings' if is_round else 'areas'}"
            self._keep_drawn(name, listed(cells), "shade", colour)

    def mark(self, site: Site, colour: str, form: str) -> None:
        self._shapes.setdefault(site, []).append((colour, form))

    def text(self, at: Point, words: str) -> None:
        self._words.setdefault(_site_near(at), []).extend(words.split())

    def shade(self, cell: Position, colour: str) -> None:
        if self._has(cell) and colour not in ("", "white"):
            self._keep_drawn(f"{colour}_cells", cell_name(*cell), "shade", colour)

    def cage(self, cells: Iterable[Position], words: str) -> None:
        own = list(filter(self._has, cells))
        if own and words.strip():
            entry = f"({listed(own)}, {_literal([words.strip()])})"
            self._keep("labelled_cages", entry, "each, label", '"cage", each, label')
        elif own:
            self._keep("plain_cages", listed(own), "each", '"cage", each')

    def _keep_lines(self) -> None:
        """One with a circle of its colour at just one end starts there, like a thermometer."""
        for colour, cells in self._lines:
            ends = [self._shapes.get((2 * r + 1, 2 * c + 1), []) for r, c in (cells[0], cells[-1])]
            first, last = [(colour, "circle") in shapes for shapes in ends]
            path = cells[::-1] if last and not first else cells
            self._keep_drawn(f"{colour}_lines", listed(path), "line", colour)

    def _keep_pointers(self) -> None:
        for (row, column), way in self._pointers:
            down, across = HEADINGS[way]
            words = self._words.pop((2 * (row - down) + 1, 2 * (column - across) + 1), [])
            entry = f'({cell_name(row, column)}, "{way}", {_literal(words or [""])})'
            self._keep("pointers", entry, "first, way, label", '"pointer", first, way, label')

    def _keep_outside(self, site: Site, name: str, words: list[str]) -> None:
        (row, column), height, width = cell_at(site), self.draft.height, self.draft.width
        if is_cell(site) and 0 <= row < height and not 0 <= column < width:
            line, way = f"rows[{row + 1}]", "right" if column < 0 else "left"
        elif is_cell(site) and 0 <= column < width and not 0 <= row < height:
            line, way = f"columns[{column + 1}]", "down" if row < 0 else "up"
        else:
            self.draft.comments += [f"Beside the grid: {' '.join(words)}"] * bool(words)
            self._unplaced += 1
            return
        line = f"reversed({line})" if way in ("left", "up") else line
        entry = f'({line}, "{way}", {_literal(words or [""])})'
        self._keep(f"{name}_outside", entry, "line, way, label", '"pointer", line[1], way, label')

    def _keep_mark(self, site: Site, colour: str, form: str, words: list[str]) -> None:
        cells = list(filter(self._has, cells_touching(site)))
        place = "" if is_cell(site) else "corner" if is_corner(site) else "edge"
        noun = "dot" if (place, form) == ("edge", "circle") else f"{place}_{form or 'label'}"
        name = f"{colour}_{noun.strip('_')}s"
        where = listed(cells) if place else cell_name(*cell_at(site))
        if not cells or (place == "edge" and len(cells) == 1):
            self._keep_outside(site, name, words)
        elif len(words) == 1 and re.fullmatch("[A-Za-z]", words[0]):
            drawing = f'"note", each, "{words[0]}"'
            self._keep(f"{words[0].lower()}_marks", where, "each", drawing)
        elif words:
            name = f"labelled_{name}" if form else name
            self._keep(name, f"({where}, {_literal(words)})", "each, label", '"note", each, label')
        elif place:
            self._keep(name, where, "each", '"note", each' + ', "●"' * (colour != "white"))
        else:
            shape = "square" if form == "square" else "ring" if colour == "white" else "disc"
            self._keep_drawn(name, where, shape, colour)

    def finish(self) -> None:
        """Adds the lists to the draft, with a warning."""
        self._keep_lines()
        self._keep_pointers()
        for site in sorted(self._shapes.keys() | {s for s, words in self._words.items() if words}):
            for colour, form in self._shapes.get(site, [("", "")]):
                self._keep_mark(site, colour, form, self._words.get(site, []))
        names: list[str] = []
        for (name, statement), entries in self._lists.items():
            names.append(name if name not in names else f"{name}_{len(names) + 1}")
            self.draft.statements += [
                *_list_named(names[-1], entries),
                statement.replace("NAME", names[-1]),
            ]
        if names:
            self.draft.warnings.append(
                f"this puzzle has drawings that carry no rule ({in_words(names)}); "
                "if its prose gives "
                "them one, that rule is not applied. "
                "'convert --to puz' keeps them as lists, to add it to"
            )
        if self._unplaced:
            lost = plural(self._unplaced, "drawing")
            self.draft.warnings.append(
                f"{lost} beside the grid could not be kept, nor any rule of theirs"
            )


def _list_named(name: str, entries: Iterable[str]) -> list[str]:
    whole = f"let {name} = [{', '.join(entries)}]"
    if len(whole) <= _LINE_WIDTH:
        return [whole]
    lines = [""]
    for entry in entries:
        if lines[-1] and len(lines[-1]) + len(entry) > _LINE_WIDTH - 6:
            lines.append("")
        lines[-1] += f" {entry},"
    return [f"let {name} = [", *[f"   {line}" for line in lines], "]"]
