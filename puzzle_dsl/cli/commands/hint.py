"""`hint`: a player's mistakes, or the next step."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.cli.answers import Answers
from puzzle_dsl.cli.report_command import ReportCommand
from puzzle_dsl.explaining.hint import Hint, hint
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.runs.task import BatchOutput
from puzzle_dsl.showing.texts import describe_hint


class GiveHint(ReportCommand[Hint]):
    report_type = Hint

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.answers = Answers(arguments)
        self.progress: dict[int, int] | None = None

    def last_warning(self) -> str:
        return self.answers.left_over()

    def answer(self, entry: Entry, model: Model, output: BatchOutput) -> None:
        self.progress = self.answers.to(entry, model, is_progress=True)
        super().answer(entry, model, output)

    def fill(self, model: Model, report: Hint) -> None:
        hint(model, self.progress or {}, self.options, report)

    def describe(self, model: Model, report: Hint) -> list[str]:
        return describe_hint(model, report, self.progress is not None)
