"""The small things in a drawing: shapes, texts and arrows, in the grid or beside it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import product
from math import dist, floor
from operator import attrgetter
from typing import NamedTuple

from puzzle_dsl.interop.common.drawn_lists import PLAIN, DrawnLists, Look, drawn_as, literal
from puzzle_dsl.interop.common.strokes import ARROW_OF, WAYS, Point, stepped
from puzzle_dsl.interop.common.variants import listed
from puzzle_dsl.model.geometry import (
    HEADINGS,
    Position,
    Site,
    cell_at,
    cell_name,
    cells_touching,
    is_cell,
    is_corner,
    is_inside,
    site_of_cell,
)

SIGNS = {">": "right", "∨": "down", "<": "left", "∧": "up"}
PATCH = "patch"  # a white shape with no outline
_WAY_OF = {sign: way for way, sign in ARROW_OF.items()}
_OFF_CENTRE = 0.15
_ONE_PLACE = 0.25  # clues outside that are nearer to each other are not stacked


class Sketch(NamedTuple):
    """A shape, which has a form, or else a text, which has tokens."""

    at: Point
    size: float
    colour: str = ""
    form: str = ""
    tokens: tuple[str, ...] = ()
    look: Look = PLAIN
    turn: int = 0  # of a text, in degrees

    def site(self) -> Site:
        """Return the edge or the corner that it touches, or else the cell that it is in."""
        near = min(0.2, max(0.1, self.size / 2))
        y, x = (2 * round(v) if abs(v - round(v)) <= near else 2 * floor(v) + 1 for v in self.at)
        return y, x

    def place_in_cell(self) -> str:
        down, across = (each % 1 - 0.5 for each in self.at)
        offsets = {"top": -down, "bottom": down, "left": -across, "right": across}
        return " ".join(side for side, offset in offsets.items() if offset > _OFF_CENTRE)


_NO_SHAPE = Sketch((0.5, 0.5), 0)  # under a text that stands alone


def as_seen(text: str, degrees: float) -> tuple[str, int]:
    """Return the text and its turn. A turned sign or arrow becomes the one that it looks like."""
    turn, text = round(degrees) % 360, text.strip()
    for signs, own in ((SIGNS, {"^": "∧"}.get(text, text)), (_WAY_OF, text)):
        if turn and own in signs and turn % (360 // len(signs)) == 0:
            way = WAYS[(WAYS.index(signs[own]) + turn // 45) % 8]
            text, turn = next(sign for sign in signs if signs[sign] == way), 0
    return text, turn


def _joined(sketches: Iterable[Sketch]) -> list[str]:
    return [token for sketch in sketches for token in sketch.tokens]


def _look_of(sketches: list[Sketch], is_in_cell: bool) -> Look:
    hints = [sketch.look.hint for sketch in sketches]
    if is_in_cell:
        hints += [sketch.place_in_cell() for sketch in sketches]
    details = [sketch.look.details for sketch in sketches]
    return Look(" ".join(filter(None, dict.fromkeys(hints))), tuple(dict.fromkeys(details)))


def _turns(texts: list[Sketch]) -> str:
    turns = [str(text.turn) for text in texts]
    return f" turned {' '.join(turns)}" if any(text.turn for text in texts) else ""


class Sketches:
    """Gathers the small things, and at `keep_all` sorts them into lists by place and look."""

    def __init__(self, lists: DrawnLists) -> None:
        self.lists, self.board = lists, lists.imported.board
        self._sketches: list[Sketch] = []  # in the order of drawing
        self._arrows: dict[tuple[Position, str, Look], None] = {}  # by the cell of the tail

    def add(self, sketch: Sketch) -> None:
        if sketch.form or sketch.tokens:
            self._sketches.append(sketch)

    def add_arrow(self, at: Point, way: str, look: Look) -> None:
        (down, across), (y, x) = HEADINGS[way], at
        own = floor(y - 0.2 * down), floor(x - 0.2 * across)
        is_on_edge = self.board.has(own) and not is_cell(Sketch(at, 0).site())
        self._arrows[own, way, look.but("on edges") if is_on_edge else look] = None

    def circles(self) -> set[tuple[Site, str]]:
        return {(each.site(), each.colour) for each in self._sketches if each.form == "circle"}

    def keep_all(self) -> None:
        at_sites = self._by_site()
        self._keep_arrows(at_sites)
        beside: list[Sketch] = []
        for site, sketches in sorted(at_sites.items()):
            cells = list(filter(self.board.has, cells_touching(site)))
            if len(cells) > 1 or (cells and (is_cell(site) or is_corner(site))):
                self._keep_at(site, cells, sketches)
            elif is_cell(site) and is_inside(cell_at(site), self.board.size):
                self._keep_in_hole(cell_at(site), sketches)
            else:
                beside += sketches
        self._keep_beside(beside)

    def _by_site(self) -> dict[Site, list[Sketch]]:
        """Group the sketches. Texts go with a shape that they stand on."""
        found: dict[Site, list[Sketch]] = {}
        for sketch in self._sketches:
            if sketch.form:
                found.setdefault(sketch.site(), []).append(sketch)
        shaped = set(found)
        # A text may be written twice, for a halo.
        texts = {(each.at, each.tokens, each.turn): each for each in self._sketches if each.tokens}
        for sketch in sorted(texts.values(), key=lambda each: (round(each.at[0], 1), each.at[1])):
            near = sketch._replace(size=1).site()
            found.setdefault(near if near in shaped else sketch.site(), []).append(sketch)
        lettered = {site for site, sketches in found.items() if _joined(sketches)}
        return {site: _without_patches(own, site, lettered) for site, own in found.items()}

    def _keep_arrows(self, at_sites: dict[Site, list[Sketch]]) -> None:
        """Keep each short arrow, with the text in its cell if it is alone there."""
        self._find_written_pointers(at_sites)
        ways_from: dict[Position, list[tuple[str, Look]]] = {}
        for own, way, look in self._arrows:
            ways_from.setdefault(own, []).append((way, look))
        used = dict.fromkeys(way for own, way, _ in self._arrows if self.board.has(own))
        pairs = ", ".join(f'("{way}", "{ARROW_OF[way]}")' for way in used)
        sign = f"[sign for own, sign in [{pairs}] if own == way]"
        for cell, ways in ways_from.items():
            site, is_on_grid = site_of_cell(cell), self.board.has(cell)
            first_cells = [stepped(cell, way) for way, _ in ways]
            takes_text = len(ways) == 1 if is_on_grid else any(map(self.board.has, first_cells))
            texts: list[Sketch] = []
            if takes_text:
                texts, at_sites[site] = _texts_and_shapes(at_sites.get(site, []))
            for (way, look), first in zip(ways, first_cells, strict=True):
                look = look.but("", *{text.look for text in texts if text.look.hint})
                if is_on_grid:
                    self._keep_cell_arrow(cell, way, _joined(texts), look, sign)
                elif self.board.has(first):
                    entry = f'({cell_name(*first)}, "{way}", {literal(_joined(texts))})'
                    drawing = '"pointer", first, way, label'
                    self.lists.keep("pointers", entry, "first, way, label", look, drawing)
                else:
                    self.lists.lost += 1

    def _find_written_pointers(self, at_sites: dict[Site, list[Sketch]]) -> None:
        """Take an arrow that is written as a sign, outside the grid, for one that is drawn."""
        for site, sketches in at_sites.items():
            if not is_cell(site) or is_inside(cell := cell_at(site), self.board.size):
                continue
            for at, sketch in enumerate(sketches):
                text = " ".join(sketch.tokens)
                way = _WAY_OF.get(text[-1:])
                if way and not sketch.turn and self.board.has(stepped(cell, way)):
                    self._arrows[cell, way, PLAIN] = None
                    sketches[at] = sketch._replace(tokens=tuple(text[:-1].split()))
            sketches[:] = [sketch for sketch in sketches if sketch.form or sketch.tokens]

    def _keep_cell_arrow(
        self, cell: Position, way: str, tokens: list[str], look: Look, sign: str
    ) -> None:
        """Keep an arrow in a cell. `sign` is the expression that gives its glyph for `way`."""
        entry = f'{cell_name(*cell)}, "{way}"'
        if tokens:
            entry, drawing = f"({entry}, {literal(tokens)})", f'"note", c, label, {sign}'
            self.lists.keep("labelled_cell_arrows", entry, "c, way, label", look, drawing)
        else:
            self.lists.keep("cell_arrows", f"({entry})", "c, way", look, f'"note", c, {sign}')

    def _keep_at(self, site: Site, cells: list[Position], sketches: list[Sketch]) -> None:
        """Keep what stands in a cell, on an edge or on a corner. A lone letter is a mark."""
        place, where = "corner" if is_corner(site) else "edge", listed(cells)
        if is_cell(site):
            place, where = "", cell_name(*cells[0])
        texts, shapes = _texts_and_shapes(sketches)
        tokens, shapes = _joined(texts), _counted(shapes, not place)
        is_letter = len(tokens) == 1 and re.fullmatch("[A-Za-z]", tokens[0]) is not None
        if tokens and not is_letter:
            entry = f"({where}, {literal(tokens)})"
            for shape in shapes or [_NO_SHAPE]:
                name, look = _name_of(shape, place), _look_of([shape, *texts], not place)
                drawings = [_drawing_in_cell(shape)] if shape.form and not place else []
                name = (f"labelled_{name}" if shape.form else name) + _turns(texts)
                self.lists.keep(name, entry, "each, label", look, *drawings, '"note", each, label')
            return
        for shape in shapes:
            dot = '"note", each' if tokens or shape.colour == "white" else '"note", each, "●"'
            drawing = dot if place else _drawing_in_cell(shape)
            look = _look_of([shape], not place)
            self.lists.keep(_name_of(shape, place), where, "each", look, drawing)
        if is_letter:
            name = f"{tokens[0].lower()}_marks{_turns(texts)}"
            look = _look_of(texts, not place).but(f"on {place}s" if place else "")
            self.lists.keep(name, where, "each", look, f'"note", each, "{tokens[0]}"')

    def _keep_in_hole(self, cell: Position, sketches: list[Sketch]) -> None:
        """Keep a hole's texts by its row and column, as it is no cell. They are not drawn."""
        texts, shapes = _texts_and_shapes(sketches)
        if texts := [text._replace(look=PLAIN) for text in texts]:
            entry = f"({cell[0] + 1}, {cell[1] + 1}, {literal(_joined(texts))})"
            self.lists.keep("hole_labels" + _turns(texts), entry, "", _look_of(texts, True))
        self.lists.lost += sum(shape.colour not in ("black", "white") for shape in shapes)

    def _line_beside(self, at: Point) -> tuple[str, int, float] | None:
        """Return the heading into the grid, the row or column, and the distance from the rim."""
        (y, x), row, column = at, floor(at[0]), floor(at[1])
        for along, out, line, forward, back in (
            (y, x, [(row, each) for each in range(self.board.width)], "right", "left"),
            (x, y, [(each, column) for each in range(self.board.height)], "down", "up"),
        ):
            distance = max(-out, out - len(line))
            if 0.1 < along % 1 < 0.9 and distance >= -0.2 and any(map(self.board.has, line)):
                return forward if out < len(line) / 2 else back, floor(along), distance
        return None

    def _keep_beside(self, sketches: list[Sketch]) -> None:
        """Keep what stands beside a row or a column as one entry, however many are stacked."""
        sides: dict[str, list[tuple[float, int, Sketch]]] = {}
        for sketch in sketches:
            if line := self._line_beside(sketch.at):
                sides.setdefault(line[0], []).append((line[2], line[1], sketch))
            elif sketch.form != PATCH:
                self.lists.lost += 1
                if text := " ".join(sketch.tokens):
                    self.lists.imported.comments.append(f"Beside the grid: {text}")
        for way, found in sides.items():
            stacks: dict[int, dict[int, list[Sketch]]] = {}
            depth, start = -1, -1.0
            for distance, index, sketch in sorted(found, key=lambda each: each[0]):
                if sketch.form != PATCH:
                    if distance - start > _ONE_PLACE:
                        depth, start = depth + 1, distance
                    stacks.setdefault(index, {}).setdefault(depth, []).append(sketch)
            for index, stack in sorted(stacks.items()):
                self._keep_stack(way, index, [stack.get(at, []) for at in range(max(stack) + 1)])

    def _keep_stack(self, way: str, index: int, places: list[list[Sketch]]) -> None:
        """Keep the labels of `places`, which go outward, in reading order, with "" for a gap."""
        places = places[::-1] if way in ("right", "down") else places
        tokens: list[str] = []
        for sketches in places:
            tokens += _joined(sorted(sketches, key=attrgetter("at"))) or [""]
        sorts = [_sort_of(sketches) for sketches in places if sketches]
        self.lists.lost += len(set(sorts)) > 1  # a list has one look
        line = f"{'rows' if way in ('left', 'right') else 'columns'}[{index + 1}]"
        line = f"reversed({line})" if way in ("left", "up") else line
        entry, (name, look) = f'({line}, "{way}", {literal(tokens)})', sorts[0]
        drawing = '"pointer", line[1], way, label'
        self.lists.keep(f"{name}_outside", entry, "line, way, label", look, drawing)


def _counted(shapes: list[Sketch], is_in_cell: bool) -> list[Sketch]:
    """Return one shape for those that are alike and side by side, with their number in its look."""
    alike: dict[object, dict[Point, Sketch]] = {}
    for shape in shapes:
        sort = shape.colour, shape.form, _look_of([shape], is_in_cell)
        alike.setdefault(sort, {})[round(shape.at[0], 1), round(shape.at[1], 1)] = shape
    return [
        first._replace(look=first.look.but(f"times {len(rest) + 1}" if rest else ""))
        for first, *rest in (own.values() for own in alike.values())
    ]


def _name_of(shape: Sketch, place: str) -> str:
    if (place, shape.form) == ("edge", "circle"):
        return f"{shape.colour} dots"
    ending = "es" if shape.form == PATCH else "s"
    return f"{shape.colour} {place} {shape.form or 'label'}{ending}"


def _drawing_in_cell(shape: Sketch) -> str:
    if shape.form in ("square", "diamond"):
        return drawn_as("square", shape.colour)
    is_ring = shape.colour == "white" or "hollow" in shape.look.hint
    return drawn_as("ring" if is_ring else "disc", shape.colour)


def _texts_and_shapes(sketches: list[Sketch]) -> tuple[list[Sketch], list[Sketch]]:
    return [each for each in sketches if each.tokens], [each for each in sketches if each.form]


def _sort_of(sketches: list[Sketch]) -> tuple[str, Look]:
    texts, shapes = _texts_and_shapes(sketches)
    return _name_of([*shapes, *texts][0], "") + _turns(texts), _look_of(shapes + texts, False)


def _without_patches(sketches: list[Sketch], site: Site, lettered: set[Site]) -> list[Sketch]:
    """Drop the white shapes that only hollow out another, or clear a place for a text."""
    is_near_text = any(
        (site[0] + down, site[1] + across) in lettered
        for down, across in product((-1, 0, 1), repeat=2)
    )
    kept: list[Sketch] = []
    for sketch in sketches:
        under = kept[-1] if kept and kept[-1].form and dist(kept[-1].at, sketch.at) < 0.05 else None
        if sketch.form == PATCH and under and under.form != PATCH and sketch.size > under.size / 2:
            is_plain = under.colour in ("grey", "black")
            look = under.look.but("" if is_plain else "hollow")
            kept[-1] = under._replace(colour="white" if is_plain else under.colour, look=look)
        elif sketch.form != PATCH or not (site in lettered or (is_near_text and sketch.size < 0.3)):
            kept.append(sketch)
    return kept
