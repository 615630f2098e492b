"""`explain`."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.cli.report_command import ReportCommand
from puzzle_dsl.explaining.explain import Explanation, explain
from puzzle_dsl.model.model import Model
from puzzle_dsl.showing.words import explanation_in_words


class Explain(ReportCommand[Explanation]):
    report_type = Explanation

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.most_steps: int | None = arguments.steps

    def fill(self, model: Model, report: Explanation) -> None:
        explain(model, self.options, self.most_steps, report)

    def in_words(self, model: Model, report: Explanation) -> list[str]:
        return explanation_in_words(report, self.most_steps)
