"""The syntax tree. A node's kind is a rule of grammar.lark, or a terminal in lower case."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64, mypyc_attr

from puzzle_dsl.model.place import Place, Source

_LISTS_OF_BINDERS: Final = frozenset(["targets", "parameters", "rule_set"])
_BINDING_THEIR_FIRST: Final = frozenset(
    ["let", "function", "declared", "setting", "on", "layer", "hidden_layer"]
)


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


NO_CHILDREN: Final[list[Node]] = []  # which all leaves share
_FIELDS: Final = 5  # of a packed node


def packed(nodes: list[Node], numbers: dict[str, int]) -> bytes:
    """The nodes as plain data, from which they are rebuilt far faster than parsed.

    Each has a character for each field, and its children follow. A text is written as its number
    in `numbers`, which gains those that it lacks.
    """
    data = b""
    for node in nodes:
        kind = numbers.setdefault(node.kind, len(numbers))
        text = numbers.setdefault(node.text, len(numbers))
        shape = 2 * len(node.children) + node.is_outer
        fields = [kind, text, node.place.line, node.place.column, shape]
        data += "".join([chr(each) for each in fields]).encode() + packed(node.children, numbers)
    return data


def unpacked(data: bytes, texts: list[str], source: Source) -> list[Node]:
    unpacker, nodes = _Unpacker(data.decode(), texts, source), []
    while unpacker.at < len(unpacker.fields):
        nodes.append(unpacker.next_node())
    return nodes


@final
class _Unpacker:
    def __init__(self, fields: str, texts: list[str], source: Source) -> None:
        self.fields: Final = fields
        self.texts: Final = texts
        self.source: Final = source
        self.at: i64 = 0

    def next_node(self) -> Node:
        fields, at = self.fields, self.at
        self.at += _FIELDS
        place = Place(self.source, ord(fields[at + 2]), ord(fields[at + 3]))
        shape: i64 = ord(fields[at + 4])
        children = NO_CHILDREN if shape < 2 else self._next_nodes(shape >> 1)
        node = Node(self.texts[ord(fields[at])], place, children, self.texts[ord(fields[at + 1])])
        node.is_outer = shape & 1 == 1
        return node

    def _next_nodes(self, count: i64) -> list[Node]:
        if count == 1:  # a list of a known length is made faster
            return [self.next_node()]
        nodes = [self.next_node(), self.next_node()]
        for _ in range(count - 2):
            nodes.append(self.next_node())
        return nodes


def gather_names(node: Node, wanted: frozenset[str], found: set[str]) -> None:
    """Add to `found` those of the wanted names that are written in the node."""
    if node.kind == "name" and node.text in wanted:
        found.add(node.text)
    for child in node.children:
        gather_names(child, wanted, found)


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
    bound = _bound_in(node)
    body = node.children[-1] if node.kind.endswith("_clue") or node.kind == "output" else node
    return [each for each in nodes_of("name", body) if each.text not in bound]


def binding_of(name: str, statement: Node, before: Place) -> Node | None:
    """Where the statement binds the name: the nearest such place above, or else the first."""
    binders: list[Node] = []
    _gather_binders(statement, binders)
    found = [each for each in binders if each.text == name]
    found.sort(key=lambda each: (each.place.line, each.place.column))
    above = [each for each in found if each.place.line <= before.line]
    return above[-1] if above else next(iter(found), None)


def mark_outer_names(statement: Node) -> None:
    _mark_names(statement, _bound_in(statement))


def _mark_names(node: Node, bound: set[str]) -> None:
    node.is_outer = node.kind == "name" and node.text not in bound
    for child in node.children:
        _mark_names(child, bound)


def _bound_in(node: Node) -> set[str]:
    binders: list[Node] = []
    _gather_binders(node, binders)
    return {each.text for each in binders}


def _gather_binders(node: Node, binders: list[Node]) -> None:
    kind = node.kind
    if kind in _LISTS_OF_BINDERS:
        binders.extend(nodes_of("name", node))
    elif kind in _BINDING_THEIR_FIRST:
        binders.append(node.children[0])
    for child in node.children:
        if child.children:
            _gather_binders(child, binders)


def nodes_of(kind: str, node: Node) -> list[Node]:
    """The nodes of that kind in the tree, the outer ones first."""
    found = [node] if node.kind == kind else []
    parents = [node]
    for parent in parents:
        for child in parent.children:
            if child.kind == kind:
                found.append(child)
            if child.children:
                parents.append(child)
    return found


def has_kind(node: Node, kind: str) -> bool:
    if node.kind == kind:
        return True
    for child in node.children:
        if has_kind(child, kind):
            return True
    return False


def _all_in(node: Node) -> list[Node]:
    found = [node]
    for each in found:
        found.extend(each.children)
    return found
