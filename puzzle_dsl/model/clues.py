"""What a puzzle states: requirements, and the clues that they hang on. Each form has its class."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import mypyc_attr

from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.drawn import (
    Drawn,
    DrawnInHole,
    DrawnMargin,
    DrawnMark,
    DrawnNote,
    DrawnRegion,
)
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import (
    Position,
    Site,
    cell_name,
    is_cell,
    is_corner,
    line_name,
    run_name,
    site_name,
)
from puzzle_dsl.model.label import UNKNOWN, Label
from puzzle_dsl.model.place import Place, Source
from puzzle_dsl.model.terms import Term


@final
@mypyc_attr(acyclic=True)
class Requirement:
    """One truth that must hold, the statement that asked for it, and its constraints."""

    def __init__(self, truth: Term, place: Place, subject: str, subject_size: int) -> None:
        self.truth: Final = truth
        self.place: Final = place
        self.subject: Final = subject  # the group that it is about, such as "row 3", or ""
        self.subject_size: Final = subject_size
        self.constraints: list[Constraint] = []


@final
@mypyc_attr(acyclic=True)
class Given:
    """A number in a cell, at a line and column of the puzzle's own text."""

    def __init__(self, variable: int, value: int, line: int, column: int) -> None:
        self.variable: Final = variable
        self.value: Final = value
        self.line: Final = line
        self.column: Final = column


class Clue:
    """Any clue but a given. Its rule is called with its cells, and then with its `numbers`."""

    def __init__(self, place: Place, cells: list[Position], value: int | None = None) -> None:
        self.place: Final = place
        self.cells: Final = cells
        self.value: Final = value
        self.layer = ""  # whose rules read it
        self.is_unknown = False  # its one number is written `?`
        self.requirements: list[Requirement] = []
        self.figures: list[Figure] = []

    def form(self) -> str:
        """Its `kind` in JSON."""
        raise NotImplementedError

    def name(self, own: Source) -> str:
        raise NotImplementedError

    def items(self) -> list[Drawn]:
        """What shows it in a picture."""
        return []

    def group_name(self) -> str:
        """If its rule takes the cells as one list: what that is called."""
        return ""

    def numbers(self) -> list[object]:
        return [UNKNOWN if self.is_unknown else self.value]

    def shown(self) -> str:
        return UNKNOWN if self.is_unknown else "" if self.value is None else str(self.value)

    def spot(self) -> Place:
        """Where a reader would look for it."""
        return self.place

    def contradiction(self, facts: str, rule: str, at: str, rule_at: str) -> str:
        """A sentence: these facts break this rule of the clue, which is written `at` a line."""
        return f"{facts}, but the clue{f' {self.shown()}'.rstrip()} ({at}) means '{rule}'"

    def constraints(self) -> list[Constraint]:
        return [each for requirement in self.requirements for each in requirement.constraints]


class Statement(Clue):
    """A bare constraint in the puzzle's own text."""

    def form(self) -> str:
        return "statement"

    def name(self, own: Source) -> str:
        return self.place.statement_text(own)

    def numbers(self) -> list[object]:
        return []

    def contradiction(self, facts: str, rule: str, at: str, rule_at: str) -> str:
        return f"{facts}, which breaks '{rule}' ({rule_at})"


@final
class Listed(Statement):
    """One that a block of the puzzle's own text gives, such as a round of a loop over lines."""


@final
class SiteClue(Clue):
    """A label in a cell, on a corner or on a side. Its `cells` are those that it touches."""

    def __init__(self, place: Place, site: Site, cells: list[Position], label: Label) -> None:
        super().__init__(place, cells, label.numbers[0] if len(label.numbers) == 1 else None)
        self.site: Final = site
        self.label: Final = label
        self.width = len(label.text())  # as it is written

    def form(self) -> str:
        return "cell" if is_cell(self.site) else "corner" if is_corner(self.site) else "side"

    def name(self, own: Source) -> str:
        return f"the {self.shown()} {'in' if is_cell(self.site) else 'at'} {site_name(self.site)}"

    def items(self) -> list[Drawn]:
        return [DrawnNote(self.site, self.label)]

    def numbers(self) -> list[object]:
        numbers: list[object] = [UNKNOWN if each is None else each for each in self.label.numbers]
        return [*numbers, self.label.heading] if self.label.heading else numbers

    def shown(self) -> str:
        return self.label.text()


class Absence(Clue):
    """A place with no clue, under a rule for those. Its `place` is the rule's."""

    def __init__(self, place: Place, cells: list[Position]) -> None:
        super().__init__(place, cells)
        self.gap = place  # where its clue would stand

    def numbers(self) -> list[object]:
        return []

    def spot(self) -> Place:
        return self.gap


@final
class BlankCell(Absence):
    def form(self) -> str:
        return "blank"

    def name(self, own: Source) -> str:
        return f"the lack of a clue in {cell_name(*self.cells[0])}"

    def contradiction(self, facts: str, rule: str, at: str, rule_at: str) -> str:
        cell = cell_name(*self.cells[0])
        return f"{facts}, but with no clue in {cell} the rule is '{rule}' ({rule_at})"


@final
class EdgeClue(Clue):
    def __init__(self, place: Place, cells: list[Position], mark: str) -> None:
        super().__init__(place, cells)
        self.mark: Final = mark

    def form(self) -> str:
        return "edge"

    def name(self, own: Source) -> str:
        if self.mark == "<":
            return f"{cell_name(*self.cells[0])} < {cell_name(*self.cells[1])}"
        return f"the {self.mark} {_between(self.cells)}"

    def items(self) -> list[Drawn]:
        return [DrawnMark(self.cells[0], self.cells[1], self.mark, len(self.figures) > 0)]

    def numbers(self) -> list[object]:
        return []

    def contradiction(self, facts: str, rule: str, at: str, rule_at: str) -> str:
        return f"{facts}, but the mark {_between(self.cells)} ({at}) means '{rule}'"


@final
class UnmarkedEdge(Absence):
    def form(self) -> str:
        return "unmarked"

    def name(self, own: Source) -> str:
        return f"the lack of a mark {_between(self.cells)}"

    def contradiction(self, facts: str, rule: str, at: str, rule_at: str) -> str:
        return f"{facts}, but with no mark between them the rule is '{rule}' ({rule_at})"


@final
class MarginClue(Clue):
    """It has one `value`, or else a `stack`, in which None is `?`. Its nearest cell comes first."""

    def __init__(
        self,
        place: Place,
        cells: list[Position],
        side: str,
        picture: str,
        numbers: int | list[int | None] | None,
    ) -> None:
        super().__init__(place, cells, numbers if isinstance(numbers, int) else None)
        self.side: Final = side
        self.index: Final = cells[0][1] if side in ("top", "bottom") else cells[0][0]
        self.picture: Final = picture
        self.letter = ""  # how it is written, if it is a named value
        self.stack: Final[list[int | None]] = numbers if isinstance(numbers, list) else []
        self.is_unknown = numbers is None

    def form(self) -> str:
        return "margin"

    def name(self, own: Source) -> str:
        rule = "" if self.picture == "board" else f"{self.picture.replace('_', '-')} "
        return f"the {rule}clue {self.shown()} of {self.group_name()}"

    def items(self) -> list[Drawn]:
        return [DrawnMargin(self.side, self.index, self.shown(), self.picture, len(self.stack) > 0)]

    def group_name(self) -> str:
        return line_name(self.side, self.index)

    def numbers(self) -> list[object]:
        return [UNKNOWN if each is None else each for each in self.stack or [self.value]]

    def shown(self) -> str:
        return self.letter or " ".join([str(number) for number in self.numbers()])


@final
class HoleClue(Clue):
    def __init__(
        self, place: Place, cells: list[Position], hole: Position, heading: str, value: int | None
    ) -> None:
        super().__init__(place, cells, value)
        self.is_unknown = value is None
        self.hole: Final = hole
        self.heading: Final = heading  # "down", "right", or "" for its whole row and column
        self.is_plain = False  # written as a bare number; its rule takes the hole, and no cells

    def form(self) -> str:
        return "hole"

    def name(self, own: Source) -> str:
        heading = {"down": " down", "right": " across", "": ""}[self.heading]
        return f"the {self.shown()}{heading} in {cell_name(*self.hole)}"

    def items(self) -> list[Drawn]:
        return [DrawnInHole(self.hole, self.heading, self.shown(), self.is_plain)]

    def group_name(self) -> str:
        if self.is_plain:
            return ""
        if self.heading:
            return run_name(self.cells)
        return f"the row and column of {cell_name(*self.hole)}"


@final
class RegionClue(Clue):
    def __init__(
        self,
        place: Place,
        cells: list[Position],
        label: str,
        picture: str,
        value: int | None,
        sign: str,
    ) -> None:
        super().__init__(place, cells, value)
        self.label: Final = label
        self.picture: Final = picture
        self.sign: Final = sign  # what follows its value
        self.noun = "region"  # what its rule calls it
        self.is_outline = False  # the rules ask about it, so it is part of the board's shape

    def form(self) -> str:
        return "region"

    def name(self, own: Source) -> str:
        subject = self.requirements[0].subject if self.requirements else ""
        subject = subject or f"region {self.label}"
        return f"{subject} = {self.shown()}" if self.shown() else subject

    def items(self) -> list[Drawn]:
        return [DrawnRegion(self.cells, self.shown(), self.picture)]

    def group_name(self) -> str:
        return f"{self.noun} {self.label}"

    def numbers(self) -> list[object]:
        return [*super().numbers(), self.sign or None]

    def shown(self) -> str:
        return super().shown() + self.sign


def _between(cells: list[Position]) -> str:
    return f"between {cell_name(*cells[0])} and {cell_name(*cells[1])}"
