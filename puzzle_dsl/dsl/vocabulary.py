"""What a picture's cells may hold besides numbers: symbols, arrows, `?` and named values."""

from __future__ import annotations

import re
from typing import Final, final

from puzzle_dsl.model.alphabet import TYPED
from puzzle_dsl.model.grid import ARROWS
from puzzle_dsl.model.label import UNKNOWN, Label

ANY_ARROW: Final = "→"  # as a declared symbol
_NUMBERS: Final = r"(?:[0-9]{1,15}|\?)(?:,(?:[0-9]{1,15}|\?))*"


@final
class Vocabulary:
    def __init__(self, symbols: list[str], words: list[str], has_arrows: bool) -> None:
        """`symbols` are the clues', and `words` are the ways to write a value."""
        self.symbol_for: Final[dict[str, str]] = {}  # by spelling
        for glyph, typed in TYPED.items():
            for declared, other in ((glyph, typed), (typed, glyph)):
                if declared in symbols and other not in words:
                    self.symbol_for[other] = declared
        self.symbol_for.update({symbol: symbol for symbol in symbols})
        self.words: Final = words
        arrows = list(ARROWS) if has_arrows else []
        self.spellings: Final = [*self.symbol_for, *words, *arrows]
        self.run: Final = re.compile(f"(?:{_any_of(self.spellings)}|[0-9._#?]|,(?=[0-9?]))+")
        self._label: Final = re.compile(
            f"({_any_of(list(self.symbol_for))})?({_NUMBERS})?({_any_of(arrows)})?"
        )

    def label(self, text: str) -> Label | None:
        match = (
            None
            if text in self.words and text not in self.symbol_for
            else self._label.fullmatch(text)
        )
        if match is None:
            return None
        written: list[str] = match[2].split(",") if match[2] else []
        numbers = [None if each == UNKNOWN else int(each) for each in written]
        return Label(numbers, self.symbol_for.get(match[1], ""), ARROWS.get(match[3], ""))

    def is_one_cell(self, text: str) -> bool:
        return text in self.words or self._label.fullmatch(text) is not None


def _any_of(texts: list[str]) -> str:
    return "|".join([re.escape(t) for t in sorted(texts, key=lambda t: -len(t))]) or "(?!)"
