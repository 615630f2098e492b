"""The syntax tree. A node's kind is a rule of grammar.lark, or a terminal in lower case."""

from __future__ import annotations

import marshal
from typing import Any, Final, final

from mypy_extensions import mypyc_attr

from puzzle_dsl.model.place import Place, Source


@final
@mypyc_attr(acyclic=True)
class Node:
    def __init__(self, kind: str, place: Place, children: list[Node], text: str = "") -> None:
        self.kind: Final = kind
        self.place: Final = place
        self.children: Final = children
        self.text: Final = text  # of a terminal: signs in their ASCII form, strings unquoted
        self.number: Final = int(text) if kind == "number" else 0
        self.is_outer = False  # of a name: nothing in its top-level statement binds it
        depth = 0
        for child in children:
            depth = max(depth, child.depth)
        self.depth: Final[int] = depth + 1


def packed(nodes: list[Node]) -> bytes:
    """The nodes as plain data, from which they are rebuilt ten times faster than parsed."""
    return marshal.dumps([_as_tuple(node) for node in nodes])


def _as_tuple(node: Node) -> object:
    children = [_as_tuple(child) for child in node.children]
    return node.kind, node.place.line, node.place.column, node.text, node.is_outer, children


def unpacked(data: bytes, source: Source) -> list[Node]:
    return [_as_node(each, source) for each in marshal.loads(data)]


def _as_node(fields: tuple[str, int, int, str, bool, list[Any]], source: Source) -> Node:
    kind, line, column, text, is_outer, children = fields
    node = Node(kind, Place(source, line, column), [_as_node(x, source) for x in children], text)
    node.is_outer = is_outer
    return node


def names_in(node: Node) -> list[str]:
    """Each name that is written in the node, once."""
    return list(dict.fromkeys([each.text for each in nodes_of("name", node)]))


def numeric_names(nodes: list[Node]) -> list[str]:
    """The names that are only compared, added, subtracted or multiplied."""
    inside = [each for node in nodes for each in _all_in(node)]
    numeric: set[Node] = set()
    for each in inside:
        is_product = each.kind == "product" and all(x.text == "*" for x in each.children[1::2])
        if is_product or each.kind in ("comparison", "sum", "signed"):
            numeric.update(each.children)
    names = [each for each in inside if each.kind == "name"]
    others = {each.text for each in names if each not in numeric}
    return list(dict.fromkeys([each.text for each in names if each.text not in others]))


def called_names(node: Node) -> set[str]:
    return {each.children[0].text for each in nodes_of("call", node)}


def free_names(node: Node) -> list[str]:
    """The names that are bound nowhere in the node, and so must come from outside."""
    return list(dict.fromkeys([each.text for each in free_name_nodes(node)]))


def free_name_nodes(node: Node) -> list[Node]:
    bound = _bound_in(_all_in(node))
    body = node.children[-1] if node.kind.endswith("_clue") or node.kind == "output" else node
    return [each for each in nodes_of("name", body) if each.text not in bound]


def binding_of(name: str, statement: Node, before: Place) -> Node | None:
    """Where the statement binds the name: the nearest such place above, or else the first."""
    found = [each for each in _binders_in(_all_in(statement)) if each.text == name]
    found.sort(key=lambda each: (each.place.line, each.place.column))
    above = [each for each in found if each.place.line <= before.line]
    return above[-1] if above else next(iter(found), None)


def mark_outer_names(statement: Node) -> None:
    nodes = _all_in(statement)
    bound = _bound_in(nodes)
    for node in nodes:
        node.is_outer = node.kind == "name" and node.text not in bound


def _bound_in(nodes: list[Node]) -> set[str]:
    return {each.text for each in _binders_in(nodes)}


def _binders_in(nodes: list[Node]) -> list[Node]:
    binders: list[Node] = []
    for each in nodes:
        if each.kind in ("targets", "parameters", "rule_set"):
            binders.extend(nodes_of("name", each))
        elif each.kind in ("let", "function", "declared", "setting", "on", "layer", "hidden_layer"):
            binders.append(each.children[0])
    return binders


def nodes_of(kind: str, node: Node) -> list[Node]:
    """The nodes of that kind in the tree, the outer ones first."""
    return [each for each in _all_in(node) if each.kind == kind]


def has_kind(node: Node, kind: str) -> bool:
    return len(nodes_of(kind, node)) > 0


def _all_in(node: Node) -> list[Node]:
    found = [node]
    for each in found:
        found.extend(each.children)
    return found
