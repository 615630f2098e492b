"""A grid as text, drawn like its puzzle. A drawn grid is itself a valid picture."""

from __future__ import annotations

from collections.abc import Set
from typing import NamedTuple

from puzzle_dsl.drawing.clues_in_place import is_pictorial, needs_lattice, notes_of, with_note
from puzzle_dsl.drawing.draft import Draft, Margin, draft_of
from puzzle_dsl.drawing.text.lattice import ASCII, LEVEL, LIGHT, UPRIGHT, draw_lattice
from puzzle_dsl.model.alphabet import EMPTY, SOLID, Alphabet
from puzzle_dsl.model.declarations import Declaration, EdgeDeclaration
from puzzle_dsl.model.grid import HOLE, Position
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.site import cell_at, is_cell

_BOLD_BLUE, _PLAIN = "\x1b[1;34m", "\x1b[0m"


class Style(NamedTuple):
    colour: bool = False
    unicode: bool = True
    fills_cells: bool = True  # with as many █ as a cell is wide, which a .puz file cannot have

    def fit(self, alphabet: Alphabet) -> Alphabet:
        """Plain numbers, if the terminal cannot show its glyphs."""
        return alphabet if self.unicode else alphabet.in_ascii()


def draw_solution(model: Model, values: list[int], style: Style) -> str:
    parts, rules = [], model.rules
    drawn = [each for each in rules.declarations if is_drawn(model, each)]
    for declaration in rules.declarations:
        if declaration not in drawn:
            parts.append(f"{declaration.name} = {as_written(declaration.read(values))}")
        elif declaration is drawn[0]:
            parts.append(draw_grid(model, texts_of(model, values, style), style))
    return "\n".join(parts)


def is_drawn(model: Model, declaration: Declaration) -> bool:
    """A side has room for one digit."""
    if not isinstance(declaration, EdgeDeclaration):
        return declaration is model.rules.grid_declaration
    domains = [model.domains[v] for v in declaration.variables if v != HOLE][:1]
    return all(domain.low >= 0 and domain.high <= 9 for domain in domains)


def as_written(known: object) -> str:
    """A value's name has no quotes."""
    return str(known) if isinstance(known, dict) else str(known).replace("'", "")


def texts_of(model: Model, values: list[int], style: Style) -> list[str]:
    """For `draw_grid`."""
    show, cells = style.fit(model.grid_alphabet()).show, model.rules.cell_of
    return [
        show(value) if at in cells else str(value)
        for at, value in enumerate(values[: len(model.rules.names)])
    ]


def draw_grid(model: Model, texts: list[str], style: Style) -> str:
    """`texts` is what to show for each variable: on a side, a number or "?"."""
    cell_of = model.rules.cell_of
    given = {cell_of[g.variable] for g in model.givens if g.variable in cell_of}
    return draw_draft(solved_draft(model, texts, style), style, given)


def solved_draft(model: Model, texts: list[str], style: Style) -> Draft:
    rules = model.rules
    draft, cell_of = draft_of(model, model.clues), rules.cell_of
    draft.cells |= {cell: texts[variable] for variable, cell in cell_of.items()}
    if rules.has_walls:
        draft.regions = {
            "": [
                ([cell for cell in cell_of.values() if draft.cells[cell] == text], "")
                for text in set(draft.cells.values())
            ]
        }
    if is_pictorial(model):
        alphabet, valued = model.grid_alphabet(), set(cell_of.values())
        empty = (
            style.fit(alphabet).show(alphabet.value_of[EMPTY]) if EMPTY in alphabet.value_of else ""
        )
        for site, note in notes_of(model, style.unicode).items():
            has_value = is_cell(site) and cell_at(site) in valued
            draft.add_label(
                site, with_note(draft.cells[cell_at(site)], note, empty) if has_value else note
            )
        for edges, variables in ((draft.links, rules.links), (draft.borders, rules.borders)):
            edges |= {
                site: texts[v]
                for site, v in variables.items()
                if is_drawn(model, rules.declaration_of[v])
            }
        draft.is_solved_lattice = needs_lattice(model)
    return draft


def draw_draft(draft: Draft, style: Style, bold: Set[Position] = frozenset()) -> str:
    """Each margin rule gets a drawing of its own."""
    drawings = {
        name: draw_picture(draft, margins, style, bold)
        for name, margins in (draft.margins or {"": {}}).items()
    }
    if len(drawings) == 1:
        return drawings.popitem()[1]
    return "\n".join(f"{name}:\n{drawing}" for name, drawing in drawings.items())


def draw_picture(
    draft: Draft,
    margins: dict[Margin, str],
    style: Style,
    bold: Set[Position] = frozenset(),
    walls_regions: bool = True,
) -> str:
    if draft.is_solved_lattice or draft.links or draft.borders or draft.notes:
        zones = _zones(draft, walls_regions)
        return draw_lattice(draft, margins, zones, style.unicode, not draft.is_solved_lattice)
    if draft.is_stacked:
        return _stacked(draft, margins, style)
    zones = _zones(draft, walls_regions)
    return _Drawing(draft, margins, zones, bold if style.colour else frozenset(), style).text()


def _stacked(draft: Draft, margins: dict[Margin, str], style: Style) -> str:
    walls = LIGHT if style.unicode else ASCII
    stacks = [margins.get(("top", column), "").split() for column in range(draft.width)]
    lefts = [margins.get(("left", row), "") for row in range(draft.height)]
    width = max(map(len, [".", *draft.cells.values(), *[n for stack in stacks for n in stack]]))
    indent, depth = max(map(len, lefts)), max(map(len, stacks))

    def line(left: str, cells: list[str]) -> str:
        shown = [
            cell.rjust(width, cell if cell == SOLID and style.fills_cells else " ")
            for cell in cells
        ]
        return f"{left:>{indent}} {walls[UPRIGHT]} {' '.join(shown)}".rstrip()

    lines = [
        line("", [([""] * depth + stack)[at - depth] for stack in stacks]) for at in range(depth)
    ]
    rule = walls[LEVEL]
    lines.append(rule * (indent + 1) + walls[UPRIGHT | LEVEL] + rule * draft.width * (width + 1))
    for row, left in enumerate(lefts):
        lines.append(line(left, [draft.cells.get((row, c), ".") for c in range(draft.width)]))
    return "\n".join(lines)


class _Drawing:
    def __init__(
        self,
        grid: Draft,
        margins: dict[Margin, str],
        zones: dict[Position, object],
        bold: Set[Position],
        style: Style,
    ) -> None:
        self.grid = grid
        self.walls = LIGHT if style.unicode else ASCII
        self.bold, self.fills_cells = bold, style.fills_cells
        self.zones = zones
        self.marks = grid.marks
        self.margins = margins
        self.is_framed = bool(margins or zones)
        shown = [".", *grid.cells.values(), *margins.values(), *grid.marks.values()]
        self.cell_width = max(map(len, shown))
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
        is_inner = bool(self.zones) and (one, other) in self.grid.walls
        return is_inner or self.zones.get(one) != self.zones.get(other)

    def text(self) -> str:
        lines = [self._margin_line("top")] if self.margins else []
        for row in range(self.grid.height + 1):
            between = self._line_above(row)
            if between.strip(" " + self.walls[UPRIGHT]) or (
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
        for column in range(self.grid.width):
            text = self.grid.cells.get((row, column), ".")
            is_filled = self.grid.has_named_values and text[0] == SOLID
            text = text.rjust(self.cell_width, SOLID if is_filled and self.fills_cells else " ")
            cells.append(_BOLD_BLUE + text + _PLAIN if (row, column) in self.bold else text)
        edges = [((row, column - 1), (row, column)) for column in range(len(self.gaps))]
        gaps = [self.marks.get(edge, self.walls[UPRIGHT * self._is_wall(*edge)]) for edge in edges]
        return self._join(cells, gaps, [" "] * len(cells))

    def _line_above(self, row: int) -> str:
        edges = [((row - 1, column), (row, column)) for column in range(self.grid.width)]
        fills = [self.walls[LEVEL * self._is_wall(*edge)] for edge in edges]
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


def _zones(draft: Draft, walls_regions: bool) -> dict[Position, object]:
    """What walls go around: the regions of the first region picture, or else the boxes."""
    if draft.regions and walls_regions:
        regions = next(iter(draft.regions.values()))
        return {cell: index for index, (cells, _) in enumerate(regions) for cell in cells}
    if draft.box is None or 1 in draft.box:
        return {}
    return {
        (row, column): (row // draft.box[0], column // draft.box[1])
        for row in range(draft.height)
        for column in range(draft.width)
        if draft.cells.get((row, column)) != "#"
    }
