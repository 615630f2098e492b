"""What a puzzle states: requirements, and the clues that they hang on. Each form has its class."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import mypyc_attr

from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.board import LESS, Form, Item
from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import (
    Position,
    cell_at,
    cell_name,
    is_cell,
    is_corner,
    line_name,
    margin_at,
    run_name,
    site_name,
)
from puzzle_dsl.model.grid import Grid
from puzzle_dsl.model.label import UNKNOWN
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
    """A variable's value, given at a line and column of the puzzle's own text."""

    def __init__(self, variable: int, value: int, line: int, column: int) -> None:
        self.variable: Final = variable
        self.value: Final = value
        self.line: Final = line
        self.column: Final = column


class Clue:
    """Any clue but a given. Its rule is called with its cells, and then with its `arguments`."""

    def __init__(self, place: Place, cells: list[Position]) -> None:
        self.place: Final = place
        self.cells: Final = cells
        self.value: int | None = None  # its number, if it has just one and that is known
        self.layer = ""  # whose rules read it
        self.requirements: list[Requirement] = []
        self.figures: list[Figure] = []

    def form(self) -> str:
        """The clue's `kind` in JSON."""
        raise NotImplementedError

    def name(self, own: Source) -> str:
        raise NotImplementedError

    def group_name(self) -> str:
        """The name of the cells, if the rule takes them as one list; else ""."""
        return ""

    def arguments(self) -> list[object]:
        return []

    def shown(self) -> str:
        return ""

    def spot(self) -> Place:
        """The place in the text where a reader would look for the clue."""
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

    def contradiction(self, facts: str, rule: str, at: str, rule_at: str) -> str:
        return f"{facts}, which breaks '{rule}' ({rule_at})"


@final
class Listed(Statement):
    """A statement that a block of the puzzle's own text gives, such as a round of a loop."""


class Absence(Clue):
    """A place with no clue, under a rule for those. Its `place` is the rule's."""

    def __init__(self, place: Place, cells: list[Position]) -> None:
        super().__init__(place, cells)
        self.gap = place  # where its clue would stand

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
class UnmarkedEdge(Absence):
    def form(self) -> str:
        return "unmarked"

    def name(self, own: Source) -> str:
        return f"the lack of a mark {_between(self.cells)}"

    def contradiction(self, facts: str, rule: str, at: str, rule_at: str) -> str:
        return f"{facts}, but with no mark between them the rule is '{rule}' ({rule_at})"


class ItemClue(Clue):
    """An item of the board, with what the rules make of it."""

    def __init__(self, item: Item, cells: list[Position]) -> None:
        super().__init__(item.place, cells)
        self.item: Final = item
        self.picture: Final = item.picture
        self.value = item.label.number()

    def arguments(self) -> list[object]:
        return [UNKNOWN if each is None else each for each in self.item.label.numbers]

    def shown(self) -> str:
        return self.item.text()


@final
class SiteClue(ItemClue):
    """A label in a cell, on a corner or on a side. Its `cells` are those that it touches."""

    def form(self) -> str:
        if is_cell(self.item.site):
            return "cell"
        return "corner" if is_corner(self.item.site) else "side"

    def name(self, own: Source) -> str:
        site = self.item.site
        return f"the {self.shown()} {'in' if is_cell(site) else 'at'} {site_name(site)}"

    def arguments(self) -> list[object]:
        heading = self.item.label.heading
        return [*super().arguments(), heading] if heading else super().arguments()


@final
class EdgeClue(ItemClue):
    """A mark between two cells."""

    def __init__(self, item: Item) -> None:
        super().__init__(item, list(item.cells))
        self.mark: Final = item.label.symbol

    def form(self) -> str:
        return "edge"

    def name(self, own: Source) -> str:
        if self.mark == LESS:
            return f"{cell_name(*self.cells[0])} < {cell_name(*self.cells[1])}"
        return f"the {self.mark} {_between(self.cells)}"

    def shown(self) -> str:
        return ""

    def contradiction(self, facts: str, rule: str, at: str, rule_at: str) -> str:
        return f"{facts}, but the mark {_between(self.cells)} ({at}) means '{rule}'"


@final
class MarginClue(ItemClue):
    """What stands outside a row or a column. Its nearest cell comes first."""

    def __init__(self, item: Item, grid: Grid, alphabet: Alphabet, is_stack: bool) -> None:
        margin = margin_at(item.site, grid.size)
        assert margin is not None
        super().__init__(item, grid.line_from(margin[0], margin[1]))
        self.side: Final = margin[0]
        self.index: Final = margin[1]
        self.is_stack: Final = is_stack  # its rule takes a list of numbers
        named = [_value_of(text, alphabet) for text in item.label.symbol.split()]
        self._numbers: Final = named or item.label.numbers
        self.value = self._numbers[0] if self._numbers and not is_stack else None

    def form(self) -> str:
        return "margin"

    def name(self, own: Source) -> str:
        rule = "" if self.picture == "board" else f"{self.picture.replace('_', '-')} "
        return f"the {rule}clue {self.shown()} of {self.group_name()}"

    def group_name(self) -> str:
        return line_name(self.side, self.index)

    def arguments(self) -> list[object]:
        numbers: list[object] = [UNKNOWN if each is None else each for each in self._numbers]
        return numbers if self.is_stack else [*numbers, self.side]


@final
class HoleClue(ItemClue):
    """A total in a hole; or a plain number there, whose rule takes the hole and no cells."""

    def __init__(self, item: Item, cells: list[Position]) -> None:
        super().__init__(item, cells)
        self.hole: Final = cell_at(item.site)
        self.is_plain: Final = item.form is Form.LABEL

    def form(self) -> str:
        return "hole"

    def name(self, own: Source) -> str:
        heading = {"down": " down", "right": " across", "": ""}[self.item.label.heading]
        return f"the {self.shown()}{heading} in {cell_name(*self.hole)}"

    def group_name(self) -> str:
        if self.is_plain:
            return ""
        if self.item.label.heading:
            return run_name(self.cells)
        return f"the row and column of {cell_name(*self.hole)}"


@final
class RegionClue(ItemClue):
    """A region, with its value and the sign that follows that, if it has them."""

    def __init__(self, item: Item) -> None:
        super().__init__(item, list(item.cells))
        self.label: Final = item.name
        self.noun = "region"  # what its rule calls it
        self.is_outline = False  # the rules ask about it, so it is part of the board's shape

    def form(self) -> str:
        return "region"

    def name(self, own: Source) -> str:
        subject = self.requirements[0].subject if self.requirements else ""
        subject = subject or f"region {self.label}"
        return f"{subject} = {self.shown()}" if self.shown() else subject

    def group_name(self) -> str:
        return f"{self.noun} {self.label}"

    def arguments(self) -> list[object]:
        arguments = super().arguments() or [None]
        arguments.append(self.item.label.symbol or None)
        return arguments


def clue_for(item: Item, grid: Grid, alphabet: Alphabet, is_stack: bool = False) -> ItemClue:
    """The clue that an item would be on this grid, with no requirements yet."""
    if item.form is Form.MARK:
        return EdgeClue(item)
    if item.form is Form.MARGIN:
        return MarginClue(item, grid, alphabet, is_stack)
    if item.form is Form.REGION:
        return RegionClue(item)
    if item.form is Form.TOTAL:
        return HoleClue(item, grid.seen_from(cell_at(item.site), item.label.heading))
    cells = grid.cells_at(item.site)
    if is_cell(item.site) and not cells:
        return HoleClue(item, [cell_at(item.site)])
    return SiteClue(item, cells)


def _value_of(text: str, alphabet: Alphabet) -> int | None:
    if text == UNKNOWN:
        return None
    return int(text) if text.lstrip("-").isdecimal() else alphabet.value_of[text]


def _between(cells: list[Position]) -> str:
    return f"between {cell_name(*cells[0])} and {cell_name(*cells[1])}"
