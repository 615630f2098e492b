"""A puzzle as the page's script takes it: its SVG, and where its variables stand."""

from __future__ import annotations

from hashlib import sha256

from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.drawing.svg.canvas import as_text
from puzzle_dsl.drawing.svg.picture import to_svg
from puzzle_dsl.drawing.svg.table import MOST_VARIABLES, draw_table, table_shape
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.modules import STATES_NO_RULE
from puzzle_dsl.dsl.syntax.text import visible
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.editing.calls import editable_calls
from puzzle_dsl.explaining.claims import partners_in
from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.clues import Absence, RegionClue
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.geometry import Position
from puzzle_dsl.model.layer import Layer
from puzzle_dsl.model.model import Model
from puzzle_dsl.web.asked import Answer

_MOST_VALUES_SHOWN = 64
_NO_RULES = set(STATES_NO_RULE) - {"use"}  # which may set params


def about(model: Model) -> str:
    told = blurb(model)
    return f"{told.title or told.kind}{told.author and f', by {told.author}'}\n{told.rules}"


def board_of(model: Model) -> Answer:
    rules, grid = model.rules, model.grid()
    return {
        "svg": to_svg(model),
        "height": grid.height,
        "width": grid.width,
        **_cells(rules.cell_of, grid.domain, model.grid_alphabet()),
        "edges": [
            [variable, *site, edges is rules.links, model.domains[variable].high]
            for edges in (rules.links, rules.borders)
            for site, variable in edges.items()
        ],
        "layers": [_layer(layer) for layer in rules.shown_layers()],
        "partners": list(partners_in(model).items()),
        "numbersOffBoard": _numbers_off_board(model),
        "labelled": list(model.labels()),
        "bareLines": _bare_lines(model),
        "isBlank": all(isinstance(clue, Absence) for clue in model.all_clues()),
        "givens": [[given.variable, given.value] for given in model.givens],
        "regions": [
            {"picture": clue.picture, "cells": clue.cells, "text": clue.shown()}
            for clue in model.clues
            if isinstance(clue, RegionClue)
        ],
        "names": rules.names,
        "inNoRegion": _in_no_region(model),
        "rulesKey": _rules_key(model),
    }


def _layer(layer: Layer) -> Answer:
    cells = _cells(layer.cell_of, layer.grid.domain, layer.declaration.alphabet)
    return cells | {"name": layer.name, "hasWalls": layer.has_walls}


def _cells(cell_of: dict[int, Position], domain: Domain, alphabet: Alphabet) -> Answer:
    """The cells of the grid or of a layer, and the values that they take."""
    return {
        "values": list(domain.values()) if domain.size <= _MOST_VALUES_SHOWN else [],
        "symbols": alphabet.names | alphabet.glyphs,
        "numbers": {name: value for value, name in alphabet.names.items()},
        "cells": [[v, row + 1, column + 1] for v, (row, column) in cell_of.items()],
    }


def _numbers_off_board(model: Model) -> dict[int, dict[str, int]]:
    """The named values of each variable that is on no cell, side or layer."""
    rules = model.rules
    return {
        variable: {name: value for value, name in declared.alphabet.names.items()}
        for variable, declared in enumerate(rules.declaration_of)
        if rules.sites[variable] is None
        and declared.name not in rules.layers
        and declared.alphabet.names
    }


def table_of(model: Model) -> Answer | None:
    """The page's data for variables with no grid, each in a box under its name."""
    names = model.rules.names
    if len(names) > MOST_VARIABLES:
        return None
    height, width = table_shape(len(names))
    domains = model.domains[: len(names)]
    values = {x for d in domains if d.size <= _MOST_VALUES_SHOWN for x in d.values()}
    alphabets = {model.alphabet_of(variable) for variable in range(len(names))}
    alphabet = alphabets.pop()
    return {
        "svg": as_text(draw_table(names, {})),
        "isTable": True,
        "height": height,
        "width": width,
        "values": sorted(values) if len(values) <= _MOST_VALUES_SHOWN else [],
        "symbols": {} if alphabets else alphabet.names | alphabet.glyphs,
        "cells": [[v, v // width + 1, v % width + 1] for v in range(len(names))],
        "numbers": {},
        "edges": [],
        "labelled": [],
        "givens": [],
        "names": names,
    }


def _rules_key(model: Model) -> str:
    """A key that is the same for texts that differ only in their pictures, comments and prose."""

    def parts(node: Node) -> list[object]:
        return [node.kind, visible(node.text), node.number, *map(parts, node.children)]

    stated = [
        module.name
        if module.is_library
        else [parts(each) for each in module.statements if each.kind not in _NO_RULES]
        for module in program_of(model).modules
    ]
    return sha256(repr(stated).encode()).hexdigest()[:16]


def _in_no_region(model: Model) -> list[Position]:
    """The cells in no region, where they look like one more although no rule takes them so."""
    forms = model.in_force().forms[""]
    regions = [clue for clue in model.grid_clues() if isinstance(clue, RegionClue)]
    covered = {cell for clue in regions if not forms.regions[clue.picture] for cell in clue.cells}
    if not covered or forms.reads_regions or model.grid().box:
        return []
    return [cell for cell in model.grid().positions() if cell not in covered]


def _bare_lines(model: Model) -> list[list[Position]]:
    """The cells of each call of a rule that draws nothing, or else it could not be seen."""
    bare = {each.place.line for each in model.rules.statements if not each.figures}
    calls = [call for call in editable_calls(model) if call.place.line in bare]
    return [call.cells() for call in calls if call.cells() and not call.place.meaning]
