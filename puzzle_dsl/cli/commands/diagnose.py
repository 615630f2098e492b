"""`diagnose`: the clues that clash, are missing or can go."""

from __future__ import annotations

from puzzle_dsl.cli.report_command import ReportCommand
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.diagnose import Diagnosis, diagnose
from puzzle_dsl.showing.diagnosis import describe_diagnosis


class Diagnose(ReportCommand[Diagnosis]):
    report_type = Diagnosis

    def fill(self, model: Model, report: Diagnosis) -> None:
        diagnose(model, self.options, report)

    def describe(self, model: Model, report: Diagnosis) -> list[str]:
        return describe_diagnosis(model, report, self.style)
