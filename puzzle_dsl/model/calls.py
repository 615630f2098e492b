"""The calls that a puzzle's own text makes, such as `thermo(r1c1, r1c2)`, as plain data."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from typing import Final, final

from mypy_extensions import mypyc_attr

from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import Position, cell_name
from puzzle_dsl.model.place import Place

NO_CALL: Final = ""  # the name of a constraint that is anything else, or has a condition
MEMBERSHIP: Final = "in"  # the name of one like `r1c1 in {1, 2}`


class Home(Enum):
    """Where a name has its meaning from. A user's `thermo` need not be a thermometer."""

    BUILT_IN = "built in"
    LIBRARY = "library"
    USER = "user"


@final
@mypyc_attr(acyclic=True)
class Call:
    """One part of a constraint, which is split at `and`. A loop has a call for each round.

    An argument is a number, a text, a `Domain`, the `Position` of a cell, or a list of those.
    """

    def __init__(self, name: str, home: Home, arguments: list[object], place: Place) -> None:
        self.name: Final = name
        self.home: Final = home
        self.arguments: Final = arguments
        self.place: Final = place  # of its statement
        self.figures: list[Figure] = []  # that it draws whatever the solution is
        self.differing: list[Position] = []  # if all that it states is that these cells differ
        self.is_statement = False  # it is all of a statement that stands in no block

    def cells(self) -> list[Position]:
        return cells_among(self.arguments)


def cells_among(arguments: Sequence[object]) -> list[Position]:
    """The cells among the arguments and in their lists, in order."""
    cells: list[Position] = []
    for each in arguments:
        if isinstance(each, list):
            cells += cells_among(each)
        elif isinstance(each, tuple):
            cells.append((each[0], each[1]))
    return cells


def call_text(name: str, arguments: Sequence[object]) -> str:
    """A call as it is written."""
    return f"{name}({', '.join([_written(each) for each in arguments])})"


def _written(argument: object) -> str:
    if isinstance(argument, list):
        return f"[{', '.join([_written(each) for each in argument])}]"
    if isinstance(argument, tuple):
        return cell_name(argument[0], argument[1])
    return f'"{argument}"' if isinstance(argument, str) else str(argument)
