"""Every clue that a solution could carry, found by trying each `clue` statement against it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby
from math import prod
from random import Random

from puzzle_dsl.analysis.setting.shapes import random_cages
from puzzle_dsl.dsl.meanings import CROSS, RUNS, Meaning
from puzzle_dsl.dsl.syntax import Node
from puzzle_dsl.dsl.trial import Trial, value_in
from puzzle_dsl.model.constraints import count_visible
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.grid import SIDES, Position
from puzzle_dsl.model.model import Clue, Given, Model
from puzzle_dsl.model.partial import conjuncts
from puzzle_dsl.model.place import Place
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
        self.trial = Trial(model)
        self.meanings = self.trial.meanings
        self.values = {
            cell: solution[variable] for variable, cell in self.grid.position_of().items()
        }

    def all(self) -> list[Given | Clue] | None:
        """None if some edge can neither carry a mark nor go without."""
        found: list[Given | Clue] = []
        for row, column in self.values if self.meanings.edges or self.meanings.unmarked else []:
            for other in ((row, column + 1), (row + 1, column)):
                marks = self._marks([(row, column), other]) if other in self.values else []
                if marks is None:
                    self.trial.check_rules()
                    return None
                found += marks
        numbered = [*self._cells(), *self._margins(), *self._holes(), *self._regions()]
        self.trial.check_rules()
        return found + [clue for clue in numbered if clue is not None]

    def _holds(self, clue: Clue, meaning: Meaning) -> bool:
        self.deadline.check()
        return self.trial.holds(clue, meaning, self.solution)

    def _marks(self, cells: list[Position]) -> list[Clue] | None:
        options = [
            [clue]
            for mark, meaning in self.meanings.edges.items()
            for ends in ([cells, cells[::-1]] if mark == "<" else [cells])
            if self._holds(clue := Clue("edge", _NOWHERE, ends, mark), meaning)
        ]
        self.rng.shuffle(options)
        for marks in [*options, [each for option in options for each in option]]:
            negatives = self.trial.negative_rules(cells, [clue.label for clue in marks])
            if all(self._holds(*each) for each in negatives):
                return marks
        return None

    def _numbered(
        self,
        kind: str,
        cells: list[Position],
        label: str,
        picture: str,
        meaning: Meaning,
        sign: str = "",
    ) -> Clue | None:
        def clue_with(number: int) -> Clue:
            clue = Clue(kind, _NOWHERE, cells, label, number, picture)
            clue.sign = sign
            return clue

        numbers: Iterable[int] = self._small_numbers(kind, [self.values[cell] for cell in cells])
        if not sign:
            numbers = chain(numbers, self._solved_for(clue_with, meaning))
        for number in numbers:
            is_drawable = (number >= 0 or kind != "hole") and abs(number) < _TOO_LARGE
            if is_drawable and self._holds(clue := clue_with(number), meaning):
                return clue
        return None

    def _small_numbers(self, kind: str, values: list[int]) -> list[int]:
        """The likely ones come first. As several may hold, some attempts have another order."""
        first: list[int] = []
        if kind in ("cell", "margin") and self.attempt % 3:
            first = sorted(set(self.values.values()), reverse=True)
            if self.attempt % 3 == 2:
                self.rng.shuffle(first)
        likely = [sum(values), count_visible(values), prod(values), max(values) - min(values)]
        most = min(_LARGEST_TRIED, max(len(self.values), sum(map(abs, values))))
        return list(dict.fromkeys([*first, *likely, *range(most + 1)]))

    def _solved_for(self, clue_with: Callable[[int], Clue], meaning: Meaning) -> Iterator[int]:
        """Where the rule is an equation, by how much a guess misses says what the number is."""
        for guess in _GUESSES:
            for requirement in self.trial.requirements_of(clue_with(guess), meaning) or []:
                for truth in conjuncts(requirement.truth):
                    if isinstance(truth, Compare) and truth.relation == "==":
                        left, right = (value_in(side, self.solution) for side in truth.operands)
                        yield from (guess + left - right, guess + right - left)

    def _cells(self) -> Iterator[Given | Clue | None]:
        for variable, cell in self.grid.position_of().items():
            if not self.meanings.cell:
                yield Given(variable, self.solution[variable], 0, 0)
                continue
            clue = self._numbered("cell", [cell], "", "", self.meanings.cell[""])
            yield clue if clue and (clue.value or self.grid.domain.contains(0)) else None

    def _margins(self) -> Iterator[Clue | None]:
        for picture, meaning in self.meanings.margins.items():
            for side in ("top", "left") if meaning.takes_list else SIDES:
                count = self.grid.width if side in ("top", "bottom") else self.grid.height
                for line in filter(None, (self.grid.line_from(side, at) for at in range(count))):
                    if not meaning.takes_list:
                        yield self._numbered("margin", line, side, picture, meaning)
                        continue
                    clue = Clue("margin", _NOWHERE, line, side, None, picture)
                    blocks = groupby(self.values[cell] != 0 for cell in line)
                    clue.stack = [len(list(run)) for is_filled, run in blocks if is_filled] or [0]
                    yield clue if self._holds(clue, meaning) else None

    def _holes(self) -> Iterator[Clue | None]:
        holes = [
            (row, column)
            for row in range(self.grid.height if self.meanings.holes else 0)
            for column in range(self.grid.width)
            if not self.grid.has(row, column)
        ]
        form = RUNS if RUNS in self.meanings.holes else CROSS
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
                meaning = self.meanings.holes[form]
                clue = self._numbered("hole", cells, heading, "", meaning) if cells else None
                if clue is not None:
                    clue.hole = hole
                    yield clue

    def _regions(self) -> Iterator[Clue | None]:
        drawn = {clue.picture for clue in self.model.clues}
        for picture, meaning in self.meanings.regions.items():
            if picture in drawn:
                continue
            signs = (
                sorted(set(_texts_in(meaning.statement)) & set("+-*/")) if meaning.count > 2 else []
            )
            for cells in random_cages(self.values, self.rng):
                order = self.rng.sample(signs, len(signs)) if len(cells) > 1 else []
                tried = (
                    self._numbered("region", cells, "", picture, meaning, s) for s in [*order, ""]
                )
                yield next(filter(None, tried), None)


def _texts_in(node: Node) -> Iterator[str]:
    if node.kind == "string":
        yield node.text
    for child in node.children:
        yield from _texts_in(child)
