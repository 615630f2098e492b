"""Between Lark's lexer and its parser: blocks from indentation, and keywords from their places."""

from __future__ import annotations

from collections.abc import Iterator

from lark import Token
from lark.lark import PostLex

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.syntax.objectives import OBJECTIVE_WORDS

_CLOSER = {"(": ")", "[": "]", "{": "}"}
_OPERAND_STARTS = {"NAME", "NUMBER", "STRING"}
# These start a statement only together with the next word.
_FOLLOWED_BY = {"GRID": "OF", "LINKS": "OF", "BORDERS": "OF", "HIDDEN": "VAR"}
_STATEMENT_WORDS = {"USE", "SIZE", "VALUES", "VAR", "LET", "PARAM", "RULE", "CLUE", "REQUIRE"}
_STATEMENT_WORDS |= set(_FOLLOWED_BY)
_KEYWORD_AFTER = {
    "OF": ("GRID", "LINKS", "BORDERS", "NONE"),
    "NONE": ("EDGE", "CELL"),
    "CORNER": ("CLUE",),
    "POINT": ("CLUE",),
    "CELL": ("CLUE",),
    "EDGE": ("CLUE",),
    "MARGIN": ("CLUE",),
    "HOLE": ("CLUE",),
    "REGION": ("CLUE",),
}
_SOFT_WORDS = _STATEMENT_WORDS | set(_KEYWORD_AFTER) | {"BY"}
_TAB_WIDTHS = (4, 8)


class IndentError(Exception):
    def __init__(self, message: str, token: Token) -> None:
        super().__init__(message)
        self.token = token


class Indenter(PostLex):
    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        """The text must start and end with a line end."""
        indents: list[str] = []
        line: list[Token] = []
        brackets: list[Token] = []
        indent = ""
        for token in stream:
            if token.type != "_NEWLINE":
                _track_brackets(token, brackets)
                line.append(token)
            elif not brackets:
                if line:
                    yield from _change_indent(indents, indent, line[0])
                    yield from _with_keywords_settled(line)
                    yield token
                indent, line = token.rpartition("\n")[2], []
        if brackets:
            raise IndentError(f"this '{brackets[-1]}' is never closed", brackets[-1])
        for _ in indents[1:]:
            yield Token.new_borrow_pos("_DEDENT", "", token)


def _track_brackets(token: Token, brackets: list[Token]) -> None:
    if token.value in _CLOSER:
        brackets.append(token)
        if len(brackets) > limits.NESTING:
            raise IndentError(f"brackets are nested more than {limits.NESTING} deep", token)
    elif token.value in _CLOSER.values():
        if not brackets:
            raise IndentError(f"this '{token}' closes nothing", token)
        opener = brackets.pop()
        if _CLOSER[opener.value] != token.value:
            raise IndentError(f"this '{token}' does not match the '{opener}' before it", token)


def _change_indent(indents: list[str], indent: str, first: Token) -> Iterator[Token]:
    if not indents:
        indents.append(indent)
    if _compare(indent, indents[-1], first) > 0:
        indents.append(indent)
        yield Token.new_borrow_pos("_INDENT", "", first)
    while _compare(indent, indents[-1], first) < 0 and len(indents) > 1:
        indents.pop()
        yield Token.new_borrow_pos("_DEDENT", "", first)
    if _compare(indent, indents[-1], first) != 0:
        raise IndentError("this line is not indented like any line above it", first)


def _compare(indent: str, other: str, first: Token) -> int:
    gaps = [len(indent.expandtabs(tab)) - len(other.expandtabs(tab)) for tab in _TAB_WIDTHS]
    signs = {(gap > 0) - (gap < 0) for gap in gaps}
    if len(signs) > 1:
        raise IndentError("tabs and spaces are mixed, so this line's depth is unclear", first)
    return signs.pop()


def _with_keywords_settled(line: list[Token]) -> list[Token]:
    """Turn each word that is not in its keyword's place into a name."""
    statement = previous = "COLON"
    for at, token in enumerate(line):
        if statement == "USE" and previous == "MINUS" and token.isalpha() and "(" not in line[:at]:
            token.type = "NAME"  # as in moon-or-sun
        if token.type in _SOFT_WORDS:
            if previous == "HIDDEN":
                is_keyword = True
            elif token.type in _STATEMENT_WORDS:
                is_keyword = previous == "COLON" and _starts_statement(
                    token, line[at + 1 : at + 2], line
                )
            elif token.type == "BY":
                is_keyword = statement == "SIZE" and previous in {"NAME", "NUMBER", "RPAR", "RSQB"}
            else:
                is_keyword = previous in _KEYWORD_AFTER[token.type]
            if not is_keyword:
                token.type = "NAME"
        if previous == "COLON" and token.value in OBJECTIVE_WORDS and _has_operand_after(line, at):
            token.type = "OPTIMIZE"
        if previous == "COLON":
            statement = token.type
        previous = token.type
    return line


def _has_operand_after(line: list[Token], at: int) -> bool:
    """A bracket or a sign could also follow a name. That is settled once the names are known."""
    return any(each.type in _OPERAND_STARTS | _SOFT_WORDS for each in line[at + 1 : at + 2])


def _starts_statement(word: Token, following: list[Token], line: list[Token]) -> bool:
    if not following:
        return word.type not in ("VALUES", "LINKS", "BORDERS", "HIDDEN")
    kind = following[0].type
    if word.type in _FOLLOWED_BY:
        return kind == _FOLLOWED_BY[word.type]
    if word.type == "REQUIRE":
        return line[-1].type == "STRING" and line[-2].type == "COMMA"
    return kind in _OPERAND_STARTS or kind in _SOFT_WORDS or (word.type, kind) == ("SIZE", "LPAR")
