"""A layout and a solution with all its clues, changed where it is in doubt until nothing is."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random

from puzzle_dsl.base.errors import GaveUp, PuzzleError
from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.pencil import EASY
from puzzle_dsl.generating import runs
from puzzle_dsl.generating.calls import Calls
from puzzle_dsl.generating.effort import SECOND, Effort, size_of
from puzzle_dsl.generating.layouts import Layout, Layouts, Regions
from puzzle_dsl.generating.pieces import Cutter
from puzzle_dsl.generating.proposals import Proposals
from puzzle_dsl.generating.shapes import has_whole_line
from puzzle_dsl.generating.solutions import Solutions, Values, variety
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.geometry import Position, cell_name, cells_touching
from puzzle_dsl.model.label import UNKNOWN
from puzzle_dsl.model.model import Model

_FOR_A_LAYOUT = 0.15 * SECOND  # one that is hard to solve is not worth more: there are plenty
_FOR_VARIETY = 0.5 * SECOND
_PATIENCE = 120  # changes with no gain
_LEAST_VARIETY = 0.85  # as a share of the first solution's
_CAGE_SIZES = [2, 2, 2, 3, 3, 3, 4, 4]
_MOST_VARIED = 5  # values: with more, any solution is varied enough


class NoSolution(PuzzleError):
    """The rules have none, so there is nothing to set."""


@dataclass(frozen=True)
class Design:
    layout: Layout
    bare: Model  # of the layout alone
    values: Values
    cages: dict[str, Regions]
    full: Model  # with every clue


# A design's variables that are in doubt. It may stop once it has more than so many.
Doubts = Callable[[Design, int], list[int] | None]


class Designer:
    def __init__(
        self, template: Template, attempt: int, with_givens: bool, rng: Random, effort: Effort
    ) -> None:
        self.template, self.attempt, self.rng, self.effort = template, attempt, rng, effort
        self.with_givens = with_givens
        self.layouts = Layouts(template, rng)
        self.seed = rng.randrange(2**30)
        self.scale = max(1.0, len(self.layouts.cells) / 81) ** 2 * (1 + attempt / 2)
        self.is_choosy = attempt % 4 < 3  # on a small grid, the `setting` may ask too much
        self._proposals: Proposals | None = None

    def _compiled(self, layout: Layout) -> Model:
        model = self.template.compile(self.layouts.draft(layout))
        self.effort.spend(size_of(model))
        return model

    def _solutions(self, model: Model) -> Solutions:
        return Solutions.before_marks(model, self.rng, self.effort, self.is_choosy)

    def _solved(self, layout: Layout, values: Values) -> list[int] | None:
        """Before the layout is whole, with no `values`, any solution will do."""
        solutions = Solutions.before_marks(
            self._compiled(layout), self.rng, self.effort, self.is_choosy and bool(values)
        )
        with self.effort.at_most(_FOR_A_LAYOUT * self.scale / 3):
            return solutions.like(values)
        return None

    def first(self) -> Design | None:
        layouts = self.layouts
        layout = layouts.first(lambda each: self._solved(each, {}) is not None)
        regions = [cells for name in layouts.pictures for cells in layout.regions[name]]
        if has_whole_line(regions, layouts.blank.height, layouts.blank.width):
            return None
        bare = self._compiled(layout)
        solutions, values, solution = self._solutions(bare), self._first_values(bare, layout), None
        is_bound = not layouts.is_fixed() or (self.is_choosy and self.template.advises("solution"))
        with self.effort.at_most(4 * _FOR_A_LAYOUT * self.scale * (1 if is_bound else 10)):
            solution = solutions.like(values)
            if solution is None and self.template.has_layer_of_regions and not is_bound:
                raise GaveUp("cannot invent the regions of a rule set that is on a layer")
            if solution is None and not is_bound:
                raise NoSolution("these rules have no solution at this size", self.template.name)
        if solution is None:
            return None
        if (
            self._reads_clues_off
            and not values
            and max(d.size for d in bare.domains[: len(bare.rules.names)]) <= _MOST_VARIED
        ):
            solution = solutions.varied(solution, _FOR_VARIETY * self.scale)
        values = solutions.by_name(solution)
        if (calls := Calls(bare, self.rng, self.effort)).signatures:

            def solve(more: list[str]) -> list[int] | None:
                found = self._solved(replace(layout, calls=more), values)
                values.update(solutions.by_name(found or []))
                return found

            layout = replace(layout, calls=calls.placed(solution, solve))
            bare, solution = self._compiled(layout), self._solved(layout, values)
        if solution is None:
            return None
        cages = {
            n: self._cutter(solutions.by_name(solution)).cut_up(set(bare.rules.cell_of.values()))
            for n in layouts.cages
        }
        return self._with_every_clue(Design(layout, bare, {}, cages, bare), solution)

    @cached_property
    def _reads_clues_off(self) -> bool:
        """Whether the solution has a say in the clues, or only the layout has."""
        rules, layouts = self.template.clue_rules, self.layouts
        if self.with_givens or layouts.is_fixed() or self.template.advice("free_clues"):
            return True
        advises = self.template.advises
        if layouts.is_numbered_throughout or layouts.has_piece_clues or advises("scattered"):
            sample = layouts.draft(Layout(pieces=[layouts.cells[:2]]))
            if UNKNOWN not in "".join(sample.cells.values()):  # the layout's clues are whole
                return bool(rules.margins)
        return any(rule.count > 1 for rule in rules.all()) or len(rules.labels) > 1

    def _cutter(self, values: Values) -> Cutter:
        """No value repeats in a cage, as most rules for cages ask, unless all are to be equal."""
        are_equal = self.template.advice("region_values") == "equal"
        sizes = self.template.advice("region_size")

        def may_join(cage: list[Position], cell: Position) -> bool:
            return (
                any(values[cell_name(*each)] == values[cell_name(*cell)] for each in cage)
                is are_equal
            )

        return Cutter(sizes if isinstance(sizes, list) else _CAGE_SIZES, "any", self.rng, may_join)

    def _first_values(self, bare: Model, layout: Layout) -> Values:
        """Those to try first."""
        grid, rules = bare.rules.grid, bare.rules
        assert grid is not None
        if self.layouts.has_runs and 0 < grid.domain.size <= runs.MOST_VALUES:
            total_of, values = self._proposals_for(bare).total_of_run, list(grid.domain.values())
            found = runs.telling_values(
                set(grid.positions()), values, total_of, self.rng, self.effort
            )
            return {cell_name(*cell): value for cell, value in found.items()}
        piece_of = {cell: at for at, piece in enumerate(layout.pieces) for cell in piece}
        return {
            rules.names[variable]: int(
                len({piece_of.get(cell) for cell in cells_touching(site)}) > 1
            )
            for site, variable in (rules.borders.items() if piece_of else [])
        }

    def _proposals_for(self, bare: Model) -> Proposals:
        if self._proposals is None or self._proposals.model is not bare:
            self._proposals = Proposals(self.template, bare, self.attempt, self.seed, self.effort)
        return self._proposals

    def _with_every_clue(self, design: Design, solution: list[int]) -> Design | None:
        bare, values = design.bare, dict(zip(design.bare.rules.names, solution, strict=False))
        if not self._reads_clues_off and not self.template.advises("largest_value"):
            return replace(design, values=values, full=bare)
        clues = self._proposals_for(bare).all(solution, design.cages, self.with_givens)
        if clues is None:
            return None
        full = self.template.compile(self.template.drawn(bare, clues, design.layout.calls))
        self.effort.spend(size_of(full))
        return replace(design, values=values, full=full)

    def unique(self, design: Design) -> Design | None:
        """None if the changes stop helping."""
        design, share_in_doubt = self._settled(design, self._not_unique, math.inf)
        return None if share_in_doubt else design

    def within(self, design: Design, level: int, work: float) -> tuple[Design, float]:
        """Changed to need no step above that level. The number is the share still left open."""
        self.layouts.wants_footholds = level == EASY
        return self._settled(design, lambda each, _: self.left_open(each, level), work)

    def beyond(self, design: Design, level: int) -> Design | None:
        """From one that is within the level, one that also needs it."""
        for _ in range(_PATIENCE):
            variable = self.rng.randrange(len(design.bare.rules.names))
            with self.effort.at_most(4 * _FOR_A_LAYOUT * self.scale):
                changed = self._changed(design, variable)
                if changed is not None and self.left_open(changed, level) == []:
                    design = changed
                    if self.left_open(design, level - 1):
                        return design
        return None

    def left_open(self, design: Design, level: int) -> list[int]:
        self.effort.spend(3 * size_of(design.full))
        return Finder(design.full, self.effort).progress(
            list(range(len(design.full.all_clues()))), level
        )[1]

    def _not_unique(self, design: Design, most: int) -> list[int] | None:
        solutions = Solutions(design.full, self.rng, self.effort)
        solution = solutions.like(design.values)
        return None if solution is None else solutions.in_doubt(solution, most)

    def _settled(self, design: Design, doubts: Doubts, work: float) -> tuple[Design, float]:
        least_variety, in_doubt, idle = _LEAST_VARIETY * variety(design.values), None, 0
        end = self.effort.spent + work
        with self.effort.at_most(10 * _FOR_A_LAYOUT * self.scale):
            in_doubt = doubts(design, len(design.values))
        while in_doubt and idle < _PATIENCE and self.effort.spent < end:
            idle += 1
            with self.effort.at_most(2 * _FOR_A_LAYOUT * self.scale):
                changed = self._changed(design, self.rng.choice(in_doubt))
                if changed is not None and variety(changed.values) >= least_variety:
                    left = doubts(changed, len(in_doubt))
                    if left is not None and len(left) <= len(in_doubt):
                        idle *= len(left) == len(in_doubt)
                        design, in_doubt = changed, left
        return design, 1.0 if in_doubt is None else len(in_doubt) / len(design.values)

    def _changed(self, design: Design, variable: int) -> Design | None:
        """Its layout, its cages or its solution, at this variable."""
        rules, rng = design.bare.rules, self.rng
        if rules.grid is None:
            return None
        site = rules.sites[variable] or rng.choice(
            [each for each in rules.sites if each] or [(1, 1)]
        )
        cell = rng.choice([each for each in cells_touching(site) if rules.grid.has(*each)])
        layout, cages = design.layout, design.cages
        if cages:
            cages = {
                name: self._cutter(design.values).recut(own, cell) for name, own in cages.items()
            }
        elif rng.random() < self._share_of_layout_changes():
            layout = self.layouts.changed(layout, cell)
            if layout == design.layout:
                return None
        bare = design.bare if layout is design.layout else self._compiled(layout)
        solutions, is_unchanged = self._solutions(bare), layout is design.layout and not cages
        forced = (
            solutions.other_value(variable, design.values[rules.names[variable]])
            if is_unchanged
            else {}
        )
        solution = solutions.near(design.values, site, forced)
        changed = replace(design, layout=layout, bare=bare, cages=cages)
        return None if solution is None else self._with_every_clue(changed, solution)

    def _share_of_layout_changes(self) -> float:
        if self.layouts.is_fixed():
            return 0.0
        return 1.0 if not self._reads_clues_off else 0.15 if self.layouts.has_runs else 0.5
