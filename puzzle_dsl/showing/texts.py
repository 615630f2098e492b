"""Candidates, steps and hints as drawings and sentences."""

from __future__ import annotations

from collections import Counter

from puzzle_dsl.base.errors import printable
from puzzle_dsl.base.phrases import listed, plural
from puzzle_dsl.drawing.text.pencil_marks import draw_pencil_marks
from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.explaining.explain import Explanation
from puzzle_dsl.explaining.hint import Hint
from puzzle_dsl.explaining.path import Step
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.candidates import Candidates


def describe_candidates(model: Model, report: Candidates, style: Style) -> list[str]:
    if report.status == "unsatisfiable":
        return ["no solution, so no candidates; 'puzzle-dsl diagnose' says why"]
    left = model.values_of_parts(report.candidates, report.variables)
    lines = draw_pencil_marks(model, left, style)
    if not report.complete:
        return [*lines, "each of these is in a solution, and others may be"]
    settled = f"{sum(len(values) == 1 for values in left)} of {len(left)} values"
    count = "one solution" if report.unique else f"several solutions, which agree on {settled}"
    return [*lines, count]


def _numbered(steps: list[Step]) -> list[str]:
    width = len(str(len(steps)))
    lines: list[str] = []
    for at, step in enumerate(steps, 1):
        lines.append(f"{at:>{width}}. {step.text} [{step.technique}]")
        lines += [f"{'':{width}}    {each}" for each in step.substeps]
    return [printable(line) for line in lines]


def describe_explanation(report: Explanation, most_steps: int | None) -> list[str]:
    if report.status == "unsatisfiable":
        return ["no solution, so no path to one; 'puzzle-dsl diagnose' says why"]
    lines = _numbered(report.steps)
    if report.grade is not None:
        hardest = Counter(step.technique for step in report.steps if step.grade == report.grade)
        named = ", ".join(f"{name} ({count})" for name, count in hardest.items())
        grade = f"grade: {report.grade}, in {plural(len(report.steps), 'step')}"
        lines.append(f"{grade}; the hardest: {named}" if named else grade)
    elif report.complete and len(report.steps) != most_steps:
        lines.append("nothing more follows: there are several solutions, so there is no grade")
    return lines


def describe_hint(model: Model, report: Hint, has_progress: bool) -> list[str]:
    shown = model.grid_alphabet().show
    wrong = [
        f"the {value if isinstance(value, str) else shown(value)} in r{row}c{column}"
        for row, column, value in report.mistakes
    ]
    wrong += [f"{name} = {value}" for name, value in report.other_mistakes]
    if wrong:
        singly = "is wrong" if len(wrong) == 1 else "are wrong"
        verdict = "cannot all be right" if report.only_together else singly
        return [printable(f"{listed(wrong, most=len(wrong))} {verdict}")]
    if report.status == "unsatisfiable":
        return ["the puzzle has no solution; 'puzzle-dsl diagnose' says why"]
    if report.finished:
        return ["no mistakes, and the puzzle is finished"]
    if report.complete and not report.steps:
        return ["no mistakes, but nothing follows: there are several solutions from here"]
    lines = _numbered(report.steps)
    return ["no mistakes so far", *lines] if has_progress and report.complete else lines
