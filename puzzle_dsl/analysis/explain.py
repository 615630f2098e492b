"""A puzzle solved step by step, always by the easiest step, and its grade."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from puzzle_dsl.analysis.oracle import Report, answering, by_place
from puzzle_dsl.analysis.steps.finder import Finder
from puzzle_dsl.analysis.steps.pencil import EXTREME, GRADES, Deduction, Pencil
from puzzle_dsl.analysis.steps.sentences import Narrator
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.native.incremental import IncrementalSolver
from puzzle_dsl.backends.native.reasoner import NO_VARIABLE
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.errors import PuzzleError, WrongSolution
from puzzle_dsl.model.model import Model

_SEARCHES_COMPARED = 8


@dataclass(frozen=True)
class Step:
    """`removed` includes what a placed number strikes out. `cells` are the reason's."""

    technique: str
    text: str
    grade: str
    placed: list[list[int]]  # row, column, value
    removed: list[list[int]]
    cells: list[list[int]]
    other_placed: list[list[Any]]  # name, value
    other_removed: list[list[Any]]


@dataclass
class Explanation(Report):
    """There is a grade only if the steps reach the solution."""

    grade: str | None = None
    steps: list[Step] = field(default_factory=list)
    candidates: list[list[Any]] | None = None  # what the givens leave, before the first step


def explain(
    model: Model, options: Options, most_steps: int | None, report: Explanation
) -> Explanation:
    if options.backend != "native":
        raise PuzzleError("only the native back end can explain")
    if most_steps is not None and (not isinstance(most_steps, int) or most_steps < 1):
        raise PuzzleError(f"the number of steps must be 1 or more, not {most_steps!r}")
    with answering(report, model, options) as deadline:
        deadline.check()
        path = _Path(model, deadline)
        report.status = "solved" if path.solutions else "unsatisfiable"
        report.unique = len(path.solutions) == 1
        if path.solutions:
            report.candidates = model.grid_and_others(path.candidates())[0]
            for step in islice(path.steps(), most_steps):
                report.steps.append(step)
            if report.unique and path.is_finished():
                report.grade = max(
                    (s.grade for s in report.steps), key=GRADES.index, default=GRADES[0]
                )
    return report


class _Path:
    """The solutions only check the steps and spare hopeless searches: no step rests on them."""

    def __init__(self, model: Model, deadline: Deadline) -> None:
        self.model, self.deadline = model, deadline
        self.solver = IncrementalSolver(model, [], 0, deadline)
        self.solutions = self.solver.solutions([], [], 2)
        self.finder = Finder(model, deadline)
        self.structure = self.finder.structure
        self.pencil = self.finder.start(list(range(len(model.all_clues()))))
        self.narrator = Narrator(self.structure)
        given = {each.variable for each in model.givens}
        self.unlisted = [
            v for v, mask in enumerate(self.structure.full) if not mask and v not in given
        ]

    def candidates(self) -> list[list[int]]:
        return [self.structure.values_in(v, mask) for v, mask in enumerate(self.pencil.masks)]

    def is_finished(self) -> bool:
        return all(self.pencil.is_placed) and not self.unlisted

    def steps(self) -> Iterator[Step]:
        while True:
            for deduction in self.finder.deductions(self.pencil):
                yield self._take(deduction)
            if (last_resort := self._search(self.pencil)) is None:
                break
            yield self._take(last_resort)
        while self.unlisted and len(self.solutions) == 1:
            variable = self.unlisted.pop(0)
            value = self.solutions[0][variable]
            text = f"{self.model.rules.names[variable]} is {value}: a search finds no other value"
            cells, others = by_place(self.model, [(variable, value)])
            yield Step("search", text, GRADES[EXTREME], cells, [], [], others, [])

    def _search(self, pencil: Pencil) -> Deduction | None:
        """Of some values in the cells with fewest left, the one refuted in fewest guesses."""
        open_cells = [v for v, is_placed in enumerate(pencil.is_placed) if not is_placed]
        open_cells.sort(key=lambda variable: pencil.masks[variable].bit_count())
        refuted = list(islice(self._refutations(open_cells), _SEARCHES_COMPARED))
        return min(refuted, key=lambda each: each.guesses, default=None)

    def _refutations(self, open_cells: list[int]) -> Iterator[Deduction]:
        structure, engine, left = self.structure, self.solver.engine, self.candidates()
        for variable in open_cells:
            for value in left[variable]:
                if any(solution[variable] == value for solution in self.solutions):
                    continue
                engine.start(self.model.givens, 0, self.deadline)
                found = self.solver.solutions_within(
                    self.pencil.masks, Given(variable, value, 0, 0)
                )
                self.solutions += found
                if not found:
                    deduction = Deduction("search", EXTREME, [])
                    deduction.removed = [(variable, structure.bit_of(variable, value))]
                    deduction.guesses = engine.search.nodes
                    yield deduction

    def _take(self, deduction: Deduction) -> Step:
        model, values_in = self.model, self.structure.values_in
        text = self.narrator.sentence(deduction)
        removed = [(v, x) for v, mask in self.pencil.apply(deduction) for x in values_in(v, mask)]
        placed = [(v, values_in(v, mask)[0]) for v, mask in deduction.placed]
        for solution in self.solutions:
            if any(solution[variable] == value for variable, value in removed):
                raise WrongSolution("native", solution)
        (cells, other_placed), (lost, other_removed) = (
            by_place(model, list(placed)),
            by_place(model, list(removed)),
        )
        involved = by_place(model, [(variable,) for variable in _involved(deduction)])[0]
        grade = GRADES[deduction.level]
        return Step(
            deduction.technique, text, grade, cells, lost, involved, other_placed, other_removed
        )


def _involved(deduction: Deduction) -> list[int]:
    if deduction.link is not None:
        return sorted({deduction.link.source, deduction.link.target})
    chain = [each.variable for each in deduction.chain if each.variable != NO_VARIABLE]
    return list(
        dict.fromkeys(chain or deduction.cells or [v for r in deduction.rules for v in r.scope])
    )
