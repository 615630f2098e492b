"""`convert`."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line
from puzzle_dsl.cli.terminal import fit_for_output
from puzzle_dsl.formats.convert import convert
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import Output


class Convert(PuzzleCommand):
    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.to: str = arguments.to
        self.force: bool = arguments.force
        if self.to == "puz" and self.params:
            raise PuzzleError("a .puz file would not keep what -D sets; write it in the file")

    def refusal_of_many(self) -> str:
        if self.as_json or self.to in (
            "puz",
            "line",
            "puzzlink",
            "penpa",
            "sudokupad",
            "sudokumaker",
            "fpuzzles",
        ):
            return ""
        return f"{self.to} holds one puzzle; choose one with --index N, or take all with --json"

    def answer(self, entry: Entry, model: Model, output: Output) -> None:
        text = convert(model, self.to, self.options, self.force)
        if self.as_json:
            text = json_line(entry, {"status": "unknown", "format": self.to, "text": text})
        elif self.to == "puz":
            text = fit_for_output(text, entry.folder) + "---\n" * self.is_one_of_many
        output.finish(text, status.ANSWERED)
