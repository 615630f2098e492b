"""The built-in functions that are always true, and are called for what else they do."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from puzzle_dsl.base.phrases import plural
from puzzle_dsl.dsl.evaluate.built_in import BuiltIn
from puzzle_dsl.dsl.evaluate.geometry import Geometry
from puzzle_dsl.dsl.evaluate.layers import Layers
from puzzle_dsl.dsl.evaluate.logic import as_term, as_truth, refuse_claim
from puzzle_dsl.dsl.evaluate.values import Budget, Group, is_cell_variable, wrong_value
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.clues import Requirement
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.figure import COLOURS, SHAPES, STROKED, Figure
from puzzle_dsl.model.geometry import HEADINGS, cell_name
from puzzle_dsl.model.terms import Variable


def _texts_in(arguments: list[object], budget: Budget) -> list[str]:
    items = budget.flattened(arguments)
    for item in items:
        if not isinstance(item, (int, str)):
            raise wrong_value("a text or a fixed number belongs here", item)
    texts = [str(item) for item in items]
    budget.joined(texts, " ")  # to pay for joining them later
    return texts


def _symbols_for(arguments: list[object], geometry: Geometry, budget: Budget) -> dict[int, str]:
    texts, domain = _texts_in(arguments, budget), geometry.grid.domain
    if len(texts) != domain.size or not texts or len(set(texts)) < len(texts):
        raise Fault(f"the grid has {plural(domain.size, 'value')}; give each a symbol of its own")
    symbols = {value: texts[at] for at, value in enumerate(domain.values())}
    own = [text for value, text in symbols.items() if text != str(value)]
    if any(len(text) != 1 or text in " ._#" or not text.isprintable() for text in own):
        raise Fault("a symbol is one character, and not a space, '.', '_' or '#'")
    return symbols


def _figure_for(arguments: list[object], geometry: Geometry, budget: Budget) -> Figure:
    shape = arguments[0]
    if len(arguments) < 2 or not isinstance(shape, str):
        raise Fault('draw takes a shape and cells, as in draw("line", cells)')
    if shape not in SHAPES:
        raise Fault(f"no shape is called {quoted(shape)}; there are {', '.join(SHAPES)}")
    cells = [geometry.locate(cell) for cell in budget.flattened(arguments[1:2])]
    texts = _texts_in(arguments[2:], budget)
    if shape in ("pointer", "bead") and (not texts or texts[0] not in HEADINGS):
        raise Fault(f"a {shape} takes a heading first: {', '.join(HEADINGS)}")
    if shape == "pipe" and not all(text in HEADINGS for text in texts):
        raise Fault(f"after its cell a pipe takes headings: {', '.join(HEADINGS)}")
    if shape in ("note", "pointer", "cage", "pipe", "bead"):
        return Figure(shape, cells, COLOURS[0], texts)
    if len(texts) > 1 or (texts and texts[0] not in COLOURS):
        raise Fault(f"after its cells a {shape} takes one colour: {', '.join(COLOURS)}")
    return Figure(shape, cells, texts[0] if texts else COLOURS[0], [])


def _draw(interpreter: Layers, arguments: list[object], caller: Module) -> None:
    budget = interpreter.budget
    if caller.is_library and any(
        isinstance(each, Variable) and not is_cell_variable(each)
        for each in budget.flattened(arguments[1:2])
    ):
        return  # its rule holds of any variables, but only cells can be drawn
    interpreter.geometry_of(caller.layer)  # which lays that layer, or finds that there is no grid
    layer, rest = caller.layer, arguments[1:]
    if rest and isinstance(named := rest[0], Group) and named.by_place is not None:
        layer, rest = interpreter.layer_among([named]) or "", rest[1:]  # as in draw("walls", NAME)
    if arguments[0] == "values" or (arguments[0] == "walls" and not rest):
        _set_style(interpreter, layer, rest if arguments[0] == "values" else None)
        return
    figure = _figure_for(arguments, interpreter.geometry(), budget)
    interpreter.figures.append(figure)
    strokes = figure.strokes() if figure.shape in STROKED else []
    if len(strokes) > 1:
        ends = f"{cell_name(*strokes[0][-1])} and {cell_name(*strokes[1][0])}"
        interpreter.warn(interpreter.written_at, f"this line has a gap: {ends} do not touch")


def _set_style(interpreter: Layers, layer_name: str, symbols: list[object] | None) -> None:
    """Show a layer's values as these symbols or, given none, with walls between them."""
    rules, geometry = interpreter.program.rules, interpreter.geometry_of(layer_name)
    layer = rules.layers.get(layer_name)
    if symbols is not None:
        alphabet = Alphabet(_symbols_for(symbols, geometry, interpreter.budget))
        declaration = rules.grid_declaration if layer is None else layer.declaration
        assert declaration is not None, "places have no values"
        if not rules.is_sealed:
            declaration.alphabet = alphabet
    elif not rules.is_sealed:
        (rules if layer is None else layer).has_walls = True
    interpreter.grid_styles += 1


def _warn(interpreter: Layers, arguments: list[object], caller: Module) -> None:
    interpreter.warn(interpreter.written_at, " ".join(_texts_in(arguments, interpreter.budget)))


def _likely(interpreter: Layers, arguments: list[object], caller: Module) -> None:
    truth = as_term(as_truth(arguments[0]))
    interpreter.hints.append(Requirement(truth, interpreter.written_at, "", 0))


def _normal_form(interpreter: Layers, arguments: list[object], caller: Module) -> None:
    if interpreter.calls or interpreter.guard is not True or interpreter.conditions:
        raise Fault("'normal_form' cannot stand in a rule, a clue, or a condition on variables")
    form, trace = [as_term(as_truth(each)) for each in arguments]
    refuse_claim(trace, "in a trace")
    interpreter.program.promises.append((caller, form, trace))


EFFECTS: Final[list[BuiltIn[Callable[[Layers, list[object], Module], None]]]] = [
    BuiltIn(_draw, "draw(shape, ...) | Adds a line, a disc or a note to the picture, and is true."),
    BuiltIn(_warn, "warn(text...) | Gives a warning at the line that called the rule. It is true."),
    BuiltIn(
        _likely, "likely(truth) | Is true; `native` looks first for a solution where it holds."
    ),
    BuiltIn(
        _normal_form,
        "normal_form(form, trace) | Is true, and shortens a proof by a promise: any solution is "
        "in the form, or leads to one that is in it and has the trace.",
    ),
]
