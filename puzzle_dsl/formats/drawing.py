"""A solution as text, drawn like its puzzle. A drawn grid is itself a valid picture."""

from __future__ import annotations

from typing import NamedTuple

from puzzle_dsl.model.errors import printable
from puzzle_dsl.model.grid import HOLE, Grid, Position
from puzzle_dsl.model.model import Clue, Model

# By the directions in which walls leave a point: 1 up, 2 down, 4 left, 8 right.
_WALLS = " ╵╷│╴┘┐┤╶└┌├─┴┬┼"
_ASCII_WALLS = " |||-+++-+++-+++"
_UPRIGHT, _LEVEL = 3, 12
_BOLD_BLUE, _PLAIN = "\x1b[1;34m", "\x1b[0m"


class Style(NamedTuple):
    colour: bool = False
    unicode: bool = True


def draw_solution(model: Model, values: list[int], style: Style) -> str:
    parts = []
    for declaration in model.rules.declarations:
        if declaration.name == "grid" and model.rules.grid is not None:
            parts.append(draw_grid(model, [str(value) for value in values], style))
        else:
            parts.append(f"{declaration.name} = {declaration.read(values)}")
    return "\n".join(parts)


def draw_grid(model: Model, texts: list[str], style: Style) -> str:
    """`texts` is what to show for each variable. Each margin rule gets a drawing of its own."""
    assert model.rules.grid is not None
    margins: dict[str, list[Clue]] = {}
    for clue in model.clues:
        if clue.kind == "margin":
            margins.setdefault(clue.picture, []).append(clue)
    drawings = [
        _Drawing(model, model.rules.grid, texts, clues, style).text()
        for clues in margins.values() or [[]]
    ]
    if len(drawings) == 1:
        return drawings[0]
    return "\n".join(f"{name}:\n{drawing}" for name, drawing in zip(margins, drawings, strict=True))


class _Drawing:
    def __init__(
        self, model: Model, grid: Grid, texts: list[str], margins: list[Clue], style: Style
    ) -> None:
        self.grid = grid
        self.texts = texts
        self.walls = _WALLS if style.unicode else _ASCII_WALLS
        self.givens = {given.variable for given in model.givens} if style.colour else set()
        self.zones = _zones(model, grid)
        self.marks = _marks(model)
        self.margins = {
            (clue.label, clue.cells[0][clue.label in ("top", "bottom")]): str(clue.value)
            for clue in margins
        }
        self.is_framed = bool(self.margins or self.zones)
        shown = [texts[grid.variables[row][column]] for row, column in grid.positions()]
        self.cell_width = max(map(len, [*shown, *self.margins.values(), *self.marks.values()]))
        # By column: the width of what stands before it, between two spaces; 0 for a single space.
        mark_width = max(map(len, self.marks.values()), default=0)
        self.gaps = [
            max(
                mark_width if 0 < column < grid.width else 0,
                any(self._is_wall((row, column - 1), (row, column)) for row in range(grid.height)),
            )
            for column in range(grid.width + 1)
        ]

    def _is_wall(self, one: Position, other: Position) -> bool:
        inside = [
            0 <= row < self.grid.height and 0 <= column < self.grid.width
            for row, column in (one, other)
        ]
        if not all(inside):
            return self.is_framed and any(inside)
        return self.zones.get(one) != self.zones.get(other)

    def text(self) -> str:
        lines = [self._margin_line("top")] if self.margins else []
        for row in range(self.grid.height + 1):
            between = self._line_above(row)
            if between.strip(" " + self.walls[_UPRIGHT]) or (
                self.marks and 0 < row < self.grid.height
            ):
                lines.append(self._beside(between, "", ""))
            if row < self.grid.height:
                left, right = (self.margins.get((side, row), ".") for side in ("left", "right"))
                lines.append(self._beside(self._row(row), left, right))
        lines += [self._margin_line("bottom")] if self.margins else []
        return "\n".join(line.rstrip() for line in lines)

    def _beside(self, line: str, left: str, right: str) -> str:
        return f"{left:>{self.cell_width}} {line} {right}" if self.margins else line

    def _join(self, cells: list[str], gaps: list[str], fills: list[str]) -> str:
        """`gaps` stand before each column and after the last; `fills` pad each column."""
        parts = []
        for column, width in enumerate(self.gaps):
            before = fills[column - 1] if column else ""
            after = fills[column] if column < len(cells) else ""
            if width:
                parts.append(before + gaps[column].ljust(width, after or " ") + after)
            elif before and after:
                parts.append(before if before == after else " ")
            parts += cells[column : column + 1]
        return "".join(parts)

    def _margin_line(self, side: str) -> str:
        clues = [
            self.margins.get((side, c), ".").rjust(self.cell_width) for c in range(self.grid.width)
        ]
        return self._beside(self._join(clues, [" "] * len(self.gaps), [" "] * len(clues)), "", "")

    def _row(self, row: int) -> str:
        cells = []
        for variable in self.grid.variables[row]:
            text = ("#" if variable == HOLE else self.texts[variable]).rjust(self.cell_width)
            cells.append(_BOLD_BLUE + text + _PLAIN if variable in self.givens else text)
        edges = [((row, column - 1), (row, column)) for column in range(len(self.gaps))]
        gaps = [self.marks.get(edge, self.walls[_UPRIGHT * self._is_wall(*edge)]) for edge in edges]
        return self._join(cells, gaps, [" "] * len(cells))

    def _line_above(self, row: int) -> str:
        edges = [((row - 1, column), (row, column)) for column in range(self.grid.width)]
        fills = [self.walls[_LEVEL * self._is_wall(*edge)] for edge in edges]
        cells = [
            self.marks.get(edge, "").rjust(self.cell_width, fill)
            for edge, fill in zip(edges, fills, strict=True)
        ]
        return self._join(cells, [self._junction(row, c) for c in range(len(self.gaps))], fills)

    def _junction(self, row: int, column: int) -> str:
        """The walls at the top left corner of a cell."""
        above_left, above = (row - 1, column - 1), (row - 1, column)
        left, here = (row, column - 1), (row, column)
        pairs = ((above_left, above), (left, here), (above_left, left), (above, here))
        return self.walls[sum(self._is_wall(*pair) << i for i, pair in enumerate(pairs))]


def _zones(model: Model, grid: Grid) -> dict[Position, object]:
    """What walls go around: the regions of the first region picture, or else the boxes."""
    regions = [clue for clue in model.clues if clue.kind == "region"]
    if regions:
        return {
            cell: clue
            for clue in regions
            if clue.picture == regions[0].picture
            for cell in clue.cells
        }
    if grid.box is None:
        return {}
    return {
        (row, column): (row // grid.box[0], column // grid.box[1])
        for row, column in grid.positions()
    }


def _marks(model: Model) -> dict[tuple[Position, Position], str]:
    marks: dict[tuple[Position, Position], str] = {}
    for clue in model.clues:
        if clue.kind == "edge":
            first, second = clue.cells
            text = printable(clue.label)
            if text == "<":
                text = ("<>" if first[0] == second[0] else "^v")[first > second]
            edge = (min(first, second), max(first, second))
            marks[edge] = marks.get(edge, "") + text
    return marks
