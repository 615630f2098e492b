"""The syntax tree. A node's kind is a rule of grammar.lark, or a terminal in lower case."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import mypyc_attr

from puzzle_dsl.model.place import Place


@final
@mypyc_attr(acyclic=True)
class Node:
    def __init__(self, kind: str, place: Place, children: list[Node], text: str = "") -> None:
        self.kind: Final = kind
        self.place: Final = place
        self.children: Final = children
        self.text: Final = text  # of a terminal: signs in their ASCII form, strings unquoted
        self.number: Final = int(text) if kind == "number" else 0
        self.depth: Final[int] = 1 + max([child.depth for child in children], default=0)


def names_in(node: Node) -> list[str]:
    """Each name that is written in it, once."""
    return list(dict.fromkeys([each.text for each in _all_in(node) if each.kind == "name"]))


def free_names(node: Node) -> list[str]:
    """Those that are bound nowhere in it, and so must come from outside."""
    bound: set[str] = set()
    for each in _all_in(node):
        if each.kind in ("targets", "parameters", "rule_set"):
            bound.update(names_in(each))
        elif each.kind in ("let", "function", "declared", "setting"):
            bound.add(each.children[0].text)
    body = node.children[-1] if node.kind.endswith("_clue") else node
    return [name for name in names_in(body) if name not in bound]


def has_kind(node: Node, kind: str) -> bool:
    return any(each.kind == kind for each in _all_in(node))


def _all_in(node: Node) -> list[Node]:
    found = [node]
    for each in found:
        found.extend(each.children)
    return found
