"""`verify`."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import asdict

from puzzle_dsl.analysis.verify import Verdict, verify
from puzzle_dsl.cli.answers import Answers
from puzzle_dsl.cli.puzzle_command import PuzzleCommand, json_line
from puzzle_dsl.formats.answer import read_answer
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.errors import printable
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.words import plural
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import Output


class Verify(PuzzleCommand):
    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.answers = Answers(arguments)

    def answer(self, entry: Entry, model: Model, output: Output) -> None:
        verdict = verify(model, read_answer(model, self.answers.to(entry, model)), self.options)
        if self.as_json:
            text = json_line(entry, {"status": verdict.status, **asdict(verdict)})
        else:
            text = "".join(
                f"{self.prefix(entry)}{printable(line)}\n"
                for line in _in_words(verdict) + _of_objective(verdict)
            )
        output.finish(text, status.BY_RESULT[verdict.status])


def _of_objective(verdict: Verdict) -> list[str]:
    if verdict.objective is None:
        return []
    own = f"{'at best, ' * bool(verdict.blanks)}its objective is {verdict.objective}"
    if verdict.best is None:
        return [f"{own}; time ran out before the best was proved"]
    return [
        f"{own}, which is the best" if verdict.optimal else f"{own}, but the best is {verdict.best}"
    ]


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
