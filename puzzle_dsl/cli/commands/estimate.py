"""`count --estimate`."""

from __future__ import annotations

from puzzle_dsl.cli.report_command import ReportCommand
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.estimate import Estimate, estimate


class EstimateCount(ReportCommand[Estimate]):
    report_type = Estimate

    def fill(self, model: Model, report: Estimate) -> None:
        estimate(model, self.options, report)

    def describe(self, model: Model, report: Estimate) -> list[str]:
        return [report.in_words()]
