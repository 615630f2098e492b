"""A question put to every puzzle in the files of a command line."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice

from puzzle_dsl.cli.question import Question
from puzzle_dsl.cli.terminal import Terminal
from puzzle_dsl.dsl.fault import plural
from puzzle_dsl.formats.entries import Entry, entries_in_file
from puzzle_dsl.model.errors import PuzzleError
from puzzle_dsl.runs.batch import Item, WorkerLost, run_batch


def ask_of_each(question: Question, arguments: Namespace, terminal: Terminal) -> None:
    items = _items(arguments.files)
    if getattr(arguments, "index", None) is not None:
        items = _only_index(items, arguments.index)
    head = [next(items)]
    has_lines = isinstance(head[0], Entry) and head[0].is_line
    refusal = question.refusal_of_many()
    if refusal or not has_lines:  # a line may come from a program that waits for its answer
        head += islice(items, 1)
    question.is_one_of_many = len(head) > 1 or (has_lines and not refusal)
    if question.is_one_of_many and refusal:
        raise PuzzleError(refusal, arguments.files[0])
    skipped = min(arguments.start - 1, sys.maxsize)
    if question.is_one_of_many and sys.stderr.isatty():
        terminal.estimate_total = partial(_estimate_total, arguments.files, has_lines, skipped)

    # A worker prints nothing until its puzzle is finished, and all solutions may be endless.
    jobs = 1 if arguments.jobs is None and getattr(arguments, "all", False) else arguments.jobs
    try:
        run_batch(
            question,
            islice(chain(head, items), skipped, None),
            terminal,
            jobs,
            getattr(arguments, "scheduler", None),
        )
    except (KeyboardInterrupt, WorkerLost) as stop:
        cause = terminal.note_stop(stop)
        if question.is_one_of_many:
            done = skipped + terminal.done
            terminal.warn(
                f"{cause} after {plural(done, 'puzzle')}; to resume, add --start {done + 1}"
            )


def _items(paths: list[str]) -> Iterator[Item]:
    for path in paths:
        try:
            yield from entries_in_file(path)
        except PuzzleError as error:
            yield error


def _only_index(items: Iterator[Item], index: int) -> Iterator[Item]:
    for item in items:
        if isinstance(item, PuzzleError) or item.index == index:
            return iter([item])
    raise PuzzleError(f"the file has no puzzle {index}")


def _estimate_total(paths: list[str], has_lines: bool, skipped: int) -> int | None:
    if not has_lines:
        return len(paths) - skipped if len(paths) > 1 else None
    if all(map(os.path.isfile, paths)):
        with suppress(OSError):
            return sum(map(_count_lines, paths)) - skipped
    return None


def _count_lines(path: str) -> int:
    with open(path, "rb") as file:
        return sum(block.count(b"\n") for block in iter(partial(file.read, 1 << 20), b""))
