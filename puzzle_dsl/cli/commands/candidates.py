"""`candidates`: the values that each cell takes in some solution."""

from __future__ import annotations

from puzzle_dsl.cli.report_command import ReportCommand
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.candidates import Candidates, candidates
from puzzle_dsl.showing.texts import describe_candidates


class ListCandidates(ReportCommand[Candidates]):
    report_type = Candidates

    def fill(self, model: Model, report: Candidates) -> None:
        candidates(model, self.options, report)

    def describe(self, model: Model, report: Candidates) -> list[str]:
        return describe_candidates(model, report, self.style)
