"""`verify`: the rules that an answer breaks."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import asdict

from puzzle_dsl.cli.answers import Answers
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.verify import verify
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import BatchOutput


class Verify(PuzzleCommand):
    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.answers = Answers(arguments)
        self.search: bool = not arguments.no_search

    def last_warning(self) -> str:
        return self.answers.left_over()

    def answer(self, entry: Entry, model: Model, output: BatchOutput) -> None:
        answer = self.answers.to(entry, model, False) or {}
        verdict = verify(model, answer, self.options, self.search)
        if self.as_json:
            text = json_line(entry, {"status": verdict.status, **asdict(verdict)})
        else:
            text = "".join(f"{self.prefix(entry)}{line}\n" for line in str(verdict).split("\n"))
        output.finish(text, status.BY_RESULT[verdict.status])
