"""How a variable's values are written, where that is not as plain numbers."""

import re
from typing import Final, final

from puzzle_dsl.model.domain import Domain

SOLID: Final = "█"
EMPTY: Final = "·"  # the glyph of a value that is drawn as nothing
# What people type for a glyph that their keyboard lacks.
TYPED: Final = {"╲": "\\", "╱": "/", "−": "-", "○": "o", "●": "*", SOLID: "x", EMPTY: "~"}
TYPED.update({"▒": "%", "╳": "X"})


@final
class Alphabet:
    """The glyph and the name of each value that has them."""

    def __init__(self, glyphs: dict[int, str], names: dict[int, str] | None = None) -> None:
        self.glyphs: Final = glyphs
        self.names: Final = names or {}  # from a `values` statement
        self.value_of: Final = {name: value for value, name in self.names.items()}
        if names:
            for value, glyph in glyphs.items():
                self.value_of[glyph] = value
                self.value_of.setdefault(TYPED.get(glyph, glyph), value)

    def show(self, value: int) -> str:
        """A value's text in a picture."""
        return self.glyphs.get(value) or self.names.get(value) or str(value)

    def name_of(self, value: int) -> str:
        """A value's text in a sentence."""
        return self.names.get(value) or str(value)

    def describe(self, domain: Domain) -> str:
        if not self.names or domain.size > len(self.names):
            return str(domain)
        return "{" + ", ".join([self.name_of(value) for value in domain.values()]) + "}"

    def named(self, known: object) -> object:
        """A value or a list of values as JSON has it, with names in place of numbers."""
        if isinstance(known, list):
            return [self.named(item) for item in known]
        return self.names.get(known, known) if isinstance(known, int) else known

    def numbered(self, known: object) -> object:
        """A value or a list of values with numbers in place of names: the opposite of `named`."""
        if isinstance(known, list):
            return [self.numbered(item) for item in known]
        return self.value_of.get(known, known) if isinstance(known, str) else known

    def in_numbers(self, text: str) -> str:
        """The text with the values in place of their glyphs. A glyph may be drawn several wide."""
        for value, glyph in self.glyphs.items():
            if not glyph.isdigit():
                text = re.sub(f"{re.escape(glyph)}+", str(value), text)
        return text

    def is_short(self) -> bool:
        """Whether each glyph is one character, so that several can be run together."""
        shown = [self.show(value) for value in self.names or self.glyphs]
        return len(shown) > 0 and all(len(glyph) == 1 for glyph in shown)

    def in_ascii(self) -> "Alphabet":
        if "".join(self.glyphs.values()).isascii():
            return self
        typed = {value: TYPED.get(glyph, glyph) for value, glyph in self.glyphs.items()}
        kept = {
            v: text for v, text in typed.items() if text.isascii() and self.value_of.get(text) == v
        }
        return Alphabet(kept, self.names) if self.names else NUMBERS


NUMBERS: Final = Alphabet({})
