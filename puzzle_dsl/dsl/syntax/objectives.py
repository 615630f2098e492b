"""`minimize` and `maximize` are not reserved, so `maximize (a + b) * 2` parses as a call."""

from __future__ import annotations

from puzzle_dsl.dsl.syntax.tree import Node


def first_name(node: Node) -> str:
    while node.children:
        node = node.children[0]
    return node.text


def without_first_name(node: Node) -> Node | None:
    """The expression that follows the first name, or None if the rest is no expression."""
    if not node.children:
        return None
    first, rest = node.children[0], node.children[1:]
    if first.kind != "name":
        inner = without_first_name(first)
        return None if inner is None else Node(node.kind, node.place, [inner, *rest])
    if node.kind == "call" and len(rest) == 1:
        return rest[0]
    if node.kind == "sum":
        return Node("sum", node.place, [_signed(rest[0], rest[1]), *rest[2:]])
    return None


def _signed(sign: Node, operand: Node) -> Node:
    """The operand with a sign before it, which binds tighter than `//` does."""
    if operand.kind != "product":
        return Node("signed", sign.place, [sign, operand])
    factors = operand.children
    return Node("product", sign.place, [_signed(sign, factors[0]), *factors[1:]])
