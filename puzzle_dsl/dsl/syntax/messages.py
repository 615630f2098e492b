"""Syntax errors in the user's terms."""

from __future__ import annotations

import re

from puzzle_dsl.base.phrases import listed
from puzzle_dsl.dsl.syntax.habits import advice_for_operator
from puzzle_dsl.dsl.syntax.keywords import CLUE_KINDS, RESERVED, STATEMENT_KEYWORDS
from puzzle_dsl.dsl.syntax.text import describe_character
from puzzle_dsl.model.fault import quoted, suggestion

_ADVICE = {
    "/": "'/' is not in the language: write '//' to divide and round down",
    "&": "write 'and' for '&'",
    "∧": "write 'and' for '∧'",
    "|": "write 'or' for '|'; a picture goes in the indented lines under 'board:'",
    "∨": "write 'or' for '∨'",
    "!": "write 'not' for '!', or '!=' for 'differs from'",
    "^": "'^' is not in the language: write a power with '**'",
    ";": "';' is not in the language: put each statement on its own line",
    ".": "'.' has no meaning here: numbers are whole, a range is 1..9, "
    "and a picture goes in the indented lines under 'board:'",
    **dict.fromkeys("\"'“”‘’„", "this quotation mark is never closed"),
}
# By the token that comes where a choice needs its 'else'.
_WITHOUT_ELSE = {
    "COLON": "a 'for' line takes no 'if': put the 'if' in its block",
    "FOR": "this 'if' has no 'else'; to leave values out, put it last: [x for x in xs if x > 1]",
    "_NEWLINE": "this 'if' has no 'else'; for a rule with a condition, write 'if a: b'",
}
_CALLED = ("distinct", "circuit", "increasing", "connected", "sum", "count", "all", "any")
_EXPECTED = {
    "COLON": "':'",
    "IN": "'in'",
    "EQUAL": "'='",
    "ELSE": "'else'",
    "NUMBER": "a value",
    "CELL": listed([quoted(kind) for kind in CLUE_KINDS], "or"),
    "NAME": "a name",
    "STRING": "a text in quotes",
    "LPAR": "'('",
}


def describe_stray(character: str) -> str:
    return _ADVICE.get(character) or describe_character(character)


def describe_misplaced(kind: str, token: str, expected: list[str], line: str) -> str:
    """The message for a token that stands where only the `expected` kinds could."""
    if kind == "NAME" and "PLUS" in expected and advice_for_operator(token):
        return advice_for_operator(token)
    lacks_else = "ELSE" in expected and "NAME" not in expected and kind in _WITHOUT_ELSE
    if lacks_else and (kind != "COLON" or line.lstrip().startswith("for")):
        return _WITHOUT_ELSE[kind]
    if "_INDENT" in expected:
        return "the line that ends in ':' needs indented lines under it"
    if kind == "_INDENT":
        return "this line is indented, but the line above does not end in ':'"
    if kind == "EQUAL" and "RELATION" in expected:
        return "a single '=' only names things, after 'let' or 'param'; to compare, write '=='"
    if token in RESERVED and "NAME" in expected:
        return f"'{token}' is a word of the language, so it cannot stand here or be a name"
    is_in_brackets = "COMMA" in expected and not {"RPAR", "RSQB", "RBRACE"}.isdisjoint(expected)
    if kind in ("NAME", "NUMBER", "STRING") and is_in_brackets and "_NEWLINE" not in expected:
        return f"a ',' or an operator is missing before {quoted(token)}"
    call = re.match(r"\s*(\w+) +\w", line)
    if call and call[1] in _CALLED and kind == "NAME":
        return f"a call has its arguments in brackets: {call[1]}({token})"
    wanted = [text for each, text in _EXPECTED.items() if each in expected]
    advice = f": expected {wanted[0]}" if wanted and "_NEWLINE" not in expected else ""
    if kind in ("_NEWLINE", "_DEDENT", "$END"):
        return f"the line ends too soon{advice}"
    first = re.match(r"\s*(\w*)", line)
    if first and first[1] not in STATEMENT_KEYWORDS and not advice:
        advice = suggestion(first[1], STATEMENT_KEYWORDS)
    return f"{quoted(token)} is out of place here{advice}"
