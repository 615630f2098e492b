"""`convert`."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.base.errors import PuzzleError, printable
from puzzle_dsl.cli.outputs import refuse_clashes, write_file, write_output
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line
from puzzle_dsl.cli.terminal import fit_for_output
from puzzle_dsl.formats.convert import PICTURE_FILES, convert
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import Output


class Convert(PuzzleCommand):
    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.to: str = arguments.to
        self.force: bool = arguments.force
        self.path: str = arguments.output
        self.paper: str = arguments.paper
        refuse_clashes([self.path], arguments.files)
        if self.as_json and self.to in PICTURE_FILES:
            raise PuzzleError(f"JSON cannot hold a {self.to}")
        if self.to == "puz" and self.params:
            raise PuzzleError("a .puz file would not keep what -D sets; write it in the file")

    def refusal_of_many(self) -> str:
        if self.to == "pdf":
            return "this holds one puzzle; choose one with --index N, or take all with 'book'"
        if self.path != "-" or self.to == "png":
            return "that file takes one puzzle; choose one with --index N"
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
        if self.to in PICTURE_FILES:
            self._draw(model, output)
            return
        if self.to == "html":
            from puzzle_dsl.web.standalone import to_html

            text = to_html(model, self.options, self.force)
        else:
            known = len(model.notices)
            text = convert(model, self.to, self.options, self.force)
            for warning in model.warnings()[known:]:
                output.warn(printable(warning))
        if self.as_json:
            text = json_line(entry, {"status": "unknown", "format": self.to, "text": text})
        elif self.to == "puz" and self.path == "-":
            text = fit_for_output(text, entry.folder) + "---\n" * self.is_one_of_many
        if self.path != "-":
            write_file(self.path, text)
        output.finish(text * (self.path == "-"), status.ANSWERED)

    def _draw(self, model: Model, output: Output) -> None:
        from puzzle_dsl.drawing.blurb import blurb
        from puzzle_dsl.drawing.svg.picture import Picture
        from puzzle_dsl.showing.publishing import as_picture_file, warning_about

        write_output(self.path, as_picture_file(model, self.to, self.paper))
        told = blurb(model) if self.to == "pdf" else ()
        if warning := warning_about([*told, *Picture(model, None).root.itertext()]):
            output.warn(warning)
        output.finish("", status.ANSWERED)
