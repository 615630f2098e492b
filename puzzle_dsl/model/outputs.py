"""What `output` statements show beside a solution."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.alphabet import NUMBERS, Alphabet
from puzzle_dsl.model.partial import bounds_with
from puzzle_dsl.model.terms import Bounds, Term


@final
class Output:
    """A term, a list of outputs, or else a fixed value. In a list, `present` may leave it out."""

    def __init__(self, content: object, present: Term | None = None) -> None:
        self.content: Final = content
        self.present: Final = present
        self.alphabet: Alphabet = NUMBERS

    def value(self, ranges: dict[int, Bounds], known: dict[Term, Bounds]) -> object:
        """The value to show, or None where a term divides by zero or indexes out of range."""
        content = self.content
        if isinstance(content, list):
            items: list[Output] = content
            return [x.value(ranges, known) for x in items if _holds(x.present, ranges, known)]
        if not isinstance(content, Term):
            return content
        if not _holds(content.needs, ranges, known):
            return None
        number = bounds_with(content, ranges, known)[0]
        if content.is_truth:
            return number == 1
        return self.alphabet.named(number)


def _holds(truth: Term | None, ranges: dict[int, Bounds], known: dict[Term, Bounds]) -> bool:
    return truth is None or bounds_with(truth, ranges, known)[0] == 1
