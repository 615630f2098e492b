"""The small things in a drawing: shapes, words and arrows, in the grid or beside it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import product
from math import dist, floor
from typing import NamedTuple

from puzzle_dsl.interop.common.drawn_lists import PLAIN, DrawnLists, Look, drawn_as, literal
from puzzle_dsl.interop.common.strokes import ARROW_OF, WAYS, Point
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
)

SIGNS = {">": "right", "∨": "down", "<": "left", "∧": "up"}
PATCH = "patch"  # a white shape with no outline
_WAY_OF = {sign: way for way, sign in ARROW_OF.items()}
_OFF_CENTRE = 0.15
_ONE_PLACE = 0.25  # clues outside that are nearer to each other are not stacked


class Mark(NamedTuple):
    """A shape, which has a form, or else words."""

    at: Point
    size: float
    colour: str = ""
    form: str = ""
    words: tuple[str, ...] = ()
    look: Look = PLAIN
    turn: int = 0  # of words, in degrees

    def site(self) -> Site:
        """Return the edge or the corner that it touches, or else the cell that it is in."""
        near = min(0.2, max(0.1, self.size / 2))
        y, x = (2 * round(v) if abs(v - round(v)) <= near else 2 * floor(v) + 1 for v in self.at)
        return y, x

    def place_in_cell(self) -> str:
        return " ".join(
            names[v % 1 > 0.5]
            for v, names in zip(self.at, (("top", "bottom"), ("left", "right")), strict=True)
            if abs(v % 1 - 0.5) > _OFF_CENTRE
        )


def as_seen(text: str, degrees: float) -> tuple[str, int]:
    """Return the text and its turn. A turned sign or arrow becomes the one that it looks like."""
    turn, text = round(degrees) % 360, text.strip()
    for signs, own in ((SIGNS, {"^": "∧"}.get(text, text)), (_WAY_OF, text)):
        if turn and own in signs and turn % (360 // len(signs)) == 0:
            way = WAYS[(WAYS.index(signs[own]) + turn // 45) % 8]
            text, turn = next(sign for sign in signs if signs[sign] == way), 0
    return text, turn


def words_as_seen(at: Point, size: float, text: str, degrees: float, look: Look) -> Mark:
    text, turn = as_seen(text, degrees)
    return Mark(at, size, words=tuple(text.split()), look=look, turn=turn)


def _joined(marks: Iterable[Mark]) -> list[str]:
    return [word for mark in marks for word in mark.words]


def _look_of(marks: list[Mark], is_in_cell: bool) -> Look:
    hints = [mark.look.hint for mark in marks]
    hints += [mark.place_in_cell() for mark in marks] * is_in_cell
    details = [mark.look.details for mark in marks]
    return Look(" ".join(filter(None, dict.fromkeys(hints))), tuple(dict.fromkeys(details)))


def _turns(texts: list[Mark]) -> str:
    turns = [str(text.turn) for text in texts]
    return f" turned {' '.join(turns)}" * any(text.turn for text in texts)


class Marks:
    def __init__(self, lists: DrawnLists) -> None:
        self.lists = lists
        self._marks: list[Mark] = []  # in the order of drawing
        self._arrows: dict[tuple[Position, str, Look], None] = {}  # by the cell of the tail

    def add(self, mark: Mark) -> None:
        if mark.form or mark.words:
            self._marks.append(mark)

    def add_arrow(self, at: Point, way: str, look: Look) -> None:
        (down, across), (y, x) = HEADINGS[way], at
        own = floor(y - 0.2 * down), floor(x - 0.2 * across)
        is_on_edge = self.lists.has(own) and not is_cell(Mark(at, 0).site())
        self._arrows[own, way, look.but("on edges" * is_on_edge)] = None

    def circles(self) -> set[tuple[Site, str]]:
        return {(mark.site(), mark.colour) for mark in self._marks if mark.form == "circle"}

    def keep_all(self) -> None:
        at_sites = self._by_site()
        self._keep_arrows(at_sites)
        beside: list[Mark] = []
        for site, marks in sorted(at_sites.items()):
            cells = list(filter(self.lists.has, cells_touching(site)))
            if len(cells) > 1 or (cells and (is_cell(site) or is_corner(site))):
                self._keep_at(site, cells, marks)
            elif is_cell(site) and self.lists.is_inside(cell_at(site)):
                self._keep_in_hole(cell_at(site), marks)
            else:
                beside += marks
        self._keep_beside(beside)

    def _by_site(self) -> dict[Site, list[Mark]]:
        """Group the marks. Words go with a shape that they stand on."""
        found: dict[Site, list[Mark]] = {}
        for mark in self._marks:
            if mark.form:
                found.setdefault(mark.site(), []).append(mark)
        shaped = set(found)
        # Words may be written twice, for a halo.
        texts = {(mark.at, mark.words, mark.turn): mark for mark in self._marks if mark.words}
        for mark in sorted(texts.values(), key=lambda each: (round(each.at[0], 1), each.at[1])):
            near = mark._replace(size=1).site()
            found.setdefault(near if near in shaped else mark.site(), []).append(mark)
        lettered = {site for site, marks in found.items() if _joined(marks)}
        return {site: _without_patches(marks, site, lettered) for site, marks in found.items()}

    def _keep_arrows(self, at_sites: dict[Site, list[Mark]]) -> None:
        """Keep each short arrow, with the words in its cell if it is alone there."""
        self._find_written_pointers(at_sites)
        ways_from: dict[Position, list[tuple[str, Look]]] = {}
        for own, way, look in self._arrows:
            ways_from.setdefault(own, []).append((way, look))
        used = dict.fromkeys(way for own, way, _ in self._arrows if self.lists.has(own))
        pairs = ", ".join(f'("{way}", "{ARROW_OF[way]}")' for way in used)
        sign = f"[sign for own, sign in [{pairs}] if own == way]"
        for (row, column), ways in ways_from.items():
            site, is_inside = (2 * row + 1, 2 * column + 1), self.lists.has((row, column))
            first_cells = [(row + HEADINGS[w][0], column + HEADINGS[w][1]) for w, _ in ways]
            takes_words = len(ways) == 1 if is_inside else any(map(self.lists.has, first_cells))
            texts = [mark for mark in at_sites.get(site, []) if mark.words and takes_words]
            at_sites[site] = [mark for mark in at_sites.get(site, []) if mark.form or not texts]
            for (way, look), first in zip(ways, first_cells, strict=True):
                look = look.but("", *{text.look for text in texts if text.look.hint})
                if is_inside:
                    self._keep_cell_arrow((row, column), way, _joined(texts), look, sign)
                elif self.lists.has(first):
                    entry = f'({cell_name(*first)}, "{way}", {literal(_joined(texts))})'
                    drawing = '"pointer", first, way, label'
                    self.lists.keep("pointers", entry, "first, way, label", look, drawing)
                else:
                    self.lists.lost += 1

    def _find_written_pointers(self, at_sites: dict[Site, list[Mark]]) -> None:
        """Take an arrow that is written as a sign, outside the grid, for one that is drawn."""
        for site, marks in at_sites.items():
            for at, mark in enumerate(marks if is_cell(site) else []):
                if mark.words and mark.words[-1][-1] in _WAY_OF and not mark.turn:
                    (row, column), way = cell_at(site), _WAY_OF[mark.words[-1][-1]]
                    first = row + HEADINGS[way][0], column + HEADINGS[way][1]
                    if not self.lists.is_inside((row, column)) and self.lists.has(first):
                        self._arrows[(row, column), way, PLAIN] = None
                        marks[at] = mark._replace(words=tuple(" ".join(mark.words)[:-1].split()))
            marks[:] = [mark for mark in marks if mark.form or mark.words]

    def _keep_cell_arrow(
        self, cell: Position, way: str, words: list[str], look: Look, sign: str
    ) -> None:
        """`sign` is the expression that gives the arrow to draw for `way`."""
        entry = f'{cell_name(*cell)}, "{way}"'
        if words:
            entry, drawing = f"({entry}, {literal(words)})", f'"note", c, label, {sign}'
            self.lists.keep("labelled_cell_arrows", entry, "c, way, label", look, drawing)
        else:
            self.lists.keep("cell_arrows", f"({entry})", "c, way", look, f'"note", c, {sign}')

    def _keep_at(self, site: Site, cells: list[Position], marks: list[Mark]) -> None:
        place = "" if is_cell(site) else "corner" if is_corner(site) else "edge"
        where = listed(cells) if place else cell_name(*cells[0])
        texts = [mark for mark in marks if mark.words]
        words, shapes = _joined(texts), _counted([mark for mark in marks if mark.form], not place)
        is_letter = len(words) == 1 and re.fullmatch("[A-Za-z]", words[0]) is not None
        for shape in shapes or [Mark((0.5, 0.5), 0)] * (bool(words) and not is_letter):
            name, look = _name_of(shape, place), _look_of([shape], not place)
            drawings = _drawing_of(shape, place, is_empty=not words)
            if words and not is_letter:
                name = "labelled_" * bool(shape.form) + name + _turns(texts)
                entry, look = f"({where}, {literal(words)})", _look_of([shape, *texts], not place)
                drawings = drawings * (not place) + ['"note", each, label']
                self.lists.keep(name, entry, "each, label", look, *drawings)
            else:
                self.lists.keep(name, where, "each", look, *drawings)
        if is_letter:
            name, drawing = (
                f"{words[0].lower()}_marks{_turns(texts)}",
                f'"note", each, "{words[0]}"',
            )
            look = _look_of(texts, not place).but(f"on {place}s" * bool(place))
            self.lists.keep(name, where, "each", look, drawing)

    def _keep_in_hole(self, cell: Position, marks: list[Mark]) -> None:
        """A hole is no cell, so it goes by its row and its column, and nothing is drawn there."""
        if texts := [mark._replace(look=PLAIN) for mark in marks if mark.words]:
            entry = f"({cell[0] + 1}, {cell[1] + 1}, {literal(_joined(texts))})"
            self.lists.keep("hole_labels" + _turns(texts), entry, "", _look_of(texts, True))
        self.lists.lost += sum(m.form != "" and m.colour not in ("black", "white") for m in marks)

    def _line_beside(self, at: Point) -> tuple[str, int, float] | None:
        """Return the heading into the grid, the row or column, and the distance from the rim."""
        board = self.lists.imported.board
        for along, out, count, length, ways in (
            (at[0], at[1], board.height, board.width, ("left", "right")),
            (at[1], at[0], board.width, board.height, ("up", "down")),
        ):
            line = [(floor(along), i)[:: 1 if "left" in ways else -1] for i in range(length)]
            has_cells = any(board.has((row, column)) for row, column in line)
            if 0 < along < count and 0.1 < along % 1 < 0.9 and has_cells:
                distance = max(-out, out - length)
                if distance >= -0.2:
                    return ways[out < length / 2], floor(along), distance
        return None

    def _keep_beside(self, marks: list[Mark]) -> None:
        """Keep what stands beside a row or a column as one entry, however many are stacked."""
        sides: dict[str, list[tuple[float, int, Mark]]] = {}
        for mark in marks:
            if line := self._line_beside(mark.at):
                sides.setdefault(line[0], []).append((line[2], line[1], mark))
            elif mark.form != PATCH:
                self.lists.lost += 1
                said = f"Beside the grid: {' '.join(mark.words)}"
                self.lists.imported.comments += [said] * bool(mark.words)
        for way, found in sides.items():
            stacks: dict[int, dict[int, list[Mark]]] = {}
            depth, start = -1, -1.0
            for distance, index, mark in sorted(found, key=lambda each: each[0]):
                if mark.form != PATCH:
                    if distance - start > _ONE_PLACE:
                        depth, start = depth + 1, distance
                    stacks.setdefault(index, {}).setdefault(depth, []).append(mark)
            for index, stack in sorted(stacks.items()):
                self._keep_stack(way, index, [stack.get(at, []) for at in range(max(stack) + 1)])

    def _keep_stack(self, way: str, index: int, places: list[list[Mark]]) -> None:
        """`places` go outward from the rim. Labels are kept in reading order; "" is a gap."""
        places = places[::-1] if way in ("right", "down") else places
        words = [w for marks in places for w in _joined(sorted(marks, key=_where)) or [""]]
        sorts = [_sort_of(marks) for marks in places if marks]
        self.lists.lost += len(set(sorts)) > 1  # a list has one look
        line = f"{'rows' if way in ('left', 'right') else 'columns'}[{index + 1}]"
        line = f"reversed({line})" if way in ("left", "up") else line
        entry, (name, look) = f'({line}, "{way}", {literal(words)})', sorts[0]
        drawing = '"pointer", line[1], way, label'
        self.lists.keep(f"{name}_outside", entry, "line, way, label", look, drawing)


def _where(mark: Mark) -> Point:
    return mark.at


def _counted(shapes: list[Mark], is_in_cell: bool) -> list[Mark]:
    """Return one shape for those that are alike and side by side, with their number in its look."""
    alike: dict[object, dict[Point, Mark]] = {}
    for shape in shapes:
        sort = shape.colour, shape.form, _look_of([shape], is_in_cell)
        alike.setdefault(sort, {})[round(shape.at[0], 1), round(shape.at[1], 1)] = shape
    return [
        first._replace(look=first.look.but(f"times {len(rest) + 1}" * bool(rest)))
        for first, *rest in (own.values() for own in alike.values())
    ]


def _name_of(shape: Mark, place: str) -> str:
    noun = (
        "dot" if (place, shape.form) == ("edge", "circle") else f"{place} {shape.form or 'label'}"
    )
    return f"{shape.colour} {noun}" + ("es" if shape.form == PATCH else "s")


def _drawing_of(shape: Mark, place: str, is_empty: bool) -> list[str]:
    if place:
        return ['"note", each' + ', "●"' * (shape.colour != "white" and is_empty)]
    is_ring = shape.colour == "white" or "hollow" in shape.look.hint
    form = "square" if shape.form in ("square", "diamond") else "ring" if is_ring else "disc"
    return [drawn_as(form, shape.colour)] * bool(shape.form)


def _sort_of(marks: list[Mark]) -> tuple[str, Look]:
    shapes, texts = [mark for mark in marks if mark.form], [mark for mark in marks if mark.words]
    name = _name_of(shapes[0] if shapes else texts[0], "")
    return name + _turns(texts), _look_of(shapes + texts, False)


def _without_patches(marks: list[Mark], site: Site, lettered: set[Site]) -> list[Mark]:
    """Drop the white shapes that only hollow out another, or clear a place for words."""
    has_words_near = any(
        (site[0] + down, site[1] + across) in lettered
        for down, across in product((-1, 0, 1), repeat=2)
    )
    kept: list[Mark] = []
    for mark in marks:
        under = kept[-1] if kept and kept[-1].form and dist(kept[-1].at, mark.at) < 0.05 else None
        if mark.form == PATCH and under and under.form != PATCH and mark.size > under.size / 2:
            is_plain = under.colour in ("grey", "black")
            look = under.look.but("" if is_plain else "hollow")
            kept[-1] = under._replace(colour="white" if is_plain else under.colour, look=look)
        elif mark.form != PATCH or not (site in lettered or (has_words_near and mark.size < 0.3)):
            kept.append(mark)
    return kept
