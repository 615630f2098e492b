"""A puzzle or an answer as SVG. What belongs to clue number i has `data-clue="i"`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element, tostring

from puzzle_dsl.drawing.svg.canvas import SCALE, Canvas, Point, centre, length, point_at
from puzzle_dsl.drawing.svg.figures import draw_figure, draw_mark
from puzzle_dsl.drawing.svg.glyphs import draw_edge, draw_label, draw_on_layer, draw_value
from puzzle_dsl.drawing.text.solution import as_written
from puzzle_dsl.model.alphabet import SOLID
from puzzle_dsl.model.board import NO_CLUE, Board, Form, Item
from puzzle_dsl.model.declarations import EdgeDeclaration
from puzzle_dsl.model.figure import IN_PLACE_OF_A_LABEL, Figure
from puzzle_dsl.model.geometry import (
    SIDES,
    Position,
    Site,
    all_cells,
    boxes,
    cell_at,
    cells_touching,
    ends_of,
    inner_sides,
    is_cell,
    margin_at,
    site_of_cell,
)
from puzzle_dsl.model.grid import Grid
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.model import Model

PRINTED_SIGNS = str.maketrans("*/-", "×÷−")
_SIDES = ((-1, 0), (0, 1), (1, 0), (0, -1))
_LAYERS = ("shade", "line", "shape", "grid", "cage", "mark", "value")
_LAYER_OF = {"shade": "shade", "line": "line", "arrow": "line", "note": "mark", "pointer": "mark"}
_LAYER_OF["bead"] = "mark"
_BORDER = 0.2
_STEP = 0.62  # from one margin number to the next
_INSET = 0.09


def grid_of(model: Model) -> Grid:
    return model.grid()


def to_svg(model: Model) -> str:
    return as_text(Picture(model, None).root)


def as_text(root: Element) -> str:
    """The SVG as text: in ASCII, so that it is right in whatever encoding it is printed."""
    return tostring(root).decode() + "\n"


def svg_root(corner: Point, size: Point) -> Element:
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img", fill="none")
    root.attrib |= {
        "viewBox": " ".join(map(length, corner + size)),
        "width": length(size[0]),
        "height": length(size[1]),
        "font-family": "Helvetica, Arial, sans-serif",
        "text-anchor": "middle",
        "stroke-linecap": "round",
        "stroke-linejoin": "round",
    }
    Canvas(root).box(corner, size, "paper")
    return root


def extent_of(svg: Element) -> Point:
    """The width and height of an SVG in its own units, however large it is shown."""
    _, _, width, height = svg.attrib["viewBox"].split()
    return float(width) / SCALE, float(height) / SCALE


def place_in(page: Element, picture: Element, corner: Point, scale: float = 1) -> None:
    width, height = (side * scale for side in extent_of(picture))
    sides = zip(("x", "y", "width", "height"), (*corner, width, height), strict=True)
    picture.attrib |= {name: length(value) for name, value in sides}
    picture.attrib.pop("xmlns", None)
    page.append(picture)


def _outline(cells: set[Position], inset: float) -> Iterator[list[Point]]:
    """A segment for each side of a cell that has no other cell beyond it."""
    for (row, column), (down, across) in product(sorted(cells), _SIDES):
        if (row + down, column + across) in cells:
            continue
        (x, y), ends = centre((row, column)), []
        for way in (-1, 1):
            along = way * across, way * down
            beside = row + along[0], column + along[1]
            reach = 0.5 - inset
            if beside in cells:
                reach = 0.5 + inset * ((beside[0] + down, beside[1] + across) in cells)
            out = 0.5 - inset
            ends.append((x + across * out + along[1] * reach, y + down * out + along[0] * reach))
        yield ends


class Picture:
    """A model's board as SVG, with the values of a solution if they are given."""

    def __init__(self, model: Model, values: list[int] | None) -> None:
        self.model, self.grid, self.board = model, model.grid(), model.board()
        self.items = [item for board in self._boards().values() for item in board.items()]
        self.items.sort(key=lambda item: item.clue)
        alphabet = model.grid_alphabet()
        self.is_named = bool(alphabet.names)
        self.has_points = not all(is_cell(item.site) for item in self._all(Form.LABEL))
        self.solid = {
            site_of_cell(cell)
            for variable, cell in model.rules.cell_of.items()
            if values is not None and alphabet.show(values[variable]) == SOLID
        }
        self.depth_of = self._margin_depths()
        self.walled = self._walled_picture()
        room = dict.fromkeys(SIDES, _BORDER + (0.15 if self.has_points else 0))
        if any(figure.shape == "pointer" for figure in [*model.rules.figures, *self.board.figures]):
            room = dict.fromkeys(room, 1.0)
        for (side, _), (_, end) in self.depth_of.items():
            room[side] = max(room[side], _BORDER + _STEP * end + 0.1)
        notes = self._notes(values)
        bottom = self.grid.height + room["bottom"]
        self.size = (
            self.grid.width + room["left"] + room["right"],
            room["top"] + bottom + 0.45 * len(notes),
        )
        self.root = svg_root((-room["left"], -room["top"]), self.size)
        self.root.set("data-cell", str(SCALE))
        self.layers = {name: Canvas(self.root).group(data_layer=name) for name in _LAYERS}
        self._draw_grid()
        figures = [figure for figure, clue in self.board.figures.items() if clue == NO_CLUE]
        for figure in figures + ([] if values is None else model.figures_in(values)):
            self._figure(self.layers[_LAYER_OF.get(figure.shape, "shape")], figure)
        self._draw_clues()
        if values is not None:
            given = {each.variable for each in model.givens}
            for variable in sorted(set(range(len(model.rules.names))) - given):
                self.draw_known(variable, values[variable])
            walled = [layer.cell_of for layer in model.rules.shown_layers() if layer.has_walls]
            if model.rules.has_walls:
                walled.insert(0, model.rules.cell_of)
            for cell_of in walled:
                for value in sorted(set(values)):
                    cells = {cell for v, cell in cell_of.items() if values[v] == value}
                    self.layers["cage"].lines(list(_outline(cells, 0)), "answer", 0.06)
        for at, note in enumerate(notes):
            Canvas(self.root).text((self.grid.width / 2, bottom + 0.15 + 0.45 * at), note, 0.3)

    def _boards(self) -> dict[str, Board]:
        return {"": self.board, **self.board.layers}

    def _all(self, form: Form) -> list[Item]:
        return [item for item in self.items if item.form is form]

    def margin_of(self, item: Item) -> tuple[str, int]:
        margin = margin_at(item.site, self.board.size)
        assert margin is not None
        return margin

    def _margin_depths(self) -> dict[tuple[str, str], tuple[int, int]]:
        """For a side and a rule: from which place outward its numbers stand, and up to which."""
        longest: dict[tuple[str, str], int] = {}
        for margin in self._all(Form.MARGIN):
            key = self.margin_of(margin)[0], margin.picture
            longest[key] = max(longest.get(key, 1), len(margin.text().split()))
        depths, used = {}, dict.fromkeys((side for side, _ in longest), 0)
        for (side, picture), count in longest.items():
            depths[side, picture] = used[side], used[side] + count
            used[side] += count
        return depths

    def _notes(self, values: list[int] | None) -> list[str]:
        notes = []
        if len({picture for _, picture in self.depth_of}) > 1:
            for side in dict.fromkeys(side for side, _ in self.depth_of):
                names = [picture.replace("_", "-") for at, picture in self.depth_of if at == side]
                notes.append(f"{side}: {', then '.join(names)}")
        rules = self.model.rules
        others = [each for each in rules.declarations if each is not rules.grid_declaration]
        others = [each for each in others if not isinstance(each, EdgeDeclaration)]
        others = [each for each in others if each.name not in rules.layers]
        return notes + [
            f"{each.name} = {as_written(each.read(values))}" for each in others if values
        ]

    def _draw_grid(self) -> None:
        board, canvas = self.board, self.layers["grid"]
        has_numbered_holes = any(
            cell_at(x.site) in board.holes for x in self.items if is_cell(x.site)
        )
        shown = set(board.cells())
        if has_numbered_holes or not board.box:
            shown |= board.holes
            for row, column in sorted(board.holes):
                canvas.box((column, row), (1, 1), "ink")
        sides = [side for side in inner_sides(board.size) if shown.issuperset(cells_touching(side))]
        inner = [_along(side) for side in sorted(sides, key=lambda side: side[1] & 1)]
        if self.model.rules.borders:  # any side may become a line, those of the rim too
            canvas.lines(inner + list(_outline(shown, 0)), "faint", 0.015, stroke_dasharray="2 3")
            for row, column in all_cells((board.height + 1, board.width + 1)):
                canvas.circle((column, row), 0.055, "ink")
            return
        canvas.lines(inner, "faint", 0.02)
        if any(each.is_stacked for each in self._boards().values()):  # to count cells by
            fifths: list[list[Point]] = []
            fifths += [[(0, y), (board.width, y)] for y in range(5, board.height, 5)]
            fifths += [[(x, 0), (x, board.height)] for x in range(5, board.width, 5)]
            canvas.lines(fifths, "ink", 0.04)
        outlines = [_outline(set(box), 0) for box in boxes(shown, board.box or board.size)]
        canvas.lines([wall for outline in outlines for wall in outline], "ink", 0.06)

    def _draw_clues(self) -> None:
        """Draw the clues in their order, each one's figures before its item."""
        self.layers["cage"].lines(
            [_along(site) for site in sorted(self.board.walls())], "ink", 0.06
        )
        figures: dict[int, list[Figure]] = {}
        for figure, clue in self.board.figures.items():
            figures.setdefault(clue, []).append(figure)
        items = {x.clue: (name, x) for name, board in self._boards().items() for x in board.items()}
        in_place = [f for f in self.board.figures if f.shape in IN_PLACE_OF_A_LABEL]
        replaced = {site_of_cell(figure.cells[0]) for figure in in_place}
        for clue in sorted({*figures, *items} - {NO_CLUE}):
            for figure in figures.get(clue, []):
                self._figure(self._group(_LAYER_OF.get(figure.shape, "shape"), clue), figure)
            if clue not in items:
                continue
            layer, item = items[clue]
            if item.value is not None:
                self._value(layer, item, True)
            elif item.form is Form.REGION:
                self._region(self._group("cage", clue), item, item.picture == self.walled)
            elif item.form is Form.MARGIN:
                self._margin(self._group("mark", clue), item)
            elif item.form is Form.MARK:
                if clue not in figures:
                    self._mark(self._group("mark", clue), item)
            elif is_cell(item.site) and cell_at(item.site) in self.board.holes:
                self._in_hole(self._group("mark", clue), item)
            elif item.site not in replaced:
                self._label(self._group("mark", clue), item)

    def _group(self, layer: str, clue: int) -> Canvas:
        """The canvas of a layer, or a group in it for a clue."""
        canvas = self.layers[layer]
        return canvas if clue == NO_CLUE else canvas.group(data_clue=str(clue))

    def _walled_picture(self) -> str:
        """The picture whose regions get thick walls, unless boxes do: at best one of no values."""
        regions = self._all(Form.REGION)
        valued = {region.picture for region in regions if region.text()}
        regions.sort(key=lambda region: region.picture in valued)
        return regions[0].picture if regions and self.grid.box is None else ""

    def draw_known(self, variable: int, value: int) -> None:
        layer, item = self.model.value_item(variable, value) or ("", None)
        if item is not None and not (layer and self.model.rules.layers[layer].has_walls):
            self._value(layer, item, False)

    def _value(self, layer: str, item: Item, is_given: bool) -> None:
        rules = self.model.rules
        assert item.value is not None
        if item.form is not Form.LABEL:
            crosses_digits = item.form is Form.LINK and rules.grid_declaration and not self.is_named
            colour = "blue" if crosses_digits else "answer"
            draw_edge(self._group("cage", item.clue), item, "ink" if is_given else colour)
        elif layer:
            written = [each.name for each in rules.shown_layers() if not each.has_walls]
            text = rules.layers[layer].declaration.alphabet.show(item.value)
            turn = [*written, layer].index(layer)
            draw_on_layer(self._group("shade", item.clue), item.site, text, is_given, turn)
        else:  # a solution's shape goes under the grid and the clues
            text = self.model.grid_alphabet().show(item.value)
            is_under = self.is_named and not text.isalnum() and not is_given
            canvas = self._group("shade" if is_under else "value", item.clue)
            draw_value(canvas, item.site, text, is_given, self.is_named)

    def _figure(self, canvas: Canvas, figure: Figure) -> None:
        if figure.shape == "cage":
            cage = Item.region("", figure.cells, Label([], " ".join(figure.words)))
            self._region(canvas, cage, False)
        else:
            draw_figure(canvas, figure)

    def _mark(self, canvas: Canvas, mark: Item) -> None:
        boards = self._boards().values()
        clues = [each.clue for board in boards for each in board.at(mark.site, Form.MARK)]
        draw_mark(canvas, mark, 0.4 * (clues.index(mark.clue) - (len(clues) - 1) / 2))

    def _label(self, canvas: Canvas, note: Item) -> None:
        x, y = point_at(note.site)
        if is_cell(note.site) and self.model.rules.grid_declaration and not self.is_named:
            canvas.text((x - 0.28, y - 0.3), note.text(), 0.3)
            return
        is_point = not is_cell(note.site) or (self.has_points and not note.label.numbers)
        scale = 0.72 if note.label.numbers else 0.55
        ink = "paper" if note.site in self.solid else "ink"
        is_ringed = is_point or bool(self.model.rules.links)
        draw_label(canvas, note, scale if is_point else 1.0, ink, is_ringed)

    def _margin(self, canvas: Canvas, margin: Item) -> None:
        side, index = self.margin_of(margin)
        nearest = self.depth_of[side, margin.picture][0]
        for at, number in enumerate(reversed(margin.text().split()), nearest):
            out = 0.42 + _STEP * at
            point = {
                "top": (index + 0.5, -out),
                "bottom": (index + 0.5, self.grid.height + out),
                "left": (-out, index + 0.5),
                "right": (self.grid.width + out, index + 0.5),
            }[side]
            canvas.text(point, number, min(0.46, 1.0 / len(number)))

    def _region(self, canvas: Canvas, region: Item, is_walled: bool) -> None:
        if is_walled:
            canvas.lines(list(_outline(set(region.cells), 0)), "ink", 0.06)
        else:
            outline = list(_outline(set(region.cells), _INSET))
            canvas.lines(outline, "ink", 0.022, stroke_dasharray="3 2.4", stroke_linecap="butt")
        if region.text():
            (row, column), text = region.cells[0], region.text().translate(PRINTED_SIGNS)
            canvas.box((column + 0.05, row + 0.05), (0.14 * len(text) + 0.04, 0.24), "paper")
            canvas.text((column + 0.07, row + 0.17), text, 0.24, text_anchor="start")

    def _in_hole(self, canvas: Canvas, item: Item) -> None:
        (x, y), heading = point_at(item.site), item.label.heading
        if not heading:
            canvas.text((x, y), item.text(), 0.58, "paper")
            return
        canvas.lines([[(x - 0.48, y - 0.48), (x + 0.48, y + 0.48)]], "paper", 0.025)
        way = 1 if heading == "down" else -1
        canvas.text((x - 0.2 * way, y + 0.24 * way), item.text(), 0.34, "paper")


def _along(side: Site) -> list[Point]:
    return [point_at(end) for end in ends_of(side, False)]
