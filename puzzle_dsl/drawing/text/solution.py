"""A solution as text, drawn like its puzzle. A drawn grid is itself a valid picture."""

from __future__ import annotations

from puzzle_dsl.base.errors import printable
from puzzle_dsl.drawing.clues_in_place import is_pictorial, needs_lattice, notes_of, with_note
from puzzle_dsl.drawing.text.canvas import draw_board, side_by_side
from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.drawing.text.spelling import as_typed
from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.declarations import Declaration, EdgeDeclaration, Solution
from puzzle_dsl.model.geometry import Position, cell_at, site_of_cell
from puzzle_dsl.model.grid import HOLE
from puzzle_dsl.model.model import Model

_DARK, _LIGHT = (SOLID, "●"), (EMPTY, "○")


def draw_solution(
    model: Model, values: list[int], style: Style, solution: Solution | None = None
) -> str:
    """A solution as text. With `solution` to give the outputs, `values` may lack hidden ones."""
    parts, rules = [], model.rules
    drawn = [each for each in rules.declarations if is_drawn(model, each)]
    declarations = rules.declarations
    if rules.grid is None:
        from puzzle_dsl.drawing.text import logic_grid  # here, to keep start-up short

        if table := logic_grid.logic_grid_of(rules):
            parts.append(logic_grid.draw_logic_grid(table, rules, values, style))
            declarations = table.left_out(rules)
    for declaration in declarations:
        if declaration not in drawn:
            parts.append(f"{declaration.name} = {as_written(declaration.read(values))}")
        elif declaration is drawn[0]:
            parts.append(draw_layers(model, texts_of(model, values, style), style))
    outputs = model.outputs(values) if solution is None else solution
    parts += [f"{name} = {_as_output(outputs[name])}" for name in rules.outputs if name in outputs]
    return "\n".join(parts)


def _as_output(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_as_output, value))}]"
    return printable(value) if isinstance(value, str) else str(value).lower()


def is_drawn(model: Model, declaration: Declaration) -> bool:
    """Whether the variables show on the grid. A side has room for only one digit."""
    if not isinstance(declaration, EdgeDeclaration):
        return declaration is model.rules.grid_declaration or declaration.name in model.rules.layers
    domains = [model.domains[v] for v in declaration.variables if v != HOLE][:1]
    return all(domain.low >= 0 and domain.high <= 9 for domain in domains)


def as_written(known: object) -> str:
    """A value, or lists of values, as text in which a name has no quotes."""
    return str(known) if isinstance(known, dict) else str(known).replace("'", "")


def texts_of(model: Model, values: list[int], style: Style) -> list[str]:
    """The text that shows each declared variable's value."""
    alphabets = dict.fromkeys(model.rules.cell_of, style.fit(model.grid_alphabet()))
    for layer in model.rules.shown_layers():
        alphabets |= dict.fromkeys(layer.cell_of, style.fit(layer.declaration.alphabet))
    return [
        alphabets[at].show(value) if at in alphabets else str(value)
        for at, value in enumerate(values[: len(model.rules.names)])
    ]


def draw_layers(model: Model, texts: list[str], style: Style) -> str:
    """The grid with its layers beside it. With colour, a shading goes under its digits instead."""
    rules, layers = model.rules, model.rules.shown_layers()
    if not layers:
        return draw_grid(model, texts, style)
    if style.colour and len(layers) == 1 and not is_pictorial(model):
        cells = layers[0].cell_of
        dark = {cell for variable, cell in cells.items() if texts[variable] in _DARK}
        is_shading = {texts[variable] for variable in cells} <= {*_DARK, *_LIGHT}
        if is_shading and model.clues == model.grid_clues() and not needs_lattice(model):
            return draw_grid(model, texts, style, dark)
    has_own = rules.grid_declaration or rules.has_edges()
    drawings = {"grid": draw_grid(model, texts, style)} if has_own else {}
    for layer in layers:
        drawings[layer.name] = draw_grid(model.on_layer(layer), texts, style)
    return side_by_side(drawings)


def draw_grid(
    model: Model, texts: list[str], style: Style, shaded: set[Position] | None = None
) -> str:
    """The grid, with a text for each variable: on a side, a number or "?"."""
    cell_of = model.rules.cell_of
    given = {cell_of[g.variable] for g in model.givens if g.variable in cell_of}
    board = solved_board(model, texts, style)
    return draw_board(board, solved_style(model, style), given, shaded or set())


def solved_style(model: Model, style: Style) -> Style:
    return style.filling(model.grid_alphabet())._replace(is_solved_lattice=needs_lattice(model))


def solved_board(model: Model, texts: list[str], style: Style) -> Board:
    """The puzzle's board, with a text for each variable written in."""
    rules, board = model.rules, model.board(model.clues)
    shown = {site_of_cell(cell): texts[variable] for variable, cell in rules.cell_of.items()}
    if rules.has_walls:
        board = board.without(board.items(Form.REGION))
        for text in set(shown.values()):
            board.add(Item.region("", [cell_at(site) for site in shown if shown[site] == text]))
    if is_pictorial(model):
        value = model.grid_alphabet().value_of.get(EMPTY)
        empty = "" if value is None else style.fit(model.grid_alphabet()).show(value)
        for site, note in notes_of(model, style.unicode).items():
            shown[site] = with_note(shown[site], note, empty) if site in shown else note
        for form, variables in ((Form.LINK, rules.links), (Form.BORDER, rules.borders)):
            for site, variable in variables.items():
                if is_drawn(model, rules.declaration_of[variable]):
                    board.put(site, as_typed(texts[variable]), form)
    for site, text in shown.items():
        board.put(site, as_typed(text))
    return board
