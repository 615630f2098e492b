"""`explain`."""

from __future__ import annotations

from argparse import Namespace
from collections import Counter

from puzzle_dsl.analysis.explain import Explanation, explain
from puzzle_dsl.analysis.steps.path import Step
from puzzle_dsl.cli.report_command import ReportCommand
from puzzle_dsl.model.errors import printable
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.words import plural


def numbered(steps: list[Step]) -> list[str]:
    width = len(str(len(steps)))
    return [
        printable(f"{at:>{width}}. {step.text} [{step.technique}]")
        for at, step in enumerate(steps, 1)
    ]


class Explain(ReportCommand[Explanation]):
    report_type = Explanation

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.most_steps: int | None = arguments.steps

    def fill(self, model: Model, report: Explanation) -> None:
        explain(model, self.options, self.most_steps, report)

    def in_words(self, model: Model, report: Explanation) -> list[str]:
        if report.status == "unsatisfiable":
            return ["no solution, so no path to one; 'puzzle-dsl diagnose' says why"]
        lines = numbered(report.steps)
        if report.grade is not None:
            hardest = Counter(step.technique for step in report.steps if step.grade == report.grade)
            named = ", ".join(f"{name} ({count})" for name, count in hardest.items())
            steps = plural(len(report.steps), "step")
            lines.append(
                f"grade: {report.grade}, in {steps}" + f"; the hardest: {named}" * bool(named)
            )
        elif report.complete and len(report.steps) != self.most_steps:
            lines.append("nothing more follows: there are several solutions, so there is no grade")
        return lines
