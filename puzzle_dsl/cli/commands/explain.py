"""`explain`: a solution in steps, with its grade."""

from __future__ import annotations

from argparse import Namespace
from functools import partial

from puzzle_dsl.cli.outputs import write_drawing
from puzzle_dsl.cli.report_command import ReportCommand
from puzzle_dsl.explaining.explain import Explanation, explain
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import BatchOutput
from puzzle_dsl.showing.texts import describe_explanation


class Explain(ReportCommand[Explanation]):
    report_type = Explanation

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.most_steps: int | None = arguments.steps

    def answer(self, entry: Entry, model: Model, output: BatchOutput) -> None:
        if self.svg is None:
            super().answer(entry, model, output)
            return
        from puzzle_dsl.showing.walkthrough import as_pages, as_svg

        model.grid()  # a puzzle without one is refused before the work
        report = Explanation()
        self.fill(model, report)
        drawings = partial(as_svg, model, report), partial(as_pages, model, report)
        svg = write_drawing(self.svg, *drawings)
        output.finish(svg or self.shown(entry, model, report), status.BY_RESULT[report.status])

    def fill(self, model: Model, report: Explanation) -> None:
        explain(model, self.options, self.most_steps, report)

    def describe(self, model: Model, report: Explanation) -> list[str]:
        return describe_explanation(report, self.most_steps)
