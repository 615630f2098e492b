"""Between the lexer and the parser: blocks from indentation, and keywords from their places."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.syntax.lexer import Token
from puzzle_dsl.dsl.syntax.objectives import OBJECTIVE_WORDS
from puzzle_dsl.model.fault import Fault

_CLOSER: Final = {"(": ")", "[": "]", "{": "}"}
_OPERAND_STARTS: Final = {"NAME", "NUMBER", "STRING"}
# These start a statement only together with the next word.
_FOLLOWED_BY: Final = {
    "GRID": ("OF",),
    "LINKS": ("OF",),
    "BORDERS": ("OF",),
    "HIDDEN": ("VAR", "LAYER"),
    "TITLE": ("STRING",),
    "AUTHOR": ("STRING",),
    "RULES": ("STRING",),
}
_STATEMENT_WORDS: Final = {
    "USE",
    "SIZE",
    "VALUES",
    "VAR",
    "LET",
    "PARAM",
    "RULE",
    "CLUE",
    "REQUIRE",
}
_STATEMENT_WORDS.update([*_FOLLOWED_BY, "OUTPUT", "LAYER", "SETTING"])
_KEYWORD_AFTER: Final = {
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
_SOFT_WORDS: Final = _STATEMENT_WORDS | set(_KEYWORD_AFTER) | {"BY", "ON"}
_TAB_WIDTHS: Final = (4, 8)


def with_blocks(stream: Iterator[Token]) -> Iterator[Token]:
    """The stream must start and end with a line end."""
    indents: list[str] = []
    line: list[Token] = []
    brackets: list[Token] = []
    indent = ""
    for token in stream:
        if token.kind != "_NEWLINE":
            _track_brackets(token, brackets)
            line.append(token)
        elif not brackets:
            if line:
                yield from _change_indent(indents, indent, line[0])
                yield from _with_keywords_settled(line)
                yield token
            indent, line = token.text.rpartition("\n")[2], []
    if brackets:
        raise Fault(f"this '{brackets[-1].text}' is never closed", brackets[-1].place)
    for _ in indents[1:]:
        yield Token("_DEDENT", "", token.place)


def _track_brackets(token: Token, brackets: list[Token]) -> None:
    if token.text in _CLOSER:
        brackets.append(token)
        if len(brackets) > limits.NESTING:
            raise Fault(f"brackets are nested more than {limits.NESTING} deep", token.place)
    elif token.text in (")", "]", "}"):
        if not brackets:
            raise Fault(f"this '{token.text}' closes nothing", token.place)
        opener = brackets.pop()
        if _CLOSER[opener.text] != token.text:
            raise Fault(
                f"this '{token.text}' does not match the '{opener.text}' before it", token.place
            )


def _change_indent(indents: list[str], indent: str, first: Token) -> Iterator[Token]:
    if not indents:
        indents.append(indent)
    if _compare(indent, indents[-1], first) > 0:
        indents.append(indent)
        yield Token("_INDENT", "", first.place)
    while _compare(indent, indents[-1], first) < 0 and len(indents) > 1:
        indents.pop()
        yield Token("_DEDENT", "", first.place)
    if _compare(indent, indents[-1], first) != 0:
        raise Fault("this line is not indented like any line above it", first.place)


def _compare(indent: str, other: str, first: Token) -> int:
    if indent == other:
        return 0
    gaps = [len(indent.expandtabs(tab)) - len(other.expandtabs(tab)) for tab in _TAB_WIDTHS]
    signs = {(gap > 0) - (gap < 0) for gap in gaps}
    if len(signs) > 1:
        raise Fault("tabs and spaces are mixed, so this line's depth is unclear", first.place)
    return signs.pop()


def _with_keywords_settled(line: list[Token]) -> list[Token]:
    """Turn each word that is not in its keyword's place into a name."""
    statement = previous = "COLON"
    for at, token in enumerate(line):
        is_after_dash = statement == "USE" and previous == "MINUS" and token.text.isalpha()
        if is_after_dash and all(each.text != "(" for each in line[:at]):
            token.kind = "NAME"  # as in moon-or-sun
        if token.kind in _SOFT_WORDS:
            if previous == "HIDDEN":
                is_keyword = True
            elif token.kind in _STATEMENT_WORDS:
                is_keyword = previous == "COLON" and _starts_statement(
                    token, line[at + 1 : at + 2], line
                )
            elif token.kind == "BY":
                is_keyword = statement == "SIZE" and previous in {"NAME", "NUMBER", "RPAR", "RSQB"}
            elif token.kind == "ON":
                is_keyword = statement == "USE" and previous in {"NAME", "STRING", "RPAR"}
            elif token.kind == "OF" and at > 1 and line[at - 2].kind == "LAYER":
                is_keyword = True
            else:
                is_keyword = previous in _KEYWORD_AFTER[token.kind]
            if not is_keyword:
                token.kind = "NAME"
        if previous == "COLON" and token.text in OBJECTIVE_WORDS and _has_operand_after(line, at):
            token.kind = "OPTIMIZE"
        if previous == "COLON":
            statement = token.kind
        previous = token.kind
    return line


def _has_operand_after(line: list[Token], at: int) -> bool:
    """A bracket or a sign could also follow a name. That is settled once the names are known."""
    return any(each.kind in _OPERAND_STARTS | _SOFT_WORDS for each in line[at + 1 : at + 2])


def _starts_statement(word: Token, following: list[Token], line: list[Token]) -> bool:
    if not following:
        return word.kind in (
            "USE",
            "SIZE",
            "GRID",
            "VAR",
            "LET",
            "PARAM",
            "RULE",
            "CLUE",
            "REQUIRE",
        )
    kind = following[0].kind
    if word.kind in _FOLLOWED_BY:
        return kind in _FOLLOWED_BY[word.kind]
    if word.kind == "REQUIRE":
        return line[-1].kind == "STRING" and line[-2].kind == "COMMA"
    return kind in _OPERAND_STARTS or kind in _SOFT_WORDS or (word.kind, kind) == ("SIZE", "LPAR")
