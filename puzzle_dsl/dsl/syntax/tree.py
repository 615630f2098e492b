"""The syntax tree. A node's kind is a rule of grammar.lark, or a terminal in lower case."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.place import Place


@final
class Node:
    def __init__(self, kind: str, place: Place, children: list[Node], text: str = "") -> None:
        self.kind: Final = kind
        self.place: Final = place
        self.children: Final = children
        self.text: Final = text  # of a terminal: signs in their ASCII form, strings unquoted
        self.number: Final = int(text) if kind == "number" else 0
        self.depth: Final[int] = 1 + max([child.depth for child in children], default=0)
