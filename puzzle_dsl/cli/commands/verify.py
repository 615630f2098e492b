"""`verify`."""

from __future__ import annotations

import re
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict

from puzzle_dsl.analysis.verify import Verdict, verify
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line
from puzzle_dsl.formats.answer import read_answer
from puzzle_dsl.formats.entries import STANDARD_INPUT, Entry, ReadOptions, entries_in_file
from puzzle_dsl.model.errors import PuzzleError, printable
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source
from puzzle_dsl.model.words import plural
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import Output

# A plain Sudoku's answer may be in any format. Other answers are drawings, with marks and names.
_DRAWN = ReadOptions(among=("line",))
_ANSWERS = dict.fromkeys(("line", "grid", "json"), ReadOptions(among=("line", "grid")))
_HEADING = r"[^\s#][^#\n]*(?:\.\w+|:[0-9]+|stdin>):(?:$|(?= no solution))"
_NEXT_ANSWER = re.compile(rf'(?m)^(?:(?=\{{"name": )|{_HEADING})')


class Verify(PuzzleCommand):
    """Where the files hold several puzzles and answers, they are paired in order."""

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        arguments.jobs = 1  # the answers are one stream
        self.path: str = arguments.answer
        if self.path == STANDARD_INPUT and arguments.files == [STANDARD_INPUT]:
            raise PuzzleError("the puzzle and the answer cannot both be standard input")
        self._answers: Iterator[Entry] | None = None

    def _answer_to(self, entry: Entry) -> Source:
        if self._answers is None:
            self._answers = _apart(entries_in_file(self.path, _ANSWERS.get(entry.format, _DRAWN)))
        for answer in self._answers:
            if answer.index == entry.index:
                return Source(answer.name, answer.text, answer.first_line)
        raise PuzzleError(f"there is no answer to puzzle {entry.index}", self.path)

    def answer(self, entry: Entry, model: Model, output: Output) -> None:
        verdict = verify(model, read_answer(model, self._answer_to(entry)), self.options)
        if self.as_json:
            text = json_line(entry, {"status": verdict.status, **asdict(verdict)})
        else:
            text = "".join(
                f"{self.prefix(entry)}{printable(line)}\n" for line in _in_words(verdict)
            )
        output.finish(text, status.BY_RESULT[verdict.status])


def _apart(entries: Iterator[Entry]) -> Iterator[Entry]:
    """For several puzzles, `solve` prints a heading with the file's name, or a line of JSON."""
    index = 0
    for entry in entries:
        is_printed = entry.format == "puz" and _NEXT_ANSWER.match(entry.text)
        line = entry.first_line
        for text in _NEXT_ANSWER.split(entry.text)[1:] if is_printed else [entry.text]:
            index += 1
            yield entry._replace(index=index, first_line=line, text=text)
            line += text.count("\n")


def _in_words(verdict: Verdict) -> list[str]:
    if verdict.violations:
        return [violation.text for violation in verdict.violations]
    if verdict.valid and not verdict.blanks:
        return ["correct: every rule holds"]
    blanks = plural(verdict.blanks, "blank")
    if verdict.valid:
        return [f"correct so far: no rule is broken, and the {blanks} can be filled"]
    if verdict.valid is None:
        return [f"no rule is broken so far; time ran out before the {blanks} could be filled"]
    return [f"wrong: no single rule is broken yet, but there is no way to fill the {blanks}"]
