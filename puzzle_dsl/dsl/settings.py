"""The `setting` statement: advice on how a kind's puzzles are laid out. It changes no solution."""

from __future__ import annotations

from typing import Final

from puzzle_dsl.dsl.evaluate.geometry import Shape
from puzzle_dsl.dsl.evaluate.interpreter import Interpreter
from puzzle_dsl.dsl.evaluate.program import Program
from puzzle_dsl.dsl.fault import Fault, quoted, suggestion
from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.syntax.tree import Node

_NUMBER: Final = "a whole number"
SETTINGS: Final = {
    "region_size": _NUMBER,
    "region_shape": '"rectangle" or "any"',
    "all_numbered": "true or false",
    "largest_value": _NUMBER,
    "least_clue": _NUMBER,
}


def _settings_in(module: Module) -> list[Node]:
    return [each for node in module.statements if node.kind == "advice" for each in node.children]


def check_settings(modules: list[Module]) -> None:
    for module in modules:
        for each in _settings_in(module):
            name = each.children[0].text
            if name not in SETTINGS:
                advice = suggestion(name, SETTINGS) or f"; there are {', '.join(SETTINGS)}"
                raise Fault(f"no setting is called {quoted(name)}{advice}", each.place)


def setting(name: str, modules: list[Module], height: int, width: int) -> object:
    """What the last file to speak of it says, or None. A `let` of that name counts too."""
    for module in reversed(modules):
        stated = [each for each in _settings_in(module) if each.children[0].text == name]
        if stated:
            program = Program(modules, {}, Shape(height, width, frozenset(), True))
            value = Interpreter(program).evaluate(stated[-1].children[1], program.scopes[module])
            if _sort_of(value) != SETTINGS[name]:
                raise Fault(f"{name} is {SETTINGS[name]}", stated[-1].place)
            return value
        named = module.declared.get(name)
        if named is not None and named.kind == "let":
            node = named.children[1]
            written: dict[str, object] = {"number": node.number, "string": node.text}
            return written.get(node.kind, node.text == "true")
    return None


def _sort_of(value: object) -> str:
    if isinstance(value, bool):
        return SETTINGS["all_numbered"]
    if isinstance(value, int):
        return _NUMBER
    return SETTINGS["region_shape"] if value in ("rectangle", "any") else ""
