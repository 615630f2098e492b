"""The solving path: the easiest deductions, keeping only those that a placement depends on."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import WrongSolution
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.engine.reasoner import NO_VARIABLE
from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.pencil import EXPERT, EXTREME, GRADES, Deduction, Method, Pencil
from puzzle_dsl.explaining.premises import Trail
from puzzle_dsl.explaining.sentences import Narrator
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.oracle import by_place, cells_of
from puzzle_dsl.questions.wording import is_blank

_SEARCHES_COMPARED = 8
_PLACEMENTS_COMPARED = 12
_MOST_REFUTED_SINGLY = 9  # candidates of one cell


@dataclass(frozen=True)
class Step:
    """One deduction of an explanation or a hint."""

    technique: str
    """The name of its technique."""
    text: str
    """The deduction as a sentence."""
    grade: str
    """How hard the technique is."""
    placed: list[list[Any]]
    """The values that it places, as a row, a column and a value."""
    removed: list[list[Any]]
    """The values that it rules out, likewise, with those that a placement strikes."""
    cells: list[list[int]]
    """The cells of its reason, as rows and columns."""
    other_placed: list[list[Any]]
    """The values that it places outside cells, as a name and a value."""
    other_removed: list[list[Any]]
    """The values that it rules out there, likewise."""
    substeps: list[str] = field(default_factory=list)
    """The sentences of a supposition that is too long for one."""


class Path:
    """The steps that solve a puzzle, from its givens and a player's `progress`.

    Known solutions check the steps and prune the search for them. No step depends on one.
    """

    def __init__(self, model: Model, progress: list[Given], deadline: Deadline) -> None:
        self.model, self.deadline = model, deadline
        self.solver = IncrementalSolver(model, [], 0, deadline)
        self.solutions = self.solver.solutions([], progress, 2)
        self.finder = Finder(model, deadline)
        self.structure = self.finder.structure
        self.narrator = Narrator(self.finder)
        self._progress = progress
        self.pencil = self._start()  # as the reader has it
        self._ahead = self._start()  # with all that has been found, told or not
        self._trail = Trail(self.finder)
        given = {each.variable for each in model.givens + progress}
        self.unlisted = [v for v, m in enumerate(self.structure.full) if not m and v not in given]

    def _start(self) -> Pencil:
        return self.finder.start(list(range(len(self.model.all_clues()))), self._progress)

    def candidates(self) -> list[list[int]]:
        return [self.structure.values_in(v, mask) for v, mask in enumerate(self.pencil.masks)]

    def is_finished(self) -> bool:
        return all(self.pencil.is_placed) and not self.unlisted

    def _placements(self) -> Iterator[Deduction]:
        ahead = self._ahead
        while found := next(self.finder.deductions(ahead), None) or self._search(ahead):
            found = self.narrator.parted(found, ahead.masks)
            self._trail.take(found, ahead)
            if found.placed:
                yield found

    def steps(self) -> Iterator[Step]:
        for goal in self._placements():
            yield from map(self._take, self._trail.leading_to(goal, self.pencil))
        yield from self._unlisted_steps()

    def shortest_way_on(self) -> list[Step]:
        """The steps to the next thing to write down: the easiest and shortest of a few ways.

        A cross or a dot will do only where nothing else is left.
        """
        ways: list[list[Deduction]] = []
        first: Deduction | None = None
        for goal in self._placements():
            first = first or goal
            if self._is_written(goal):
                way = self._way_to(goal)
                if not any(map(self._is_written, way[:-1])):
                    ways.append(way)
                is_harder = _hardest(way) > min(_hardest(ways[0]), EXPERT)
                if len(way) == 1 or len(ways) >= _PLACEMENTS_COMPARED or is_harder:
                    break
        if first is None:
            return list(islice(self._unlisted_steps(), 1))
        best = min(ways or [self._way_to(first)], key=lambda way: (_hardest(way), len(way)))
        return [self._take(deduction) for deduction in best]

    def _way_to(self, goal: Deduction) -> list[Deduction]:
        pencil, way = self._start(), []
        for deduction in self._trail.leading_to(goal, pencil):
            pencil.apply(deduction)
            way.append(deduction)
        return way

    def _is_written(self, found: Deduction) -> bool:
        """Whether a deduction places a line, a number or a mark that the bare rules do not."""
        if found.arc is not None and found.arc.is_unary and found.rules[0].clue is None:
            return False
        return any(
            not is_blank(self.model, variable, self.structure.values_in(variable, mask)[0])
            for variable, mask in found.placed
        )

    def _unlisted_steps(self) -> Iterator[Step]:
        while self.unlisted and len(self.solutions) == 1:
            variable = self.unlisted.pop(0)
            value = self.solutions[0][variable]
            text = f"{self.model.rules.names[variable]} is {value}: a search finds no other value"
            cells, others = by_place(self.model, [(variable, value)])
            yield Step(Method.SEARCH.value, text, GRADES[EXTREME], cells, [], [], others, [])

    def _search(self, pencil: Pencil) -> Deduction | None:
        """The removal that a search proves soonest, among cells with the fewest candidates."""
        open_cells = [v for v, is_placed in enumerate(pencil.is_placed) if not is_placed]
        open_cells.sort(key=lambda variable: pencil.masks[variable].bit_count())
        refuted = list(islice(self._refutations(open_cells), _SEARCHES_COMPARED))
        found = min(refuted, key=lambda each: each.guesses, default=None)
        if found is not None and len(self.solutions) == 1:
            variable = found.removed[0][0]
            if pencil.masks[variable].bit_count() > _MOST_REFUTED_SINGLY:
                value = self.structure.bit_of(variable, self.solutions[0][variable])
                found.removed, found.placed = [], [(variable, value)]
                return found
        return found and self.finder.with_placements(found, pencil)

    def _refutations(self, open_cells: list[int]) -> Iterator[Deduction]:
        structure, engine, masks = self.structure, self.solver.engine, self._ahead.masks
        known = [mask if len(structure.pages[v]) == 1 else 0 for v, mask in enumerate(masks)]
        for variable in open_cells:
            for value in structure.values_in(variable, masks[variable]):
                if any(solution[variable] == value for solution in self.solutions):
                    continue
                engine.start(self.model.givens, 0, self.deadline)
                found = self.solver.solutions_within(known, Given(variable, value, 0, 0))
                self.solutions += found
                if not found:
                    deduction = Deduction(Method.SEARCH, EXTREME, [])
                    deduction.removed = [(variable, structure.bit_of(variable, value))]
                    deduction.guesses = engine.search.nodes
                    yield deduction

    def _take(self, deduction: Deduction) -> Step:
        model, values_in = self.model, self.structure.values_in
        masks = self.pencil.masks  # a placement since it was found may have done part of its work
        deduction.removed = [(v, own & masks[v]) for v, own in deduction.removed if own & masks[v]]
        text, substeps = self.narrator.told(deduction, masks)
        removed = [(v, x) for v, mask in self.pencil.apply(deduction) for x in values_in(v, mask)]
        placed = [(v, values_in(v, mask)[0]) for v, mask in deduction.placed]
        for solution in self.solutions:
            if any(solution[variable] == value for variable, value in removed):
                raise WrongSolution("native", solution)
        cells, other_cells = by_place(model, placed)
        lost, other_lost = by_place(model, removed)
        involved = cells_of(model, _involved(deduction))
        name, grade = deduction.technique, GRADES[deduction.level]
        return Step(name, text, grade, cells, lost, involved, other_cells, other_lost, substeps)


def _hardest(way: list[Deduction]) -> int:
    return max(each.level for each in way)


def _involved(deduction: Deduction) -> list[int]:
    if deduction.arc is not None:
        return sorted({deduction.arc.source, deduction.arc.target})
    chain = [each.variable for each in deduction.chain if each.variable != NO_VARIABLE]
    scopes = [variable for rule in deduction.rules for variable in rule.scope]
    return list(dict.fromkeys(chain or deduction.cells or scopes))
