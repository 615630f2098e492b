"""A draft's signs, spaced out as lines of text. Every grid in text is drawn here."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Set
from itertools import zip_longest

from puzzle_dsl.drawing.draft import Draft, Margin
from puzzle_dsl.drawing.text.signs import LEVEL, UPRIGHT, Signs, Style, is_line
from puzzle_dsl.model.alphabet import SOLID
from puzzle_dsl.model.geometry import SIDES, Position, Site

_BOLD_BLUE, _REVERSED, _PLAIN = "\x1b[1;34m", "\x1b[7m", "\x1b[0m"


def draw_draft(draft: Draft, style: Style, bold: Set[Position] = frozenset()) -> str:
    """Each margin rule gets a drawing of its own."""
    drawings = {
        name: Canvas(draft, margins, style).text(bold if style.colour else frozenset())
        for name, margins in (draft.margins or {"": {}}).items()
    }
    if len(drawings) == 1:
        return drawings.popitem()[1]
    return "\n".join(f"{name}:\n{drawing}" for name, drawing in drawings.items())


def side_by_side(drawings: dict[str, str]) -> str:
    """Each under its name."""
    blocks = [[name, *drawing.split("\n")] for name, drawing in drawings.items()]
    widths = [max(map(_visible_length, block)) + 4 for block in blocks]
    return "\n".join(
        "".join(
            line + " " * (width - _visible_length(line))
            for line, width in zip(lines, widths, strict=True)
        ).rstrip()
        for lines in zip_longest(*blocks, fillvalue="")
    )


def _visible_length(line: str) -> int:
    return len(re.sub("\x1b\\[[0-9;]*m", "", line))


def half_pitch(widest_text: int) -> int:
    """In a lattice, the characters from a corner to the middle of a side."""
    return 2 if widest_text <= 2 else 2 + widest_text // 2


class Canvas:
    """Its lines go by the rows of sites, and `columns` has the place in a line of each column."""

    def __init__(
        self, draft: Draft, margins: dict[Margin, str], style: Style, walls_regions: bool = True
    ) -> None:
        self.draft, self.style = draft, style
        self.signs = signs = Signs(draft, margins, style, walls_regions)
        self.margins = self._margins_by_site(margins)
        beside = [text for (y, x), text in self.margins.items() if signs.is_stacked and x < 0]
        in_columns = [text for (y, x), text in self.margins.items() if not beside or x >= 0]
        self.widest = max(
            map(len, [".", *draft.cells.values(), *in_columns, *signs.on_sides.values()])
        )
        indent = 1 + max(map(len, beside), default=self.widest) if self.margins else 0
        self.squeezed: set[int] = set()  # columns of sides that are only a space between cells
        if signs.is_lattice:
            half = half_pitch(self.widest)
            self.columns = [indent + half * x for x in range(2 * draft.width + 1)]
        else:
            self.columns = self._narrow_columns(indent)
        length = self.columns[-1] + 2 + self.widest
        self.lines: dict[int, list[str]] = defaultdict(lambda: [" "] * length)

    def _margins_by_site(self, margins: dict[Margin, str]) -> dict[Site, str]:
        height, width = self.draft.height, self.draft.width
        if self.signs.is_stacked:
            placed = {(2 * r + 1, -1): margins.get(("left", r), "") for r in range(height)}
            for column in range(width):
                for up, number in enumerate(margins.get(("top", column), "").split()[::-1]):
                    placed[-1 - 2 * up, 2 * column + 1] = number
            return placed
        if margins and not self.signs.is_lattice:
            lengths = dict(zip(SIDES, (width, width, height, height), strict=True))
            margins = {(side, at): "." for side in SIDES for at in range(lengths[side])} | margins
        outside = {"top": -1, "bottom": 2 * height + 1, "left": -1, "right": 2 * width + 1}
        return {
            (outside[side], 2 * at + 1) if side in SIDES[:2] else (2 * at + 1, outside[side]): text
            for (side, at), text in margins.items()
        }

    def _narrow_columns(self, at: int) -> list[int]:
        """A cell's place is its last character. Only a mark or a wall makes room between cells."""
        last = 2 * self.draft.width
        mark_width = max(map(len, self.signs.on_sides.values()), default=0)
        walled = {x for y, x in self.signs.walls if y & 1}
        columns = []
        for x in range(0, last + 1, 2):
            room = max(mark_width if 0 < x < last else 0, x in walled)
            if room:
                columns.append(at + 1 if x else at)
                at = columns[-1] + room + 1
            else:
                self.squeezed.add(x)
                columns.append(at if x else at - 1)
                at = columns[-1] + 1
            at += self.widest
            columns.append(at - 1)
        return columns[:-1]

    def text(self, bold: Set[Position] = frozenset()) -> str:
        draft, signs = self.draft, self.signs
        for site, value in draft.links.items():
            if site[0] & 1 and is_line(value):
                self._fill(site, signs.pen(value)[LEVEL])
        for y in range(1, 2 * draft.height, 2):
            self._write_cells(y, bold)
        sides, corners = signs.sites_in_use()
        for site in sides:
            if site[1] & 1 and signs.wall(site) != " ":
                self._fill(site, signs.wall(site))
        for site in sorted(sides | corners):
            if site in corners:
                if site[1] not in self.squeezed or self._is_walled_on_both_sides(site):
                    self._write(site, signs.corner(site))
            elif site[1] not in self.squeezed:
                self._write(site, signs.side(site))
        self._write_margins()
        rows = sorted({*self.lines, *range(2 * draft.height + 1)})
        lines = {y: "".join(self.lines[y]).rstrip() for y in rows}
        if signs.is_lattice:
            indent = min(len(line) - len(line.lstrip(" ")) for line in lines.values() if line)
            return "\n".join(line[indent:] for line in lines.values()).strip("\n")
        return "\n".join(line for y, line in lines.items() if self._is_worth_a_line(y, line))

    def _is_walled_on_both_sides(self, corner: Site) -> bool:
        y, x = corner
        return (y, x - 1) in self.signs.walls and (y, x + 1) in self.signs.walls

    def _is_worth_a_line(self, y: int, line: str) -> bool:
        if self.signs.is_stacked:
            return y & 1 == 1 or y == 0
        may_have_marks = bool(self.signs.on_sides) and 0 < y < 2 * self.draft.height
        return y & 1 == 1 or may_have_marks or line.strip(" " + self.signs.thin[UPRIGHT]) != ""

    def _write_cells(self, y: int, bold: Set[Position]) -> None:
        draft, line, widest = self.draft, self.lines[y], self.widest
        if self.signs.is_lattice:
            for x in range(1, 2 * draft.width, 2):
                text = self.signs.cell((y, x))
                if text == SOLID and not draft.links:
                    self._fill((y, x), SOLID)
                self._write((y, x), text)
            return
        fills = draft.has_named_values and self.style.fills_cells
        for column, last in enumerate(self.columns[1::2]):
            text, first = draft.cells.get((y >> 1, column)) or ".", last - widest + 1
            line[first : last + 1] = text.rjust(
                widest, SOLID if fills and text[0] == SOLID else " "
            )
            cell = y >> 1, column
            if look := _BOLD_BLUE * (cell in bold) + _REVERSED * (cell in draft.shaded):
                line[last] += _PLAIN
                line[first] = look + line[first]

    def _write_margins(self) -> None:
        left, thin = self.columns[0], self.signs.thin
        for (y, x), text in self.margins.items():
            if x < 0:
                self._put(y, left - 1 - len(text), text)
            elif x >= len(self.columns):
                self._put(y, self.columns[-1] + 2, text)
            else:
                self._write((y, x), text)
        if self.signs.is_stacked:  # the two walls go on between the margins
            self._put(0, 0, thin[LEVEL] * left)
            for y in [y for y in self.lines if y < 0]:
                self._put(y, left, thin[UPRIGHT])

    def _fill(self, site: Site, character: str) -> None:
        """All the way between the sites to its left and right."""
        start, end = self.columns[site[1] - 1] + 1, self.columns[site[1] + 1]
        self._put(site[0], start, character * (end - start))

    def _write(self, site: Site, text: str) -> None:
        """Under a cell, a lattice centres a text, and other pictures set it to the right."""
        start = self.columns[site[1]]
        if site[1] & 1:
            start -= (len(text) - 1) // 2 if self.signs.is_lattice else len(text) - 1
        self._put(site[0], start, text)

    def _put(self, y: int, start: int, text: str) -> None:
        self.lines[y][start : start + len(text)] = text
