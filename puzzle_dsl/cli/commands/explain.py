"""`explain`."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.analysis.explain import Explanation, explain
from puzzle_dsl.analysis.showing.words import explanation_in_words
from puzzle_dsl.cli.report_command import ReportCommand
from puzzle_dsl.model.model import Model


class Explain(ReportCommand[Explanation]):
    report_type = Explanation

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.most_steps: int | None = arguments.steps

    def fill(self, model: Model, report: Explanation) -> None:
        explain(model, self.options, self.most_steps, report)

    def in_words(self, model: Model, report: Explanation) -> list[str]:
        return explanation_in_words(report, self.most_steps)
