"""A puzzle solved step by step, always by the easiest step, and its grade."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.explaining.finder import Finder
from puzzle_dsl.explaining.path import Path, Step
from puzzle_dsl.explaining.pencil import EXPERT, EXTREME, GRADES
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.oracle import Report, answering


@dataclass(repr=False)
class Explanation(Report):
    """The steps that solve a puzzle, and its grade if they reach the one solution."""

    grade: str | None = None
    """From "easy" to "extreme"; None unless the steps reach the one solution."""
    steps: list[Step] = field(default_factory=list)
    """The deductions, in order."""
    candidates: list[list[Any]] | None = None
    """The values that the givens leave in each cell, before the first step."""

    def _facts(self) -> list[str]:
        return [self.grade or super()._facts()[0], plural(len(self.steps), "step")]


def explain(
    model: Model, options: Options, most_steps: int | None, report: Explanation
) -> Explanation:
    if options.backend != "native":
        raise PuzzleError("only the native back end can explain")
    model.refuse_objective("steps show only what must be, never what is best")
    if most_steps is not None and (not isinstance(most_steps, int) or most_steps < 1):
        raise PuzzleError(f"the number of steps must be 1 or more, not {most_steps!r}")
    with answering(report, model, options) as deadline:
        deadline.check()
        path = Path(model, [], deadline)
        report.status = "solved" if path.solutions else "unsatisfiable"
        report.unique = len(path.solutions) == 1
        if path.solutions:
            report.candidates = model.grid_and_others(path.candidates())[0]
            for step in islice(path.steps(), most_steps):
                report.steps.append(step)
            if report.unique and path.is_finished():
                grades = [step.grade for step in report.steps]
                report.grade = max(grades, key=GRADES.index, default=GRADES[0])
    return report


def level_of(model: Model, deadline: Deadline) -> int:
    """The level of the grade that `explain` gives a unique puzzle, found without telling a step."""
    finder = Finder(model, deadline)
    level = finder.level_needed(list(range(len(model.all_clues()))), EXPERT)
    return EXTREME if level is None or not all(finder.structure.full) else level
