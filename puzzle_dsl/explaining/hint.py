"""A player's mistakes; or if there are none, the way to the next thing to write down."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.base.words import plural
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.explaining.path import Path, Step
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.oracle import Report, answering, by_place


@dataclass(repr=False)
class Hint(Report):
    """`status` is that of the puzzle with the player's entries filled in."""

    mistakes: list[list[Any]] = field(default_factory=list)  # row, column, value
    other_mistakes: list[list[Any]] = field(default_factory=list)  # name, value
    only_together: bool = False  # each of the mistakes is in some solution, but not all in one
    steps: list[Step] = field(default_factory=list)
    finished: bool = False

    def _facts(self) -> list[str]:
        mistakes = plural(len(self.mistakes) + len(self.other_mistakes), "mistake")
        return [mistakes, "finished" if self.finished else plural(len(self.steps), "step")]


def hint(
    model: Model, entries: dict[int, int], options: Options, report: Hint, with_steps: bool = True
) -> Hint:
    if options.backend != "native":
        raise PuzzleError("only the native back end can give a hint")
    model.refuse_objective("a hint shows only what must be, never what is best")
    with answering(report, model, options) as deadline:
        solver = IncrementalSolver(model, [], 0, deadline)
        solutions = solver.solutions([], [], 2)
        report.status, report.unique = "unsatisfiable", len(solutions) == 1
        progress = [Given(variable, value, 0, 0) for variable, value in sorted(entries.items())]
        wrong = [
            each for each in progress if solutions and not _is_possible(each, solutions, solver)
        ]
        if solutions and not wrong and not solver.solutions([], progress, 1):
            wrong, report.only_together = _clashing(progress, solver), True
        report.mistakes, report.other_mistakes = by_place(
            model, [(g.variable, g.value) for g in wrong]
        )
        if solutions and not wrong:
            report.status = "solved"
            known = {each.variable for each in model.givens + progress}
            report.finished = len(known) == len(model.rules.names)
            if with_steps and not report.finished:
                report.steps = Path(model, progress, deadline).shortest_way_on()
    return report


def _is_possible(entry: Given, solutions: list[list[int]], solver: IncrementalSolver) -> bool:
    """`solutions` gains any that is found."""
    if (
        len(solutions) > 1
        and solver.model.domains[entry.variable].contains(entry.value)
        and not any(each[entry.variable] == entry.value for each in solutions)
    ):
        solutions += solver.solutions([], [entry], 1)
    return any(each[entry.variable] == entry.value for each in solutions)


def _clashing(entries: list[Given], solver: IncrementalSolver) -> list[Given]:
    for entry in list(entries):
        rest = [other for other in entries if other is not entry]
        entries = entries if solver.solutions([], rest, 1) else rest
    return entries
