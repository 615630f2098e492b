"""What the page needs to show a puzzle: its SVG, its variables, and the tools of its rules."""

from __future__ import annotations

from collections.abc import Iterator

from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.drawing.svg.picture import as_text, to_svg
from puzzle_dsl.drawing.svg.table import MOST_VARIABLES, draw_table, table_shape
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.pictures.clue_rules import RUNS, ClueRules
from puzzle_dsl.dsl.pictures.vocabulary import ANY_ARROW
from puzzle_dsl.editing.calls import calls_in, cells_called
from puzzle_dsl.model.clues import Absence, RegionClue
from puzzle_dsl.model.grid import Position, cell_name
from puzzle_dsl.model.layer import Layer
from puzzle_dsl.model.model import Model
from puzzle_dsl.web.asked import Answer

_MOST_VALUES_SHOWN = 64
_PLACES = {
    "cell_clue": ["cell"],
    "corner_clue": ["corner"],
    "point_clue": ["cell", "side", "corner"],
}


def drawing(model: Model) -> Answer:
    warnings = []
    for notice in model.notices:
        file, line = notice.place.locate(model.source)[:2]
        where = "Line" if file == model.source.name else f"{file}, line"
        warnings.append(f"{where} {line}: {notice.text}")
    if model.rules.grid is None:
        return {"warnings": warnings, "grid": None, "table": _table(model)}
    told = blurb(model)
    about = f"{told.title or told.kind}\n{told.rules}"
    return {"warnings": warnings, "grid": _grid(model), "tools": [*_tools(model)], "about": about}


def _grid(model: Model) -> Answer:
    rules, grid, alphabet = model.rules, model.rules.grid, model.grid_alphabet()
    assert grid is not None
    return {
        "svg": to_svg(model),
        "height": grid.height,
        "width": grid.width,
        "values": list(grid.domain.values()) if grid.domain.size <= _MOST_VALUES_SHOWN else [],
        "symbols": alphabet.names | alphabet.glyphs,
        "numbers": {name: value for value, name in alphabet.names.items()},
        "cells": [[v, row + 1, column + 1] for v, (row, column) in rules.cell_of.items()],
        "edges": [
            [variable, *site, edges is rules.links, model.domains[variable].high]
            for edges in (rules.links, rules.borders)
            for site, variable in edges.items()
        ],
        "layers": [_layer(layer) for layer in rules.shown_layers()],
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
    }


def _layer(layer: Layer) -> Answer:
    alphabet = layer.declaration.alphabet
    return {
        "name": layer.name,
        "cells": [[v, row + 1, column + 1] for v, (row, column) in layer.cell_of.items()],
        "symbols": alphabet.names | alphabet.glyphs,
        "numbers": {name: value for value, name in alphabet.names.items()},
        "hasWalls": layer.has_walls,
    }


def _table(model: Model) -> Answer | None:
    """Variables with no grid, each in a box under its name."""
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


def _tools(model: Model) -> Iterator[Answer]:
    """Each has the `kind` of its gesture, and the `places` that it can act on."""
    modules = program_of(model).modules
    rules = ClueRules(modules)
    labels = list(dict.fromkeys(rules.labels.values()))
    places = {place for rule in labels for place in _PLACES[rule.statement.kind]}
    places |= {"cell", *["side"] * bool(rules.edges), *["margin"] * bool(rules.margins)}
    for name in rules.margins if len(rules.margins) > 1 else [""]:
        yield _tool("write", f"Type {name}".strip(), sorted(places), name=name, hint=_hint(rules))
    for value in rules.alphabet.names if not rules.all() else []:
        yield _chip(rules.alphabet.show(value), ["cell"])
    for rule in labels:
        for word in rule.words:
            for text in "←↑→↓" if word == ANY_ARROW else [word]:
                yield _chip(text, _PLACES[rule.statement.kind])
    yield from (_chip(mark, ["side"]) for mark in rules.edges)
    if rules.holes or not (rules.all() or model.rules.grid_declaration):
        yield _chip("#", ["cell"])
    for name, rule in rules.regions.items():
        noun = rule.parameters.children[0].text
        yield _tool("region", noun.capitalize(), ["cell"], name=name, takesValue=rule.count > 1)
    for name, call in calls_in(modules).items():
        label, place = (
            name.replace("_", " ").capitalize(),
            "corner" if call.form == "corner" else "cell",
        )
        yield _tool(
            "line", label, [place], name=name, form=call.form, takesValue=call.takes_numbers
        )
    for name, label in (("links", "Line"), ("borders", "Wall")):
        if getattr(model.rules, name):
            yield _tool("edge", label, ["side"], name=name, text="1")
    has_sides = model.rules.has_edges()
    yield _tool("erase", "Erase", sorted({*places, *["side"] * has_sides}))


def _hint(rules: ClueRules) -> str:
    if RUNS in rules.holes:
        return "# is a black cell, and 12\\7 one with totals."
    if any(rule.count == 3 for rule in rules.labels.values()):
        return "An arrow follows its number: 2> 2< 2^ 2v."
    is_stacked = any(rule.takes_list for rule in rules.margins.values())
    return "Spaces part a margin's numbers." * is_stacked


def _bare_lines(model: Model) -> list[list[Position]]:
    """The cells of each call of a rule that draws nothing, or else it could not be seen."""
    cells = {cell_name(*cell): cell for cell in model.rules.cell_of.values()}
    called = cells_called(program_of(model).modules[-1], cells)
    bare = [each.place.line for each in model.rules.statements if not each.figures]
    return [called[line] for line in bare if called.get(line)]


def _tool(kind: str, label: str, places: list[str], **more: object) -> Answer:
    return {"kind": kind, "label": label, "places": places, **more}


def _chip(text: str, places: list[str]) -> Answer:
    return _tool("toggle", text, places, text=text)
