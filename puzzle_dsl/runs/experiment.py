"""Algorithms over puzzles, one row of results for each pair."""

from __future__ import annotations

import csv
import hashlib
import io
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from puzzle_dsl.backends import plugins
from puzzle_dsl.backends.interface import BACKENDS, Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.errors import PuzzleError, WrongSolution, printable
from puzzle_dsl.formats.entries import Entry, unreadable
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.propagate import Propagation, propagate
from puzzle_dsl.runs.algorithms import Algorithm
from puzzle_dsl.runs.boards import random_board
from puzzle_dsl.runs.status import ANSWERED, BAD_INPUT, UNTRUSTED
from puzzle_dsl.runs.task import BatchOutput
from puzzle_dsl.runs.with_plugins import compiled

COLUMNS = (
    *("puzzle", "index", "size", "given", "algorithm", "status", "answered", "count", "seconds"),
    *("nodes", "conflicts", "backtracks", "revisions", "removed", "assigned", "message", "trial"),
)
BOARD_NAME = "random board"

Row = dict[str, str]


class Trial(NamedTuple):
    entry: Entry
    fraction: float | None  # as asked for, if it is a random board
    algorithm: Algorithm
    params: dict[str, str]
    only_propagates: bool

    def key(self) -> str:
        """A hash of the puzzle and all settings, so that a resumed run reuses only what fits."""
        entry = self.entry
        usual = Options._field_defaults
        settings = {k: v for k, v in self.algorithm.options._asdict().items() if v != usual[k]}
        puzzle = (entry.name, entry.index, entry.text)
        if self.algorithm.options.has_plugins or self.algorithm.constraints:
            settings["plugins"] = list(plugins.sources().values())
        identity = (*puzzle, self.algorithm.name, settings, self.params, self.only_propagates)
        return "t" + hashlib.sha256(ascii(identity).encode()).hexdigest()[:16]

    def empty_row(self) -> dict[str, Any]:
        known = {"puzzle": self.entry.name, "index": self.entry.index, "trial": self.key()}
        return dict.fromkeys(COLUMNS) | known | {"algorithm": self.algorithm.name}

    def anchored(self) -> Trial:
        return self._replace(entry=self.entry.anchored())


def random_boards(
    orders: Iterable[int], fractions: Sequence[float], seeds: range
) -> Iterator[tuple[Entry, float]]:
    for order in orders:
        for fraction in fractions:
            for seed in seeds:
                name = f"{BOARD_NAME}: order {order} fraction {fraction:g} seed {seed}"
                yield Entry(name, "", 1, 1, random_board(order, fraction, seed)), fraction


def run_trial(trial: Trial, output: BatchOutput) -> None:
    row, status = trial.empty_row(), ANSWERED
    try:
        constraints, backend = trial.algorithm.constraints, trial.algorithm.options.backend
        measure(
            trial, compiled(trial.entry, trial.params, constraints, backend not in BACKENDS), row
        )
        row["seconds"] = f"{row['seconds']:.6f}"
    except Exception as raised:
        error = raised if isinstance(raised, WrongSolution) else plugins.as_bad_input(raised)
        output.warn(str(error))
        status = BAD_INPUT if isinstance(error, PuzzleError) else UNTRUSTED
        row |= error_columns(error)
    output.finish(csv_line(list(row.values())), status)


def measure(trial: Trial, model: Model, row: dict[str, Any]) -> None:
    """Run the trial on its model, and fill in its row."""
    grid, variables, options = model.rules.grid, len(model.rules.names), trial.algorithm.options
    row["size"] = variables if grid is None else max(grid.height, grid.width)
    row["given"] = (
        round(len(model.givens) / variables, 2) if trial.fraction is None else trial.fraction
    )
    if trial.only_propagates:
        report = propagate(model, options, Propagation())
        fields = {**vars(report), **report.stats, "answered": int(report.complete)}
    else:
        result = Run(model, options).finish(keep=False)
        fields = {"status": result.status, "count": result.count, "message": result.message}
        fields |= {**result.stats, "answered": int(result.status != "unknown")}
    row |= {name: value for name, value in fields.items() if name in row}


def error_columns(error: PuzzleError | WrongSolution) -> dict[str, Any]:
    return {"status": "error", "answered": 0, "message": getattr(error, "message", str(error))}


def csv_line(cells: list[object]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(map(_as_text, cells))
    return line.getvalue()


def _as_text(cell: object) -> object:
    """The cell as one line, with nothing that a spreadsheet would run as a formula."""
    if not isinstance(cell, str):
        return cell
    return ("'" if cell.lstrip().startswith(("=", "+", "-", "@")) else "") + printable(cell)


def parse_rows(text: str) -> Iterator[Row]:
    return iter(csv.DictReader(io.StringIO(text), COLUMNS))


class Journal:
    """The CSV file. It is only ever added to, a whole row at a time."""

    def __init__(self, path: str) -> None:
        header = csv_line(list(COLUMNS)).encode()
        try:
            self._file = open(path, "a+b")  # noqa: SIM115
            self._file.seek(0)
            content = self._file.read() if os.path.isfile(path) else b""
        except OSError as error:
            raise unreadable(path, error) from None
        plain = content.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")
        if not (plain.startswith(header) or header.startswith(plain)):
            self.close()
            raise PuzzleError(
                "this file holds something other than an experiment; name another", path
            )
        if content and not content.endswith(b"\n"):  # a kill has cut the last row short
            self._file.truncate(content.rfind(b"\n") + 1)
        whole = plain[len(header) : plain.rfind(b"\n") + 1].decode(errors="replace")
        self.rows = {row["trial"]: row for row in parse_rows(whole)}
        if not plain.startswith(header):
            self.add(header.decode())

    def add(self, lines: str) -> None:
        self._file.write(lines.encode())
        self._file.flush()

    def close(self) -> None:
        self._file.close()
