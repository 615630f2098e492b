"""Solutions to set a puzzle round: a varied one, a near one, and where others differ from one."""

from __future__ import annotations

from collections import Counter
from math import log
from random import Random

from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule
from puzzle_dsl.dsl.settings import stated
from puzzle_dsl.dsl.syntax.parser import parse
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.generating.effort import Effort, size_of
from puzzle_dsl.model.clues import BlankCell, Given, UnmarkedEdge
from puzzle_dsl.model.geometry import Site
from puzzle_dsl.model.model import Model

Values = dict[str, int]  # by name, which outlasts a change of the holes

_RADII = (3, 6, 12)  # in half cells
_MOST_CLIMBS = 600


def variety(values: Values) -> float:
    """The entropy of the values. A tiny loop or a nearly white grid has little."""
    shares = [count / len(values) for count in Counter(values.values()).values()]
    return -sum(share * log(share) for share in shares)


def before_marks(model: Model) -> Model:
    """The model without its negative rules for sides, as those have no marks yet."""
    clues = model.all_clues()
    return model.keeping([at for at, c in enumerate(clues) if not isinstance(c, UnmarkedEdge)])


def with_wish(model: Model) -> Model:
    """The model with the constraint of its `solution` setting, as the clue of some cell."""
    wish = stated("solution", program_of(model).modules)
    assert wish is not None
    statement = parse("clue cell none (_): true", None)[0]
    statement.children[-1].children[0].children[0] = wish[0]
    clue = BlankCell(wish[0].place, model.grid().positions()[:1])
    return ClueTester(model).replacing(-1, [(clue, ClueRule(statement, wish[1]))])


class Solutions:
    def __init__(self, model: Model, rng: Random, effort: Effort) -> None:
        effort.spend(size_of(model))
        self.model, self.rng, self.effort, self.names = model, rng, effort, model.rules.names
        self.solver = IncrementalSolver(model, [], rng.randrange(1, 2**30), effort)

    def by_name(self, solution: list[int]) -> Values:
        return dict(zip(self.names, solution, strict=False))

    def _known(self, values: Values) -> list[Given]:
        return [
            Given(variable, values[name], 0, 0)
            for variable, name in enumerate(self.names)
            if name in values and self.model.domains[variable].contains(values[name])
        ]

    def like(self, values: Values, fixed: list[Given] | None = None) -> list[int] | None:
        self.effort.spend(len(self.model.domains) / 150)
        for each in self._known(values):
            self.solver.prefer(each.variable, each.value)
        return next(iter(self.solver.solutions([], fixed or [], 1)), None)

    def near(self, values: Values, spot: Site, forced: Values) -> list[int] | None:
        """A solution with the forced values, changed only as far from the spot as it must be."""
        sites, known = self.model.rules.sites, self._known(values)
        for radius in _RADII:
            far = [
                each
                for each in known
                if (site := sites[each.variable])
                and max(abs(site[0] - spot[0]), abs(site[1] - spot[1])) > radius
            ]
            if found := self.like(values, self._known(forced) + far):
                return found
        return self.like(values, self._known(forced))

    def other_value(self, variable: int, value: int) -> Values:
        others = [each for each in self.model.domains[variable].values() if each != value]
        return {self.names[variable]: self.rng.choice(others)} if others else {}

    def varied(self, solution: list[int], work: float) -> list[int]:
        end = self.effort.spent + work
        for _ in range(min(_MOST_CLIMBS, len(self.names))):
            values, variable = self.by_name(solution), self.rng.randrange(len(self.names))
            found = self.like(values, self._known(self.other_value(variable, solution[variable])))
            if found and variety(self.by_name(found)) >= variety(values):
                solution = found
            if self.effort.spent > end:
                break
        return solution

    def in_doubt(self, solution: list[int], most: int) -> list[int]:
        """The variables that have another value in some solution; it stops at more than `most`."""
        found: set[int] = set()
        for variable in range(len(self.names)):
            if variable not in found and len(found) <= most:
                self.effort.spend(len(self.model.domains) / 400)
                other = self.solver.solution_without(variable, solution[variable]) or solution
                found.update(at for at in range(len(self.names)) if other[at] != solution[at])
        return sorted(found)
