"""`candidates`."""

from __future__ import annotations

from puzzle_dsl.analysis.candidates import Candidates, candidates
from puzzle_dsl.analysis.showing.words import candidates_in_words
from puzzle_dsl.cli.report_command import ReportCommand
from puzzle_dsl.model.model import Model


class ListCandidates(ReportCommand[Candidates]):
    report_type = Candidates

    def fill(self, model: Model, report: Candidates) -> None:
        candidates(model, self.options, report)

    def in_words(self, model: Model, report: Candidates) -> list[str]:
        return candidates_in_words(model, report, self.style)
