"""`experiment` and `random-board`."""

from __future__ import annotations

import json
import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, nullcontext

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError, missing_extra
from puzzle_dsl.cli.files import items_in
from puzzle_dsl.cli.outputs import refuse_clashes
from puzzle_dsl.cli.terminal import Terminal
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.runs import status
from puzzle_dsl.runs.algorithms import algorithm_named
from puzzle_dsl.runs.batch import run_batch
from puzzle_dsl.runs.boards import random_board
from puzzle_dsl.runs.experiment import Journal, Row, Trial, parse_rows, random_boards, run_trial
from puzzle_dsl.runs.summary import as_table, plot, summarise
from puzzle_dsl.runs.task import WorkerLost


def print_board(arguments: Namespace, terminal: Terminal) -> None:
    terminal.write(random_board(arguments.order, arguments.fraction, arguments.seed))


class _Recorder:
    """A batch's output whose rows go to the journal. The terminal only counts them."""

    def __init__(self, terminal: Terminal, journal: Journal | None) -> None:
        self.terminal = terminal
        self.journal = journal
        self.rows: dict[str, Row] = {} if journal is None else journal.rows

    def warn(self, text: str) -> None:
        self.terminal.warn(text)

    def hold(self, text: str, status: int) -> None:
        self.finish(text, status)

    def uninterrupted(self) -> AbstractContextManager[None]:
        return self.terminal.uninterrupted()

    def write(self, text: str) -> None:
        if self.journal is not None:
            self.journal.add(text)
        self.rows.update({row["trial"]: row for row in parse_rows(text)})

    def finish(self, text: str, status: int, puzzles: int = 1) -> None:
        self.write(text)
        self.terminal.finish("", status, puzzles)


def run_experiment(arguments: Namespace, terminal: Terminal) -> None:
    trials = {trial.key(): trial for trial in _trials(arguments, terminal)}
    if not trials:
        advice = "name files, or ask for random boards with --orders"
        raise PuzzleError(f"there are no puzzles: {advice}")
    if arguments.plot:
        _check_plot(arguments.plot)
    if arguments.plot or arguments.csv:
        entries = {trial.entry for trial in trials.values() if trial.fraction is None}
        used = [path for entry in entries for path in entry.used_files()]
        refuse_clashes([arguments.csv, arguments.plot], [*arguments.files, *used])
    with closing(Journal(arguments.csv)) if arguments.csv else nullcontext() as journal:
        recorder = _Recorder(terminal, journal)
        _run(trials, recorder, arguments.jobs, arguments.scheduler)
    rows = [recorder.rows[key] for key in trials if key in recorder.rows]
    if rows:
        summary = summarise(rows)
        json_lines = "".join(json.dumps(line) + "\n" for line in summary)
        terminal.write(json_lines if arguments.json else as_table(summary))
        if arguments.plot:
            plot(rows, arguments.plot)


def _run(trials: dict[str, Trial], recorder: _Recorder, jobs: int, scheduler: str | None) -> None:
    """Run the trials that have no row yet, or only that of an error."""
    terminal = recorder.terminal
    done = {key for key, row in recorder.rows.items() if row["status"] != "error"}
    waiting = [trial for key, trial in trials.items() if key not in done]
    if len(waiting) < len(trials):
        terminal.warn(f"resuming: {len(trials) - len(waiting)} of {len(trials)} rows are done")
    terminal.expect(waiting.__len__)
    try:
        # One at a time: their times differ widely, and each row is wanted as it comes.
        run_batch(run_trial, iter(waiting), recorder, jobs, scheduler, largest_chunk=1)
    except (KeyboardInterrupt, WorkerLost) as stop:
        advice = "the same command resumes" if recorder.journal else "--csv allows resuming"
        terminal.warn(f"{terminal.note_stop(stop)}; {advice}")


def _check_plot(path: str) -> None:
    """Refuse a plot that could not be written, before a run that may be long."""
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        raise missing_extra("matplotlib", "plot", error) from None
    if not path.lower().endswith((".png", ".svg", ".pdf")):
        raise PuzzleError("a plot's name must end in .png, .svg or .pdf", path)
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise PuzzleError("the folder for this plot does not exist", path)


def _trials(arguments: Namespace, terminal: Terminal) -> Iterator[Trial]:
    limit = None if arguments.all else arguments.limit or 1
    shared = Options(time_limit=arguments.time_limit, limit=limit, seed=arguments.seed)
    shared = shared._replace(node_limit=arguments.node_limit)
    algorithms = [algorithm_named(name, shared) for name in arguments.algorithms]
    for entry, fraction in _puzzles(arguments, terminal):
        for algorithm in algorithms:
            yield Trial(entry, fraction, algorithm, dict(arguments.params), arguments.propagate)


def _puzzles(arguments: Namespace, terminal: Terminal) -> Iterator[tuple[Entry, float | None]]:
    for item in items_in(arguments):
        if isinstance(item, PuzzleError):
            terminal.warn(str(item))
            terminal.status = status.BAD_INPUT
        else:
            yield item, None
    seeds = range(arguments.seed, arguments.seed + arguments.boards)
    yield from random_boards(arguments.orders, arguments.fractions, seeds)
