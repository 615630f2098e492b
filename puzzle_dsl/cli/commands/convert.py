"""`convert`: a puzzle in another format."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.base.errors import PuzzleError, printable
from puzzle_dsl.cli.outputs import refuse_clashes, write_file, write_output
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line
from puzzle_dsl.cli.terminal import fit_for_output
from puzzle_dsl.formats.common.registry import READERS, Trait, has_trait
from puzzle_dsl.formats.convert import convert
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import BatchOutput


class Convert(PuzzleCommand):
    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.to: str = arguments.to
        self.force: bool = arguments.force
        self.path: str = arguments.output
        self.paper: str = arguments.paper
        self.has_written = False
        if self.path != "-":
            arguments.jobs = 1  # the puzzles go to the file in turn
        refuse_clashes([self.path], arguments.files)
        if self.as_json and has_trait(self.to, Trait.BINARY):
            raise PuzzleError(f"JSON cannot hold a {self.to}")
        if self.to == "puz" and self.params:
            raise PuzzleError("a .puz file would not keep what -D sets; write it in the file")

    def refusal_of_many(self) -> str:
        refusal = f"{self.to} holds one puzzle; choose one with --index N"
        if has_trait(self.to, Trait.BINARY):
            return f"{refusal}, or take all with 'book'"
        # A format that is also read can be cut into its puzzles again.
        return "" if self.as_json or self.to in READERS else f"{refusal}, or take all with --json"

    def answer(self, entry: Entry, model: Model, output: BatchOutput) -> None:
        known, text = len(model.notices), ""
        written = convert(model, self.to, self.options, self.force, self.paper)
        for warning in model.warnings()[known:]:
            output.warn(printable(warning))
        if self.as_json:
            written = json_line(entry, {"status": "unknown", "format": self.to, "text": written})
        is_puz = self.to == "puz" and not self.as_json
        ending = "---\n" if is_puz and self.is_one_of_many else ""
        if isinstance(written, bytes):
            write_output(self.path, written)
        elif self.path != "-":
            write_file(self.path, written + ending, appends=self.has_written)
            self.has_written = True
        else:
            text = (fit_for_output(written, entry.folder) if is_puz else written) + ending
        output.finish(text, status.ANSWERED)
