"""`propagate`: the values that are left with no search."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.backends.interface import check_options
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line
from puzzle_dsl.drawing.text.pencil_marks import draw_pencil_marks
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.propagate import Propagation, propagate
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import BatchOutput


class Propagate(PuzzleCommand):
    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        check_options(self.options)

    def answer(self, entry: Entry, model: Model, output: BatchOutput) -> None:
        report = Propagation()
        try:
            propagate(model, self.options, report)
        except KeyboardInterrupt:
            if not self.is_one_of_many:
                output.write(self._show(entry, model, report))
            raise
        verdict = status.REFUTED if report.status == "unsatisfiable" else status.ANSWERED
        exit_status = verdict if report.complete else status.UNANSWERED
        output.finish(self._show(entry, model, report), exit_status)

    def _show(self, entry: Entry, model: Model, report: Propagation) -> str:
        if self.as_json:
            return json_line(entry, vars(report))
        time = f"{report.stats['seconds'] * 1000:.2f} ms"
        stats = self.stats_line(report.stats)
        if report.status == "unsatisfiable":
            return f"{self.prefix(entry)}no solution: propagation shows it in {time}\n{stats}"
        lines = []
        if report.candidates is not None or report.variables:
            left = model.values_of_parts(report.candidates, report.variables)
            lines = draw_pencil_marks(model, left, self.style)
        assigned = plural(report.assigned, "variable" if report.candidates is None else "cell")
        counts = f"{plural(report.removed, 'value')} removed, {assigned} assigned"
        caveat = "" if report.complete else " (stopped early)"
        lines.append(f"{counts}, {report.percent:g}% complete, {time}{caveat}")
        return self.block(entry, lines, stats)
