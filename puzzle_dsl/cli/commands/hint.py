"""`hint`."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.analysis.hint import Hint, hint
from puzzle_dsl.cli.answers import Answers
from puzzle_dsl.cli.commands.explain import numbered
from puzzle_dsl.cli.report_command import ReportCommand
from puzzle_dsl.formats.answer import read_answer, saved_progress
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.errors import printable
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source
from puzzle_dsl.model.words import listed
from puzzle_dsl.runs.task import Output


class GiveHint(ReportCommand[Hint]):
    report_type = Hint

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.answers = None if arguments.answer is None else Answers(arguments)
        self.progress: Source | None = None

    def answer(self, entry: Entry, model: Model, output: Output) -> None:
        self.progress = (
            saved_progress(entry, model) if self.answers is None else self.answers.to(entry, model)
        )
        super().answer(entry, model, output)

    def fill(self, model: Model, report: Hint) -> None:
        entries = (
            {} if self.progress is None else read_answer(model, self.progress, is_progress=True)
        )
        hint(model, entries, self.options, report)

    def in_words(self, model: Model, report: Hint) -> list[str]:
        shown = model.grid_alphabet().show
        wrong = [
            f"the {v if isinstance(v, str) else shown(v)} in r{r}c{c}"
            for r, c, v in report.mistakes
        ]
        wrong += [f"{name} = {value}" for name, value in report.other_mistakes]
        if wrong:
            verdict = (
                "cannot all be right"
                if report.only_together
                else "is wrong"
                if len(wrong) == 1
                else "are wrong"
            )
            return [printable(f"{listed(wrong, most=len(wrong))} {verdict}")]
        if report.status == "unsatisfiable":
            return ["the puzzle has no solution; 'puzzle-dsl diagnose' says why"]
        if report.finished:
            return ["no mistakes, and the puzzle is finished"]
        if report.complete and not report.steps:
            return ["no mistakes, but nothing follows: there are several solutions from here"]
        return ["no mistakes so far"] * (self.progress is not None and report.complete) + numbered(
            report.steps
        )
