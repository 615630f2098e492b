"""Statements with even spacing, and blocks indented by four."""

from __future__ import annotations

import re
from itertools import groupby

from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.dsl.syntax.keywords import OBJECTIVE_KEYWORDS
from puzzle_dsl.dsl.syntax.lexer import Token
from puzzle_dsl.dsl.syntax.parser import tokens_in
from puzzle_dsl.model.comments import comment_in_code

INDENT = "    "
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_OPERAND_ENDS = ("NAME", "NUMBER", "STRING", "RPAR", "RSQB", "RBRACE")
_SIGNS = ("PLUS", "MINUS", "STAR", "STARS")
_ROW_OF_A_TABLE = re.compile(r"[-\d\s,\[\](){}]+")  # its writer may have lined up its columns


def tidy_statements(document: Document, lines: list[str]) -> dict[int, str]:
    """Each line of code by its number, without its comment."""
    tidied: dict[int, str] = {}
    depth = 0
    statement: list[Token] = []
    for token in tokens_in(document.code(), None):
        if token.kind == "_NEWLINE":
            tidied |= _laid_out(statement, INDENT * depth, lines)
            statement = []
        elif token.kind in ("_INDENT", "_DEDENT"):
            depth += 1 if token.kind == "_INDENT" else -1
        else:
            statement.append(token)
    return tidied


def _laid_out(tokens: list[Token], indent: str, lines: list[str]) -> dict[int, str]:
    """A statement's lines by number. One that goes on keeps its distance from the first."""
    laid: dict[int, str] = {}
    first = _start(tokens[0], lines)
    for number, group in groupby(enumerate(tokens), lambda each: each[1].place.line):
        (start, head), *rest = group
        spaced = [f" {each.text}" if _is_spaced(tokens, at) else each.text for at, each in rest]
        text = head.text + "".join(spaced)
        typed = lines[number - 1][: comment_in_code(lines[number - 1])]
        inset = _start(head, lines) - first
        if start and inset <= 0:
            inset = 0 if head.text in _CLOSERS else len(INDENT)
        if start and _ROW_OF_A_TABLE.fullmatch(typed) and "\t" not in typed.strip():
            text = typed.strip()
        laid[number] = indent + " " * inset + text
    return laid


def _start(token: Token, lines: list[str]) -> int:
    return len(lines[token.place.line - 1][: token.place.column - 1].expandtabs(len(INDENT)))


def _is_spaced(tokens: list[Token], at: int) -> bool:
    """Whether a space goes before this token."""
    before, token = tokens[at - 1], tokens[at]
    earlier = [each.text for each in tokens[:at]] if tokens[0].kind in ("USE", "CLUE") else []
    if token.text in (*_CLOSERS, ",", ":", "..") or before.text in (*_OPENERS, ".."):
        return False
    if tokens[0].kind == "USE" and at > 1:
        is_in_name = "(" not in earlier
        if "ON" in (before.kind, token.kind):
            return True
        if is_in_name or "=" in (before.text, token.text):
            return False
    if before.text in OBJECTIVE_KEYWORDS or (at > 1 and tokens[at - 2].text in OBJECTIVE_KEYWORDS):
        is_doubtful = token.text in _OPENERS or token.kind in _SIGNS or before.kind in _SIGNS
        if is_doubtful:  # it may be a name or a keyword, and its writer knew which
            return token.place.column > before.place.column + len(before.text)
    if token.text in ("(", "["):
        opens_parameters = tokens[0].kind == "CLUE" and "(" not in earlier
        if before.kind in _OPERAND_ENDS:
            return opens_parameters
    is_prefix = before.kind in _SIGNS and (at == 1 or tokens[at - 2].kind not in _OPERAND_ENDS)
    return not is_prefix
