"""The base of the commands that answer a question for each puzzle."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from puzzle_dsl.backends.interface import BACKENDS, Options
from puzzle_dsl.backends.plugins import as_bad_input
from puzzle_dsl.base.errors import PuzzleError, WrongSolution, printable
from puzzle_dsl.cli.terminal import drawing_style
from puzzle_dsl.formats.bare_lines import BareLines
from puzzle_dsl.formats.common.registry import Trait, has_trait
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.outcome import Outcome
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import BatchOutput, Item
from puzzle_dsl.runs.with_plugins import compiled


class PuzzleCommand:
    """A task for a batch. It is sent to worker processes, so it holds nothing but settings."""

    def __init__(self, arguments: Namespace) -> None:
        settings = {k: v for k, v in vars(arguments).items() if k in Options._fields}
        self.options = Options(**settings)._replace(jobs=1)  # in a batch, each takes a whole puzzle
        self.params = dict(arguments.params)
        self.constraints: str = arguments.constraints
        self.has_own_backend = self.options.backend not in BACKENDS
        self.as_json: bool = arguments.json
        self.shows_stats: bool = arguments.stats
        self.style = drawing_style()
        self.is_one_of_many = False
        self.svg: str | None = arguments.svg
        if self.svg == "-" and self.as_json:
            raise PuzzleError("the SVG and the JSON cannot both go to standard output")

    def spread_over(self, jobs: int, scheduler: str | None) -> bool:
        """Take these cores or this cluster for the only puzzle. Return whether they are used."""
        return False

    def refusal_of_many(self) -> str:
        """The reason why this cannot be asked of several puzzles, or ""."""
        return "--svg draws one puzzle; choose it with --index N" if self.svg else ""

    def last_warning(self) -> str:
        """The warning that is left to give once every puzzle has had its answer, or ""."""
        return ""

    def answer(self, entry: Entry, model: Model, output: BatchOutput) -> None:
        raise NotImplementedError

    def takes_bare_lines(self) -> bool:
        """Whether `answer_lines` is to get plain Sudokus in blocks."""
        return False

    def answer_lines(self, lines: BareLines, output: BatchOutput) -> None:
        raise NotImplementedError

    def __call__(self, item: Item | BareLines, output: BatchOutput) -> None:
        if isinstance(item, BareLines):
            self.answer_lines(item, output)
            return
        if isinstance(item, PuzzleError):
            self._refuse(Entry(item.file or "", "", 1, 1, ""), item, status.BAD_INPUT, output)
            return
        try:
            model = compiled(item, self.params, self.constraints, self.has_own_backend)
            for warning in model.warnings():
                output.warn(printable(warning))
            self.answer(item, model, output)
        except WrongSolution as error:
            self._refuse(item, PuzzleError(str(error), item.name), status.UNTRUSTED, output)
        except MemoryError:
            lack = PuzzleError("there is not enough memory", item.name)
            self._refuse(item, lack, status.UNANSWERED, output)
        except Exception as error:
            self._refuse(item, as_bad_input(error), status.BAD_INPUT, output)

    def _refuse(
        self, entry: Entry, error: PuzzleError, exit_status: int, output: BatchOutput
    ) -> None:
        output.warn(str(error))
        if self.as_json:
            fields = {"status": "error", "message": error.message}
            place = {"file": error.file, "line": error.line, "column": error.column}
            text = json_line(entry, fields | place)
        else:
            text = f"{self.prefix(entry)}error\n" if self.is_one_of_many else ""
        output.finish(text, exit_status)

    def prefix(self, entry: Entry) -> str:
        """The text that tells this puzzle's line of output from the others'."""
        if not self.is_one_of_many:
            return ""
        is_part = entry.index > 1 or has_trait(entry.format, Trait.NAMED_BY_LINE)
        return printable(f"{entry.name}:{entry.first_line}: " if is_part else f"{entry.name}: ")

    def heading(self, entry: Entry) -> str:
        return f"{self.prefix(entry).rstrip()}\n" if self.is_one_of_many else ""

    def block(self, entry: Entry, lines: list[str], stats: str = "") -> str:
        """One puzzle's lines of output. Among several, it has a heading and an empty line after."""
        space = "\n" if self.is_one_of_many else ""
        return self.heading(entry) + "\n".join(lines) + "\n" + stats + space

    def stats_line(self, stats: dict[str, Any]) -> str:
        if not (self.shows_stats and stats):
            return ""
        shown = {**stats, "seconds": f"{stats['seconds']:.6f}"}
        pairs = [f"{key}: {str(value).lower()}" for key, value in shown.items()]
        return f"# {', '.join(pairs)}\n"


def json_line(entry: Entry, fields: dict[str, Any]) -> str:
    import json

    return json.dumps({"name": entry.name, "index": entry.index, **fields}) + "\n"


def legend(model: Model) -> dict[str, Any]:
    """The JSON field that says which symbol each number or name stands for, if any does."""
    alphabet = model.grid_alphabet()
    glyphs = {alphabet.named(value): glyph for value, glyph in alphabet.glyphs.items()}
    return {"symbols": glyphs} if glyphs else {}


def result_fields(result: Outcome, with_solutions: bool) -> dict[str, Any]:
    fields: dict[str, Any] = {
        "status": result.status,
        "count": result.count,
        "complete": result.complete,
        "unique": result.unique,
    }
    if result.optimal is not None:
        fields["objective"], fields["optimal"] = result.objective, result.optimal
    if result.message is not None:
        fields["message"] = result.message
    if with_solutions:
        fields["solutions"] = result.solutions
    fields["stats"] = result.stats
    return fields
