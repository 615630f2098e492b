"""A puzzle or an answer as SVG. What belongs to clue number i has `data-clue="i"`."""

from __future__ import annotations

from puzzle_dsl.drawing.plan import OUTWARD, Plan
from puzzle_dsl.drawing.svg import figures, glyphs
from puzzle_dsl.drawing.svg.canvas import (
    SCALE,
    Canvas,
    Point,
    as_text,
    moved,
    point_at,
    svg_root,
)
from puzzle_dsl.drawing.text.solution import as_written
from puzzle_dsl.model.alphabet import SOLID
from puzzle_dsl.model.board import NO_CLUE, Form, Item
from puzzle_dsl.model.declarations import EdgeDeclaration
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import (
    SIDES,
    all_cells,
    boxes,
    cell_at,
    cells_touching,
    inner_sides,
    is_cell,
    site_of_cell,
)
from puzzle_dsl.model.model import Model

_LAYERS = ("shade", "line", "shape", "grid", "cage", "mark", "value")
_BORDER = 0.2
_STEP = 0.62  # from one margin number to the next


def to_svg(model: Model) -> str:
    return as_text(SvgPicture(model, None).root)


class SvgPicture:
    """A model's board as SVG, with the values of a solution if they are given."""

    def __init__(self, model: Model, values: list[int] | None) -> None:
        self.model, self.grid, self.board = model, model.grid(), model.board()
        self.plan, alphabet = Plan(self.board), model.grid_alphabet()
        self.walled, self.is_named = self.plan.walled, bool(alphabet.names)
        self.has_digits = model.rules.grid_declaration is not None and not self.is_named
        self.solid = {
            site_of_cell(cell)
            for variable, cell in model.rules.cell_of.items()
            if values is not None and alphabet.show(values[variable]) == SOLID
        }
        room, notes = self._room(), self._notes(values)
        bottom = self.grid.height + room["bottom"]
        width = self.grid.width + room["left"] + room["right"]
        self.size = width, room["top"] + bottom + 0.45 * len(notes)
        self.root = svg_root((-room["left"], -room["top"]), self.size)
        self.root.set("data-cell", str(SCALE))
        self.layers = {name: Canvas(self.root).group(data_layer=name) for name in _LAYERS}
        self._draw_grid()
        self._draw_clues([] if values is None else model.figures_in(values))
        if values is not None:
            self._draw_solution(values)
        for at, note in enumerate(notes):
            Canvas(self.root).text((self.grid.width / 2, bottom + 0.15 + 0.45 * at), note, 0.3)

    def _room(self) -> dict[str, float]:
        """How far the picture reaches beyond each side of the grid."""
        room = dict.fromkeys(SIDES, _BORDER + (0.15 if self.plan.has_points else 0))
        if any(figure.shape == "pointer" for figure in self.model.figures()):
            room = dict.fromkeys(SIDES, 1.0)
        for (side, _), depths in self.plan.depths.items():
            room[side] = max(room[side], _BORDER + _STEP * depths.stop + 0.1)
        return room

    def _notes(self, values: list[int] | None) -> list[str]:
        """The lines under the grid: which margin is whose, and the values that are off the grid."""
        notes, depths, rules = [], self.plan.depths, self.model.rules
        if len(self.plan.margins) > 1:
            for side in dict.fromkeys(side for side, _ in depths):
                names = [picture.replace("_", "-") for at, picture in depths if at == side]
                notes.append(f"{side}: {', then '.join(names)}")
        for each in rules.declarations:
            is_on_cells = each is rules.grid_declaration or each.name in rules.layers
            if values and not is_on_cells and not isinstance(each, EdgeDeclaration):
                notes.append(f"{each.name} = {as_written(each.read(values))}")
        return notes

    def _draw_grid(self) -> None:
        board, canvas = self.board, self.layers["grid"]
        labelled = self.plan.items(Form.LABEL) + self.plan.items(Form.TOTAL)
        shown = set(board.cells())
        if not board.box or any(map(self._is_in_hole, labelled)):
            shown |= board.holes
            for row, column in sorted(board.holes):
                canvas.box((column, row), (1, 1), "ink")
        sides = [side for side in inner_sides(board.size) if shown.issuperset(cells_touching(side))]
        inner = [glyphs.segment(side) for side in sorted(sides, key=lambda side: side[1] & 1)]
        if self.model.rules.borders:  # any side may become a line, those of the rim too
            canvas.lines(inner + figures.outline(shown), "faint", 0.015, stroke_dasharray="2 3")
            for row, column in all_cells((board.height + 1, board.width + 1)):
                canvas.circle((column, row), 0.055, "ink")
            return
        canvas.lines(inner, "faint", 0.02)
        if self.plan.is_stacked:  # to count cells by
            fifths: list[list[Point]] = []
            fifths += [[(0, y), (board.width, y)] for y in range(5, board.height, 5)]
            fifths += [[(x, 0), (x, board.height)] for x in range(5, board.width, 5)]
            canvas.lines(fifths, "ink", 0.04)
        outlines = map(figures.outline, boxes(shown, board.box or board.size))
        canvas.lines([wall for outline in outlines for wall in outline], "ink", 0.06)

    def _is_in_hole(self, item: Item) -> bool:
        return is_cell(item.site) and cell_at(item.site) in self.board.holes

    def _draw_clues(self, of_solution: list[Figure]) -> None:
        """Draw the figures of the rules and of a solution, then each clue's figures and item."""
        walls = [glyphs.segment(site) for site in sorted(self.board.walls())]
        self.layers["cage"].lines(walls, "ink", 0.06)
        for clue, own, layer, item in self.plan.clues():
            for figure in own + (of_solution if clue == NO_CLUE else []):
                self._figure(self._group(figures.LAYER_OF.get(figure.shape, "shape"), clue), figure)
            if item is None or (item.form is Form.MARK and own):
                continue
            if item.value is not None:
                self._value(layer, item, True)
            elif item.form is Form.REGION:
                is_walled = item.picture == self.walled
                figures.draw_region(self._group("cage", clue), item.cells, item.text(), is_walled)
            elif item.form is Form.MARGIN:
                self._margin(self._group("mark", clue), item)
            elif item.form is Form.MARK:
                self._mark(self._group("mark", clue), item)
            elif self._is_in_hole(item):
                glyphs.draw_in_hole(self._group("mark", clue), item)
            elif item.site not in self.plan.replaced:
                self._label(self._group("mark", clue), item)

    def _draw_solution(self, values: list[int]) -> None:
        rules, given = self.model.rules, {each.variable for each in self.model.givens}
        for variable in sorted(set(range(len(rules.names))) - given):
            self.draw_known(variable, values[variable])
        walled = [rules.cell_of] if rules.has_walls else []
        for cell_of in walled + [each.cell_of for each in rules.shown_layers() if each.has_walls]:
            for value in sorted(set(values)):
                cells = [cell for variable, cell in cell_of.items() if values[variable] == value]
                self.layers["cage"].lines(figures.outline(cells), "answer", 0.06)

    def _group(self, layer: str, clue: int) -> Canvas:
        """The canvas of a layer, or a group in it for a clue."""
        canvas = self.layers[layer]
        return canvas if clue == NO_CLUE else canvas.group(data_clue=str(clue))

    def draw_known(self, variable: int, value: int) -> None:
        layer, item = self.model.value_item(variable, value) or ("", None)
        if item is not None and not (layer and self.model.rules.layers[layer].has_walls):
            self._value(layer, item, False)

    def _value(self, layer: str, item: Item, is_given: bool) -> None:
        rules = self.model.rules
        assert item.value is not None
        if item.form is not Form.LABEL:
            colour = "blue" if item.form is Form.LINK and self.has_digits else "answer"
            glyphs.draw_edge(self._group("cage", item.clue), item, "ink" if is_given else colour)
        elif layer:
            written = [each.name for each in rules.shown_layers() if not each.has_walls]
            text = rules.layers[layer].declaration.alphabet.show(item.value)
            turn = [*written, layer].index(layer)
            glyphs.draw_on_layer(self._group("shade", item.clue), item.site, text, is_given, turn)
        else:  # a solution's shape goes under the grid and the clues
            text = self.model.grid_alphabet().show(item.value)
            is_under = self.is_named and not text.isalnum() and not is_given
            canvas = self._group("shade" if is_under else "value", item.clue)
            glyphs.draw_value(canvas, item.site, text, is_given, self.is_named)

    def _figure(self, canvas: Canvas, figure: Figure) -> None:
        figures.draw_figure(canvas, figure)

    def _mark(self, canvas: Canvas, mark: Item) -> None:
        boards = [self.board, *self.board.layers.values()]
        clues = [each.clue for board in boards for each in board.at(mark.site, Form.MARK)]
        figures.draw_mark(canvas, mark, 0.4 * (clues.index(mark.clue) - (len(clues) - 1) / 2))

    def _label(self, canvas: Canvas, item: Item) -> None:
        x, y = point_at(item.site)
        if is_cell(item.site) and self.has_digits:
            canvas.text((x - 0.28, y - 0.3), item.text(), 0.3)
            return
        is_point = not is_cell(item.site) or (self.plan.has_points and not item.label.numbers)
        scale = 0.72 if item.label.numbers else 0.55
        ink = "paper" if item.site in self.solid else "ink"
        is_ringed = is_point or bool(self.model.rules.links)
        glyphs.draw_label(canvas, item, scale if is_point else 1.0, ink, is_ringed)

    def _margin(self, canvas: Canvas, margin: Item) -> None:
        side = self.plan.side_of(margin)
        nearest = self.plan.depths[side, margin.picture].start
        for depth, number in enumerate(reversed(margin.text().split()), nearest):
            point = moved(point_at(margin.site), OUTWARD[side], _STEP * depth - 0.08)
            canvas.text(point, number, min(0.46, 1.0 / len(number)))
