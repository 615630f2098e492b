"""The parts of a drawing that the rules in force cannot read, kept as scenery."""

from __future__ import annotations

import re

from puzzle_dsl.formats.common.imported import Imported
from puzzle_dsl.interop.common.colours import ink_look
from puzzle_dsl.interop.common.drawn_lists import Look
from puzzle_dsl.interop.common.scenery import Scenery
from puzzle_dsl.interop.common.strokes import point_of
from puzzle_dsl.interop.penpa import notation
from puzzle_dsl.interop.penpa.drawing import Drawing, Stroke
from puzzle_dsl.model.geometry import ARROWS, Site, cell_at, cells_touching, is_cell

_Ink = tuple[str, int]  # a line's colour and style
# From the middle of a cell to each of its parts, in quarters.
_OFFSETS = ((-1, -1), (-1, 1), (1, -1), (1, 1), (-1, 0), (0, 1), (0, -1), (1, 0))
_FILLS = {"1": "white", "8": "white", "2": "black"}  # by a symbol's number


class Leftovers(Scenery):
    """Scenery that takes what a drawing has at a site."""

    def __init__(self, puzzle: Imported, drawing: Drawing) -> None:
        super().__init__(puzzle)
        self.drawing = drawing
        self.waiting: dict[Site, str] = {}  # the texts in cells that a region may yet claim

    def finish(self) -> None:
        for site, text in self.waiting.items():
            self.text(point_of(site), text, look=self._ink(site))
        super().finish()

    def keep_small(self, site: Site, waiting_part: int | None = None) -> None:
        """Keep a cell's small texts. The one in `waiting_part` may be a region's number."""
        for part, text in self.drawing.small[site].items():
            if part == waiting_part:
                self.waiting[site] = text
            else:
                (y, x), (down, across) = point_of(site), _OFFSETS[part]
                self.text((y + down / 4, x + across / 4), text)

    def keep_surface(self, site: Site) -> None:
        if surface := self.drawing.surfaces.get(site):
            own = self.drawing.surface_colours.get(site, "").removeprefix("white")
            colour = own or notation.SURFACE_COLOURS.get(surface, "grey")
            self.shade(cell_at(site), colour, Look("", (surface if colour == "grey" else 0,)))

    def _ink(self, site: Site) -> Look:
        style = writing.style if (writing := self.drawing.writings.get(site)) else 0
        return ink_look(self.drawing.text_colours.get(site) or notation.TEXT_COLOURS.get(style))

    def keep_writing(self, site: Site) -> None:
        drawing, at, look = self.drawing, point_of(site), self._ink(site)
        writing, text = drawing.writings[site], drawing.writings[site].spelling()
        has_arrow = text.endswith(tuple(notation.ARROWS))
        if writing.turn or writing.mode == notation.CANDIDATES:
            look = look.but("pencilled" if writing.mode == notation.CANDIDATES else "")
            self.text(at, text if has_arrow else writing.text, writing.turn, look=look)
        elif has_arrow:
            self.arrow(at, ARROWS[text[-1]])
            self.text(at, text[:-1].strip("?"), look=look)
        elif is_cell(site) and drawing.frame.has(site) and site not in drawing.symbols:
            self.waiting[site] = writing.text
        else:
            self.text(at, writing.text, look=look)

    def fill_of(self, site: Site) -> str:
        """The colour of the symbol at a site, if that is a circle or a square."""
        usual = _FILLS.get(str(self.drawing.symbols[site].number), "grey")
        return self.drawing.symbol_colours.get(site) or usual

    def keep_symbol(self, site: Site) -> None:
        """Keep a symbol, in a list for its number, which is its colour or the way that it faces."""
        symbol, colour = self.drawing.symbols[site], self.drawing.symbol_colours.get(site)
        family, signs = symbol.family(), symbol.signs()
        if family == "arrow" and signs:
            self.arrow(point_of(site), ARROWS[signs[0]], Look("", (symbol.name, colour)))
        elif family == "inequality" and signs:
            self.text(point_of(site), {"^": "∧", "v": "∨"}.get(signs[0], signs[0]))
        else:
            form = re.sub("[^a-z]", "", family.lower())
            fill = self.fill_of(site) if form in ("circle", "square") else ""
            self.mark(site, fill, form, Look("", (symbol.name, str(symbol.number), colour)))

    def keep_walls(self, walls: set[Site]) -> None:
        for site in sorted(walls, key=cells_touching):
            self.line([point_of(site)], "black")

    def keep_strokes(self, strokes: list[Stroke]) -> None:
        """Keep strokes of one colour and style as lines, which end wherever they stop or fork."""
        beside: dict[tuple[_Ink, Site], list[Site]] = {}
        for one, other, style, colour in strokes:
            beside.setdefault(((colour, style), one), []).append(other)
            beside.setdefault(((colour, style), other), []).append(one)
        is_joint = {key: len(others) == 2 for key, others in beside.items()}
        for ink, start in sorted(beside, key=lambda key: (is_joint[key], key)):
            while beside[ink, start]:
                path = [start]
                while beside[ink, path[-1]] and (len(path) == 1 or is_joint[ink, path[-1]]):
                    path.append(beside[ink, path[-1]].pop())
                    beside[ink, path[-1]].remove(path[-2])
                self.line(list(map(point_of, path)), ink[0], look=Look("", (ink[1],)))
