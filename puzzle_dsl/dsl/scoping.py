"""Whether a name in a statement means the built-in one, though the file may have its own too."""

from __future__ import annotations

from puzzle_dsl.dsl.modules import Module
from puzzle_dsl.dsl.syntax.tree import Node, gather_names, names_in


def built_ins_used(statements: list[Node], module: Module, names: frozenset[str]) -> set[str]:
    """The built-in names, among these, that the statements use. A value hides none from a call."""
    used: set[str] = set()
    written: set[str] = set()
    for statement in statements:
        gather_names(statement, names, written)
        while written:
            name = written.pop()
            home = module.first_to_declare(name)
            if _reaches(statement, name, "" if home is None else home.declared[name].kind):
                used.add(name)
    return used


def _reaches(node: Node, name: str, bound_by: str) -> bool:
    """Whether the name has its built-in meaning anywhere in the node.

    `bound_by` is the kind of node that gives the name its meaning here, or "" for none.
    """
    kind, children = node.kind, node.children
    if kind == "name":
        return node.text == name and not bound_by
    if kind == "call" and children[0].text == name and bound_by not in ("function", "rule"):
        return True
    if kind in ("for", "each"):
        inner = _after(children[0], name, bound_by)
        return _reaches(children[1], name, bound_by) or any(
            _reaches(block, name, inner) for block in children[2:]
        )
    for child in _in_order_of_running(node):
        if child.kind not in ("parameters", "rule_set", "on") and _reaches(child, name, bound_by):
            return True
        bound_by = _after(child, name, bound_by)
    return False


def _in_order_of_running(node: Node) -> list[Node]:
    """The node's children as they are run, without the name that it declares."""
    kind, children = node.kind, node.children
    if kind == "comprehension":
        return [*children[1:], children[0]]
    if kind.endswith("_clue"):
        return children[-2:]
    return children[1:] if kind in ("let", "declared", "setting", "output") else children


def _after(node: Node, name: str, bound_by: str) -> str:
    """What binds the name for the nodes that follow this one."""
    if node.kind in ("targets", "parameters"):
        return node.kind if name in names_in(node) else bound_by
    if node.kind in ("let", "function", "declared"):
        return node.kind if node.children[0].text == name else bound_by
    if node.kind in ("each", "hidden", "if", "block"):
        for child in node.children:
            bound_by = _after(child, name, bound_by)
    return bound_by
