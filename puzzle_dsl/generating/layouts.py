"""What is drawn before there is a solution: holes, regions, and the clues that the rules read.

Which of these a puzzle needs is read from its rules, and from their `setting` statements.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product
from random import Random

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.common.draft import Draft
from puzzle_dsl.generating import runs, shapes
from puzzle_dsl.generating.pieces import Cutter, Piece
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.geometry import Position, Site, beside, site_of_cell
from puzzle_dsl.model.in_force import PLAIN_HOLE, RUNS
from puzzle_dsl.model.label import UNKNOWN

Regions = list[list[Position]]
_PERCENT_OF_HOLES = 20  # where they carry clues; else half as many
_PERCENT_OF_CLUES = 17
_MOST_APART = 40  # percent: more clues than that must touch
_TRIES_A_PART = 8
_SHARE_OF_FOOTHOLDS = 0.1  # of the changes


@dataclass(frozen=True)
class Layout:
    holes: frozenset[Position] = frozenset()
    regions: dict[str, Regions] = field(default_factory=dict)
    pieces: list[Piece] = field(default_factory=list)  # are not drawn, but put clues in their cells
    labels: dict[Position, str] = field(default_factory=dict)
    calls: list[str] = field(default_factory=list)


CanHold = Callable[[Layout], bool]


class Layouts:
    def __init__(self, template: Template, rng: Random) -> None:
        self.template, self.rng, rules, advice = template, rng, template.clue_rules, template.advice
        self.blank = blank = template.blank()
        self.cells = [
            cell
            for cell in product(range(blank.height), range(blank.width))
            if cell not in blank.cells
        ]
        free = [name for name in rules.regions if name not in blank.regions]
        # Cages are cut to fit a solution. The other regions come before it.
        self.cages = [
            n
            for n in free
            if advice("region_values") or (rules.regions[n].count > 1 and template.is_of_numbers)
        ]
        self.pictures = [name for name in free if name not in self.cages]
        has_no_clues = not rules.all() and not template.has_cell_values
        self.has_runs = RUNS in rules.holes
        self.percent_of_holes = _or(
            advice("hole_share"),
            _PERCENT_OF_HOLES if rules.holes else _PERCENT_OF_HOLES // 2 * has_no_clues,
        )
        self.has_holes = self.percent_of_holes > 0 and not blank.cells
        self.as_rectangles = advice("region_shape") == "rectangle"
        size = advice("region_size")
        self.region_size = size if isinstance(size, int) and size > 0 else 0
        self.region_cutter = (
            Cutter(size, advice("region_shape"), rng) if isinstance(size, list) else None
        )
        size = advice("piece_size")
        self.cutter = (
            Cutter(size if isinstance(size, list) else [size], advice("piece_shape"), rng)
            if size
            else None
        )
        self.is_numbered_throughout = advice("all_numbered") is True
        self.has_piece_clues = template.advises("piece_clues") or template.advises("centre_clue")
        is_advised = self.is_numbered_throughout or self.has_piece_clues or advice("free_clues")
        is_placed_first = template.reads_clues and not is_advised
        self.scattered = [
            str(each)
            for each in advice("scattered") or (self._stand_in() if is_placed_first else [])
        ]
        self.percent_of_clues = _or(advice("clue_share"), _PERCENT_OF_CLUES)
        self.wants_footholds = False  # tiny regions, from which an easy puzzle can start
        self._clues_of: dict[tuple[int, tuple[Position, ...]], dict[Site, str]] = {}

    def is_fixed(self) -> bool:
        has_labels = self.scattered or self.is_numbered_throughout or self.cutter
        return not (self.pictures or self.has_holes or has_labels)

    def _stand_in(self) -> list[str]:
        """What marks a clue's place before its number is known."""
        rules = self.template.clue_rules
        signs = [UNKNOWN] * bool(rules.number_rule())
        for sign in signs + [word for rule in rules.labels.values() for word in rule.words]:
            with suppress(PuzzleError):
                self.template.compile(
                    self.blank.but(cells=self.blank.cells | {self.cells[0]: sign})
                )
                return [sign]
        return []

    def draft(self, layout: Layout) -> Draft:
        draft = self.blank.but(statements=list(layout.calls), notes={})
        draft.cells = self.blank.cells | dict.fromkeys(sorted(layout.holes), "#")
        draft.regions = draft.regions | {
            n: [(cells, "") for cells in own] for n, own in layout.regions.items()
        }
        regions = [cells for own in layout.regions.values() for cells in own]
        pieces = (
            enumerate(layout.pieces, 1)
            if self.cutter
            else ((1, self._shuffled(r)) for r in regions)
        )
        for number, piece in pieces if self.has_piece_clues else []:
            for site, text in self._piece_clues(piece, number).items():
                draft.add_label(site, text)
        draft.cells = layout.labels | draft.cells
        if isinstance(largest := self.template.advice("largest_value"), int):
            draft.statements.append(f"for cell in cells: cell <= {largest}")
        return draft

    def _shuffled(self, cells: Piece) -> Piece:
        return Random(hash(cells[0])).sample(cells, len(cells))

    def _piece_clues(self, piece: Piece, number: int) -> dict[Site, str]:
        key = number, tuple(piece)
        if key not in self._clues_of:
            names = {
                "piece": [[r + 1, c + 1] for r, c in piece],
                "number": number,
                "chance": Random(hash(key)).randrange(840),
            }
            found = dict(
                zip(
                    map(site_of_cell, piece),
                    self.template.advice("piece_clues", **names) or [],
                    strict=False,
                )
            )
            y, x = (min(own) + max(own) + 1 for own in zip(*piece, strict=True))
            found = {(y, x): self.template.advice("centre_clue", **names)} | found
            self._clues_of[key] = {
                site: str(text) for site, text in found.items() if text is not None
            }
        return self._clues_of[key]

    def first(self, can_hold: CanHold) -> Layout:
        """Where a random layout would seldom have a solution, it is built up from parts that do."""
        layout = self._with_holes(can_hold) if self.has_holes else Layout()
        cells = [cell for cell in self.cells if cell not in layout.holes]
        if self.cutter:
            pieces = self.cutter.cut_up(set(cells))
            layout = replace(layout, pieces=self.rng.sample(pieces, len(pieces)))
        if self.template.advice("region_values") == "equal":  # so that no region binds the solution
            layout = replace(
                layout, regions={name: [[cell] for cell in cells] for name in self.cages}
            )
        for name in self.pictures:
            layout = _with_regions(layout, name, self._first_regions(layout, name, cells, can_hold))
        if self.is_numbered_throughout:
            side = max(self.blank.height, self.blank.width)
            rows, columns, numbers = (self.rng.sample(range(side), side) for _ in range(3))
            return replace(
                layout,
                labels={(r, c): str(numbers[(rows[r] + columns[c]) % side] + 1) for r, c in cells},
            )
        wanted = -(-self.percent_of_clues * len(cells) // 100)
        return (
            self._grown(layout, can_hold, self._with_clue, max(2, wanted))
            if self.scattered and wanted
            else layout
        )

    def _grown(
        self,
        layout: Layout,
        can_hold: CanHold,
        add: Callable[[Layout, Position], Layout],
        wanted: int,
    ) -> Layout:
        """By so many holes or labels. While there is a solution, more are added at a time."""
        stride, goal = 2, wanted + len(layout.holes) + len(layout.labels)
        for _ in range(_TRIES_A_PART * wanted):
            more = layout
            for _ in range(min(stride, max(2, goal - len(layout.holes) - len(layout.labels)))):
                more = add(more, self.rng.choice(self.cells))
            is_kept = more is not layout and can_hold(more)
            layout, stride = (more, stride + 1) if is_kept else (layout, self.rng.choice((1, 2)))
            if len(layout.holes) + len(layout.labels) >= goal:
                break
        return layout

    def _with_holes(self, can_hold: CanHold) -> Layout:
        if self.has_runs:
            white = runs.white_cells(self.blank.height, self.blank.width, 9, self.rng)
            return Layout(frozenset(self.cells) - white)
        wanted = round(self.percent_of_holes * len(self.cells) / 100)
        return self._grown(
            Layout(),
            can_hold,
            lambda own, cell: replace(own, holes=own.holes | self._twins(cell)),
            wanted,
        )

    def _twins(self, cell: Position) -> set[Position]:
        """Holes that carry clues are symmetric, by custom."""
        twin = self.blank.height - 1 - cell[0], self.blank.width - 1 - cell[1]
        return {cell, twin} if self.template.clue_rules.holes else {cell}

    def _first_regions(
        self, layout: Layout, name: str, cells: list[Position], can_hold: CanHold
    ) -> Regions:
        size, height, width = self.region_size, self.blank.height, self.blank.width
        if self.region_cutter:
            return sorted(map(sorted, self.region_cutter.cut_up(set(cells))))
        if not size and self.template.has_givens():
            return shapes.random_regions(height, width, self.rng)
        regions, wanted, stride = [cells], len(cells) // size if size else height, 1
        for _ in range(_TRIES_A_PART * wanted):
            if len(regions) >= wanted:
                break
            more = regions
            for _ in range(min(stride, max(2, wanted - len(regions)))):
                largest = max(more, key=lambda region: len(region) * self.rng.uniform(1, 1.5))
                if len(largest) > 1:
                    halves = [
                        shapes.cut_in_two(largest, self.as_rectangles, self.rng) for _ in range(2)
                    ]
                    more = [r for r in more if r is not largest] + max(
                        halves, key=lambda two: min(map(len, two))
                    )
            if size:
                is_early = self.template.is_of_numbers and max(map(len, regions)) > 3 * size
                is_kept = is_early or can_hold(_with_regions(layout, name, more))
                stride = stride + 1 if is_kept and not is_early else self.rng.choice((1, 1, 2))
            else:
                is_kept = 3 * min(map(len, more)) >= width
            regions = more if is_kept else regions
        return regions

    def _with_clue(self, layout: Layout, cell: Position) -> Layout:
        near = beside(cell) if self.percent_of_clues < _MOST_APART else []
        if cell in layout.holes or any(each in layout.labels for each in [cell, *near]):
            return layout
        return replace(layout, labels=layout.labels | {cell: self.rng.choice(self.scattered)})

    def changed(self, layout: Layout, cell: Position) -> Layout:
        """At or near that cell. It is the same layout if the change would look bad."""
        changes = [self._other_regions] * bool(self.pictures) + [self._other_holes] * self.has_holes
        changes += [self._other_clues] * bool(self.scattered) + [self._other_pieces] * bool(
            self.cutter
        )
        changes += [self._other_number] * self.is_numbered_throughout
        return self.rng.choice(changes)(layout, cell) if changes else layout

    def _beside_or_at(self, cell: Position) -> Position:
        return self.rng.choice([c for c in [cell, *beside(cell)] if c in self.cells])

    def _other_pieces(self, layout: Layout, cell: Position) -> Layout:
        assert self.cutter is not None
        return replace(layout, pieces=self.cutter.recut(layout.pieces, cell))

    def _other_regions(self, layout: Layout, cell: Position) -> Layout:
        name = self.rng.choice(self.pictures)
        old = layout.regions[name]
        new: Regions | None
        if self.region_cutter:
            return _with_regions(
                layout, name, sorted(map(sorted, self.region_cutter.recut(old, cell)))
            )
        if not any(cell in region for region in old):
            return layout
        if (
            self.wants_footholds
            and not self.as_rectangles
            and self.rng.random() < _SHARE_OF_FOOTHOLDS
        ):
            return _with_regions(layout, name, shapes.with_region_shrunk(old, cell, self.rng))
        if self.as_rectangles or (self.region_size and self.rng.random() < 0.3):
            new = shapes.with_regions_recut(old, cell, self.as_rectangles, self.rng)
        else:
            new = shapes.with_cell_moved(old, cell, self.rng)
        if new is None or shapes.has_whole_line(new, self.blank.height, self.blank.width):
            return layout
        is_tiny = not self.region_size and min(map(len, new)) < min(3, *map(len, old))
        is_crumbled = len(new) > max(len(old), 1.2 * len(self.cells) / (self.region_size or 1))
        return layout if is_tiny or is_crumbled else _with_regions(layout, name, new)

    def _other_holes(self, layout: Layout, cell: Position) -> Layout:
        if self.has_runs:
            white = runs.with_hole(
                set(self.cells) - layout.holes, cell, self.blank.height, self.blank.width
            )
            return replace(layout, holes=frozenset(self.cells) - white) if white else layout
        if PLAIN_HOLE in self.template.clue_rules.holes:
            turned = self._twins(self._beside_or_at(cell))
        else:
            turned = {
                cell,
                self._beside_or_at(
                    self.rng.choice([cell, self.rng.choice([cell, *sorted(layout.holes)])])
                ),
            }
        holes, most = layout.holes ^ turned, 1.2 if self.template.clue_rules.holes else 1.7
        is_crowded = 100 * len(holes) > most * self.percent_of_holes * len(self.cells) + 200
        return (
            layout if is_crowded or len(holes) == len(self.cells) else replace(layout, holes=holes)
        )

    def _other_clues(self, layout: Layout, cell: Position) -> Layout:
        """One more, or one moved, or one less."""
        nearest = min(
            list(layout.labels) or [cell],
            key=lambda c: abs(c[0] - cell[0]) + abs(c[1] - cell[1]) + 2 * self.rng.random(),
        )
        fewer = replace(
            layout, labels={c: text for c, text in layout.labels.items() if c != nearest}
        )
        choice = self.rng.random()
        if choice < 0.4:
            return self._with_clue(layout, self._beside_or_at(cell))
        return self._with_clue(fewer, self._beside_or_at(nearest if choice < 0.8 else cell))

    def _other_number(self, layout: Layout, cell: Position) -> Layout:
        in_line = [c for c in layout.labels if (c[0] == cell[0]) != (c[1] == cell[1])]
        return replace(
            layout, labels=layout.labels | {cell: layout.labels[self.rng.choice(in_line or [cell])]}
        )


def _or(advised: int | None, usual: int) -> int:
    return usual if advised is None else advised


def _with_regions(layout: Layout, name: str, regions: Regions) -> Layout:
    return replace(layout, regions=layout.regions | {name: regions})
