"""A layout and a solution with all its clues, changed wherever a solver would be in doubt."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random

from puzzle_dsl.base.errors import GaveUp, PuzzleError
from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.pencil import EASY
from puzzle_dsl.generating import runs
from puzzle_dsl.generating.calls import Calls
from puzzle_dsl.generating.effort import SECOND, Effort, size_of
from puzzle_dsl.generating.fitting import Fitter
from puzzle_dsl.generating.layouts import Layouts
from puzzle_dsl.generating.pieces import Cutter
from puzzle_dsl.generating.proposals import Proposals, is_open
from puzzle_dsl.generating.shapes import Regions, has_whole_line
from puzzle_dsl.generating.solutions import Solutions, Values, before_marks, variety, with_wish
from puzzle_dsl.generating.strategies import Layout
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.geometry import Position, cell_name, walls_between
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
    """One attempt at a puzzle: it makes a first design, and improves that by local search."""

    def __init__(
        self, template: Template, attempt: int, with_givens: bool, rng: Random, effort: Effort
    ) -> None:
        self.template, self.attempt, self.rng, self.effort = template, attempt, rng, effort
        self.with_givens = with_givens
        self.layouts = Layouts(template, rng)
        self.has_one_layout = not self.layouts.strategies
        self.seed = rng.randrange(2**30)
        self.scale = max(1.0, len(template.blank.cells()) / 81) ** 2 * (1 + attempt / 2)
        # On a small grid the `solution` setting may ask too much, so some attempts ignore it.
        self.heeds_wish = template.advises("solution") and attempt % 4 < 3
        self._fitter: Fitter | None = None

    def _compiled(self, layout: Layout) -> Model:
        model = self.template.compile(self.layouts.file_of(layout))
        self.effort.spend(size_of(model))
        return model

    def _solutions(self, bare: Model, is_whole: bool = True) -> Solutions:
        """The solutions of a layout. Until that is whole, any will do."""
        model = before_marks(bare)
        model = with_wish(model) if self.heeds_wish and is_whole else model
        return Solutions(model, self.rng, self.effort)

    def _solved(self, layout: Layout, values: Values) -> list[int] | None:
        """A solution like the values, if one is found soon. A partial layout has no values."""
        solutions = self._solutions(self._compiled(layout), is_whole=bool(values))
        with self.effort.at_most(_FOR_A_LAYOUT * self.scale / 3):
            return solutions.like(values)
        return None

    def first(self) -> Design | None:
        """A random design, or None if this attempt has bad luck."""
        layout = self.layouts.first(lambda each: self._solved(each, {}) is not None)
        if any(has_whole_line(each, *self.template.size) for each in layout.regions.values()):
            return None
        bare = self._compiled(layout)
        solutions = self._solutions(bare)
        solution = self._first_solution(solutions, bare, layout)
        if solution and (calls := Calls(bare, self.rng, self.effort)).signatures:
            values = solutions.by_name(solution)

            def solve(more: list[str]) -> list[int] | None:
                found = self._solved(replace(layout, calls=more), values)
                values.update(solutions.by_name(found or []))
                return found

            layout = replace(layout, calls=calls.placed(solution, solve))
            bare, solution = self._compiled(layout), self._solved(layout, values)
        if solution is None:
            return None
        cutter, cells = self._cutter(solutions.by_name(solution)), set(bare.rules.cell_of.values())
        cages = {name: cutter.cut_up(cells) for name in self.template.cages}
        return self._with_every_clue(Design(layout, bare, {}, cages, bare), solution)

    def _first_solution(
        self, solutions: Solutions, bare: Model, layout: Layout
    ) -> list[int] | None:
        values, solution = self._preferred_values(bare, layout), None
        is_only_chance = self.has_one_layout and not self.heeds_wish
        with self.effort.at_most(4 * _FOR_A_LAYOUT * self.scale * (10 if is_only_chance else 1)):
            solution = solutions.like(values)
            if solution is None and is_only_chance:
                if self.template.has_layer_of_regions:
                    raise GaveUp("cannot invent the regions of a rule set that is on a layer")
                raise NoSolution("these rules have no solution at this size", self.template.name)
        if solution is None or values or not self._reads_clues_off(bare):
            return solution
        if max(each.size for each in bare.domains[: len(bare.rules.names)]) > _MOST_VARIED:
            return solution
        return solutions.varied(solution, _FOR_VARIETY * self.scale)

    def _preferred_values(self, bare: Model, layout: Layout) -> Values:
        """Values that make the totals of runs telling; or borders round the layout's pieces."""
        rules = bare.rules
        if self.template.has_runs and 0 < bare.grid().domain.size <= runs.MOST_VALUES:
            found = runs.telling_values(self._fitter_for(bare), self.rng)
            return {cell_name(*cell): value for cell, value in found.items()}
        if not layout.pieces:
            return {}
        walls = set(walls_between(layout.pieces, list(rules.borders)))
        return {rules.names[at]: int(site in walls) for site, at in rules.borders.items()}

    def _reads_clues_off(self, bare: Model) -> bool:
        """Whether the solution has a say in the clues, or only the layout has."""
        template, rules = self.template, self.template.clue_rules
        if self.with_givens or self.has_one_layout or template.advice("free_clues"):
            return True
        is_advised = template.advice("all_numbered") or template.advises("scattered")
        if is_advised or self.layouts.has_piece_clues:
            return bool(rules.margins) or any(map(is_open, bare.labels().values()))
        return any(rule.takes_value for rule in rules.all()) or len(rules.labels) > 1

    def _cutter(self, values: Values) -> Cutter:
        """A cutter of cages whose values differ, as most rules for cages ask, or else are equal."""
        are_equal: bool = self.template.advice("region_values") == "equal"
        sizes = self.template.advice("region_size")

        def may_join(cage: list[Position], cell: Position) -> bool:
            repeats = values[cell_name(*cell)] in [values[cell_name(*each)] for each in cage]
            return repeats == are_equal

        return Cutter(sizes if isinstance(sizes, list) else _CAGE_SIZES, "any", self.rng, may_join)

    def _fitter_for(self, bare: Model) -> Fitter:
        if self._fitter is None or self._fitter.model is not bare:
            self._fitter = Fitter(self.template, bare, self.attempt, self.effort)
        return self._fitter

    def _with_every_clue(self, design: Design, solution: list[int]) -> Design | None:
        bare, values = design.bare, dict(zip(design.bare.rules.names, solution, strict=False))
        if not self._reads_clues_off(bare) and not self.template.advises("largest_value"):
            return replace(design, values=values, full=bare)
        fitter = self._fitter_for(bare)
        board = Proposals(fitter, solution, self.seed).board(design.cages, self.with_givens)
        fitter.tester.check_rules()
        if board is None:
            return None
        full = self.template.compile(self.template.file_of(board, design.layout.calls))
        self.effort.spend(size_of(full))
        return replace(design, values=values, full=full)

    def unique(self, design: Design) -> Design | None:
        """The design, changed until it has one solution; None if the changes stop helping."""
        design, share_in_doubt = self._settled(design, self._not_unique, math.inf)
        return None if share_in_doubt else design

    def within(self, design: Design, level: int, work: float) -> tuple[Design, float]:
        """The design, changed to need no step above the level; and the share still left open."""
        design = replace(design, layout=replace(design.layout, wants_footholds=level == EASY))
        return self._settled(design, lambda each, _: self.left_open(each, level), work)

    def beyond(self, design: Design, level: int) -> Design | None:
        """The design, which is within the level, changed until it also needs it; or None."""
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
        every = list(range(len(design.full.all_clues())))
        return Finder(design.full, self.effort).progress(every, level)[1]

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
                        idle = idle if len(left) == len(in_doubt) else 0
                        design, in_doubt = changed, left
        return design, 1.0 if in_doubt is None else len(in_doubt) / len(design.values)

    def _changed(self, design: Design, variable: int) -> Design | None:
        """The design with other cages, another layout or another value, at this variable."""
        rules, rng, grid = design.bare.rules, self.rng, design.bare.grid()
        site = rules.sites[variable] or rng.choice(list(filter(None, rules.sites)) or [(1, 1)])
        cell = rng.choice(grid.cells_at(site))
        changed = design
        if design.cages:
            cutter = self._cutter(design.values)
            cages = {name: cutter.recut(own, cell) for name, own in design.cages.items()}
            changed = replace(design, cages=cages)
        elif rng.random() < self._share_of_layout_changes(design.bare):
            layout = self.layouts.changed(design.layout, cell)
            if layout == design.layout:
                return None
            changed = replace(design, layout=layout, bare=self._compiled(layout))
        solutions, value = self._solutions(changed.bare), design.values[rules.names[variable]]
        forced = solutions.other_value(variable, value) if changed is design else {}
        solution = solutions.near(design.values, site, forced)
        return None if solution is None else self._with_every_clue(changed, solution)

    def _share_of_layout_changes(self, bare: Model) -> float:
        if self.has_one_layout:
            return 0.0
        if not self._reads_clues_off(bare):
            return 1.0
        return 0.15 if self.template.has_runs else 0.5
