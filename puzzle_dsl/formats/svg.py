"""A puzzle or its answers as SVG. What belongs to clue number i has `data-clue="i"`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from xml.etree.ElementTree import Element, tostring

from puzzle_dsl.formats.canvas import SCALE, Canvas, Point, centre, length
from puzzle_dsl.formats.draft import edge_between, margin_of, symbol
from puzzle_dsl.formats.svg_figures import draw_figure, draw_mark
from puzzle_dsl.model.errors import PuzzleError
from puzzle_dsl.model.grid import Grid, Position
from puzzle_dsl.model.model import Clue, Given, Model

_SIDES = ((-1, 0), (0, 1), (1, 0), (0, -1))
_LAYERS = ("shade", "line", "shape", "grid", "cage", "mark", "value")
_LAYER_OF = {"shade": "shade", "line": "line", "arrow": "line", "note": "mark", "pointer": "mark"}
_BORDER = 0.2
_STEP = 0.62  # from one margin number to the next
_INSET = 0.09
_SOLID = "█"
_SHEET_MILLIMETRES = 180


def grid_of(model: Model) -> Grid:
    if model.rules.grid is None:
        raise PuzzleError("only a puzzle with a grid can be drawn", model.source.name)
    return model.rules.grid


def to_svg(model: Model) -> str:
    return _as_text(_Picture(model, None).root)


def answers_as_svg(model: Model, answers: list[list[int]]) -> str:
    if len(answers) == 1:
        return _as_text(_Picture(model, answers[0]).root)
    return sheet([(model, values, f"Solution {at}") for at, values in enumerate(answers, 1)])


def sheet(items: Sequence[tuple[Model, list[int] | None, str]]) -> str:
    """Puzzles or answers two abreast, each under its caption, as wide as a page of A4 or Letter."""
    pictures = [_Picture(model, values) for model, values, _ in items]
    width, height = max(p.size[0] for p in pictures) + 0.6, max(p.size[1] for p in pictures) + 1.2
    across = min(2, len(pictures))
    size = across * width, height * -(-len(pictures) // across)
    root = _root((0, 0), size)
    root.set("width", f"{_SHEET_MILLIMETRES}mm")
    root.set("height", f"{_SHEET_MILLIMETRES * size[1] / size[0]:.1f}mm")
    for at, (picture, (_, _, caption)) in enumerate(zip(pictures, items, strict=True)):
        x, y = at % across * width, at // across * height
        Canvas(root).text((x + width / 2, y + 0.5), caption, min(0.42, width / 16))
        picture.root.attrib |= {
            "x": length(x + (width - picture.size[0]) / 2),
            "y": length(y + 0.8),
        }
        del picture.root.attrib["xmlns"]
        root.append(picture.root)
    return _as_text(root)


def _as_text(root: Element) -> str:
    """In ASCII, so that it is right in whatever encoding it is printed."""
    return tostring(root).decode() + "\n"


def _root(corner: Point, size: Point) -> Element:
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


class _Picture:
    def __init__(self, model: Model, values: list[int] | None) -> None:
        self.model, self.grid = model, grid_of(model)
        self.positions = self.grid.position_of()
        self.depth_of = self._margin_depths()
        room = dict.fromkeys(("top", "bottom", "left", "right"), _BORDER)
        figures = model.rules.figures + [
            f for c in model.rules.statements + model.clues for f in c.figures
        ]
        if any(figure.shape == "pointer" for figure in figures):
            room = dict.fromkeys(room, 1.0)
        for (side, _), (_, end) in self.depth_of.items():
            room[side] = max(room[side], _BORDER + _STEP * end + 0.1)
        notes = self._notes(values)
        bottom = self.grid.height + room["bottom"]
        self.size = (
            self.grid.width + room["left"] + room["right"],
            room["top"] + bottom + 0.45 * len(notes),
        )
        self.root = _root((-room["left"], -room["top"]), self.size)
        self.root.set("data-cell", str(SCALE))
        self.layers = {name: Canvas(self.root).group(data_layer=name) for name in _LAYERS}
        self._draw_grid()
        for figure in model.rules.figures:
            draw_figure(self.layers[_LAYER_OF.get(figure.shape, "shape")], figure)
        self._draw_clues()
        if values is not None:
            given = {each.variable for each in model.givens}
            for variable in sorted(set(self.positions) - given):
                self._value(self.layers["value"], variable, values[variable], "answer")
        for at, note in enumerate(notes):
            Canvas(self.root).text((self.grid.width / 2, bottom + 0.15 + 0.45 * at), note, 0.3)

    def _margin_depths(self) -> dict[tuple[str, str], tuple[int, int]]:
        """For a side and a rule: from which place outward its numbers stand, and up to which."""
        longest: dict[tuple[str, str], int] = {}
        for clue in self.model.clues:
            if clue.kind == "margin":
                key = clue.label, clue.picture
                longest[key] = max(longest.get(key, 1), len(clue.stack))
        depths, used = {}, dict.fromkeys((side for side, _ in longest), 0)
        for (side, picture), count in longest.items():
            depths[side, picture] = used[side], used[side] + count
            used[side] += count
        return depths

    def _notes(self, values: list[int] | None) -> list[str]:
        notes = []
        if len({picture for _, picture in self.depth_of}) > 1:
            for side in dict.fromkeys(side for side, _ in self.depth_of):
                rules = [picture.replace("_", "-") for at, picture in self.depth_of if at == side]
                notes.append(f"{side}: {', then '.join(rules)}")
        others = [each for each in self.model.rules.declarations if each.name != "grid"]
        return notes + [f"{each.name} = {each.read(values)}" for each in others if values]

    def _draw_grid(self) -> None:
        grid, canvas = self.grid, self.layers["grid"]
        cells = set(self.positions.values())
        everything = set(product(range(grid.height), range(grid.width)))
        has_black_cells = any(clue.kind == "hole" for clue in self.model.clues) or not grid.box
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
        canvas.lines(inner, "faint", 0.02)
        boxes: dict[Position, set[Position]] = {}
        height, width = grid.box or (grid.height, grid.width)
        for row, column in shown:
            boxes.setdefault((row // height, column // width), set()).add((row, column))
        canvas.lines(
            [wall for _, box in sorted(boxes.items()) for wall in _outline(box, 0)], "ink", 0.06
        )

    def _draw_clues(self) -> None:
        marks_on: dict[object, list[Clue]] = {}
        for each in self.model.clues:
            if each.kind == "edge":
                marks_on.setdefault(edge_between(*each.cells), []).append(each)
        walled = self._walled_picture()
        for index, clue in enumerate(self.model.all_clues()):
            if isinstance(clue, Given):
                self._value(self._group("value", index), clue.variable, clue.value, "ink")
                continue
            for figure in clue.figures:
                draw_figure(self._group(_LAYER_OF.get(figure.shape, "shape"), index), figure)
            if clue.kind == "edge" and not clue.figures:
                marks = marks_on[edge_between(*clue.cells)]
                draw_mark(
                    self._group("mark", index),
                    clue,
                    0.4 * (marks.index(clue) - (len(marks) - 1) / 2),
                )
            elif clue.kind == "margin":
                self._margin(self._group("mark", index), clue)
            elif clue.kind == "region":
                self._region(self._group("cage", index), clue, clue.picture == walled)
            elif clue.kind == "hole":
                self._hole(self._group("mark", index), clue)
            elif clue.kind == "cell":
                x, y = centre(clue.cells[0])
                self._group("mark", index).text((x - 0.28, y - 0.3), clue.shown(), 0.3)

    def _group(self, layer: str, index: int) -> Canvas:
        return self.layers[layer].group(data_clue=str(index))

    def _walled_picture(self) -> str:
        """Without boxes, the regions of one picture get thick walls: one with no values, if any."""
        regions = [clue for clue in self.model.clues if clue.kind == "region"]
        valued = {clue.picture for clue in regions if clue.value is not None}
        regions.sort(key=lambda clue: clue.picture in valued)
        return regions[0].picture if regions and self.grid.box is None else ""

    def _value(self, canvas: Canvas, variable: int, value: int, colour: str) -> None:
        (x, y), text = centre(self.positions[variable]), symbol(self.model, value)
        if text == _SOLID:
            canvas.box((x - 0.47, y - 0.47), (0.94, 0.94), colour)
        else:
            weight = "bold" if colour == "ink" else "normal"
            canvas.text((x, y), text, min(0.58, 1.0 / len(text)), colour, font_weight=weight)

    def _margin(self, canvas: Canvas, clue: Clue) -> None:
        side, index = margin_of(clue)
        for at, number in enumerate(
            reversed(clue.shown().split()), self.depth_of[side, clue.picture][0]
        ):
            out = 0.42 + _STEP * at
            point = {
                "top": (index + 0.5, -out),
                "bottom": (index + 0.5, self.grid.height + out),
                "left": (-out, index + 0.5),
                "right": (self.grid.width + out, index + 0.5),
            }[side]
            canvas.text(point, number, min(0.46, 1.0 / len(number)))

    def _region(self, canvas: Canvas, clue: Clue, is_walled: bool) -> None:
        if is_walled:
            canvas.lines(list(_outline(set(clue.cells), 0)), "ink", 0.06)
        else:
            outline = list(_outline(set(clue.cells), _INSET))
            canvas.lines(outline, "ink", 0.022, stroke_dasharray="3 2.4", stroke_linecap="butt")
        if clue.value is not None:
            row, column = min(clue.cells)
            text = clue.shown().translate({ord("*"): "×", ord("/"): "÷", ord("-"): "−"})
            canvas.box((column + 0.05, row + 0.05), (0.14 * len(text) + 0.04, 0.24), "paper")
            canvas.text((column + 0.07, row + 0.17), text, 0.24, text_anchor="start")

    def _hole(self, canvas: Canvas, clue: Clue) -> None:
        x, y = centre(clue.hole)
        if not clue.label:
            canvas.text((x, y), clue.shown(), 0.58, "paper")
            return
        canvas.lines([[(x - 0.48, y - 0.48), (x + 0.48, y + 0.48)]], "paper", 0.025)
        way = 1 if clue.label == "down" else -1
        canvas.text((x - 0.2 * way, y + 0.24 * way), clue.shown(), 0.34, "paper")
