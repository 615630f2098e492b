"""Tokens to a syntax tree: an LALR(1) parser, driven by the grammar's tables."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from functools import cache
from typing import Final, final

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import ErrorCode
from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.dsl.syntax.habits import habit_in
from puzzle_dsl.dsl.syntax.lexer import Lexer, Token
from puzzle_dsl.dsl.syntax.messages import describe_misplaced
from puzzle_dsl.dsl.syntax.tables import load_tables
from puzzle_dsl.dsl.syntax.text import UNREADABLE, describe_character, visible
from puzzle_dsl.dsl.syntax.tokens import with_blocks
from puzzle_dsl.dsl.syntax.tree import Node, mark_outer_names, unpacked
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place, Source

_ASCII_SIGNS: Final = {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "–": "-", "×": "*"}
_END: Final = "$END"
_ONLY_CELLS: Final = pattern(r"[\s\d._|+-]{4,}")
_SHOWS_A_STRING: Final = ("title", "author", "prose", "require", "output")
_DRAWS_TEXT: Final = [["draw", figure] for figure in ("note", "cage", "bead", "pointer")]


@final
class _Rule:
    def __init__(self, origin: str, kind: str, kept: list[bool], passes_one: bool) -> None:
        self.origin: Final = origin
        self.kind: Final = sys.intern(kind)
        self.kept: Final = kept  # by symbol: False for punctuation and keywords
        self.passes_one: Final = passes_one  # a lone child stands for it, as with Lark's `?rule`
        self.is_inlined: Final = kind.startswith("_")


@final
class _Grammar:
    def __init__(self) -> None:
        tables = load_tables()
        self.lexer: Final = Lexer(tables)
        self.actions: Final[list[dict[str, int]]] = tables["actions"]
        self.rules: Final = [_Rule(a, b, c, d) for a, b, c, d in tables["rules"]]
        self.trees: Final[dict[str, bytes]] = tables["trees"]
        self.start: Final[int] = tables["start"]
        self.end: Final[int] = tables["end"]


@final
class _LalrParser:
    def __init__(self, grammar: _Grammar) -> None:
        self.grammar: Final = grammar
        self.states: Final = [grammar.start]
        # By symbol on the stack: a token, a node or an inlined rule's nodes, and where it starts.
        self.values: Final[list[object]] = []
        self.places: Final[list[Place]] = []

    def take(self, token: Token) -> bool:
        """Shift the token, after any reductions. False if it cannot stand here."""
        grammar, states = self.grammar, self.states
        while states[-1] != grammar.end:
            action = grammar.actions[states[-1]].get(token.kind)
            if action is None:
                return False
            if action >= 0:
                states.append(action)
                self.values.append(token)
                self.places.append(token.place)
                break
            rule = grammar.rules[~action]
            if not (rule.passes_one and len(rule.kept) == 1 and isinstance(self.values[-1], Node)):
                self._reduce(rule, token.place)
            for _ in rule.kept:
                states.pop()
            states.append(grammar.actions[states[-1]][rule.origin])
        return True

    def _reduce(self, rule: _Rule, next_place: Place) -> None:
        first = len(self.values) - len(rule.kept)
        children: list[Node] = []
        for at, is_kept in enumerate(rule.kept):
            value = self.values[first + at]
            if isinstance(value, Node):
                children.append(value)
            elif isinstance(value, list):
                if children:
                    children.extend(value)
                else:  # no copy, or a long list would take quadratic time
                    children = value
            elif is_kept and isinstance(value, Token):
                children.append(_leaf(value))
        place = self.places[first] if rule.kept else next_place
        for _ in rule.kept:
            self.values.pop()
            self.places.pop()
        self.values.append(children if rule.is_inlined else _node(rule, place, children))
        self.places.append(place)

    def expected(self) -> list[str]:
        """The kinds of token that could be shifted, after any reductions."""
        grammar = self.grammar
        found: list[str] = []
        for kind in grammar.actions[self.states[-1]]:
            states = list(self.states)
            while (action := grammar.actions[states[-1]].get(kind)) is not None and action < 0:
                rule = grammar.rules[~action]
                del states[len(states) - len(rule.kept) :]
                states.append(grammar.actions[states[-1]][rule.origin])
            if action is not None:
                found.append(kind)
        return found


_grammar: Final = cache(_Grammar)


def tokens_in(text: str, source: Source | None) -> Iterator[Token]:
    return with_blocks(_grammar().lexer.tokens(text, source))


def parse(text: str, source: Source | None) -> list[Node]:
    """The statements in the text. Their places name `source`."""
    if source is not None and source.is_library and text in _grammar().trees:
        return unpacked(_grammar().trees[text], source)
    try:
        return _statements_in(text, source)
    except Fault as fault:
        raise _with_habit_named(fault, text) from None


def _with_habit_named(fault: Fault, text: str) -> Fault:
    place = fault.place
    habit = None if place is None else habit_in(_line_at(place, text), place.column)
    if place is None or habit is None:
        return fault
    return Fault(habit[1], Place(place.source, place.line, habit[0]))


def _line_at(place: Place, text: str) -> str:
    return text.split("\n")[min(place.line - 1, text.count("\n"))]


def _statements_in(text: str, source: Source | None) -> list[Node]:
    parser = _LalrParser(_grammar())
    last = Token(_END, "", Place(source, 1, 1))
    for last in tokens_in(text, source):
        if not parser.take(last):
            raise _misplaced(last, parser, text)
    if not parser.take(last := Token(_END, "", last.place)):
        raise _misplaced(last, parser, text)
    root = parser.values[0]
    assert isinstance(root, Node)
    if not text.isascii():
        _drop_invisibles(root)
    for statement in root.children:
        mark_outer_names(statement)
    return root.children


def _drop_invisibles(node: Node) -> None:
    """Take invisible characters out of strings that are not just shown, so that alike is equal."""
    start = [each.text for each in node.children[:2]] if node.kind == "call" else []
    is_shown = node.kind in _SHOWS_A_STRING or start in _DRAWS_TEXT
    for at, child in enumerate(node.children):
        if child.kind != "string":
            _drop_invisibles(child)
        elif not is_shown:
            node.children[at] = Node(child.kind, child.place, [], sys.intern(visible(child.text)))


def _misplaced(token: Token, parser: _LalrParser, text: str) -> Fault:
    line = _line_at(token.place, text)
    if _ONLY_CELLS.fullmatch(line):
        message = "this looks like a row of a picture; indent it under 'board:', after 'use sudoku'"
        return Fault(message, token.place, ErrorCode.STRAY_ROW)
    return Fault(describe_misplaced(token.kind, token.text, parser.expected(), line), token.place)


def _node(rule: _Rule, place: Place, children: list[Node]) -> Node:
    if rule.passes_one and len(children) == 1:
        return children[0]
    if rule.kind == "start" or rule.kind == "block":
        children = _with_branches_joined(children)
    node = Node(rule.kind, place, children)
    if node.depth > limits.NESTING:
        raise Fault(f"this is nested more than {limits.NESTING} deep; use 'let'", place)
    return node


def _leaf(token: Token) -> Node:
    text = token.text[1:-1] if token.kind == "STRING" else _ASCII_SIGNS.get(token.text, token.text)
    if UNREADABLE in text:
        raise Fault(describe_character(UNREADABLE), token.place)
    if token.kind == "NUMBER" and (len(text) > 100 or int(text) > limits.NUMBER):
        raise Fault(f"this number is past the limit of {limits.NUMBER:,}", token.place)
    return Node(sys.intern(token.kind.lower()), token.place, [], sys.intern(text))


def _with_branches_joined(statements: list[Node]) -> list[Node]:
    """Give each 'if' its 'elif's and 'else': conditions and blocks in turn, then a last block."""
    joined: list[Node] = []
    for statement in statements:
        if statement.kind not in ("elif", "else"):
            joined.append(statement)
        elif joined and joined[-1].kind == "if" and len(joined[-1].children) % 2 == 0:
            joined[-1].children.extend(statement.children)
        else:
            raise Fault(f"this '{statement.kind}' has no 'if' above it", statement.place)
    return joined
