"""How a variable's values are written, where that is not as plain numbers."""

from __future__ import annotations

import re
from typing import Final, final


@final
class Alphabet:
    def __init__(self, glyphs: dict[int, str]) -> None:
        self.glyphs: Final = glyphs

    def show(self, value: int) -> str:
        return self.glyphs.get(value) or str(value)

    def in_numbers(self, text: str) -> str:
        """The text with the values in place of their glyphs. A glyph may be drawn several wide."""
        for value, glyph in self.glyphs.items():
            if not glyph.isdigit():
                text = re.sub(f"{re.escape(glyph)}+", str(value), text)
        return text

    def is_short(self) -> bool:
        """Whether each glyph is one character, so that several can be run together."""
        return len(self.glyphs) > 0 and all(len(glyph) == 1 for glyph in self.glyphs.values())

    def in_ascii(self) -> Alphabet:
        return self if "".join(self.glyphs.values()).isascii() else NUMBERS


NUMBERS: Final = Alphabet({})
