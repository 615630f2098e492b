"""A layout and a solution with all its clues, changed where solutions differ until none do."""

from __future__ import annotations

from dataclasses import dataclass, replace
from random import Random

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.drawing.draft import Draft
from puzzle_dsl.generating import runs
from puzzle_dsl.generating.layouts import Layouts, Regions
from puzzle_dsl.generating.lines import random_lines
from puzzle_dsl.generating.proposals import Proposals
from puzzle_dsl.generating.shapes import has_whole_line, random_cages
from puzzle_dsl.generating.solutions import Solutions, Values, variety
from puzzle_dsl.generating.template import Template
from puzzle_dsl.model.grid import Position, beside, cell_name
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.site import cells_touching

_SECONDS_FOR_A_LAYOUT = 1.0
_PATIENCE = 250  # changes with no gain
_LEAST_VARIETY = 0.85  # as a share of the first solution's


class NoSolution(PuzzleError):
    """The rules have none, so there is nothing to set."""


@dataclass(frozen=True)
class Design:
    layout: Draft
    bare: Model  # of the layout alone
    values: Values
    cages: dict[str, Regions]
    lines: list[str]
    full: Model  # with every clue


class Designer:
    def __init__(self, template: Template, attempt: int, rng: Random, deadline: Deadline) -> None:
        self.template, self.attempt, self.rng, self.deadline = template, attempt, rng, deadline
        self.layouts, self.seed = Layouts(template, rng), rng.randrange(2**30)

    def _patience(self) -> Deadline:
        """A layout that is hard to solve is not worth the time: there are plenty more."""
        return Deadline(min(self.deadline.remaining(), _SECONDS_FOR_A_LAYOUT))

    def _can_hold(self, layout: Draft) -> bool:
        self.deadline.check()
        try:
            model = self.template.compile(layout)
            return Solutions.before_marks(model, self.rng, self._patience()).like({}) is not None
        except OutOfTime:
            return False

    def first(self, with_givens: bool) -> Design | None:
        layout = self.layouts.first(self._can_hold)
        regions = [cells for own in layout.regions.values() for cells, _ in own]
        if self.layouts.pictures and has_whole_line(regions, layout.height, layout.width):
            return None
        if not self.layouts.is_fixed() and not self._can_hold(layout):
            return None
        solutions = Solutions.before_marks(self.template.compile(layout), self.rng, self.deadline)
        bare, solution = solutions.model, solutions.like(self._first_values(solutions.model))
        if solution is None:
            raise NoSolution("these rules have no solution at this size", self.template.name)
        if not self.template.is_of_numbers:
            solution = solutions.varied(solution)
        held = {cell: solution[variable] for variable, cell in bare.rules.cell_of.items()}
        cages = {
            picture: random_cages(held, self.rng)
            for picture in self.template.clue_rules.regions
            if picture not in layout.regions
        }
        lines = random_lines(bare, solution, self.rng, self.deadline)
        design = Design(layout, bare, {}, cages, lines, bare)
        return self._with_every_clue(design, solution, with_givens)

    def _first_values(self, bare: Model) -> Values:
        """Those to try first."""
        grid = bare.rules.grid
        assert grid is not None
        if self.layouts.has_runs and grid.domain.size <= runs.MOST_VALUES:
            cells, values = set(grid.positions()), list(grid.domain.values())
            found = runs.telling_values(cells, values, self.rng, self.deadline)
            return {cell_name(*cell): value for cell, value in found.items()}
        return {}

    def _with_every_clue(
        self, design: Design, solution: list[int], with_givens: bool
    ) -> Design | None:
        bare = design.bare
        proposals = Proposals(bare, solution, self.attempt, self.seed, self.deadline)
        clues = proposals.all(design.cages, with_givens)
        if clues is None:
            return None
        full = self.template.compile(self.template.drawn(bare, clues, design.lines))
        values = dict(zip(bare.rules.names, solution, strict=False))
        return replace(design, values=values, full=full)

    def settled(self, design: Design) -> Design | None:
        """With one solution. None if the changes stop helping."""
        least_variety = _LEAST_VARIETY * variety(design.values)
        in_doubt = self._in_doubt(design, len(design.values), self.deadline)
        idle = 0
        while in_doubt and idle < _PATIENCE:
            self.deadline.check()
            idle += 1
            try:
                changed = self._changed(design, self.rng.choice(in_doubt), self._patience())
                if changed is None or variety(changed.values) < least_variety:
                    continue
                left = self._in_doubt(changed, len(in_doubt), self._patience())
            except OutOfTime:
                continue
            if left is not None and len(left) <= len(in_doubt):
                idle *= len(left) == len(in_doubt)
                design, in_doubt = changed, left
        return design if in_doubt == [] else None

    def _in_doubt(self, design: Design, most: int, deadline: Deadline) -> list[int] | None:
        solutions = Solutions(design.full, self.rng, deadline)
        solution = solutions.like(design.values)
        return None if solution is None else solutions.in_doubt(solution, most)

    def _changed(self, design: Design, variable: int, deadline: Deadline) -> Design | None:
        """Its layout, its cages or its solution, at this variable."""
        rules, rng = design.bare.rules, self.rng
        site = rules.sites[variable]
        if site is None or rules.grid is None:
            return None
        cell = rng.choice([each for each in cells_touching(site) if rules.grid.has(*each)])
        layout, cages = design.layout, design.cages
        if cages:
            cages = {name: self._recut(design, own, cell) for name, own in cages.items()}
        elif rng.random() < self._share_of_layout_changes():
            layout = self.layouts.changed(layout, cell)
            if layout is design.layout:
                return None
        bare = design.bare if layout is design.layout else self.template.compile(layout)
        solutions = Solutions.before_marks(bare, rng, deadline)
        is_unchanged = layout is design.layout and not cages
        value = design.values[rules.names[variable]]
        forced = solutions.other_value(variable, value) if is_unchanged else {}
        solution = solutions.near(design.values, site, forced)
        changed = replace(design, layout=layout, bare=solutions.model, cages=cages)
        return None if solution is None else self._with_every_clue(changed, solution, False)

    def _share_of_layout_changes(self) -> float:
        """It is all of them where no clue is read off the solution."""
        rules, layouts = self.template.clue_rules, self.layouts
        if layouts.is_fixed():
            return 0.0
        if layouts.is_numbered_throughout or not any(rule.count > 1 for rule in rules.all()):
            return 1.0
        return 0.15 if layouts.has_runs else 0.5

    def _recut(self, design: Design, cages: Regions, cell: Position) -> Regions:
        cut = [cell, self.rng.choice(beside(cell))]
        freed = [cage for cage in cages if any(each in cage for each in cut)]
        held = {each: design.values[cell_name(*each)] for cage in freed for each in cage}
        return [cage for cage in cages if cage not in freed] + random_cages(held, self.rng)
