"""A puzzle's clues, drawn with Penpa's numbers, symbols and lines."""

from __future__ import annotations

from itertools import pairwise, product
from typing import Any

from puzzle_dsl.drawing.svg.canvas import COLOURS
from puzzle_dsl.drawing.svg.picture import PRINTED_SIGNS, Picture
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.interop.penpa import sheet, signs
from puzzle_dsl.interop.penpa.sheet import BORDER, Frame
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.board import NO_CLUE, Form, Item
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import (
    HEADINGS,
    Position,
    Site,
    beside,
    cell_at,
    connected_parts,
    ends_of,
    is_cell,
    site_between,
    site_of_cell,
)
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.model import Model

_TABLES = "surface number numberS symbol freeline freelineE line lineE wall cage deletelineE"
_LISTS = "thermo arrows direction squareframe polygon killercages nobulbthermo"
_SYMBOLS = {
    "○": (1, "circle_M"),
    "●": (2, "circle_M"),
    "★": (2, "star"),
    "▲": (2, "tents"),
    "+": (2, "math"),
    "−": (3, "math"),
}
_SYMBOLS |= {glyph: (number, "tri") for number, glyph in enumerate(signs.SYMBOLS["tri"], 1)}
_OF_NAMES = {"lamp": (3, "sun_moon"), "mine": (4, "sun_moon")}
_OF_CLUES = {
    "T": (1, "tents"),
    "△": (1, "triup_M"),
    "╲": (3, "line"),
    "╱": (4, "line"),
    "~": (7, "battleship_B"),
}
_SURFACES = {colour: number for number, colour in signs.SURFACE_COLOURS.items()}
_WHITE_TEXT, _IN_A_CIRCLE, _IN_A_DISC = 4, 6, 7
WALL, GREY_LINE, _DASHES = 2, 5, 10


def empty_side() -> dict[str, Any]:
    side: dict[str, Any] = {f"command_{name}": {"__a": []} for name in ("redo", "undo", "replay")}
    return side | {name: {} for name in _TABLES.split()} | {name: [] for name in _LISTS.split()}


def stroke_key(frame: Frame, one: Site, other: Site) -> str:
    return ",".join(map(str, sorted(map(frame.point, (one, other)))))


def symbol_for(glyph: str, name: str) -> tuple[int, str] | None:
    return _OF_NAMES.get(name) or _SYMBOLS.get(glyph)


class Pen:
    def __init__(self, model: Model) -> None:
        self.model, self.picture = model, Picture(model, None)
        self.grid = grid = self.picture.grid
        board = self.picture.board
        room = dict.fromkeys(("top", "bottom", "left", "right"), 0)
        if any(figure.shape == "pointer" for figure in board.figures):
            room = dict.fromkeys(room, 1)
        for (side, _), (_, depth) in self.picture.depth_of.items():
            room[side] = max(
                room[side], depth, len({picture for _, picture in self.picture.depth_of})
            )
        top, left = BORDER + room["top"], BORDER + room["left"]
        rows = top + grid.height + room["bottom"] + BORDER
        columns = left + grid.width + room["right"] + BORDER
        self.frame = Frame(rows, columns, top, left, grid.height, grid.width)
        self.side, self.colours, self.symbol_name = empty_side(), empty_side(), "circle_M"
        self.replaced: dict[Site, Figure] = {}  # what is drawn in place of a clue
        # The checker would not see a player's shading on a grey clue.
        self.is_shaded_by_player = SOLID in model.grid_alphabet().glyphs.values()
        # A loop may run along the rim, and is drawn on dots. Areas have a frame.
        self.has_frame = not model.rules.borders or any(
            each.name == "division" for each in program_of(model).modules
        )
        self.grid_style = (
            ["2" if model.rules.has_edges() else "1", "2", "1"]
            if self.has_frame
            else ["3", "1", "2"]
        )
        self.walled = self._walled_picture()
        everywhere = list(product(range(grid.height), range(grid.width)))
        self.shown = grid.positions() if grid.box else everywhere
        for cell in self.shown:
            if not grid.has(*cell):
                self.side["surface"][self._at(cell)] = signs.BLACK
        self._walls_round(self._boxes())
        for site in model.rules.walls:
            self._stroke("lineE", *ends_of(site, False), WALL)
        figures: dict[int, list[Figure]] = {}
        for figure, clue in board.figures.items():
            figures.setdefault(clue, []).append(figure)
        boards = {"": board, **board.layers}
        items = {x.clue: (name, x) for name, own in boards.items() for x in own.items()}
        for clue in sorted({*figures, *items}):
            self._figures(figures.get(clue, []))
            if clue in items and clue != NO_CLUE:
                self._item(*items[clue])

    def _walled_picture(self) -> str | None:
        """Walls cannot tell a cage from the cells that are in none, nor join its loose parts."""
        regions = [item for item in self.picture.items if item.form is Form.REGION]
        cages = [region.cells for region in regions if region.picture == "cages"]
        is_tiled = sum(map(len, cages)) == len(self.grid.positions()) and all(
            len(connected_parts(cells)) == 1 for cells in cages
        )
        return self.picture.walled if is_tiled or self.picture.walled != "cages" else None

    def _at(self, cell: Position) -> str:
        return str(self.frame.point(site_of_cell(cell)))

    def _boxes(self) -> list[list[Position]]:
        height, width = self.grid.box or (self.grid.height, self.grid.width)
        boxes: dict[Position, list[Position]] = {}
        for row, column in self.shown:
            boxes.setdefault((row // height, column // width), []).append((row, column))
        return list(boxes.values())

    def _stroke(self, table: str, one: Site, other: Site, style: int) -> None:
        self.side[table][stroke_key(self.frame, one, other)] = style

    def _walls_round(self, regions: list[list[Position]]) -> None:
        shown = set(self.shown)
        for cells in map(set, regions):
            for cell, other in [(own, near) for own in sorted(cells) for near in beside(own)]:
                if other in shown and other not in cells:
                    self._stroke("lineE", *ends_of(site_between(cell, other), False), WALL)

    def _number(self, site: Site, text: str, style: int = 1, mode: str = "1") -> None:
        self.side["number"][str(self.frame.point(site))] = [text, style, mode]

    def _symbol(self, site: Site, symbol: tuple[int, str]) -> None:
        self.side["symbol"][str(self.frame.point(site))] = [*symbol, 1 if is_cell(site) else 2]

    def _small(self, cell: Position, part: int, text: str, style: int = 1) -> None:
        self.side["numberS"][str(self.frame.point_in_cell(cell, part))] = [text, style]

    def _aside(self, cell: Position, part: int, text: str) -> None:
        """A small text that is no region's number, after any that is there."""
        earlier = self.side["numberS"].get(str(self.frame.point_in_cell(cell, part)), [])
        self._small(cell, part, " ".join([*earlier[:1], text]))

    def _item(self, layer: str, item: Item) -> None:
        site, cell, heading = item.site, cell_at(item.site), item.label.heading
        if item.form in (Form.LINK, Form.BORDER):
            table = "line" if item.form is Form.LINK else "lineE"
            if item.value:
                ends = ends_of(site, item.form is Form.LINK)
                self._stroke(table, *ends, 30 if item.value == 2 else WALL)
            else:
                self.side[table][str(self.frame.point(site))] = 98
        elif item.value is not None and layer:
            glyph = self.model.rules.layers[layer].declaration.alphabet.show(item.value)
            if glyph == SOLID:
                self.side["surface"][self._at(cell)] = signs.LIGHT_GREY
            elif glyph in ("○", "●"):
                self._symbol(site, (1 if glyph == "○" else 3, "circle_L"))
            else:
                self._aside(cell, sheet.TOP_RIGHT, glyph)
        elif item.value is not None:
            alphabet = self.model.grid_alphabet()
            self._value(site, alphabet.show(item.value), alphabet.names.get(item.value, ""))
        elif item.form is Form.MARK:
            self._mark(item)
        elif item.form is Form.MARGIN:
            self._margin(item)
        elif item.form is Form.REGION:
            text = item.text().translate(PRINTED_SIGNS)
            self._region(list(item.cells), text, item.picture == self.walled)
        elif item.form is Form.TOTAL and heading:
            self._symbol(site, (1, "kakuro"))
            part = sheet.BOTTOM_LEFT if heading == "down" else sheet.TOP_RIGHT
            self._small(cell, part, item.text(), _WHITE_TEXT)
        elif is_cell(site) and not self.grid.has(*cell):
            self._number(site, item.text(), _WHITE_TEXT)
        else:
            self._label(site, item.label)

    def _value(self, site: Site, glyph: str, name: str) -> None:
        if glyph == SOLID:
            self.side["surface"][self._at(cell_at(site))] = signs.BLACK
        elif (
            symbol := symbol_for(glyph, name)
            or _OF_CLUES.get(glyph)
            or (glyph == EMPTY and (8, "ox_B"))
        ):
            self._symbol(site, symbol)
        else:
            self._number(site, glyph)

    def _label(self, site: Site, label: Label) -> None:
        words, symbol = label.written_numbers(), label.symbol
        text = "".join(words) if all(len(word) == 1 for word in words) else " ".join(words)
        if site in self.replaced:
            self._in_place(site, self.replaced[site], symbol + text.strip("?"))
        elif symbol == "╳" and len(words) == 4:
            self._symbol(site, (1, "compass"))
            for part, word in zip(
                (sheet.UP, sheet.RIGHT, sheet.DOWN, sheet.LEFT), words, strict=True
            ):
                self._small(cell_at(site), part, word.strip("?"))
        elif label.heading and not words:
            self._symbol(site, (signs.SYMBOLS["arrow"].index(label.arrow()) + 1, "arrow_N_B"))
        elif label.heading:
            if symbol == "*" or not (symbol or self.is_shaded_by_player):
                self.side["surface"][self._at(cell_at(site))] = (
                    signs.BLACK if symbol == "*" else signs.LIGHT_GREY
                )
            self._number(
                site,
                f"{text}_{signs.ARROWS.index(label.arrow())}",
                _WHITE_TEXT if symbol == "*" else 1,
                "2",
            )
        elif symbol in ("o", "*") and not words:
            size = "S" if self.picture.has_points else "M"
            self._symbol(site, (1 if symbol == "o" else 2, f"circle_{size}"))
        elif symbol in ("o", "*"):
            self._number(site, text, _IN_A_CIRCLE if symbol == "o" else _IN_A_DISC)
        elif symbol in _OF_CLUES and not words:
            self._symbol(site, _OF_CLUES[symbol])
        elif symbol == "▒":
            self.side["surface"][self._at(cell_at(site))] = signs.LIGHT_GREY
            self._number(site, text)
        elif len(words) > 1 and " " not in text:
            self._number(site, text, 1, "4")
        else:
            is_ringed = not symbol and (not is_cell(site) or bool(self.model.rules.links))
            self._number(site, symbol + text, _IN_A_CIRCLE if is_ringed else 1)

    def _in_place(self, site: Site, figure: Figure, text: str) -> None:
        """A pipe's letter is written in white, so that the link can be read again."""
        self._number(site, text, _WHITE_TEXT if figure.shape == "pipe" else 1)
        if figure.shape == "bead":
            arrow = Label([], "", figure.words[0]).arrow()
            self._symbol(site, (signs.SYMBOLS["firefly"].index(arrow) + 1, "firefly"))
            return
        for down, across in map(HEADINGS.__getitem__, figure.words):
            self._stroke("line", site, (site[0] + down, site[1] + across), WALL)

    def _mark(self, mark: Item) -> None:
        site, (first, second) = mark.site, mark.cells
        if mark.text() == "<":
            way = second[0] - first[0], second[1] - first[1]
            self._symbol(site, ([(0, 1), (1, 0), (0, -1), (-1, 0)].index(way) + 1, "inequality"))
        elif mark.text() in ("o", "*") and str(self.frame.point(site)) not in self.side["symbol"]:
            self._symbol(site, (1 if mark.text() == "o" else 2, "circle_SS"))
        else:
            self._number(site, mark.text(), 5, "6")

    def _margin(self, clue: Item) -> None:
        """Of several pictures, the first is furthest out."""
        pictures = list(dict.fromkeys(picture for _, picture in self.picture.depth_of))
        (height, width), (side, index) = self.grid.size, self.picture.margin_of(clue)
        for depth, word in enumerate(
            reversed(clue.text().split()), len(pictures) - pictures.index(clue.picture)
        ):
            cell = {
                "top": (-depth, index),
                "bottom": (height + depth - 1, index),
                "left": (index, -depth),
                "right": (index, width + depth - 1),
            }[side]
            self._number(site_of_cell(cell), word)
            if clue.picture in ("plus", "minus") and side in ("top", "left"):
                self._symbol(
                    site_of_cell((-depth, -depth)), (2 if clue.picture == "plus" else 3, "math")
                )

    def _region(self, cells: list[Position], text: str, is_walled: bool) -> None:
        if text:
            self._small(min(cells), sheet.TOP_LEFT, text)
        if is_walled:
            self._walls_round([cells])
            return
        self.side["killercages"].append([int(self._at(cell)) for cell in sorted(cells)])
        for ends in _outline(set(cells)):
            key = sorted(self.frame.point_in_cell(*end) for end in ends)
            self.side["cage"][",".join(map(str, key))] = _DASHES

    def _figures(self, figures: list[Figure]) -> None:
        """Penpa has tools for a grey line from a disc, and for an arrow from a ring."""
        shapes = [(figure.shape, figure.colour) for figure in figures]
        tool = {"line disc": "thermo", "arrow ring": "arrows"}.get(
            " ".join(shape for shape, _ in shapes)
        )
        if tool and shapes[0][1] == "grey" and figures[1].cells == figures[0].cells[:1]:
            self.side[tool].append([int(self._at(cell)) for cell in figures[0].cells])
            return
        for figure in figures:
            self._figure(figure)

    def _figure(self, figure: Figure) -> None:
        sites, words = list(map(site_of_cell, figure.cells)), " ".join(figure.words)
        if figure.shape == "line":
            for run in figure.strokes():
                for one, other in pairwise(map(site_of_cell, run)):
                    self._stroke("line", one, other, GREY_LINE)
                    self.colours["line"][stroke_key(self.frame, one, other)] = COLOURS[
                        figure.colour
                    ]
        elif figure.shape in ("pipe", "bead"):
            self.replaced[sites[0]] = figure
        elif figure.shape == "arrow":
            self.side["direction"].append([self.frame.point(site) for site in sites])
        elif figure.shape == "cage":
            self._region(figure.cells, words, False)
        elif figure.shape == "note" and len(sites) == 1:
            self._aside(figure.cells[0], sheet.BOTTOM_LEFT, words)
        elif figure.shape == "note":
            y, x = (round(sum(axis) / len(sites)) for axis in zip(*sites, strict=True))
            if words in ("", "●"):
                self._symbol((y, x), (2 if words else 1, "circle_SS"))
            else:
                mode = "4" if len(figure.words) > 1 else "6"
                self._number((y, x), words.replace(" ", ""), _IN_A_CIRCLE, mode)
        elif figure.shape == "pointer":
            (down, across), (y, x) = HEADINGS[figure.words[0]], sites[0]
            arrow = signs.ARROWS.index(Label([], "", figure.words[0]).arrow())
            self._number(
                (y - 2 * down, x - 2 * across), f"{' '.join(figure.words[1:])}_{arrow}", 1, "2"
            )
        elif figure.shape == "shade":
            self.side["surface"] |= {
                self._at(cell): _SURFACES.get(figure.colour, signs.LIGHT_GREY)
                for cell in figure.cells
            }
        elif figure.shape in ("disc", "ring", "square"):
            for site in sites:
                self._symbol(
                    site,
                    (
                        1 if figure.shape == "ring" else 3,
                        "square_L" if figure.shape == "square" else "circle_L",
                    ),
                )
                if figure.shape != "ring" and figure.colour != "grey":
                    self.colours["symbol"][str(self.frame.point(site))] = COLOURS[figure.colour]


def _outline(cells: set[Position]) -> list[list[tuple[Position, int]]]:
    """A cage's dashes, each between two quarters of cells. A quarter is 0 to 3 in reading order."""
    quarters = {
        (2 * row + r, 2 * column + c) for row, column in cells for r in (0, 1) for c in (0, 1)
    }
    dashes = []
    for y, x in sorted(quarters):
        for down, across in ((0, 1), (1, 0)):
            ends = [(y, x), (y + down, x + across)]
            flanks = [(a + way * across, b + way * down) for a, b in ends for way in (-1, 1)]
            if ends[1] in quarters and not quarters.issuperset(flanks):
                dashes.append([((a // 2, b // 2), a % 2 * 2 + b % 2) for a, b in ends])
    return dashes
