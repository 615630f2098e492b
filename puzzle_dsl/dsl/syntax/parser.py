"""Statements as text to a syntax tree, with errors in the user's words."""

from __future__ import annotations

import re
import sys
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken
from lark import __version__ as lark_version

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.fault import Fault, quoted, suggestion
from puzzle_dsl.dsl.syntax.text import UNREADABLE, describe_character
from puzzle_dsl.dsl.syntax.tokens import Indenter, IndentError
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.place import Place, Source

GRAMMAR = Path(__file__).with_name("grammar.lark")
TABLES = GRAMMAR.with_suffix(".tables")

_ASCII_SIGNS = {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "–": "-", "×": "*"}
_STATEMENT_WORDS = (
    "use",
    "size",
    "grid",
    "var",
    "let",
    "param",
    "rule",
    "clue",
    "for",
    "if",
    "values",
    "links",
    "borders",
    "hidden",
    "minimize",
    "maximize",
)
_RESERVED = ("for", "in", "if", "elif", "else", "and", "or", "not", "implies")
_ADVICE = {
    "/": "'/' is not in the language: write '//' to divide and round down",
    "&": "write 'and' for '&'",
    "∧": "write 'and' for '∧'",
    "|": "write 'or' for '|'; a picture goes in the indented lines under 'board:'",
    "∨": "write 'or' for '∨'",
    "!": "write 'not' for '!', or '!=' for 'differs from'",
    "^": "'^' is not in the language: write a power as a product",
    ";": "';' is not in the language: put each statement on its own line",
    ".": "'.' has no meaning here: numbers are whole, a range is 1..9, "
    "and a picture goes in the indented lines under 'board:'",
    **dict.fromkeys("\"'“”‘’„", "this quotation mark is never closed"),
}
_EXPECTED = {
    "COLON": "':'",
    "IN": "'in'",
    "EQUAL": "'='",
    "ELSE": "'else'",
    "NUMBER": "a value",
    "CELL": "'cell', 'corner', 'point', 'edge', 'margin', 'hole' or 'region'",
    "NAME": "a name",
    "STRING": "a text in quotes",
    "LPAR": "'('",
}


def _new_parser() -> Lark:
    grammar = GRAMMAR.read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", postlex=Indenter(), propagate_positions=True)


def _tables_stamp() -> bytes:
    """Tables serve only the grammar and the version of Lark that made them."""
    return f"{lark_version} {zlib.crc32(GRAMMAR.read_bytes())}\n".encode()


def save_tables() -> None:
    """Making the parser's tables takes longer than all the rest of a run, so the build saves them.

    They are a pickle, and so lie among the package's own code, never in a shared folder.
    """
    with open(TABLES, "wb") as file:
        file.write(_tables_stamp())
        _new_parser().save(file)


@cache
def load_parser() -> Lark:
    with suppress(OSError), open(TABLES, "rb") as file:
        if file.readline() == _tables_stamp():
            return Lark.load(file)
    return _new_parser()


def parse(text: str, source: Source | None) -> list[Node]:
    """The statements in the text. Their places name `source`."""

    def place(where: Token | UnexpectedCharacters) -> Place:
        return Place(source, max(1, (where.line or 1) - 1), where.column or 1)

    try:
        tree = load_parser().parse(f"\n{text}\n")
    except IndentError as error:
        raise Fault(str(error), place(error.token)) from None
    except UnexpectedCharacters as error:
        message = _ADVICE.get(error.char) or describe_character(error.char)
        raise Fault(message, place(error)) from None
    except UnexpectedToken as error:
        where = place(error.token)
        line = text.split("\n")[min(where.line - 1, text.count("\n"))]
        raise Fault(_describe(error, line), where) from None
    return _to_nodes(tree, source).children


def _describe(error: UnexpectedToken, line: str) -> str:
    token, expected = error.token, error.accepts or error.expected
    if re.fullmatch(r"[\s\d._|+-]{4,}", line):
        return "this looks like a row of a picture; indent it under 'board:', after 'use sudoku'"
    if "_INDENT" in expected:
        return "the line that ends in ':' needs indented lines under it"
    if token.type == "_INDENT":
        return "this line is indented, but the line above does not end in ':'"
    if token.type == "EQUAL" and "RELATION" in expected:
        return "a single '=' only names things, after 'let' or 'param'; to compare, write '=='"
    if token.type == "STAR" and "**" in line:
        return "'**' is not in the language: write a power as a product"
    if token.value in _RESERVED and "NAME" in expected:
        return f"'{token}' is a word of the language, so it cannot stand here or be a name"
    wanted = [text for kind, text in _EXPECTED.items() if kind in expected]
    advice = f": expected {wanted[0]}" if wanted and "_NEWLINE" not in expected else ""
    if token.type in ("_NEWLINE", "_DEDENT", "$END"):
        return f"the line ends too soon{advice}"
    first_word = re.match(r"\s*(\w*)", line)
    if first_word and first_word[1] not in _STATEMENT_WORDS and not advice:
        advice = suggestion(first_word[1], _STATEMENT_WORDS)
    return f"{quoted(token)} is out of place here{advice}"


def _to_nodes(tree: Tree[Token], source: Source | None) -> Node:
    made: dict[int, Node] = {}
    for subtree in tree.iter_subtrees():  # children first, and without recursion
        children = [
            _leaf(child, source) if isinstance(child, Token) else made.pop(id(child))
            for child in subtree.children
        ]
        kind = sys.intern(str(subtree.data))
        if kind in ("start", "block"):
            children = _with_branches_joined(children)
        meta = subtree.meta
        place = Place(source, 1, 1) if meta.empty else Place(source, meta.line - 1, meta.column)
        node = made[id(subtree)] = Node(kind, place, children)
        if node.depth > limits.NESTING:
            raise Fault(f"this is nested more than {limits.NESTING} deep; use 'let'", place)
    return made[id(tree)]


def _leaf(token: Token, source: Source | None) -> Node:
    place = Place(source, (token.line or 1) - 1, token.column or 1)
    text = token.value[1:-1] if token.type == "STRING" else _ASCII_SIGNS.get(token, token.value)
    if UNREADABLE in text:
        raise Fault(describe_character(UNREADABLE), place)
    if token.type == "NUMBER" and (len(text) > 100 or int(text) > limits.NUMBER):
        raise Fault(f"this number is past the limit of {limits.NUMBER:,}", place)
    return Node(sys.intern(token.type.lower()), place, [], text)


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
