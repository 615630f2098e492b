"""The patterns that solvers know by name, found in the model's groups whatever their shapes."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.explaining.pencil import EXPERT, HARD, MEDIUM, Deduction, Method, Pencil, bits_in
from puzzle_dsl.explaining.structure import Rule, Structure

_SETS: Final = {2: "pair", 3: "triple", 4: "quad"}
_FISH: Final = {2: "X-wing", 3: "swordfish"}


def _locked(masks: list[int], count: int, start: int, union: int, size: int) -> list[list[int]]:
    """The indexes of each `count` masks that, with `union`, have only `size` bits between them."""
    if count == 0:
        return [[]]
    found: list[list[int]] = []
    for index in range(start, len(masks)):
        if masks[index] and (masks[index] | union).bit_count() <= size:
            for rest in _locked(masks, count - 1, index + 1, masks[index] | union, size):
                found.append([index, *rest])
    return found


@final
class Patterns:
    """The finders of patterns, with the rows, columns and overlaps of groups that they need."""

    def __init__(self, structure: Structure) -> None:
        self.rows: Final[list[Rule]] = []
        self.columns: Final[list[Rule]] = []
        positions = structure.model.rules.cell_of
        # A full group, another group, and the cells that are in both.
        self.overlaps: Final[list[tuple[Rule, Rule, set[int]]]] = []
        for group in structure.groups:
            if not group.values:
                continue
            if all(cell in positions for cell in group.scope):
                if len({positions[cell][0] for cell in group.scope}) == 1:
                    self.rows.append(group)
                elif len({positions[cell][1] for cell in group.scope}) == 1:
                    self.columns.append(group)
            shared: dict[Rule, set[int]] = {}
            for cell in group.scope:
                for other in structure.groups_of[cell]:
                    shared.setdefault(other, set()).add(cell)
            for other, cells in shared.items():
                if 1 < len(cells) < len(other.scope):
                    self.overlaps.append((group, other, cells))
        self.lines: Final = set(self.rows + self.columns)
        self.overlaps.sort(key=lambda overlap: overlap[0] in self.lines)

    def intersection(self, pencil: Pencil) -> Deduction | None:
        masks = pencil.masks
        for group, other, shared in self.overlaps:
            if group.owner not in pencil.active or other.owner not in pencil.active:
                continue
            outside = beyond = 0
            for cell in group.scope:
                outside |= 0 if cell in shared else masks[cell]
            for cell in other.scope:
                beyond |= 0 if cell in shared else masks[cell]
            if values := group.values & ~outside & beyond:
                name = "claiming" if group in self.lines else "pointing"
                found = Deduction(Method.INTERSECTION, MEDIUM, [group, other], name)
                found.values = values & -values
                found.cells = [cell for cell in sorted(shared) if masks[cell] & found.values]
                others = [cell for cell in other.scope if cell not in shared]
                return pencil.strike(found, others, found.values)
        return None

    def naked_set(self, pencil: Pencil, size: int) -> Deduction | None:
        level = MEDIUM if size == 2 else HARD
        for group in pencil.groups:
            cells = [cell for cell in group.scope if not pencil.is_placed[cell]]
            masks = [pencil.masks[cell] for cell in cells]
            if len(cells) > size:
                for chosen in _locked(masks, size, 0, 0, size):
                    found = Deduction(Method.NAKED_SET, level, [group], f"naked {_SETS[size]}")
                    found.cells = [cells[index] for index in chosen]
                    for index in chosen:
                        found.values |= masks[index]
                    others = [cell for cell in cells if cell not in found.cells]
                    if pencil.strike(found, others, found.values):
                        return found
        return None

    def hidden_set(self, pencil: Pencil, size: int) -> Deduction | None:
        for group in pencil.full_groups:
            cells = [cell for cell in group.scope if not pencil.is_placed[cell]]
            if len(cells) <= size:
                continue
            values = bits_in(group.values)
            places = [
                sum([1 << at for at, cell in enumerate(cells) if pencil.masks[cell] & value])
                for value in values
            ]
            for chosen in _locked(places, size, 0, 0, size):
                found = Deduction(Method.HIDDEN_SET, HARD, [group], f"hidden {_SETS[size]}")
                found.values = sum([values[index] for index in chosen])
                found.cells = [cell for cell in cells if pencil.masks[cell] & found.values]
                if pencil.strike(found, found.cells, ~found.values):
                    return found
        return None

    def fish(self, pencil: Pencil, size: int) -> Deduction | None:
        rows = [line for line in self.rows if line.owner in pencil.active]
        columns = [line for line in self.columns if line.owner in pencil.active]
        if not rows or not columns:
            return None
        return _fish(pencil, size, rows, columns) or _fish(pencil, size, columns, rows)


def _fish(pencil: Pencil, size: int, bases: list[Rule], covers: list[Rule]) -> Deduction | None:
    """A deduction where `size` of the bases have a value only in as many of the covers."""
    cover_of = {cell: 1 << at for at, line in enumerate(covers) for cell in line.scope}
    for value in bits_in(bases[0].values):
        places = [[cell for cell in base.scope if pencil.masks[cell] & value] for base in bases]
        reach = [
            sum({cover_of[cell] for cell in cells})
            if len(cells) > 1 and bases[at].values & value and all(c in cover_of for c in cells)
            else 0
            for at, cells in enumerate(places)
        ]
        for chosen in _locked(reach, size, 0, 0, size):
            cells = [cell for at in chosen for cell in places[at]]
            if len(set(cells)) < len(cells):  # lines that overlap could share their one value
                continue
            used = [covers[bit.bit_length() - 1] for bit in sorted({cover_of[c] for c in cells})]
            lines = [bases[at] for at in chosen] + used
            found = Deduction(Method.FISH, HARD if size == 2 else EXPERT, lines, _FISH[size])
            found.cells, found.values, found.bases = cells, value, size
            others = {cell for line in used for cell in line.scope} - set(cells)
            if pencil.strike(found, sorted(others), value):
                return found
    return None
