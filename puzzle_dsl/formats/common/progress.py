"""What a file holds beside its puzzle: a player's entries, or the setter's answer."""

from __future__ import annotations

from contextlib import suppress

from puzzle_dsl.model.alphabet import EMPTY, SOLID
from puzzle_dsl.model.board import Board, Form
from puzzle_dsl.model.geometry import cells_touching, site_of_cell
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import bounds_with
from puzzle_dsl.model.terms import Bounds, Term

# A reader whose puzzle is only the givens keeps the entries in a remark at the end of its text.
REMARK = "# progress: "
Values = dict[int, int]


def values_in(model: Model, entries: Board) -> Values:
    """The variables' values that the entries give. A player's helper lines have no variable."""
    rules, values = model.rules, {}
    for variable, cell in rules.cell_of.items():
        if label := entries.label_at(site_of_cell(cell)):
            with suppress(ValueError):
                values[variable] = _value(model, variable, label.text())
    for variables, form in ((rules.links, Form.LINK), (rules.borders, Form.BORDER)):
        drawn = [item for item in entries.items(form) if item.site in variables]
        values |= {variables[item.site]: int(item.text()) for item in drawn}
    return values


def _value(model: Model, variable: int, text: str) -> int:
    """The value that a text stands for. Of two, a dot is the lower and a shading the higher."""
    alphabet, domain = model.grid_alphabet(), model.domains[variable]
    known = {glyph: value for value, glyph in alphabet.glyphs.items()} | alphabet.value_of
    if text in known:
        return known[text]
    if text in (EMPTY, SOLID) and domain.size == 2:
        return domain.high if text == SOLID else domain.low
    return int(text)


def as_it_stands(model: Model, values: Values) -> Values:
    """A player's values, with all else empty if that finishes the puzzle, as they need not say."""
    return next((each for each in _filled(model, values) if not broken_rule(model, each)), values)


def as_an_answer(model: Model, values: Values) -> Values:
    """A setter's values, with all else empty even if that breaks a rule.

    But cells, links and borders each stay open if the answer has none of them.
    """
    rules = model.rules
    groups = [set(rules.cell_of), set(rules.links.values()), set(rules.borders.values())]
    unsaid = {variable for group in groups if group.isdisjoint(values) for variable in group}
    ways = [
        {v: value for v, value in way.items() if v not in unsaid} for way in _filled(model, values)
    ]
    return next((each for each in ways if not broken_rule(model, each)), ways[-1])


def _filled(model: Model, values: Values) -> list[Values]:
    """The values with all else empty, first with the rim's borders drawn and then without."""
    rules, grid = model.rules, model.grid()
    empty = dict.fromkeys([*rules.links.values(), *rules.borders.values()], 0)
    with suppress(ValueError):
        empty |= {variable: _value(model, variable, EMPTY) for variable in rules.cell_of}
    rim = {  # nobody draws it by hand round areas
        variable: 1
        for site, variable in rules.borders.items()
        if not all(grid.has(*cell) for cell in cells_touching(site))
    }
    known = {given.variable: given.value for given in model.givens} | values
    return [empty | rim | known, empty | known] if rim else [empty | known]


def broken_rule(model: Model, values: Values) -> str:
    """The statement of a rule that these values break, or ""."""
    for given in model.givens:
        if values.get(given.variable, given.value) != given.value:
            return f"{model.rules.names[given.variable]} == {given.value}"
    for variable, value in values.items():
        if not model.domains[variable].contains(value):
            return f"{model.rules.names[variable]} in {model.domains[variable]}"
    ranges = {variable: (value, value) for variable, value in values.items()}
    known: dict[Term, Bounds] = {}
    for requirement in model.requirements():
        if bounds_with(requirement.truth, ranges, known)[1] == 0:
            return requirement.place.statement_text(model.source)
    return ""
