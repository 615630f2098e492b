"""A layout, and the strategies that each draw one part of it at random and change that part."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from random import Random

from puzzle_dsl.generating import runs, shapes
from puzzle_dsl.generating.pieces import Cutter, Piece
from puzzle_dsl.generating.shapes import Regions
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.geometry import Position, beside
from puzzle_dsl.model.in_force import PLAIN_HOLE
from puzzle_dsl.model.label import Label

_PERCENT_OF_CLUES = 17
_MOST_APART = 40  # percent: more clues than that must touch
_TRIES_A_PART = 8
_SHARE_OF_FOOTHOLDS = 0.1  # of the changes


@dataclass(frozen=True)
class Layout:
    """What is drawn before there is a solution: holes, regions, and clues that the rules read."""

    holes: frozenset[Position] = frozenset()
    regions: dict[str, Regions] = field(default_factory=dict)
    pieces: list[Piece] = field(default_factory=list)  # are not drawn, but put clues in their cells
    labels: dict[Position, Label] = field(default_factory=dict)
    calls: list[str] = field(default_factory=list)
    wants_footholds: bool = False  # tiny regions, from which an easy puzzle can start

    def with_regions(self, picture: str, regions: Regions) -> Layout:
        return replace(self, regions=self.regions | {picture: regions})


CanHold = Callable[[Layout], bool]  # whether a layout has a solution


class Strategy:
    def __init__(self, template: Template, rng: Random) -> None:
        self.template, self.rng, self.cells = template, rng, template.blank.cells()
        self.height, self.width = template.size

    def first(self, layout: Layout, can_hold: CanHold) -> Layout:
        """The layout with this strategy's part added."""
        raise NotImplementedError

    def changed(self, layout: Layout, cell: Position) -> Layout:
        """The layout with that part changed at or near the cell, unless that would look bad."""
        raise NotImplementedError

    def _cells_of(self, layout: Layout) -> list[Position]:
        return [cell for cell in self.cells if cell not in layout.holes]

    def _beside_or_at(self, cell: Position) -> Position:
        return self.rng.choice([c for c in [cell, *beside(cell)] if c in self.cells])

    def _grown(
        self,
        layout: Layout,
        can_hold: CanHold,
        add: Callable[[Layout, Position], Layout],
        wanted: int,
    ) -> Layout:
        """The layout with so many more holes or labels. While it can hold, more come at a time."""
        stride, goal = 2, wanted + len(layout.holes) + len(layout.labels)
        for _ in range(_TRIES_A_PART * wanted):
            more, missing = layout, goal - len(layout.holes) - len(layout.labels)
            if missing <= 0:
                break
            for _ in range(min(stride, max(2, missing))):
                more = add(more, self.rng.choice(self.cells))
            is_kept = more is not layout and can_hold(more)
            layout, stride = (more, stride + 1) if is_kept else (layout, self.rng.choice((1, 2)))
        return layout


class Holes(Strategy):
    """Holes in random cells. Those that carry clues are symmetric, by custom."""

    def first(self, layout: Layout, can_hold: CanHold) -> Layout:
        wanted = round(self.template.percent_of_holes() * len(self.cells) / 100)
        return self._grown(layout, can_hold, self._with_hole, wanted)

    def _with_hole(self, layout: Layout, cell: Position) -> Layout:
        return replace(layout, holes=layout.holes | self._twins(cell))

    def _twins(self, cell: Position) -> set[Position]:
        twin = self.height - 1 - cell[0], self.width - 1 - cell[1]
        return {cell, twin} if self.template.clue_rules.holes else {cell}

    def changed(self, layout: Layout, cell: Position) -> Layout:
        if PLAIN_HOLE in self.template.clue_rules.holes:
            turned = self._twins(self._beside_or_at(cell))
        else:
            other = self.rng.choice([cell, self.rng.choice([cell, *sorted(layout.holes)])])
            turned = {cell, self._beside_or_at(other)}
        holes, leeway = layout.holes ^ turned, 1.2 if self.template.clue_rules.holes else 1.7
        most = leeway * self.template.percent_of_holes() * len(self.cells) / 100 + 2
        is_crowded = len(holes) > most or len(holes) == len(self.cells)
        return layout if is_crowded else replace(layout, holes=holes)


class HolesBeforeRuns(Strategy):
    """Holes that carry a total for each run of cells, so that every run starts at one."""

    def first(self, layout: Layout, can_hold: CanHold) -> Layout:
        white = runs.white_cells(self.height, self.width, self.rng)
        return replace(layout, holes=frozenset(self.cells) - white)

    def changed(self, layout: Layout, cell: Position) -> Layout:
        white = runs.with_hole(set(self._cells_of(layout)), cell, self.height, self.width)
        return replace(layout, holes=frozenset(self.cells) - white) if white else layout


class Pieces(Strategy):
    """Pieces of the stated sizes and shape, in a random order, which gives them their numbers."""

    def _cutter(self) -> Cutter:
        size, shape = self.template.advice("piece_size"), self.template.advice("piece_shape")
        return Cutter(size if isinstance(size, list) else [size], shape, self.rng)

    def first(self, layout: Layout, can_hold: CanHold) -> Layout:
        pieces = self._cutter().cut_up(set(self._cells_of(layout)))
        return replace(layout, pieces=self.rng.sample(pieces, len(pieces)))

    def changed(self, layout: Layout, cell: Position) -> Layout:
        return replace(layout, pieces=self._cutter().recut(layout.pieces, cell))


class RegionsOfSizes(Strategy):
    """Regions whose sizes are drawn from a list."""

    def _cutter(self) -> Cutter:
        advice = self.template.advice
        return Cutter(advice("region_size"), advice("region_shape"), self.rng)

    def first(self, layout: Layout, can_hold: CanHold) -> Layout:
        for picture in self.template.outlines:
            regions = self._cutter().cut_up(set(self._cells_of(layout)))
            layout = layout.with_regions(picture, sorted(map(sorted, regions)))
        return layout

    def changed(self, layout: Layout, cell: Position) -> Layout:
        picture = self.rng.choice(self.template.outlines)
        regions = self._cutter().recut(layout.regions[picture], cell)
        return layout.with_regions(picture, sorted(map(sorted, regions)))


class RegionsByHalving(Strategy):
    """Regions that are halved down to a mean size, or else until they are as many as the rows."""

    def __init__(self, template: Template, rng: Random) -> None:
        super().__init__(template, rng)
        self.size: int = max(0, template.advice("region_size") or 0)
        self.as_rectangles = template.advice("region_shape") == "rectangle"

    def first(self, layout: Layout, can_hold: CanHold) -> Layout:
        for picture in self.template.outlines:
            if not self.size and self.template.has_givens:  # each is to hold every value
                regions = shapes.equal_regions(self.height, self.width, self.rng)
            else:
                regions = self._halved(layout, picture, can_hold)
            layout = layout.with_regions(picture, regions)
        return layout

    def _halved(self, layout: Layout, picture: str, can_hold: CanHold) -> Regions:
        regions, stride = [self._cells_of(layout)], 1
        wanted = len(regions[0]) // self.size if self.size else self.height
        for _ in range(_TRIES_A_PART * wanted):
            if len(regions) >= wanted:
                break
            more = regions
            for _ in range(min(stride, max(2, wanted - len(regions)))):
                more = shapes.with_largest_halved(more, self.as_rectangles, self.rng)
            if self.size:
                is_early = self.template.is_of_numbers and max(map(len, regions)) > 3 * self.size
                is_kept = is_early or can_hold(layout.with_regions(picture, more))
                stride = stride + 1 if is_kept and not is_early else self.rng.choice((1, 1, 2))
            else:
                is_kept = 3 * min(map(len, more)) >= self.width
            regions = more if is_kept else regions
        return regions

    def changed(self, layout: Layout, cell: Position) -> Layout:
        rng = self.rng
        picture = rng.choice(self.template.outlines)
        old = layout.regions[picture]
        if not any(cell in region for region in old):
            return layout
        if layout.wants_footholds and not self.as_rectangles and rng.random() < _SHARE_OF_FOOTHOLDS:
            return layout.with_regions(picture, shapes.with_region_shrunk(old, cell, rng))
        if self.as_rectangles or (self.size and rng.random() < 0.3):
            new = shapes.with_regions_recut(old, cell, self.as_rectangles, rng)
        else:
            new = shapes.with_cell_moved(old, cell, rng)
        is_tiny = not self.size and min(map(len, new)) < min(3, *map(len, old))
        is_crumbled = len(new) > max(len(old), 1.2 * len(self.cells) / (self.size or 1))
        is_ugly = is_tiny or is_crumbled or shapes.has_whole_line(new, self.height, self.width)
        return layout if is_ugly else layout.with_regions(picture, new)


class ScatteredLabels(Strategy):
    """Labels from a list, in random cells."""

    def __init__(self, template: Template, rng: Random, labels: list[Label]) -> None:
        super().__init__(template, rng)
        self.labels, advised = labels, template.advice("clue_share")
        self.percent: int = _PERCENT_OF_CLUES if advised is None else advised

    def first(self, layout: Layout, can_hold: CanHold) -> Layout:
        wanted = -(-self.percent * len(self._cells_of(layout)) // 100)
        return self._grown(layout, can_hold, self._with_label, max(2, wanted)) if wanted else layout

    def _with_label(self, layout: Layout, cell: Position) -> Layout:
        near = beside(cell) if self.percent < _MOST_APART else []
        if cell in layout.holes or any(each in layout.labels for each in [cell, *near]):
            return layout
        return replace(layout, labels=layout.labels | {cell: self.rng.choice(self.labels)})

    def changed(self, layout: Layout, cell: Position) -> Layout:
        """The layout with one label more, or one moved, or one less."""
        nearest = min(
            list(layout.labels) or [cell],
            key=lambda c: abs(c[0] - cell[0]) + abs(c[1] - cell[1]) + 2 * self.rng.random(),
        )
        choice = self.rng.random()
        if choice < 0.4:
            return self._with_label(layout, self._beside_or_at(cell))
        fewer = replace(layout, labels={c: own for c, own in layout.labels.items() if c != nearest})
        return self._with_label(fewer, self._beside_or_at(nearest if choice < 0.8 else cell))


class NumbersThroughout(Strategy):
    """A number up to the grid's side in every cell. At first they are spread evenly."""

    def first(self, layout: Layout, can_hold: CanHold) -> Layout:
        side = max(self.height, self.width)
        rows, columns, numbers = (self.rng.sample(range(side), side) for _ in range(3))
        spread = {(r, c): numbers[(rows[r] + columns[c]) % side] for r, c in self.cells}
        return replace(layout, labels={cell: Label([n + 1]) for cell, n in spread.items()})

    def changed(self, layout: Layout, cell: Position) -> Layout:
        number = self.rng.randint(1, max(self.height, self.width))
        return replace(layout, labels=layout.labels | {cell: Label([number])})
