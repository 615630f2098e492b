"""Text to tokens, by the terminals of the grammar."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, Final, final

from puzzle_dsl.dsl.syntax.messages import describe_stray
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.place import Place, Source


@final
class Token:
    def __init__(self, kind: str, text: str, place: Place) -> None:
        self.kind = kind
        self.text: Final = text
        self.place: Final = place


@final
class Lexer:
    def __init__(self, tables: dict[str, Any]) -> None:
        self._terminals: Final = re.compile(tables["terminals"])
        self._keywords: Final[dict[str, str]] = tables["keywords"]
        self._ignored: Final[list[str]] = tables["ignored"]

    def tokens(self, text: str, source: Source | None) -> Iterator[Token]:
        """The text's tokens, of which the first and the last are line ends."""
        text, match_at = f"\n{text}\n", self._terminals.match
        at = line = line_start = 0
        while at < len(text):
            if ord(text[at]) == 32:
                at += 1
                continue
            place = Place(source, max(1, line), at - line_start + 1)
            match = match_at(text, at)
            if match is None:
                is_third_dot = text[at - 2 : at + 1] == "..."
                message = "a range has two dots: 1..9" if is_third_dot else describe_stray(text[at])
                raise Fault(message, place)
            kind, found = str(match.lastgroup), str(match[0])
            if kind == "_NEWLINE":
                line += found.count("\n")
                line_start = at + found.rfind("\n") + 1
            at += len(found)
            if kind not in self._ignored:
                yield Token(self._keywords.get(found, kind), found, place)
