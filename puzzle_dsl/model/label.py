"""What is written at one place of a board."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import mypyc_attr

from puzzle_dsl.model.geometry import ARROWS

UNKNOWN: Final = "?"
_LAST_ARROW: Final = {heading: arrow for arrow, heading in ARROWS.items()}
_FIRST_ARROW: Final = {heading: arrow for arrow, heading in list(ARROWS.items())[::-1]}


@final
@mypyc_attr(acyclic=True)
class Label:
    """A symbol, numbers and an arrow, each if it has one. None is a number that is `?`.

    A label is never changed, and two that say the same are equal.
    """

    def __init__(self, numbers: list[int | None], symbol: str = "", heading: str = "") -> None:
        self.numbers: Final = numbers
        self.symbol: Final = symbol
        self.heading: Final = heading

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Label)
            and self.symbol == other.symbol
            and self.heading == other.heading
            and self.numbers == other.numbers
        )

    def __hash__(self) -> int:
        return hash(self._parts())

    def __repr__(self) -> str:
        return f"Label{self._parts()}"

    def _parts(self) -> tuple[object, ...]:
        return self.symbol, self.heading, *self.numbers

    def number(self) -> int | None:
        """The label's number, if it has just one and that is not `?`."""
        return self.numbers[0] if len(self.numbers) == 1 else None

    def is_plain_number(self) -> bool:
        return self.number() is not None and not self.symbol and not self.heading

    def written_numbers(self) -> list[str]:
        return [UNKNOWN if number is None else str(number) for number in self.numbers]

    def arrow(self, is_ascii: bool = False) -> str:
        if not self.heading:
            return ""
        return (_LAST_ARROW if is_ascii else _FIRST_ARROW)[self.heading]

    def text(self, is_ascii: bool = False) -> str:
        """The label as it is written in a cell."""
        return self.symbol + ",".join(self.written_numbers()) + self.arrow(is_ascii)


NO_LABEL: Final = Label([])
