"""What is drawn before there is a solution: holes, regions, and the places of clues.

Which of these a puzzle needs is read from its rules.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from itertools import product
from random import Random

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.draft import Draft
from puzzle_dsl.dsl.pictures.clue_rules import PLAIN_HOLE, RUNS
from puzzle_dsl.generating import runs, shapes
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.grid import Position, beside
from puzzle_dsl.model.label import UNKNOWN

Regions = list[list[Position]]
CanHold = Callable[[Draft], bool]

_HOLE = "#"
_SHARE_OF_HOLES = 0.22
_SHARE_OF_CLUES = 0.17
_TRIES_A_PART = 8


class Layouts:
    def __init__(self, template: Template, rng: Random) -> None:
        self.template, self.rng, rules = template, rng, template.clue_rules
        self.blank = blank = template.blank()
        self.cells = list(product(range(blank.height), range(blank.width)))
        self.pictures = [
            name
            for name, rule in rules.regions.items()
            if (rule.count == 1 or not template.is_of_numbers) and name not in blank.regions
        ]
        has_no_clues = not rules.all() and not template.has_cell_values
        self.has_holes = (bool(rules.holes) or has_no_clues) and not blank.cells
        self.has_runs = RUNS in rules.holes
        self.as_rectangles = template.advice("region_shape") == "rectangle"
        size = template.advice("region_size")
        self.region_size = size if isinstance(size, int) and size > 0 else 0
        self.is_numbered_throughout = template.advice("all_numbered") is True
        is_placed_first = (rules.reads_labels or rules.blanks) and not self.is_numbered_throughout
        self.stand_in = self._stand_in() if is_placed_first else ""

    def is_fixed(self) -> bool:
        return not (self.pictures or self.has_holes or self.stand_in or self.is_numbered_throughout)

    def _stand_in(self) -> str:
        """What marks a clue's place before its number is known."""
        rules = self.template.clue_rules
        signs = [UNKNOWN] * bool(rules.number_rule())
        for sign in signs + [word for rule in rules.labels.values() for word in rule.words]:
            with suppress(PuzzleError):
                self.template.compile(_with_cells(self.blank, {self.cells[0]: sign}))
                return sign
        return ""

    def first(self, can_hold: CanHold) -> Draft:
        """Where a random layout would seldom have a solution, it is built up from parts that do."""
        draft = _with_cells(self.blank, dict.fromkeys(self._holes(), _HOLE))
        if isinstance(largest := self.template.advice("largest_value"), int):
            draft.statements = [f"for cell in cells: cell <= {largest}"]
        for name in self.pictures:
            draft = _with_regions(draft, name, self._first_regions(draft, name, can_hold))
        if self.is_numbered_throughout:
            side = max(draft.height, draft.width)
            rows, columns, numbers = (self.rng.sample(range(side), side) for _ in range(3))
            square = {(r, c): numbers[(rows[r] + columns[c]) % side] for r, c in self.cells}
            return _with_cells(draft, {cell: str(number + 1) for cell, number in square.items()})
        wanted = len(draft.cells) + max(2, round(_SHARE_OF_CLUES * len(self.cells)))
        for _ in range(_TRIES_A_PART * wanted if self.stand_in else 0):
            more = draft
            for _ in range(self.rng.choice((1, 2))):
                more = self._with_clue(more, self.rng.choice(self.cells))
            if len(draft.cells) < wanted and more is not draft and can_hold(more):
                draft = more
        return draft

    def _holes(self) -> set[Position]:
        height, width = self.blank.height, self.blank.width
        if not self.has_holes:
            return set()
        if self.has_runs:
            return set(self.cells) - runs.white_cells(height, width, 9, self.rng)
        share = _SHARE_OF_HOLES / (2 if self.template.clue_rules.holes else 4)
        chosen = self.rng.sample(self.cells, round(share * len(self.cells)))
        twins = [(height - 1 - row, width - 1 - column) for row, column in chosen]
        return {*chosen, *twins} if self.template.clue_rules.holes else set(chosen)

    def _first_regions(self, draft: Draft, name: str, can_hold: CanHold) -> Regions:
        size = self.region_size
        if not size and self.template.has_givens():
            return shapes.random_regions(draft.height, draft.width, self.rng)
        regions, wanted = [self.cells], len(self.cells) // size if size else draft.height
        for _ in range(_TRIES_A_PART * wanted):
            largest = max(regions, key=lambda region: len(region) * self.rng.uniform(1, 1.5))
            if len(regions) >= wanted or len(largest) == 1:
                break
            more = [region for region in regions if region is not largest]
            more += shapes.cut_in_two(largest, self.as_rectangles, self.rng)
            if size:
                is_early = self.template.is_of_numbers and len(largest) > 3 * size
                will_do = is_early or can_hold(_with_regions(draft, name, more))
            else:
                will_do = 3 * min(map(len, more)) >= draft.width
            regions = more if will_do else regions
        return regions

    def _with_clue(self, draft: Draft, cell: Position) -> Draft:
        is_free = all(each not in draft.cells for each in [cell, *beside(cell)])
        return _with_cells(draft, {cell: self.stand_in}) if is_free else draft

    def changed(self, draft: Draft, cell: Position) -> Draft:
        """At or near that cell. It is the same draft if the change would look bad."""
        changes = [self._other_regions] * bool(self.pictures) + [self._other_holes] * self.has_holes
        changes += [self._other_clues] * bool(self.stand_in)
        changes += [self._other_number] * self.is_numbered_throughout
        return self.rng.choice(changes)(draft, cell) if changes else draft

    def _beside_or_at(self, cell: Position) -> Position:
        return self.rng.choice([c for c in [cell, *beside(cell)] if c in self.cells])

    def _other_regions(self, draft: Draft, cell: Position) -> Draft:
        name = self.rng.choice(self.pictures)
        old = [cells for cells, _ in draft.regions[name]]
        if self.as_rectangles or (self.region_size and self.rng.random() < 0.3):
            new: Regions | None = shapes.with_regions_recut(old, cell, self.as_rectangles, self.rng)
        else:
            new = shapes.with_cell_moved(old, cell, self.rng)
        if new is None or shapes.has_whole_line(new, draft.height, draft.width):
            return draft
        is_tiny = not self.region_size and min(map(len, new)) < min(3, *map(len, old))
        return draft if is_tiny else _with_regions(draft, name, new)

    def _other_holes(self, draft: Draft, cell: Position) -> Draft:
        white = set(self.cells) - set(draft.cells)
        if self.has_runs:
            white = runs.with_hole(white, cell, draft.height, draft.width)
        elif PLAIN_HOLE in self.template.clue_rules.holes:
            row, column = self._beside_or_at(cell)
            white ^= {(row, column), (draft.height - 1 - row, draft.width - 1 - column)}
        else:
            white ^= {cell, self._beside_or_at(self.rng.choice([cell, *sorted(draft.cells)]))}
        holes = dict.fromkeys(sorted(set(self.cells) - white), _HOLE)
        return draft.but(cells=holes) if white else draft

    def _other_clues(self, draft: Draft, cell: Position) -> Draft:
        """One more, or one moved, or one less."""
        clues = [each for each, text in draft.cells.items() if text != _HOLE]
        nearest = min(
            clues or [cell],
            key=lambda c: abs(c[0] - cell[0]) + abs(c[1] - cell[1]) + 2 * self.rng.random(),
        )
        fewer = draft.but(cells={c: text for c, text in draft.cells.items() if c != nearest})
        choice = self.rng.random()
        if choice < 0.4:
            return self._with_clue(draft, self._beside_or_at(cell))
        return self._with_clue(fewer, self._beside_or_at(nearest if choice < 0.8 else cell))

    def _other_number(self, draft: Draft, cell: Position) -> Draft:
        in_line = [c for c in self.cells if (c[0] == cell[0]) != (c[1] == cell[1])]
        return _with_cells(draft, {cell: draft.cells[self.rng.choice(in_line or [cell])]})


def _with_cells(draft: Draft, cells: dict[Position, str]) -> Draft:
    return draft.but(cells=draft.cells | cells)


def _with_regions(draft: Draft, name: str, regions: Regions) -> Draft:
    return draft.but(regions=draft.regions | {name: [(cells, "") for cells in regions]})
