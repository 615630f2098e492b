"""The base of the commands whose answer is a report, which is printed even if it is partial."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import asdict
from typing import Generic, TypeVar

from puzzle_dsl.backends.interface import check_options
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line, legend
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.oracle import Report
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import BatchOutput

R = TypeVar("R", bound=Report)


class ReportCommand(PuzzleCommand, Generic[R]):
    report_type: type[R]

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        check_options(self.options)

    def fill(self, model: Model, report: R) -> None:
        raise NotImplementedError

    def describe(self, model: Model, report: R) -> list[str]:
        """The report's drawings and sentences. Any text of the puzzle's must be made printable."""
        raise NotImplementedError

    def answer(self, entry: Entry, model: Model, output: BatchOutput) -> None:
        report = self.report_type()
        try:
            self.fill(model, report)
        except KeyboardInterrupt:
            output.write(self.shown(entry, model, report, "interrupted"))
            raise
        output.finish(self.shown(entry, model, report), status.BY_RESULT[report.status])

    def shown(self, entry: Entry, model: Model, report: R, stopped_by: str = "out of time") -> str:
        if self.as_json:
            return json_line(entry, asdict(report) | legend(model))
        lines = self.describe(model, report) + report.caveats(stopped_by)
        return self.block(entry, lines, self.stats_line(report.stats))
