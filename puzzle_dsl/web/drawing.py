"""What the page shows of a text: its board, its rules in prose, and the tools that they give."""

from __future__ import annotations

from collections.abc import Iterator

from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule, ClueRules
from puzzle_dsl.editing.calls import CORNER, POINTER, form_of, signatures_in, takes_text
from puzzle_dsl.editing.rule_list import rules_in_force
from puzzle_dsl.model.alphabet import EMPTY
from puzzle_dsl.model.in_force import RUNS
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.vocabulary import ANY_ARROW
from puzzle_dsl.questions.signatures import SHAPE, Signature
from puzzle_dsl.web.asked import Answer
from puzzle_dsl.web.board import about, board_of, table_of

_LIST_HINT = "Commas part its numbers, and ? is one that is not given."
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
    shown = {"warnings": warnings, "rules": list(rules_in_force(model))}
    if model.rules.grid is None:
        return shown | {"grid": None, "table": table_of(model)}
    layers = ["", *[layer.name for layer in model.rules.shown_layers()]]
    tools = [tool | {"layer": layer} for layer in layers for tool in _tools(model, layer)]
    return shown | {"grid": board_of(model), "tools": tools, "about": about(model)}


def _tools(model: Model, layer: str) -> Iterator[Answer]:
    """A layer's tools, each with the `kind` of its gesture and the `places` that it acts on."""
    rules = ClueRules(program_of(model).modules, layer)
    labels = list(dict.fromkeys(rules.labels.values()))
    places = {place for rule in labels for place in _PLACES[rule.statement.kind]}
    marked = {"cell": True, "side": rules.edges, "margin": rules.margins}
    places |= {place for place, is_read in marked.items() if is_read}
    for name in rules.margins if len(rules.margins) > 1 else [""]:
        yield _tool("write", f"Type {name}".strip(), sorted(places), name=name, hint=_hint(rules))
    symbols = [symbol for rule in labels for symbol in rule.texts]
    grid = model.rules.layers[layer].grid if layer else model.grid()
    for text in map(rules.alphabet.show, filter(grid.domain.contains, rules.alphabet.names)):
        if text not in symbols and (text != EMPTY or not rules.all()):
            yield _chip(text, ["cell"])
    by_label = {tool["label"]: tool for rule in labels for tool in _symbol_tools(rule, rules)}
    yield from by_label.values()
    yield from (_chip(mark, ["side"]) for mark in rules.edges)
    if rules.holes or not (layer or rules.all() or model.rules.grid_declaration):
        yield _chip("#", ["cell"])
    for name, rule in rules.regions.items():
        noun = rule.parameters.children[0].text
        yield _tool("region", noun.capitalize(), ["cell"], name=name, takesValue=rule.takes_value)
    signatures = {} if layer else signatures_in(model)
    for signature in signatures.values():
        yield _call_tool(signature, model)
        places |= {CORNER: {"corner"}, POINTER: {"margin"}}.get(form_of(signature), set())
    edges = ("links", "Line", model.rules.links), ("borders", "Wall", model.rules.borders)
    for name, label, variables in edges:
        if variables and not layer:
            places.add("side")
            yield _tool("edge", label, ["side"], name=name, text="1")
    yield _tool("erase", "Erase", sorted(places))


def _symbol_tools(rule: ClueRule, rules: ClueRules) -> Iterator[Answer]:
    """The tools for a rule's symbols. One that takes numbers goes before what is typed."""
    own = _PLACES[rule.statement.kind]
    for symbol in rule.texts:
        if symbol == ANY_ARROW:
            arrows = "←↑→↓↖↗↘↙" if rules.has_number_grid else "←↑→↓"
            yield from (_chip(text, own) for text in arrows)
        elif not rule.takes_value:
            yield _chip(symbol, own)
        else:
            hint = _LIST_HINT if rule.takes_list else _hint(rules)
            yield _tool("write", f"{symbol} n", own, name="", prefix=symbol, hint=hint)


def _call_tool(signature: Signature, model: Model) -> Answer:
    form, hint, takes_value = form_of(signature), "", takes_text(signature)
    if signature.rest == SHAPE and not model.grid().box:
        hint, takes_value = "The numbers are the lengths of its pieces.", True
    elif SHAPE in signature.fixed and signature.rest:
        hint, takes_value = "Its first two cells are the pill, unless you type how many.", True
    label = signature.name.replace("_", " ").capitalize()
    places = ["corner" if form == CORNER else "cell"]
    tool = _tool("line", label, places, name=signature.name, form=form, hint=hint)
    return tool | {"takesValue": takes_value, "isSet": "cage" in signature.shapes}


def _hint(rules: ClueRules) -> str:
    if RUNS in rules.holes:
        return "# is a black cell, and 12\\7 one with totals."
    if any(rule.takes_third for rule in rules.labels.values()):
        return "An arrow follows its number: 2> 2< 2^ 2v."
    return "Spaces part a margin's numbers." if rules.is_stacked else ""


def _tool(kind: str, label: str, places: list[str], **more: object) -> Answer:
    return {"kind": kind, "label": label, "places": places, **more}


def _chip(text: str, places: list[str]) -> Answer:
    return _tool("toggle", text, places, text=text)
