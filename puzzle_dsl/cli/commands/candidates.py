"""`candidates`."""

from __future__ import annotations

from puzzle_dsl.analysis.candidates import Candidates, candidates
from puzzle_dsl.cli.pencil_marks import draw_pencil_marks
from puzzle_dsl.cli.report_command import ReportCommand
from puzzle_dsl.model.model import Model


class ListCandidates(ReportCommand[Candidates]):
    report_type = Candidates

    def fill(self, model: Model, report: Candidates) -> None:
        candidates(model, self.options, report)

    def in_words(self, model: Model, report: Candidates) -> list[str]:
        if report.status == "unsatisfiable":
            return ["no solution, so no candidates; 'puzzle-dsl diagnose' says why"]
        left = model.values_of_parts(report.candidates, report.variables)
        lines = draw_pencil_marks(model, left, self.style)
        if not report.complete:
            return [*lines, "each of these is in a solution, and others may be"]
        settled = f"{sum(len(values) == 1 for values in left)} of {len(left)} values"
        return [
            *lines,
            "one solution" if report.unique else f"several solutions, which agree on {settled}",
        ]
