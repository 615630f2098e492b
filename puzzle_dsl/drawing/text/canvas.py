"""A board's signs, spaced out as lines of text. Every grid in text is drawn here."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Set
from itertools import zip_longest

from puzzle_dsl.drawing.text.signs import LEVEL, UPRIGHT, Signs, Style, is_line
from puzzle_dsl.drawing.text.spelling import in_margins
from puzzle_dsl.model.alphabet import SOLID
from puzzle_dsl.model.board import Board
from puzzle_dsl.model.geometry import SIDES, Position, Site, margin_sites, site_of_cell

_BOLD_BLUE, _REVERSED, _PLAIN = "\x1b[1;34m", "\x1b[7m", "\x1b[0m"


def draw_board(
    board: Board,
    style: Style,
    bold: Set[Position] = frozenset(),
    shaded: Set[Position] = frozenset(),
) -> str:
    """The board as text, with a drawing of its own for each picture of margins."""
    drawings = {
        name: TextCanvas(board, margins, style).text(bold if style.colour else frozenset(), shaded)
        for name, margins in (in_margins(board) or {"": {}}).items()
    }
    if len(drawings) == 1:
        return drawings.popitem()[1]
    return "\n".join(f"{name}:\n{drawing}" for name, drawing in drawings.items())


def side_by_side(drawings: dict[str, str]) -> str:
    """The drawings in one row, each under its name."""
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
    """The number of characters in a lattice from a corner to the middle of a side."""
    return 2 if widest_text <= 2 else 2 + widest_text // 2


class TextCanvas:
    """Lines of characters, one for each row of sites. `columns` has each column's offset."""

    def __init__(self, board: Board, margins: dict[Site, str], style: Style) -> None:
        self.board, self.style = board, style
        self.signs = signs = Signs(board, bool(margins), style)
        self.margins = self._spread(margins)
        beside = [text for (y, x), text in self.margins.items() if signs.is_stacked and x < 0]
        in_columns = [text for (y, x), text in self.margins.items() if not beside or x >= 0]
        self.widest = max(
            map(len, [".", *signs.cells.values(), *in_columns, *signs.on_sides.values()])
        )
        indent = 1 + max(map(len, beside), default=self.widest) if self.margins else 0
        self.squeezed: set[int] = set()  # columns of sides that are only a space between cells
        if signs.is_lattice:
            half = half_pitch(self.widest)
            self.columns = [indent + half * x for x in range(2 * board.width + 1)]
        else:
            self.columns = self._narrow_columns(indent)
        length = self.columns[-1] + 2 + self.widest
        self.lines: dict[int, list[str]] = defaultdict(lambda: [" "] * length)

    def _spread(self, margins: dict[Site, str]) -> dict[Site, str]:
        """The margins with a site for each number above a column, and a dot where none is."""
        size = self.board.size
        if self.signs.is_stacked:
            placed = {site: margins.get(site, "") for site in margin_sites("left", size)}
            for y, x in margin_sites("top", size):
                for up, number in enumerate(margins.get((y, x), "").split()[::-1]):
                    placed[y - 2 * up, x] = number
            return placed
        if margins and not self.signs.is_lattice:
            return {site: "." for side in SIDES for site in margin_sites(side, size)} | margins
        return margins

    def _narrow_columns(self, at: int) -> list[int]:
        """The offset of each column of sites, where only a mark or a wall parts the cells.

        A cell's offset is that of its last character.
        """
        last = 2 * self.board.width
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

    def text(self, bold: Set[Position] = frozenset(), shaded: Set[Position] = frozenset()) -> str:
        board, signs = self.board, self.signs
        for site, value in signs.links.items():
            if site[0] & 1 and is_line(value):
                self._fill(site, signs.pen(value)[LEVEL])
        for y in range(1, 2 * board.height, 2):
            self._write_cells(y, bold, shaded)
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
        rows = sorted({*self.lines, *range(2 * board.height + 1)})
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
        may_have_marks = bool(self.signs.on_sides) and 0 < y < 2 * self.board.height
        return y & 1 == 1 or may_have_marks or line.strip(" " + self.signs.thin[UPRIGHT]) != ""

    def _write_cells(self, y: int, bold: Set[Position], shaded: Set[Position]) -> None:
        signs, line, widest = self.signs, self.lines[y], self.widest
        if signs.is_lattice:
            for x in range(1, 2 * self.board.width, 2):
                text = signs.cell((y, x))
                if text == SOLID and not signs.links:
                    self._fill((y, x), SOLID)
                self._write((y, x), text)
            return
        for column, last in enumerate(self.columns[1::2]):
            cell, first = (y >> 1, column), last - widest + 1
            text = signs.cells.get(site_of_cell(cell)) or "."
            padding = SOLID if self.style.fills_cells and text[0] == SOLID else " "
            line[first : last + 1] = text.rjust(widest, padding)
            looks = [
                look for look, cells in ((_BOLD_BLUE, bold), (_REVERSED, shaded)) if cell in cells
            ]
            if looks:
                line[last] += _PLAIN
                line[first] = "".join(looks) + line[first]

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
        """Repeat a character all the way between the sites to the left and the right."""
        start, end = self.columns[site[1] - 1] + 1, self.columns[site[1] + 1]
        self._put(site[0], start, character * (end - start))

    def _write(self, site: Site, text: str) -> None:
        """Write a text at a site: in a column of cells, centred in a lattice, else set right."""
        start = self.columns[site[1]]
        if site[1] & 1:
            start -= (len(text) - 1) // 2 if self.signs.is_lattice else len(text) - 1
        self._put(site[0], start, text)

    def _put(self, y: int, start: int, text: str) -> None:
        self.lines[y][start : start + len(text)] = text
