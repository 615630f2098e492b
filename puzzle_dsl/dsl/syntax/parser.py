"""Tokens to a syntax tree: an LALR(1) parser, driven by the grammar's tables."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from sys import intern
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import ErrorCode
from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.dsl.syntax.habits import habit_in
from puzzle_dsl.dsl.syntax.lexer import Lexer, Terminals, Token
from puzzle_dsl.dsl.syntax.messages import describe_misplaced
from puzzle_dsl.dsl.syntax.tables import load_tables
from puzzle_dsl.dsl.syntax.text import UNREADABLE, describe_character, visible
from puzzle_dsl.dsl.syntax.tokens import with_blocks
from puzzle_dsl.dsl.syntax.tree import NO_CHILDREN, Node, mark_outer_names, unpacked
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import NOWHERE, Place, Source

_ASCII_SIGNS: Final = {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "–": "-", "×": "*"}
_END: Final = "$END"
_SAFE_DIGITS: Final = len(str(limits.NUMBER)) - 1
_MOST_LETTERS: Final = 100
_ONLY_CELLS: Final = pattern(r"[\s\d._|+-]{4,}")
_SHOWS_A_STRING: Final = ("title", "author", "prose", "require", "output")
_DRAWS_TEXT: Final = [["draw", figure] for figure in ("note", "cage", "bead", "pointer")]


@final
class _Rule:
    def __init__(self, origin: i64, kind: str, kept: list[bool], passes_one: bool) -> None:
        self.origin: Final = origin  # the number of its symbol
        self.kind: Final = intern(kind)
        self.kept: Final = kept  # by symbol: False for punctuation and keywords
        self.length: Final[i64] = len(kept)
        self.passes_one: Final = passes_one  # a lone child stands for it, as with Lark's `?rule`
        self.is_unit: Final = passes_one and len(kept) == 1  # it leaves a node as it is
        self.is_inlined: Final = kind.startswith("_")


@final
class _Grammar:
    def __init__(self) -> None:
        tables = load_tables()
        self.terminals: Final = Terminals(tables)
        symbols: list[str] = tables["symbols"]
        self.number_of: Final = {intern(name): number for number, name in enumerate(symbols)}
        self.leaf_kinds: Final = {name: intern(name.lower()) for name in self.number_of}
        self.rules: Final = [_Rule(self.number_of[a], b, c, d) for a, b, c, d in tables["rules"]]
        self.trees: Final[dict[str, bytes]] = tables["trees"]
        self.texts: Final[list[str]] = [intern(text) for text in tables["texts"]]
        self.start: Final[i64] = tables["start"]
        self.end: Final[i64] = tables["end"]
        self._actions: Final[str] = tables["actions"]
        self._width: Final[i64] = len(symbols)
        self._unit_origins: Final = vec[i64](
            [int(x.origin) if x.is_unit else -1 for x in self.rules]
        )

    def action(self, state: i64, symbol: i64) -> i64:
        """0 for an error; twice a state and 1, to shift; or twice a rule and 2, to reduce."""
        return ord(self._actions[state * self._width + symbol])

    def state_after(self, state: i64, origin: i64) -> i64:
        return self.action(state, origin) >> 1

    def past_unit_rules(self, below: i64, state: i64, symbol: i64) -> i64:
        """The state after all unit rules that come next. An operand passes through a dozen."""
        while (action := self.action(state, symbol)) != 0 and action & 1 == 0:
            origin = self._unit_origins[(action >> 1) - 1]
            if origin < 0:
                break
            state = self.state_after(below, origin)
        return state


@final
class _LalrParser:
    def __init__(self, grammar: _Grammar) -> None:
        self.grammar: Final = grammar
        # The stack is three rows, which never shrink. `top` is the last index in use.
        self.top: i64 = 0
        self.states = vec[i64]([grammar.start])
        self.values: Final[list[object]] = [None]  # a token, a node or an inlined rule's nodes
        self.places: Final = [NOWHERE]  # where each starts

    def take(self, token: Token) -> bool:
        """Shift the token, after any reductions. False if it cannot stand here."""
        grammar = self.grammar
        symbol: i64 = grammar.number_of.get(token.kind, -1)
        if symbol < 0:
            return False
        state = self.states[self.top]
        while state != grammar.end:
            action = grammar.action(state, symbol)
            if action == 0:
                return False
            if action & 1:
                self._push(token, token.place)
                self.states[self.top] = action >> 1
                break
            rule = grammar.rules[(action >> 1) - 1]
            if not (rule.is_unit and isinstance(self.values[self.top], Node)):
                self._reduce(rule, token.place)
            state = grammar.state_after(self.states[self.top - 1], rule.origin)
            if isinstance(self.values[self.top], Node):
                state = grammar.past_unit_rules(self.states[self.top - 1], state, symbol)
            self.states[self.top] = state
        return True

    def _push(self, value: object, place: Place) -> None:
        self.top += 1
        if self.top == len(self.values):
            self.states = append(self.states, 0)
            self.values.append(value)
            self.places.append(place)
        else:
            self.values[self.top] = value
            self.places[self.top] = place

    def _reduce(self, rule: _Rule, next_place: Place) -> None:
        first = self.top - rule.length + 1
        place = self.places[first] if rule.length else next_place
        last = self.values[self.top]
        if rule.is_unit and rule.kept[0] and isinstance(last, Token):
            self.values[first] = self._leaf(last)
            return
        children = self._children(rule, first)
        self.top = first - 1
        self._push(children if rule.is_inlined else _node(rule, place, children), place)

    def _children(self, rule: _Rule, first: i64) -> list[Node]:
        start = self.values[first] if rule.length else None
        # A leading list is not copied, or a long one would take quadratic time.
        children: list[Node] = start if isinstance(start, list) else []
        for at in range(rule.length):
            value = self.values[first + at]
            if isinstance(value, Node):
                children.append(value)
            elif isinstance(value, Token):
                if rule.kept[at]:
                    children.append(self._leaf(value))
            elif at > 0 and isinstance(value, list):
                children.extend(value)
        return children

    def _leaf(self, token: Token) -> Node:
        kind, text = token.kind, token.text
        if kind == "NUMBER":
            if len(text) > _SAFE_DIGITS and (len(text) > 100 or int(text) > limits.NUMBER):
                raise Fault(f"this number is past the limit of {limits.NUMBER:,}", token.place)
        elif kind == "STRING":
            text = text[1:-1]
            if UNREADABLE in text:
                raise Fault(describe_character(UNREADABLE), token.place)
        elif kind != "NAME":
            text = _ASCII_SIGNS.get(text, text)
        return Node(self.grammar.leaf_kinds[kind], token.place, NO_CHILDREN, intern(text))

    def expected(self) -> list[str]:
        """The kinds of token that could be shifted, after any reductions."""
        grammar = self.grammar
        found: list[str] = []
        for kind, symbol in grammar.number_of.items():
            states = [int(self.states[at]) for at in range(self.top + 1)]
            while (action := grammar.action(states[-1], symbol)) and not action & 1:
                rule = grammar.rules[(action >> 1) - 1]
                del states[len(states) - rule.length :]
                states.append(grammar.state_after(states[-1], rule.origin))
            if action:
                found.append(kind)
        return found


_grammar: Final = cache(_Grammar)


def _lines_in(text: str, source: Source | None) -> Iterator[list[Token]]:
    return with_blocks(Lexer(_grammar().terminals, text, source))


def tokens_in(text: str, source: Source | None) -> Iterator[Token]:
    for line in _lines_in(text, source):
        yield from line


def parse(text: str, source: Source | None) -> list[Node]:
    """The statements in the text. Their places name `source`."""
    grammar = _grammar()
    if source is not None and source.is_library and text in grammar.trees:
        return unpacked(grammar.trees[text], grammar.texts, source)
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
    for line in _lines_in(text, source):
        for last in line:
            if not parser.take(last):
                raise _misplaced(last, parser, text)
    if not parser.take(last := Token(_END, "", last.place)):
        raise _misplaced(last, parser, text)
    root = parser.values[1]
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
            node.children[at] = Node(child.kind, child.place, [], intern(visible(child.text)))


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
    elif rule.kind == "values":
        children = [named for child in children for named in _named_values(child)]
    node = Node(rule.kind, place, children)
    if node.depth > limits.NESTING:
        raise Fault(f"this is nested more than {limits.NESTING} deep; use 'let'", place)
    return node


def _named_values(node: Node) -> list[Node]:
    """The node itself; or for a range such as `A..Z`, one for each of its letters."""
    if node.kind != "letters":
        return [node]
    first, last = node.children
    codes = range(ord(first.text[0]), ord(last.text[0]) + 1)
    is_range = len(first.text + last.text) == 2 and 0 < len(codes) <= _MOST_LETTERS
    if not is_range or not all(chr(code).isalpha() for code in codes):
        raise Fault("a range of values goes from one letter up to another, as in A..Z", node.place)
    between = [Node("name", node.place, NO_CHILDREN, chr(code)) for code in codes[1:-1]]
    names = [first, *between, last][: len(codes)]
    return [Node("named_value", name.place, [name]) for name in names]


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
