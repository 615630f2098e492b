"""A puzzle or an answer as SVG. What belongs to clue number i has `data-clue="i"`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import TypeVar
from xml.etree.ElementTree import Element, tostring

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.svg.canvas import SCALE, Canvas, Point, centre, length, point_at
from puzzle_dsl.drawing.svg.figures import draw_figure, draw_mark
from puzzle_dsl.drawing.svg.glyphs import draw_edge, draw_label, draw_on_layer, draw_value
from puzzle_dsl.drawing.text.solution import as_written
from puzzle_dsl.model.alphabet import SOLID
from puzzle_dsl.model.declarations import EdgeDeclaration
from puzzle_dsl.model.drawn import (
    Drawn,
    DrawnEdge,
    DrawnInHole,
    DrawnMargin,
    DrawnMark,
    DrawnNote,
    DrawnOnLayer,
    DrawnRegion,
    DrawnValue,
)
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import Position, Site, ends_of, is_cell, site_between, site_of_cell
from puzzle_dsl.model.grid import Grid
from puzzle_dsl.model.model import Model

D = TypeVar("D", bound=Drawn)

PRINTED_SIGNS = str.maketrans("*/-", "×÷−")
_SIDES = ((-1, 0), (0, 1), (1, 0), (0, -1))
_LAYERS = ("shade", "line", "shape", "grid", "cage", "mark", "value")
_LAYER_OF = {"shade": "shade", "line": "line", "arrow": "line", "note": "mark", "pointer": "mark"}
_LAYER_OF["bead"] = "mark"
_BORDER = 0.2
_STEP = 0.62  # from one margin number to the next
_INSET = 0.09


def grid_of(model: Model) -> Grid:
    if model.rules.grid is None:
        raise PuzzleError("only a puzzle with a grid can be drawn", model.source.name)
    return model.rules.grid


def to_svg(model: Model) -> str:
    return as_text(Picture(model, None).root)


def as_text(root: Element) -> str:
    """In ASCII, so that it is right in whatever encoding it is printed."""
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
    """In its own units, however large it is shown."""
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
    def __init__(self, model: Model, values: list[int] | None) -> None:
        self.model, self.grid = model, grid_of(model)
        self.items = [
            (index, item)
            for index, clue in enumerate(model.all_clues())
            for item in model.drawn(clue)
        ]
        alphabet = model.grid_alphabet()
        self.is_named = bool(alphabet.names)
        self.has_points = any(not is_cell(note.site) for note in self._all(DrawnNote))
        self.solid = {
            site_of_cell(cell)
            for variable, cell in model.rules.cell_of.items()
            if values is not None and alphabet.show(values[variable]) == SOLID
        }
        self.depth_of = self._margin_depths()
        self.walled = self._walled_picture()
        room = dict.fromkeys(("top", "bottom", "left", "right"), _BORDER + 0.15 * self.has_points)
        if any(figure.shape == "pointer" for figure in model.rules.figures + self._all(Figure)):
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
        figures = [figure for figure in model.rules.figures if figure.condition is None]
        for figure in figures + ([] if values is None else model.figures_in(values)):
            self._figure(self.layers[_LAYER_OF.get(figure.shape, "shape")], figure)
        self._draw_clues()
        if values is not None:
            given = {each.variable for each in model.givens}
            for variable in sorted(set(range(len(model.rules.names))) - given):
                self.draw_known(variable, values[variable])
            walled = [layer.cell_of for layer in model.rules.shown_layers() if layer.has_walls]
            for cell_of in [model.rules.cell_of] * model.rules.has_walls + walled:
                for value in sorted(set(values)):
                    cells = {cell for v, cell in cell_of.items() if values[v] == value}
                    self.layers["cage"].lines(list(_outline(cells, 0)), "answer", 0.06)
        for at, note in enumerate(notes):
            Canvas(self.root).text((self.grid.width / 2, bottom + 0.15 + 0.45 * at), note, 0.3)

    def _all(self, kind: type[D]) -> list[D]:
        return [item for _, item in self.items if isinstance(item, kind)]

    def _margin_depths(self) -> dict[tuple[str, str], tuple[int, int]]:
        """For a side and a rule: from which place outward its numbers stand, and up to which."""
        longest: dict[tuple[str, str], int] = {}
        for margin in self._all(DrawnMargin):
            key = margin.side, margin.picture
            longest[key] = max(longest.get(key, 1), len(margin.text.split()))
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
        grid, canvas = self.grid, self.layers["grid"]
        cells = set(grid.positions())
        everything = set(product(range(grid.height), range(grid.width)))
        has_black_cells = bool(self._all(DrawnInHole)) or not grid.box
        for row, column in sorted(everything - cells) if has_black_cells else []:
            canvas.box((column, row), (1, 1), "ink")
        shown = everything if has_black_cells else cells
        inner = [
            [(c + 1.0, r + 0.0), (c + 1.0, r + 1.0)]
            for r, c in sorted(shown)
            if (r, c + 1) in shown
        ]
        inner += [
            [(c + 0.0, r + 1.0), (c + 1.0, r + 1.0)]
            for r, c in sorted(shown)
            if (r + 1, c) in shown
        ]
        if self.model.rules.borders:  # any side may become a line, those of the rim too
            canvas.lines(inner + list(_outline(shown, 0)), "faint", 0.015, stroke_dasharray="2 3")
            for row, column in product(range(grid.height + 1), range(grid.width + 1)):
                canvas.circle((column, row), 0.055, "ink")
            return
        canvas.lines(inner, "faint", 0.02)
        if any(margin.is_stack for margin in self._all(DrawnMargin)):  # to count cells by
            fifths: list[list[Point]] = []
            fifths += [[(0, y), (grid.width, y)] for y in range(5, grid.height, 5)]
            fifths += [[(x, 0), (x, grid.height)] for x in range(5, grid.width, 5)]
            canvas.lines(fifths, "ink", 0.04)
        boxes: dict[Position, set[Position]] = {}
        height, width = grid.box or (grid.height, grid.width)
        for row, column in shown:
            boxes.setdefault((row // height, column // width), set()).add((row, column))
        canvas.lines(
            [wall for _, box in sorted(boxes.items()) for wall in _outline(box, 0)], "ink", 0.06
        )

    def _draw_clues(self) -> None:
        inner = [
            list(map(point_at, ends_of(site, False))) for site in sorted(self.model.rules.walls)
        ]
        self.layers["cage"].lines(inner, "ink", 0.06)
        marks_on: dict[Site, list[DrawnMark]] = {}
        for mark in self._all(DrawnMark):
            marks_on.setdefault(site_between(mark.first, mark.second), []).append(mark)
        in_place = [each for each in self._all(Figure) if each.shape in ("pipe", "bead")]
        replaced = {site_of_cell(each.cells[0]) for each in in_place}
        for index, item in self.items:
            if isinstance(item, DrawnValue):
                draw_value(self._group("value", index), item, self.is_named)
            elif isinstance(item, DrawnOnLayer):
                self._on_layer(self._group("shade", index), item)
            elif isinstance(item, DrawnEdge):
                draw_edge(self._group("cage", index), item)
            elif isinstance(item, Figure):
                self._figure(self._group(_LAYER_OF.get(item.shape, "shape"), index), item)
            elif isinstance(item, DrawnMark):
                marks = marks_on[site_between(item.first, item.second)]
                shift = 0.4 * (marks.index(item) - (len(marks) - 1) / 2)
                if not item.has_figure:
                    draw_mark(self._group("mark", index), item, shift)
            elif isinstance(item, DrawnMargin):
                self._margin(self._group("mark", index), item)
            elif isinstance(item, DrawnRegion):
                self._region(self._group("cage", index), item, item.picture == self.walled)
            elif isinstance(item, DrawnInHole):
                self._hole(self._group("mark", index), item)
            elif isinstance(item, DrawnNote):
                if item.site not in replaced:
                    self._label(self._group("mark", index), item)
            else:
                raise TypeError(f"there is no way to draw {type(item).__name__}")

    def _group(self, layer: str, index: int) -> Canvas:
        return self.layers[layer].group(data_clue=str(index))

    def _walled_picture(self) -> str:
        """Without boxes, the regions of one picture get thick walls: one with no values, if any."""
        regions = self._all(DrawnRegion)
        valued = {region.picture for region in regions if region.text}
        regions.sort(key=lambda region: region.picture in valued)
        return regions[0].picture if regions and self.grid.box is None else ""

    def draw_known(self, variable: int, value: int) -> None:
        for item in self.model.drawn_value(variable, value, False):
            if isinstance(item, DrawnEdge):
                has_digits = self.model.rules.grid_declaration and not self.is_named
                draw_edge(self.layers["cage"], item, bool(has_digits) and item.is_link)
            elif isinstance(item, DrawnOnLayer):
                if not self.model.rules.layers[item.layer].has_walls:
                    self._on_layer(self.layers["shade"], item)
            elif isinstance(item, DrawnValue):  # a shape goes under the grid and the clues
                is_shape = self.is_named and not item.text.isalnum()
                draw_value(self.layers["shade" if is_shape else "value"], item, self.is_named)

    def _figure(self, canvas: Canvas, figure: Figure) -> None:
        if figure.shape == "cage":
            self._region(canvas, DrawnRegion(figure.cells, " ".join(figure.words), ""), False)
        else:
            draw_figure(canvas, figure)

    def _on_layer(self, canvas: Canvas, item: DrawnOnLayer) -> None:
        written = [each.name for each in self.model.rules.shown_layers() if not each.has_walls]
        draw_on_layer(canvas, item, [*written, item.layer].index(item.layer))

    def _label(self, canvas: Canvas, note: DrawnNote) -> None:
        x, y = point_at(note.site)
        if is_cell(note.site) and self.model.rules.grid_declaration and not self.is_named:
            canvas.text((x - 0.28, y - 0.3), note.label.text(), 0.3)
            return
        is_point = not is_cell(note.site) or (self.has_points and not note.label.numbers)
        scale = 1.0 if not is_point else 0.72 if note.label.numbers else 0.55
        is_ringed = is_point or bool(self.model.rules.links)
        draw_label(canvas, note, scale, "paper" if note.site in self.solid else "ink", is_ringed)

    def _margin(self, canvas: Canvas, clue: DrawnMargin) -> None:
        side, index = clue.side, clue.index
        for at, number in enumerate(
            reversed(clue.text.split()), self.depth_of[side, clue.picture][0]
        ):
            out = 0.42 + _STEP * at
            point = {
                "top": (index + 0.5, -out),
                "bottom": (index + 0.5, self.grid.height + out),
                "left": (-out, index + 0.5),
                "right": (self.grid.width + out, index + 0.5),
            }[side]
            canvas.text(point, number, min(0.46, 1.0 / len(number)))

    def _region(self, canvas: Canvas, clue: DrawnRegion, is_walled: bool) -> None:
        if is_walled:
            canvas.lines(list(_outline(set(clue.cells), 0)), "ink", 0.06)
        else:
            outline = list(_outline(set(clue.cells), _INSET))
            canvas.lines(outline, "ink", 0.022, stroke_dasharray="3 2.4", stroke_linecap="butt")
        if clue.text:
            row, column = min(clue.cells)
            text = clue.text.translate(PRINTED_SIGNS)
            canvas.box((column + 0.05, row + 0.05), (0.14 * len(text) + 0.04, 0.24), "paper")
            canvas.text((column + 0.07, row + 0.17), text, 0.24, text_anchor="start")

    def _hole(self, canvas: Canvas, clue: DrawnInHole) -> None:
        x, y = centre(clue.hole)
        if not clue.heading:
            canvas.text((x, y), clue.text, 0.58, "paper")
            return
        canvas.lines([[(x - 0.48, y - 0.48), (x + 0.48, y + 0.48)]], "paper", 0.025)
        way = 1 if clue.heading == "down" else -1
        canvas.text((x - 0.2 * way, y + 0.24 * way), clue.text, 0.34, "paper")
