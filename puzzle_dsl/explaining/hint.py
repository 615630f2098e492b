"""A player's mistakes; or if there are none, the way to the next thing to write down."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.engine.incremental import IncrementalSolver
from puzzle_dsl.explaining.claims import claims_of, partners_in, solver_for
from puzzle_dsl.explaining.path import Path, Step
from puzzle_dsl.explaining.suppositions import least_subset
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.oracle import Report, answering, by_place


@dataclass(repr=False)
class Hint(Report):
    """A player's mistakes or next steps. `status` is that of the puzzle with the entries in it."""

    mistakes: list[list[Any]] = field(default_factory=list)
    """The wrong entries, as a row, a column and a value."""
    other_mistakes: list[list[Any]] = field(default_factory=list)
    """Those outside cells, as a name and a value."""
    only_together: bool = False
    """True if each of the mistakes is in some solution, but not all in one."""
    steps: list[Step] = field(default_factory=list)
    """With no mistake: the next deductions."""
    finished: bool = False
    """Whether the entries solve the puzzle."""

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
        entries, partners = dict(sorted(entries.items())), partners_in(model)
        claims = claims_of(model, entries, partners)
        solver, every = solver_for(model, list(claims.values()), deadline)
        solutions = solver.solutions([], [], 2)
        report.status, report.unique = "unsatisfiable", len(solutions) == 1
        wrong = [each for each in every if solutions and not _is_possible(each, solutions, solver)]
        fitting = solver.solutions(every, [], 1) if solutions and not wrong else []
        if solutions and not wrong and not fitting:
            clash = least_subset(every[::-1], lambda own: not solver.solutions(own, [], 1))
            wrong, report.only_together = sorted(clash), True
        entry_of = dict(zip(every, entries.items(), strict=True))
        report.mistakes, report.other_mistakes = by_place(model, [entry_of[at] for at in wrong])
        if fitting:
            report.status = "solved"
            progress = [Given(variable, value, 0, 0) for variable, value in entries.items()]
            if not solver.solutions([], progress, 1):
                progress = _as_meant(entries, partners, fitting[0])
            known = {each.variable for each in model.givens + progress}
            report.finished = len(known) == len(model.rules.names)
            if with_steps and not report.finished:
                report.steps = Path(model, progress, deadline).shortest_way_on()
    return report


def _is_possible(claim: int, solutions: list[list[int]], solver: IncrementalSolver) -> bool:
    """Whether a claim holds in some solution. Any new solution is added to `solutions`."""
    if any(all(part.holds(each) for part in solver.constraints_of[claim]) for each in solutions):
        return True
    found = solver.solutions([claim], [], 1) if len(solutions) > 1 else []
    solutions += found
    return bool(found)


def _as_meant(
    entries: dict[int, int], partners: dict[int, int], solution: list[int]
) -> list[Given]:
    """The entries as the solution has them.

    Each number is in its own place of its cell's two, and no line is there that is yet to double.
    """
    places = [(own, x) for v, x in entries.items() for own in (v, partners.get(v, v))]
    return [
        Given(variable, value, 0, 0)
        for variable, value in dict.fromkeys(places)
        if solution[variable] == value
    ]
