"""What a clue in a cell, on a corner or on a side is written as."""

from typing import Final, final

from mypy_extensions import mypyc_attr

from puzzle_dsl.model.geometry import ARROWS

UNKNOWN: Final = "?"


@final
@mypyc_attr(acyclic=True)
class Label:
    """A symbol, then numbers, then an arrow, each if it has one. None is a number that is `?`."""

    def __init__(self, numbers: list[int | None], symbol: str = "", heading: str = "") -> None:
        self.numbers: Final = numbers
        self.symbol: Final = symbol
        self.heading: Final = heading

    def written_numbers(self) -> list[str]:
        return [UNKNOWN if number is None else str(number) for number in self.numbers]

    def arrow(self, is_ascii: bool = False) -> str:
        if not self.heading:
            return ""
        arrows = [arrow for arrow, heading in ARROWS.items() if heading == self.heading]
        return arrows[-1 if is_ascii else 0]

    def text(self, is_ascii: bool = False) -> str:
        return self.symbol + ",".join(self.written_numbers()) + self.arrow(is_ascii)
