"""What the commands that answer a question for each puzzle have in common."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError, WrongSolution, printable
from puzzle_dsl.cli.terminal import drawing_style
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.outcome import Outcome
from puzzle_dsl.runs import status
from puzzle_dsl.runs.task import Item, Output


class PuzzleCommand:
    """A task for a batch. It is sent to worker processes, so it holds nothing but settings."""

    def __init__(self, arguments: Namespace) -> None:
        settings = dict(vars(arguments))
        settings["jobs"] = 1  # in a batch, each takes a whole puzzle
        self.options = Options(**{k: v for k, v in settings.items() if k in Options._fields})
        self.params = dict(arguments.params)
        self.as_json: bool = arguments.json
        self.shows_stats: bool = arguments.stats
        self.style = drawing_style()
        self.is_one_of_many = False

    def spread_over(self, jobs: int, scheduler: str | None) -> bool:
        """Offers cores or a cluster for the only puzzle. False if it has no use for them."""
        return False

    def refusal_of_many(self) -> str:
        """Why this cannot be asked of several puzzles, if it cannot."""
        return ""

    def last_warning(self) -> str:
        """What is left to say once every puzzle has had its answer, if anything."""
        return ""

    def answer(self, entry: Entry, model: Model, output: Output) -> None:
        raise NotImplementedError

    def __call__(self, item: Item, output: Output) -> None:
        if isinstance(item, PuzzleError):
            self._refuse(Entry(item.file or "", "", 1, 1, ""), item, status.BAD_INPUT, output)
            return
        try:
            model = item.compile(self.params)
            for warning in model.warnings():
                output.warn(printable(warning))
            self.answer(item, model, output)
        except PuzzleError as error:
            self._refuse(item, error, status.BAD_INPUT, output)
        except WrongSolution as error:
            self._refuse(item, PuzzleError(str(error), item.name), status.UNTRUSTED, output)
        except MemoryError:
            self._refuse(
                item,
                PuzzleError("there is not enough memory", item.name),
                status.UNANSWERED,
                output,
            )

    def _refuse(self, entry: Entry, error: PuzzleError, exit_status: int, output: Output) -> None:
        output.warn(str(error))
        if self.as_json:
            fields = {"status": "error", "message": error.message}
            place = {"file": error.file, "line": error.line, "column": error.column}
            output.finish(json_line(entry, fields | place), exit_status)
        else:
            output.finish(
                f"{self.prefix(entry)}error\n" if self.is_one_of_many else "", exit_status
            )

    def prefix(self, entry: Entry) -> str:
        """What tells this puzzle's line of output from the others'."""
        if not self.is_one_of_many:
            return ""
        is_part = entry.format in ("line", "tatham", "puzzlink") or entry.index > 1
        return printable(f"{entry.name}:{entry.first_line}: " if is_part else f"{entry.name}: ")

    def heading(self, entry: Entry) -> str:
        return f"{self.prefix(entry).rstrip()}\n" if self.is_one_of_many else ""

    def stats_line(self, stats: dict[str, Any]) -> str:
        if not self.shows_stats:
            return ""
        shown = {**stats, "seconds": f"{stats['seconds']:.6f}"}
        return (
            "# " + ", ".join(f"{key}: {str(value).lower()}" for key, value in shown.items()) + "\n"
        )


def json_line(entry: Entry, fields: dict[str, Any]) -> str:
    import json

    return json.dumps({"name": entry.name, "index": entry.index, **fields}) + "\n"


def legend(model: Model) -> dict[str, Any]:
    """JSON has numbers or names, so it also says which symbols they stand for."""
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
