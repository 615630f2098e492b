"""Text to tokens, by the terminals of the grammar."""

from __future__ import annotations

import re
from typing import Any, Final, final

from mypy_extensions import i64, mypyc_attr

from puzzle_dsl.dsl.syntax.messages import describe_stray
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place, Source

_LONE_SIGNS: Final = "()[]{},:"  # each is a token, whatever follows it


@final
@mypyc_attr(acyclic=True)
class Token:
    def __init__(self, kind: str, text: str, place: Place) -> None:
        self.kind = kind
        self.text: Final = text
        self.place: Final = place


@final
class Terminals:
    def __init__(self, tables: dict[str, Any]) -> None:
        self.match: Final = re.compile(tables["terminals"]).match
        self.keywords: Final[dict[str, str]] = tables["keywords"]
        self.ignored: Final[list[str]] = tables["ignored"]
        self.kind_of_sign: Final = [""] * 128  # by code, for the lone signs
        for sign in _LONE_SIGNS:
            match = self.match(sign)
            assert match is not None
            self.kind_of_sign[ord(sign)] = str(match.lastgroup)


@final
class Lexer:
    """A text's tokens, of which the first and the last are line ends.

    The commonest are cut out by hand, which is far faster than the terminals' pattern.
    """

    def __init__(self, terminals: Terminals, text: str, source: Source | None) -> None:
        self._terminals: Final = terminals
        self._text: Final = f"\n{text}\n"
        self._source: Final = source
        self._at: i64 = 0
        self._line: i64 = 0
        self._line_start: i64 = 0

    def next_token(self) -> Token | None:
        """The next token, or None after the last."""
        text = self._text
        while self._at < len(text):
            start = self._at
            code: i64 = ord(text[start])
            if code == 32:
                self._at += 1
                continue
            place = Place(self._source, max(1, self._line), start - self._line_start + 1)
            token = self._common_token(code, place) or self._matched_token(place)
            if token is not None:
                return token
        return None

    def _common_token(self, code: i64, place: Place) -> Token | None:
        """The token here, if it is a name in ASCII, a number, a lone sign or a bare line end."""
        text, start = self._text, self._at
        end = start + 1
        if _is_letter(code):
            while _is_letter(code := ord(text[end])) or _is_digit(code):
                end += 1
            if code >= 128:
                return None
            self._at, name = end, text[start:end]
            return Token(self._terminals.keywords.get(name, "NAME"), name, place)
        if _is_digit(code):
            while _is_digit(ord(text[end])):
                end += 1
            self._at = end
            return Token("NUMBER", text[start:end], place)
        if code == 10 and (end == len(text) or _is_letter(ord(text[end]))):
            self._at = self._line_start = end
            self._line += 1
            return Token("_NEWLINE", "\n", place)
        kind = self._terminals.kind_of_sign[code] if code < 128 else ""
        if not kind:
            return None
        self._at = end
        return Token(kind, text[start], place)

    def _matched_token(self, place: Place) -> Token | None:
        """The token here, or None if it is one to ignore."""
        text, at, terminals = self._text, self._at, self._terminals
        match = terminals.match(text, at)
        if match is None:
            is_third_dot = text[at - 2 : at + 1] == "..."
            message = "a range has two dots: 1..9" if is_third_dot else describe_stray(text[at])
            raise Fault(message, place)
        kind, found = str(match.lastgroup), str(match[0])
        if kind == "_NEWLINE":
            self._line += found.count("\n")
            self._line_start = at + found.rfind("\n") + 1
        self._at += len(found)
        if kind in terminals.ignored:
            return None
        return Token(terminals.keywords.get(found, kind), found, place)


def _is_letter(code: i64) -> bool:
    return 97 <= code <= 122 or 65 <= code <= 90 or code == 95  # a to z, A to Z, _


def _is_digit(code: i64) -> bool:
    return 48 <= code <= 57
