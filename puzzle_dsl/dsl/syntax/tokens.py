"""Between the lexer and the parser: blocks from indentation, and keywords from their places."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from puzzle_dsl.base import limits
from puzzle_dsl.dsl.syntax.keywords import CLUE_KINDS, DECLARING_KEYWORDS, OBJECTIVE_KEYWORDS
from puzzle_dsl.dsl.syntax.lexer import Lexer, Token
from puzzle_dsl.model.fault import Fault

_CLOSER: Final = {"(": ")", "[": "]", "{": "}"}
# These start a statement only together with the next token.
_FOLLOWED_BY: Final = {
    "GRID": ("OF",),
    "LINKS": ("OF",),
    "BORDERS": ("OF",),
    "HIDDEN": ("VAR", "LAYER"),
    "TITLE": ("STRING",),
    "AUTHOR": ("STRING",),
    "RULES": ("STRING",),
}
_DECLARING: Final = {keyword.upper() for keyword in DECLARING_KEYWORDS}
# Alone on a line, these are most likely names, and the others are statements that end too soon.
_NAMES_IF_ALONE: Final = {*_FOLLOWED_BY, "VALUES", "OUTPUT", "LAYER", "SETTING"} - {"GRID"}
# These are keywords inside a statement, after certain tokens.
_KEYWORD_AFTER: Final[dict[str, tuple[str, ...]]] = {
    **{kind.upper(): ("CLUE",) for kind in CLUE_KINDS},
    "OF": ("GRID", "LINKS", "BORDERS", "NONE"),
    "NONE": ("EDGE", "CELL"),
    "BY": ("NAME", "NUMBER", "RPAR", "RSQB"),
    "ON": ("NAME", "STRING", "RPAR"),
}
_ONLY_IN: Final = {"BY": "SIZE", "ON": "USE"}  # the one statement that has the keyword
_UNRESERVED: Final = _DECLARING | set(_KEYWORD_AFTER)
_OPERAND_STARTS: Final = _UNRESERVED | {"NAME", "NUMBER", "STRING"}
_TAB_WIDTHS: Final = (4, 8)


def with_blocks(lexer: Lexer) -> Iterator[list[Token]]:
    """The tokens with indents and dedents, a line at a time, so that the first fault is told."""
    indents: list[str] = []
    line: list[Token] = []
    brackets: list[Token] = []
    line_end = lexer.next_token()
    assert line_end is not None
    while (token := lexer.next_token()) is not None:
        if token.kind != "_NEWLINE":
            if len(token.text) == 1:
                _track_brackets(token, brackets)
            line.append(token)
        elif not brackets:
            if line:
                indent = "" if line_end.text == "\n" else line_end.text.rpartition("\n")[2]
                if not indents or indent != indents[-1]:
                    for change in _change_indent(indents, indent, line[0]):
                        yield [change]
                _settle_keywords(line)
                line.append(token)
                yield line
            line_end, line = token, []
    if brackets:
        raise Fault(f"this '{brackets[-1].text}' is never closed", brackets[-1].place)
    yield [Token("_DEDENT", "", line_end.place) for _ in indents[1:]]


def _track_brackets(token: Token, brackets: list[Token]) -> None:
    sign = ord(token.text[0])
    if sign == ord("(") or sign == ord("[") or sign == ord("{"):
        brackets.append(token)
        if len(brackets) > limits.NESTING:
            raise Fault(f"brackets are nested more than {limits.NESTING} deep", token.place)
    elif sign == ord(")") or sign == ord("]") or sign == ord("}"):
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


def _settle_keywords(line: list[Token]) -> None:
    """Make a name of each unreserved keyword that is out of its place."""
    statement = ""  # the kind of the token that starts it
    for at, token in enumerate(line):
        if at == 0 or line[at - 1].kind == "COLON":
            statement = token.kind = _kind_at_start(line, at)
        elif len(token.text) > 1 and token.kind != "NAME" and _is_name(line, at, statement):
            token.kind = "NAME"


def _kind_at_start(line: list[Token], at: int) -> str:
    """The kind of a statement's first token."""
    kind, following = line[at].kind, line[at + 1].kind if at + 1 < len(line) else ""
    if line[at].text in OBJECTIVE_KEYWORDS:
        # A bracket or a sign could also follow a name. That is settled once the names are known.
        return "OPTIMIZE" if following in _OPERAND_STARTS else kind
    if kind not in _DECLARING:
        return "NAME" if kind in _UNRESERVED else kind
    if not following:
        is_keyword = kind not in _NAMES_IF_ALONE
    elif kind in _FOLLOWED_BY:
        is_keyword = following in _FOLLOWED_BY[kind]
    elif kind == "REQUIRE":
        is_keyword = line[-1].kind == "STRING" and line[-2].kind == "COMMA"
    else:
        is_keyword = following in _OPERAND_STARTS or (kind, following) == ("SIZE", "LPAR")
    return kind if is_keyword else "NAME"


def _is_name(line: list[Token], at: int, statement: str) -> bool:
    """Whether a token inside a statement must become a name, even if it is spelt as a keyword."""
    kind, previous = line[at].kind, line[at - 1].kind
    is_hyphenated = statement == "USE" and previous == "MINUS" and line[at].text.isalpha()
    if is_hyphenated and all(each.text != "(" for each in line[:at]):
        return True  # as in moon-or-sun
    if kind not in _UNRESERVED or previous == "HIDDEN":
        return False
    if kind == "OF" and at > 1 and line[at - 2].kind == "LAYER":
        return False
    return (
        previous not in _KEYWORD_AFTER.get(kind, ()) or _ONLY_IN.get(kind, statement) != statement
    )
