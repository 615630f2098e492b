"""A model's board, drawn with Penpa's texts, symbols and lines."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from puzzle_dsl.drawing.plan import OUTWARD, PRINTED_SIGNS, Plan, quarters
from puzzle_dsl.drawing.svg.canvas import COLOURS
from puzzle_dsl.interop.common.strokes import ARROW_OF
from puzzle_dsl.interop.penpa import notation
from puzzle_dsl.interop.penpa.drawing import BORDER, Frame
from puzzle_dsl.interop.penpa.genres import genre_of
from puzzle_dsl.interop.penpa.notation import NORMAL, PLAIN, WALL, WHITE, Symbol, symbol_for
from puzzle_dsl.model import geometry
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.board import LESS, Form, Item
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import HEADINGS, Position, Site, ends_of, is_cell, site_of_cell
from puzzle_dsl.model.label import UNKNOWN, Label
from puzzle_dsl.model.model import Model

_TABLES = "surface number numberS symbol freeline freelineE line lineE wall cage deletelineE"
_LISTS = "thermo arrows direction squareframe polygon killercages nobulbthermo"
_SURFACES = {colour: number for number, colour in notation.SURFACE_COLOURS.items()}
_STONES = {"○": Symbol(1, "circle_L"), "●": Symbol(3, "circle_L")}  # these leave room for a digit
_SHAPES = {"ring": _STONES["○"], "disc": _STONES["●"], "square": Symbol(3, "square_L")}
_STAND_INS = {"ring": "○", "disc": "●", "square": "■"}
_TOOLS = {("line", "disc"): "thermo", ("arrow", "ring"): "arrows"}  # each draws two grey figures


def _empty_tables() -> dict[str, Any]:
    tables: dict[str, Any] = {f"command_{name}": {"__a": []} for name in ("redo", "undo", "replay")}
    return tables | {name: {} for name in _TABLES.split()} | {name: [] for name in _LISTS.split()}


def _frame_for(plan: Plan) -> Frame:
    has_pointers = any(figure.shape == "pointer" for figure in plan.board.figures)
    room = dict.fromkeys(geometry.SIDES, int(has_pointers))
    for (side, _), depths in plan.depths.items():
        room[side] = max(room[side], depths.stop, len(plan.margins))
    (height, width), top, left = plan.board.size, BORDER + room["top"], BORDER + room["left"]
    rows, columns = top + height + room["bottom"] + BORDER, left + width + room["right"] + BORDER
    return Frame(rows, columns, top, left, height, width)


def _symbol_entry(site: Site, symbol: Symbol) -> list[object]:
    return [symbol.number, symbol.name, 1 if is_cell(site) else 2]


def _pointing_entry(text: str, heading: str, style: int = PLAIN) -> list[object]:
    return [f"{text}_{notation.ARROWS.index(ARROW_OF[heading])}", style, notation.WITH_ARROW]


def _step(site: Site, step: tuple[int, int], times: int) -> Site:
    return site[0] + times * step[0], site[1] + times * step[1]


class Pen:
    """Penpa's tables for a model's question, and those for its colours."""

    def __init__(self, model: Model) -> None:
        self.model, self.board, self.alphabet = model, model.board(), model.grid_alphabet()
        self.plan, self.tables, self.colours = Plan(self.board), _empty_tables(), _empty_tables()
        self.frame, board = _frame_for(self.plan), self.board
        own = filter(None, (genre_of(x.name).symbol for x in model.in_force().used if not x.layer))
        self.value_symbols = notation.OF_VALUES | {symbol.signs()[0]: symbol for symbol in own}
        self.walled = self.plan.walled if self._can_wall(self.plan.walled) else None
        self.shown = set(board.cells() if board.box else geometry.all_cells(board.size))
        for cell in sorted(self.shown & board.holes):
            self._put("surface", notation.BLACK, site_of_cell(cell))
        for box in geometry.boxes(self.shown, board.box or board.size):
            self._walls_round(box)
        for site in model.rules.walls:
            self._put("lineE", WALL, *ends_of(site, False))
        self._offered: dict[tuple[str, Site, str], object] = {}
        for _, figures, layer, item in self.plan.clues():
            self._figures(figures)
            if item is not None:
                self._item(layer, item)
        for (table, site, stand_in), entry in self._offered.items():
            if self.tables[table][self.frame.key(site)] != entry:
                cell = site_of_cell(geometry.cells_touching(site)[0])
                self._aside(cell, notation.BOTTOM_RIGHT, stand_in)

    def _can_wall(self, picture: str) -> bool:
        """Whether walls show these regions. They join no loose parts, and leave out no cell."""
        regions = [each.cells for each in self.plan.items(Form.REGION) if each.picture == picture]
        is_tiled = sum(map(len, regions)) == len(self.board.cells())
        return is_tiled and all(len(geometry.connected_parts(cells)) == 1 for cells in regions)

    def _put(self, table: str, entry: object, *sites: Site) -> None:
        self.tables[table][self.frame.key(*sites)] = entry

    def _walls_round(self, cells: list[Position]) -> None:
        others = self.shown.difference(cells)
        for cell in cells:
            for other in filter(others.__contains__, geometry.beside(cell)):
                self._put("lineE", WALL, *ends_of(geometry.site_between(cell, other), False))

    def _text(self, site: Site, text: str, style: int = PLAIN, mode: str = NORMAL) -> None:
        self._put("number", [text, style, mode], site)

    def _symbol(self, site: Site, symbol: Symbol) -> None:
        self._put("symbol", _symbol_entry(site, symbol), site)

    def _offer(self, table: str, entry: object, site: Site, stand_in: str) -> bool:
        """Put a figure's entry unless the table has another at the site. Return whether it shows.

        A clue may yet take its place. Where it gives way, `stand_in` is written as a small text.
        """
        self._offered[table, site, stand_in] = entry
        return bool(self.tables[table].setdefault(self.frame.key(site), entry) == entry)

    def _small(self, cell: Site, part: int, text: str, style: int = PLAIN) -> None:
        self.tables["numberS"][self.frame.point_in_cell(cell, part)] = [text, style]

    def _aside(self, cell: Site, part: int, text: str) -> None:
        """Write a small text that is no region's number, after any that is there."""
        earlier = self.tables["numberS"].get(self.frame.point_in_cell(cell, part), [])
        self._small(cell, part, " ".join([*earlier[:1], text]))

    def _item(self, layer: str, item: Item) -> None:
        site, heading = item.site, item.label.heading
        if item.form in (Form.LINK, Form.BORDER):
            table = "line" if item.form is Form.LINK else "lineE"
            if item.value:
                ends = ends_of(site, item.form is Form.LINK)
                self._put(table, notation.DOUBLE if item.value == 2 else WALL, *ends)
            else:
                self._put(table, notation.NO_LINE, site)
        elif item.value is not None and layer:
            glyph = self.model.rules.layers[layer].declaration.alphabet.show(item.value)
            if glyph == SOLID:
                self._put("surface", notation.LIGHT_GREY, site)
            elif glyph in _STONES:
                self._symbol(site, _STONES[glyph])
            else:
                self._aside(site, notation.TOP_RIGHT, glyph)
        elif item.value is not None:
            self._value(site, self.alphabet.show(item.value))
        elif item.form is Form.MARK:
            self._mark(site, item.label)
        elif item.form is Form.MARGIN:
            self._margin(item)
        elif item.form is Form.REGION:
            text = item.text().translate(PRINTED_SIGNS)
            self._region(list(item.cells), text, item.picture == self.walled)
        elif item.form is Form.TOTAL and heading:
            self._symbol(site, notation.CUT_IN_TWO)
            self._small(site, notation.TOTALS[heading][0], item.text(), WHITE)
        elif is_cell(site) and geometry.cell_at(site) in self.board.holes:
            self._text(site, item.text(), WHITE)
        else:
            self._label(site, item.label)

    def _value(self, site: Site, glyph: str) -> None:
        if glyph == SOLID:
            self._put("surface", notation.BLACK, site)
        elif glyph == EMPTY:
            self._symbol(site, notation.OF_NOTHING)
        elif symbol := self.value_symbols.get(glyph) or notation.OF_CLUES.get(glyph):
            self._symbol(site, symbol)
        else:
            self._text(site, glyph)

    def _label(self, site: Site, label: Label) -> None:
        numbers, sign = label.written_numbers(), label.symbol
        text = ("" if all(len(number) == 1 for number in numbers) else " ").join(numbers)
        if site in self.plan.replaced:
            self._in_place(site, self.plan.replaced[site], sign + text.strip(UNKNOWN))
        elif parts := quarters(label):
            self._symbol(site, notation.CUT_IN_FOUR)
            for heading, part in parts.items():
                self._small(site, notation.QUARTERS[heading], part)
        elif label.heading and not numbers:
            self._symbol(site, symbol_for(label.arrow(), "arrow_N_B"))
        elif label.heading:
            # The checker would not see a player's shading on a grey clue.
            if sign == "*" or not (sign or SOLID in self.alphabet.glyphs.values()):
                self._put("surface", notation.BLACK if sign else notation.LIGHT_GREY, site)
            entry = _pointing_entry(text, label.heading, WHITE if sign == "*" else PLAIN)
            self._put("number", entry, site)
        elif sign in ("o", "*") and not numbers:
            self._symbol(site, symbol_for(sign, "circle_S" if self.plan.has_points else "circle_M"))
        elif sign in ("o", "*"):
            self._text(site, text, notation.IN_A_CIRCLE if sign == "o" else notation.IN_A_DISC)
        elif sign in notation.OF_CLUES and not numbers:
            self._symbol(site, notation.OF_CLUES[sign])
        elif sign == "▒":
            self._put("surface", notation.LIGHT_GREY, site)
            self._text(site, text)
        elif len(numbers) > 1 and " " not in text:
            self._text(site, text, PLAIN, notation.CLUSTER)
        else:
            is_ringed = not sign and (not is_cell(site) or bool(self.model.rules.links))
            self._text(site, sign + text, notation.IN_A_CIRCLE if is_ringed else PLAIN)

    def _in_place(self, site: Site, figure: Figure, text: str) -> None:
        """Draw a figure in place of a label. The label stays, if only in white, to be read back."""
        if figure.shape == "bead":
            self._text(site, text)
            self._symbol(site, symbol_for(Label([], "", figure.texts[0]).arrow(), "firefly"))
            return
        self._text(site, text, WHITE)
        for heading in figure.texts:
            self._put("line", WALL, site, _step(site, HEADINGS[heading], 1))

    def _mark(self, site: Site, label: Label) -> None:
        if label.symbol == LESS:
            self._symbol(site, symbol_for(label.arrow(is_ascii=True), "inequality"))
        elif label.symbol in ("o", "*") and self.frame.key(site) not in self.tables["symbol"]:
            self._symbol(site, symbol_for(label.symbol, "circle_SS"))
        else:
            self._text(site, label.symbol, notation.ON_PAPER, notation.MEDIUM)

    def _margin(self, item: Item) -> None:
        """Write a margin, the first picture's furthest out. A corner shows the picture's value."""
        pictures, side = self.plan.margins, self.plan.side_of(item)
        value = self.alphabet.value_of.get(item.picture)
        symbol = None if value is None else self.value_symbols.get(self.alphabet.show(value))
        nearest = len(pictures) - pictures.index(item.picture)
        for depth, text in enumerate(reversed(item.text().split()), nearest):
            self._text(_step(item.site, OUTWARD[side], 2 * (depth - 1)), text)
            if symbol and side in ("top", "left"):
                self._symbol(site_of_cell((-depth, -depth)), symbol)

    def _region(self, cells: list[Position], text: str, is_walled: bool) -> None:
        if text:
            self._small(site_of_cell(min(cells)), notation.TOP_LEFT, text)
        if is_walled:
            self._walls_round(cells)
            return
        self._add_list("killercages", sorted(cells))
        for ends in _outline(cells):
            points = sorted(self.frame.point_in_cell(*end) for end in ends)
            self.tables["cage"][",".join(map(str, points))] = notation.DASHES

    def _add_list(self, tool: str, cells: list[Position]) -> None:
        self.tables[tool].append([self.frame.point(site_of_cell(cell)) for cell in cells])

    def _figures(self, figures: list[Figure]) -> None:
        """Draw a clue's figures: with one of Penpa's tools if the second starts the first."""
        tool = _TOOLS.get((figures[0].shape, figures[1].shape)) if len(figures) == 2 else None
        if tool and figures[0].colour == "grey" and figures[1].cells == figures[0].cells[:1]:
            self._add_list(tool, figures[0].cells)
            return
        for figure in figures:
            if figure.cells:
                self._figure(figure)

    def _figure(self, figure: Figure) -> None:
        sites, text = list(map(site_of_cell, figure.cells)), " ".join(figure.texts)
        if figure.shape == "line":
            for run in figure.strokes():
                for ends in pairwise(map(site_of_cell, run)):
                    self._put("line", notation.GREY_LINE, *ends)
                    self.colours["line"][self.frame.key(*ends)] = COLOURS[figure.colour]
        elif figure.shape == "arrow":
            self._add_list("direction", figure.cells)
        elif figure.shape == "cage":
            self._region(figure.cells, text, False)
        elif figure.shape == "note" and len(sites) == 1:
            self._aside(sites[0], notation.BOTTOM_LEFT, text)
        elif figure.shape == "note":
            y, x = (round(sum(axis) / len(sites)) for axis in zip(*sites, strict=True))
            if text in ("", "●"):
                dot = _symbol_entry((y, x), symbol_for(text or "○", "circle_SS"))
                self._offer("symbol", dot, (y, x), text or "○")
            else:
                mode = notation.CLUSTER if len(figure.texts) > 1 else notation.MEDIUM
                entry = [text.replace(" ", ""), notation.IN_A_CIRCLE, mode]
                self._offer("number", entry, (y, x), text)
        elif figure.shape == "pointer":
            heading, text = figure.texts[0], " ".join(figure.texts[1:])
            outside = _step(sites[0], HEADINGS[heading], -2)
            self._offer("number", _pointing_entry(text, heading), outside, text + ARROW_OF[heading])
        for site in sites:
            if figure.shape == "shade":
                surface = _SURFACES.get(figure.colour, notation.LIGHT_GREY)
                self._offer("surface", surface, site, figure.colour)
            elif figure.shape in _SHAPES:
                shape = _symbol_entry(site, _SHAPES[figure.shape])
                is_shown = self._offer("symbol", shape, site, _STAND_INS[figure.shape])
                if is_shown and figure.shape != "ring" and figure.colour != "grey":
                    self.colours["symbol"][self.frame.key(site)] = COLOURS[figure.colour]


def _outline(cells: list[Position]) -> list[list[tuple[Site, int]]]:
    """A cage's dashes, each between two corners within cells: a cell's site, and its part."""
    parts = {
        (2 * row + down, 2 * column + across): (site_of_cell((row, column)), part)
        for row, column in cells
        for part, (down, across) in enumerate(geometry.all_cells((2, 2)))
    }
    dashes = []
    for y, x in sorted(parts):
        for down, across in ((0, 1), (1, 0)):
            ends = [(y, x), (y + down, x + across)]
            flanks = [_step(end, (across, down), way) for end in ends for way in (-1, 1)]
            if ends[1] in parts and not all(flank in parts for flank in flanks):
                dashes.append([parts[end] for end in ends])
    return dashes
