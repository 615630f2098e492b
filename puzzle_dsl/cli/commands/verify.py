"""`verify`."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import asdict

from puzzle_dsl.cli.answers import Answers
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line
from puzzle_dsl.formats.answers.saved import own_answer
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.verify import verify
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import Output


class Verify(PuzzleCommand):
    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.answers = None if arguments.answer is None else Answers(arguments)

    def last_warning(self) -> str:
        return "" if self.answers is None else self.answers.left_over()

    def answer(self, entry: Entry, model: Model, output: Output) -> None:
        values = own_answer(entry, model) if self.answers is None else self.answers.to(entry, model)
        verdict = verify(model, values, self.options)
        if self.as_json:
            text = json_line(entry, {"status": verdict.status, **asdict(verdict)})
        else:
            text = "".join(f"{self.prefix(entry)}{line}\n" for line in str(verdict).split("\n"))
        output.finish(text, status.BY_RESULT[verdict.status])
