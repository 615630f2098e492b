"""`propagate`."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.backends.interface import check_options
from puzzle_dsl.base.words import plural
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line
from puzzle_dsl.drawing.text.pencil_marks import draw_pencil_marks
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.propagate import Propagation, propagate
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import Output


class Propagate(PuzzleCommand):
    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        check_options(self.options)

    def answer(self, entry: Entry, model: Model, output: Output) -> None:
        report = Propagation()
        try:
            propagate(model, self.options, report)
        except KeyboardInterrupt:
            if not self.is_one_of_many:
                output.write(self._show(entry, model, report))
            raise
        exit_status = status.REFUTED if report.status == "unsatisfiable" else status.ANSWERED
        output.finish(
            self._show(entry, model, report), exit_status if report.complete else status.UNANSWERED
        )

    def _show(self, entry: Entry, model: Model, report: Propagation) -> str:
        if self.as_json:
            return json_line(entry, vars(report))
        time = f"{report.stats['seconds'] * 1000:.2f} ms"
        if report.status == "unsatisfiable":
            words = f"no solution: propagation shows it in {time}"
            return f"{self.prefix(entry)}{words}\n{self.stats_line(report.stats)}"
        assigned = plural(report.assigned, "variable" if report.candidates is None else "cell")
        lines = [
            *self._candidates(model, report),
            f"{plural(report.removed, 'value')} removed, {assigned} assigned, "
            f"{report.percent:g}% complete, {time}"
            + ("" if report.complete else " (stopped early)"),
        ]
        space = "\n" if self.is_one_of_many else ""
        return self.heading(entry) + "\n".join(lines) + "\n" + self.stats_line(report.stats) + space

    def _candidates(self, model: Model, report: Propagation) -> list[str]:
        if report.candidates is None and not report.variables:
            return []
        left = model.values_of_parts(report.candidates, report.variables)
        return draw_pencil_marks(model, left, self.style)
