"""The candidates on the page, and the deductions that need only one group or one arc."""

from __future__ import annotations

from enum import Enum
from typing import Final, final

from puzzle_dsl.engine.reasoner import Consequence
from puzzle_dsl.explaining.structure import CellArc, CellCount, Rule, Structure

GRADES: Final = ("easy", "medium", "hard", "expert", "extreme")
EASY: Final = 0
MEDIUM: Final = 1
HARD: Final = 2
EXPERT: Final = 3
EXTREME: Final = 4


class Method(Enum):
    """How a deduction was found. Its value names the technique, unless a finer name is given."""

    NAKED_SINGLE = "naked single"
    HIDDEN_SINGLE = "hidden single"
    INTERSECTION = "intersection"
    NAKED_SET = "naked set"
    HIDDEN_SET = "hidden set"
    FISH = "fish"
    CLUE = "clue"
    TOTAL = "total"
    TWO_COUNTS = "two counts"
    CLUES_TOGETHER = "clues together"
    SUPPOSITION = "supposition"
    SEARCH = "search"


def bits_in(mask: int) -> list[int]:
    return [1 << index for index in range(mask.bit_length()) if mask >> index & 1]


@final
class Deduction:
    """A step before it is told. Masks are in the layouts of their variables."""

    def __init__(self, method: Method, level: int, rules: list[Rule], technique: str = "") -> None:
        self.method: Final = method
        self.technique: Final[str] = technique or method.value  # only to show
        self.level: Final = level
        self.rules: Final = rules
        self.placed: list[tuple[int, int]] = []
        self.removed: list[tuple[int, int]] = []
        self.cells: list[int] = []  # that make the pattern
        self.values = 0  # that the pattern is about
        self.bases = 1  # how many rules, from the first, leave those values few places
        self.arc: CellArc | None = None
        self.chain: list[Consequence] = []  # a supposition, what follows, and the failure
        self.guesses = 0
        self.counts: list[CellCount] = []  # that are compared
        self.bound = 0  # that the first count puts on the cells that they share


@final
class Pencil:
    """The candidates of each variable, under the `active` owners: clues, and OF_THE_RULES."""

    def __init__(self, structure: Structure, active: set[int]) -> None:
        self.structure: Final = structure
        self.active: Final = active
        self.masks: Final = list(structure.full)
        self.is_placed: Final = [mask == 0 for mask in structure.full]
        self.groups: Final = [group for group in structure.groups if group.owner in active]
        # Boxes come last in the rules, and are where people look first.
        self.full_groups: Final = [group for group in self.groups[::-1] if group.values]
        self.arcs: Final = [arc for arc in structure.arcs if arc.rule.owner in active]

    def place(self, variable: int, value: int) -> list[tuple[int, int]]:
        """Place the value, and return what that strikes out in the cell and in its groups."""
        masks = self.masks
        struck = [(variable, masks[variable] & ~value)] if masks[variable] != value else []
        masks[variable], self.is_placed[variable] = value, True
        for group in self.structure.groups_of[variable]:
            if group.owner in self.active:
                for other in group.scope:
                    if masks[other] & value and other != variable:
                        masks[other] ^= value
                        struck.append((other, value))
        return struck

    def apply(self, deduction: Deduction) -> list[tuple[int, int]]:
        for variable, values in deduction.removed:
            self.masks[variable] &= ~values
        struck = [each for cell, value in deduction.placed for each in self.place(cell, value)]
        return deduction.removed + struck

    def strike(self, deduction: Deduction, cells: list[int], values: int) -> Deduction | None:
        """The deduction, if any of the cells has any of the values to lose."""
        deduction.removed = [(c, self.masks[c] & values) for c in cells if self.masks[c] & values]
        return deduction if deduction.removed else None

    def naked_single(self) -> Deduction | None:
        for variable, mask in enumerate(self.masks):
            if mask & (mask - 1) == 0 and not self.is_placed[variable]:
                found = Deduction(Method.NAKED_SINGLE, EASY, [])
                found.placed = [(variable, mask)]
                return found
        return None

    def hidden_single(self) -> Deduction | None:
        masks = self.masks
        for group in self.full_groups:
            once = twice = 0
            for cell in group.scope:
                if not self.is_placed[cell]:
                    twice |= once & masks[cell]
                    once |= masks[cell]
            alone = once & ~twice
            if alone:
                for cell in group.scope:
                    if own := masks[cell] & alone:
                        found = Deduction(Method.HIDDEN_SINGLE, EASY, [group])
                        found.placed = [(cell, own & -own)]
                        return found
        return None

    def strongest_arc(self) -> Deduction | None:
        masks = self.masks
        best: CellArc | None = None
        most_lost = 0
        for arc in self.arcs:
            if not self.is_placed[arc.target]:
                lost = masks[arc.target] & ~arc.allowed_by(masks[arc.source])
                if lost and lost.bit_count() > most_lost.bit_count():
                    best, most_lost = arc, lost
        if best is None:
            return None
        found = Deduction(Method.CLUE, EASY, [best.rule])
        found.arc, found.removed = best, [(best.target, most_lost)]
        return found
