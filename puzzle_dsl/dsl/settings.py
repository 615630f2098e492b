"""The `setting` statement: advice on how a kind's puzzles are laid out. It changes no solution."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Final

from puzzle_dsl.dsl.evaluate.geometry import Shape
from puzzle_dsl.dsl.evaluate.interpreter import Interpreter
from puzzle_dsl.dsl.evaluate.program import Program
from puzzle_dsl.dsl.evaluate.values import Group
from puzzle_dsl.dsl.modules import SETTINGS_BY_LET, Module
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.fault import Fault, quoted, suggestion

Sort = tuple[str, Callable[[Any], bool]]  # a description of the values, and a test for them
_LONGEST_RANGE: Final = 10_000


def _is_number(value: Any) -> bool:
    return type(value) is int


def _is_count(value: Any) -> bool:
    return type(value) is int and value > 0


def _is_label(value: Any) -> bool:
    return value is None or isinstance(value, str) or _is_number(value)


def _list_of(is_item: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, list) and all(map(is_item, value))


def _is_pair(value: Any) -> bool:
    return _list_of(_is_count)(value) and len(value) == 2


def _one_of(*texts: str) -> Sort:
    return " or ".join(f'"{text}"' for text in texts), texts.__contains__


_NUMBER: Final[Sort] = "a whole number", _is_number
_SHARE: Final[Sort] = "a percentage", lambda value: _is_number(value) and 0 <= value <= 100
_SWITCH: Final[Sort] = "true or false", lambda value: isinstance(value, bool)
_SIZES: Final[Sort] = (
    "a whole number, or a list of sizes",
    lambda value: _is_number(value) or (bool(value) and _list_of(_is_count)(value)),
)
_LABELS: Final[Sort] = "a list of numbers and texts", _list_of(_is_label)
SETTINGS: Final[dict[str, Sort]] = {
    "usual_size": ("a size, or [rows, columns]", lambda value: _is_count(value) or _is_pair(value)),
    "holes": ("a list of (row, column)", _list_of(_is_pair)),
    "hole_share": _SHARE,
    "region_size": _SIZES,
    "region_shape": _one_of("rectangle", "any"),
    "region_values": _one_of("equal", "different"),
    "piece_size": _SIZES,
    "piece_shape": _one_of("rectangle", "path", "symmetric", "any"),
    "piece_clues": _LABELS,
    "centre_clue": ("a number or a text", _is_label),
    "scattered": _LABELS,
    "clue_share": _SHARE,
    "free_clues": _SWITCH,
    "all_shown": _SWITCH,
    "all_numbered": _SWITCH,
    "full_margins": _SWITCH,
    "givens": _SWITCH,
    "signs": _LABELS,
    "solution": ("a constraint", lambda value: True),
    "largest_value": _NUMBER,
    "least_clue": _NUMBER,
}
NAMES_IN_SETTINGS: Final = ("piece", "number", "chance")  # which the generator binds


def _settings_in(module: Module) -> list[Node]:
    return [each for node in module.statements if node.kind == "advice" for each in node.children]


def check_settings(modules: list[Module]) -> None:
    for module in modules:
        for each in _settings_in(module):
            name = each.children[0].text
            if name not in SETTINGS:
                advice = suggestion(name, SETTINGS) or "; docs/setting.md lists them"
                raise Fault(f"no setting is called {quoted(name)}{advice}", each.place)


def stated(name: str, modules: list[Module]) -> tuple[Node, Module] | None:
    """The expression of a setting, and the last file to state it; or None."""
    for module in reversed(modules):
        for each in reversed(_settings_in(module)):
            if each.children[0].text == name:
                return each.children[1], module
        named = module.declared.get(name) if name in SETTINGS_BY_LET else None
        if named is not None and named.kind == "let":
            node = named.children[1]
            is_plain = node.kind in ("number", "string") or node.text in ("true", "false")
            is_fit = is_plain and SETTINGS[name][1](_written(node))
            return (node, module) if is_fit else None
    return None


def _written(node: Node) -> object:
    written: dict[str, object] = {"number": node.number, "string": node.text}
    return written.get(node.kind, node.text == "true")


def setting(name: str, modules: list[Module], height: int, width: int, **names: object) -> Any:
    """The value of a setting as plain data, or None. Its expression may use these names too."""
    found = stated(name, modules)
    if found is None:
        return None
    program = Program(modules, {}, Shape(height, width, frozenset(), True))
    scope = program.scopes[found[1]].child()
    for own, value in names.items():
        scope.bind(own, _as_value(value))
    value, (sort, is_fit) = _as_data(Interpreter(program).evaluate(found[0], scope)), SETTINGS[name]
    if not is_fit(value):
        raise Fault(f"{name} is {sort}", found[0].place)
    return value


def _as_value(data: object) -> object:
    return Group([_as_value(each) for each in data]) if isinstance(data, list) else data


def _as_data(value: object) -> object:
    if isinstance(value, Domain) and value.size <= _LONGEST_RANGE:
        return list(value.values())
    return [_as_data(each) for each in value.items] if isinstance(value, Group) else value
