"""What a picture's cells may hold besides numbers: symbols, arrows, `?` and named values."""

from __future__ import annotations

import re
from typing import Final, final

from puzzle_dsl.base.patterns import pattern
from puzzle_dsl.model.alphabet import TYPED
from puzzle_dsl.model.geometry import ARROWS
from puzzle_dsl.model.label import UNKNOWN, Label

ANY_ARROW: Final = "→"  # as a declared symbol
_ANY_TEXT: Final = pattern(r"[^\s|\u2500-\u2570\u2574-\u257f]+")
_NUMBERS: Final = r"(?:[0-9]{1,15}|\?)(?:,(?:[0-9]{1,15}|\?))*"


@final
class Vocabulary:
    """The spellings of the clues' symbols and of the grid's values."""

    def __init__(self, symbols: list[str], values: list[str], has_arrows: bool) -> None:
        self.symbol_for: Final[dict[str, str]] = {}  # by spelling
        for glyph, typed in TYPED.items():
            for declared, other in ((glyph, typed), (typed, glyph)):
                if declared in symbols and other not in values:
                    self.symbol_for[other] = declared
        self.symbol_for.update({symbol: symbol for symbol in symbols})
        self.values: Final = values
        arrows = list(ARROWS) if has_arrows else []
        self.spellings: Final = [*self.symbol_for, *values, *arrows]
        self._arrows: Final = arrows
        self.takes_any_text = False
        # Made when first used, as a board of plain numbers may need none.
        self._run: re.Pattern[str] | None = None
        self._labels: tuple[re.Pattern[str], re.Pattern[str]] | None = None

    def run(self) -> re.Pattern[str]:
        """The pattern of cells with no space between them."""
        if self._run is None:
            own = f"(?:{_any_of(self.spellings)}|[0-9._#?]|,(?=[0-9?]))+"
            self._run = _ANY_TEXT if self.takes_any_text else re.compile(own)
        return self._run

    def _label_patterns(self) -> tuple[re.Pattern[str], re.Pattern[str]]:
        """The patterns of a label with its symbol first, and with its arrow first."""
        if self._labels is None:
            symbol, arrow = _any_of(list(self.symbol_for)), _any_of(self._arrows)
            forwards = pattern(f"({symbol})?({_NUMBERS})?({arrow})?")
            self._labels = forwards, pattern(f"({arrow})?({_NUMBERS})({symbol})?")
        return self._labels

    def label(self, text: str) -> Label | None:
        """The label that a text spells, or None. A symbol may come last, and an arrow first."""
        if text in self.values and text not in self.symbol_for:
            return None
        forwards, backwards = self._label_patterns()
        if match := forwards.fullmatch(text):
            symbol, numbers, arrow = match[1] or "", match[2] or "", match[3] or ""
        elif match := backwards.fullmatch(text):
            symbol, numbers, arrow = match[3] or "", match[2], match[1] or ""
        else:
            return None
        if symbol == UNKNOWN and arrow and not numbers:
            symbol, numbers = "", UNKNOWN
        written: list[str] = numbers.split(",") if numbers else []
        known = [None if each == UNKNOWN else int(each) for each in written]
        return Label(known, self.symbol_for.get(symbol, ""), ARROWS.get(arrow, ""))

    def is_one_cell(self, text: str) -> bool:
        is_number = len(text) <= 15 and text.isascii() and text.isdigit()
        return (
            is_number or self.takes_any_text or text in self.values or self.label(text) is not None
        )


def any_texts() -> Vocabulary:
    """The vocabulary of an answer, where a cell is whatever stands between spaces and walls."""
    vocabulary = Vocabulary([], [], False)
    vocabulary.takes_any_text = True
    return vocabulary


def _any_of(texts: list[str]) -> str:
    return "|".join([re.escape(t) for t in sorted(texts, key=lambda t: -len(t))]) or "(?!)"
