"""What a player must put down to finish a puzzle, and what may stay empty."""

from __future__ import annotations

from collections import Counter

from puzzle_dsl.explaining.claims import blanks_of, truths_of
from puzzle_dsl.model.clues import Statement
from puzzle_dsl.model.domain import TRUE, Domain
from puzzle_dsl.model.geometry import HEADINGS, Site, site_of_cell
from puzzle_dsl.model.layer import Layer
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import bounds
from puzzle_dsl.model.terms import Term

_MOST_VALUES_TRIED = 1000


def _on_board(model: Model) -> list[int]:
    variables = [variable for variable, site in enumerate(model.rules.sites) if site is not None]
    return variables + [v for layer in model.rules.shown_layers() for v in layer.cell_of]


def unwritten(model: Model) -> dict[int, Domain]:
    """For each variable that a player fills in, the values that it may have if it is left empty."""
    given, shown = {each.variable for each in model.givens}, _frame(model) | _pipes(model)
    return {
        variable: shown[variable] if variable in shown else blanks_of(model, variable)
        for variable in _on_board(model) or range(len(model.rules.names))
        if variable not in given
    }


def to_put_down(model: Model, answer: list[int]) -> list[int]:
    """The variables that need an entry for this answer. Derived ones do if no other does."""
    visible = [v for v, values in unwritten(model).items() if not values.contains(answer[v])]
    derived = {v for layer in _derived_layers(model, answer) for v in layer.cell_of}
    return [variable for variable in visible if variable not in derived] or visible


def may_be_derived(model: Model) -> list[Layer]:
    """The layers of plain numbers. One of marks or of regions is there to be drawn."""
    return [
        layer
        for layer in model.rules.shown_layers()
        if not (layer.declaration.alphabet.names or layer.declaration.alphabet.glyphs)
        and not layer.has_walls
        and layer.grid.domain.size <= _MOST_VALUES_TRIED
    ]


def _derived_layers(model: Model, answer: list[int]) -> list[Layer]:
    """The layers of which the rules work out each cell, by itself, from the rest of the board."""
    layers, on_board = may_be_derived(model), set(_on_board(model))
    truths = list(truths_of(model)) if layers else []
    truths = [each for each in truths if len(each[1]) > 1 and on_board.issuperset(each[1])]
    derived = []
    for layer in reversed(layers):
        about: dict[int, list[tuple[Term, list[int]]]] = {v: [] for v in layer.cell_of}
        for truth, scope in truths:
            if len(own := [v for v in scope if v in about]) == 1:
                about[own[0]].append((truth, scope))
        if all(own and _is_settled(model, v, own, answer) for v, own in about.items()):
            derived.append(layer)
            truths = [each for each in truths if not any(v in about for v in each[1])]
    return derived


def _is_settled(
    model: Model, variable: int, truths: list[tuple[Term, list[int]]], answer: list[int]
) -> bool:
    known = {v: (answer[v], answer[v]) for _, scope in truths for v in scope}
    return not any(
        all(bounds(truth, known | {variable: (value, value)})[0] for truth, _ in truths)
        for value in model.domains[variable].values()
        if value != answer[variable]
    )


def _frame(model: Model) -> dict[int, Domain]:
    """The borders of the rim, where the rules close it all round whatever the clues are."""
    grid, borders = model.rules.grid, model.rules.borders
    if grid is None or not borders:
        return {}
    stated = [at for at, clue in enumerate(model.all_clues()) if isinstance(clue, Statement)]
    domains = model.keeping(stated).narrowed()[0]
    closed = {
        variable: domains[variable]
        for site, variable in borders.items()
        if len(grid.cells_at(site)) < 2 and not domains[variable].contains(0)
    }
    is_frame = all(
        variable in closed
        for (y, x), variable in borders.items()
        if y in (0, 2 * grid.height) or x in (0, 2 * grid.width)
    )
    return closed if is_frame else {}


def _pipes(model: Model) -> dict[int, Domain]:
    """The links that the clues draw whole: a piece in a cell shows only its own half."""
    halves: Counter[Site] = Counter()
    for figure in [each for clue in model.clues for each in clue.figures]:
        if figure.condition is None and figure.shape == "pipe":
            y, x = site_of_cell(figure.cells[0])
            halves.update({(y + HEADINGS[way][0], x + HEADINGS[way][1]) for way in figure.texts})
    return {variable: TRUE for site, variable in model.rules.links.items() if halves[site] > 1}
