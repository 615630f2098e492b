"""`convert`."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.cli.question import Question, json_line
from puzzle_dsl.formats.convert import convert
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.runs import status
from puzzle_dsl.runs.batch import Output


class Convert(Question):
    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.to: str = arguments.to

    def refusal_of_many(self) -> str:
        if self.as_json:
            return ""
        return (
            f"a {self.to} file holds one puzzle; choose one with --index N, or take all with --json"
        )

    def answer(self, entry: Entry, model: Model, output: Output) -> None:
        text = convert(model, self.to)
        if self.as_json:
            text = json_line(entry, {"status": "unknown", "format": self.to, "text": text})
        output.finish(text, status.ANSWERED)
