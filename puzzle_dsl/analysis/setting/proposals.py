"""Every clue that a solution could carry, found by trying each `clue` statement against it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, groupby
from math import prod
from random import Random

from puzzle_dsl.analysis.setting.shapes import random_cages
from puzzle_dsl.dsl.clue_rules import CROSS, RUNS, ClueRule
from puzzle_dsl.dsl.clue_tester import ClueTester, value_in
from puzzle_dsl.dsl.syntax.tree import Node
from puzzle_dsl.model.clues import Clue, EdgeClue, Given, HoleClue, MarginClue, RegionClue, SiteClue
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.globals.visible import count_visible
from puzzle_dsl.model.grid import SIDES, Position
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.partial import conjuncts
from puzzle_dsl.model.place import Place
from puzzle_dsl.model.site import site_of_cell
from puzzle_dsl.model.terms import Compare

_NOWHERE = Place(None, 1, 1)
_LARGEST_TRIED = 400
_TOO_LARGE = 10**9
_GUESSES = [2**power for power in range(30)]  # one far out of range leaves no equation to read


class Proposals:
    def __init__(
        self, model: Model, solution: list[int], attempt: int, rng: Random, deadline: Deadline
    ) -> None:
        assert model.rules.grid is not None
        self.model, self.grid, self.solution = model, model.rules.grid, solution
        self.attempt, self.rng, self.deadline = attempt, rng, deadline
        self.tester = ClueTester(model)
        self.clue_rules = self.tester.clue_rules
        self.values = {
            cell: solution[variable] for variable, cell in self.model.rules.cell_of.items()
        }

    def all(self) -> list[Given | Clue] | None:
        """None if some edge can neither carry a mark nor go without."""
        found: list[Given | Clue] = []
        for row, column in self.values if self.clue_rules.edges or self.clue_rules.unmarked else []:
            for other in ((row, column + 1), (row + 1, column)):
                marks = self._marks([(row, column), other]) if other in self.values else []
                if marks is None:
                    self.tester.check_rules()
                    return None
                found += marks
        numbered = [*self._cells(), *self._margins(), *self._holes(), *self._regions()]
        self.tester.check_rules()
        return found + [clue for clue in numbered if clue is not None]

    def _holds(self, clue: Clue, clue_rule: ClueRule) -> bool:
        self.deadline.check()
        return self.tester.holds(clue, clue_rule, self.solution)

    def _marks(self, cells: list[Position]) -> list[EdgeClue] | None:
        options = [
            [clue]
            for mark, clue_rule in self.clue_rules.edges.items()
            for ends in ([cells, cells[::-1]] if mark == "<" else [cells])
            if self._holds(clue := EdgeClue(_NOWHERE, ends, mark), clue_rule)
        ]
        self.rng.shuffle(options)
        for marks in [*options, [each for option in options for each in option]]:
            negatives = self.tester.negative_rules(cells, [clue.mark for clue in marks])
            if all(self._holds(*each) for each in negatives):
                return marks
        return None

    def _numbered(self, clue_with: Callable[[int], Clue], clue_rule: ClueRule) -> Clue | None:
        """The clue with a number that the solution obeys."""
        form = clue_with(0)
        numbers: Iterable[int] = self._small_numbers(form)
        if not (isinstance(form, RegionClue) and form.sign):
            numbers = chain(numbers, self._solved_for(clue_with, clue_rule))
        for number in numbers:
            is_drawable = (number >= 0 or not isinstance(form, HoleClue)) and abs(
                number
            ) < _TOO_LARGE
            if is_drawable and self._holds(clue := clue_with(number), clue_rule):
                return clue
        return None

    def _small_numbers(self, form: Clue) -> list[int]:
        """The likely ones come first. As several may hold, some attempts have another order."""
        first: list[int] = []
        values = [self.values[cell] for cell in form.cells]
        if isinstance(form, (SiteClue, MarginClue)) and self.attempt % 3:
            first = sorted(set(self.values.values()), reverse=True)
            if self.attempt % 3 == 2:
                self.rng.shuffle(first)
        likely = [sum(values), count_visible(values), prod(values), max(values) - min(values)]
        most = min(_LARGEST_TRIED, max(len(self.values), sum(map(abs, values))))
        return list(dict.fromkeys([*first, *likely, *range(most + 1)]))

    def _solved_for(self, clue_with: Callable[[int], Clue], clue_rule: ClueRule) -> Iterator[int]:
        """Where the rule is an equation, by how much a guess misses says what the number is."""
        for guess in _GUESSES:
            for requirement in self.tester.requirements_of(clue_with(guess), clue_rule) or []:
                for truth in conjuncts(requirement.truth):
                    if isinstance(truth, Compare) and truth.relation == "==":
                        left, right = (value_in(side, self.solution) for side in truth.operands)
                        yield from (guess + left - right, guess + right - left)

    def _cells(self) -> Iterator[Given | Clue | None]:
        clue_rule = self.clue_rules.number_rule()
        for variable, cell in self.model.rules.cell_of.items():
            if clue_rule is None:
                yield Given(variable, self.solution[variable], 0, 0)
                continue
            clue = self._numbered(partial(_number_in, cell), clue_rule)
            yield clue if clue and (clue.value or self.grid.domain.contains(0)) else None

    def _margins(self) -> Iterator[Clue | None]:
        for picture, clue_rule in self.clue_rules.margins.items():
            for side in ("top", "left") if clue_rule.takes_list else SIDES:
                count = self.grid.width if side in ("top", "bottom") else self.grid.height
                for line in filter(None, (self.grid.line_from(side, at) for at in range(count))):
                    if not clue_rule.takes_list:
                        yield self._numbered(
                            partial(MarginClue, _NOWHERE, line, side, picture), clue_rule
                        )
                        continue
                    blocks = groupby(self.values[cell] != 0 for cell in line)
                    stack = [len(list(run)) for is_filled, run in blocks if is_filled] or [0]
                    clue = MarginClue(_NOWHERE, line, side, picture, stack)
                    yield clue if self._holds(clue, clue_rule) else None

    def _holes(self) -> Iterator[Clue | None]:
        holes = [
            (row, column)
            for row in range(self.grid.height if self.clue_rules.holes else 0)
            for column in range(self.grid.width)
            if not self.grid.has(row, column)
        ]
        form = RUNS if RUNS in self.clue_rules.holes else CROSS
        numbered: list[Position] = []
        for hole in holes:
            # No rule sees two holes at once, so two numbers in one line might clash unnoticed.
            if form == CROSS and any(
                hole[0] == row or hole[1] == column for row, column in numbered
            ):
                continue
            numbered.append(hole)
            for heading in ("down", "right") if form == RUNS else ("",):
                cells = self.grid.seen_from(hole, heading)
                clue_rule = self.clue_rules.holes[form]
                if cells:
                    yield self._numbered(
                        partial(HoleClue, _NOWHERE, cells, hole, heading), clue_rule
                    )

    def _regions(self) -> Iterator[Clue | None]:
        drawn = {clue.picture for clue in self.model.clues if isinstance(clue, RegionClue)}
        for picture, clue_rule in self.clue_rules.regions.items():
            if picture in drawn:
                continue
            signs = (
                sorted(set(_texts_in(clue_rule.statement)) & set("+-*/"))
                if clue_rule.count > 2
                else []
            )
            for cells in random_cages(self.values, self.rng):
                order = self.rng.sample(signs, len(signs)) if len(cells) > 1 else []
                tried = (
                    self._numbered(
                        partial(RegionClue, _NOWHERE, cells, "", picture, sign=s), clue_rule
                    )
                    for s in [*order, ""]
                )
                yield next(filter(None, tried), None)


def _number_in(cell: Position, number: int) -> Clue:
    return SiteClue(_NOWHERE, site_of_cell(cell), [cell], Label([number]))


def _texts_in(node: Node) -> Iterator[str]:
    if node.kind == "string":
        yield node.text
    for child in node.children:
        yield from _texts_in(child)
