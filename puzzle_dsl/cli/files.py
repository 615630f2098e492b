"""A question put to every puzzle in the files of a command line."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.base.phrases import plural
from puzzle_dsl.cli.outputs import refuse_clashes
from puzzle_dsl.cli.puzzle_command import PuzzleCommand
from puzzle_dsl.cli.terminal import Terminal
from puzzle_dsl.formats.bare_lines import BareLines, entries_and_blocks
from puzzle_dsl.formats.common.signs import URL
from puzzle_dsl.formats.entries import (
    STANDARD_INPUT,
    Entry,
    ReadOptions,
    entries_in_file,
    entries_in_text,
)
from puzzle_dsl.formats.recognise import UNKNOWN, recognise
from puzzle_dsl.runs.batch import run_batch, usable_cores
from puzzle_dsl.runs.task import Item, WorkerLost

_SHORTEST_PUZZLE = 8


def ask_of_each(command: PuzzleCommand, arguments: Namespace, terminal: Terminal) -> None:
    refuse_clashes([arguments.svg], arguments.files)
    skipped = min(arguments.start - 1, sys.maxsize)
    items: Iterator[Item | BareLines] = items_in(arguments)
    if arguments.index is not None:
        items = _only_index(items_in(arguments), arguments.index)
    elif command.takes_bare_lines() and not arguments.rules:
        items = _items_and_blocks(arguments, skipped)
    head = [next(items)]
    has_lines = isinstance(head[0], Entry) and head[0].is_line
    refusal = command.refusal_of_many()
    if refusal or not has_lines:  # a line may come from a program that waits for its answer
        head += islice(items, 1)
    command.is_one_of_many = len(head) > 1 or (has_lines and not refusal)
    if command.is_one_of_many and refusal:
        raise PuzzleError(refusal, arguments.files[0])
    if command.is_one_of_many:
        terminal.expect(partial(_estimate_total, arguments.files, has_lines, skipped))

    # A worker prints nothing until its puzzle is finished, and all solutions may be endless.
    jobs = 1 if arguments.jobs is None and arguments.all else arguments.jobs
    scheduler = arguments.scheduler
    if not command.is_one_of_many and command.spread_over(jobs or usable_cores(), scheduler):
        jobs, scheduler = 1, None
    terminal.may_hold = all(map(os.path.isfile, arguments.files))
    try:
        run_batch(command, islice(chain(head, items), skipped, None), terminal, jobs, scheduler)
        terminal.write("")
        if warning := command.last_warning():
            terminal.warn(warning)
    except (KeyboardInterrupt, WorkerLost) as stop:
        cause = terminal.note_stop(stop)
        if command.is_one_of_many:
            advice = f"to resume, add --start {skipped + terminal.done + 1}"
            terminal.warn(f"{cause} after {plural(skipped + terminal.done, 'puzzle')}; {advice}")
        elif isinstance(stop, WorkerLost):
            terminal.warn(cause)


def entries_named(path: str, arguments: Namespace) -> Iterator[Entry]:
    """The puzzles in a file, or in the argument itself if it is a URL, an ID, JSON or a line."""
    rules = arguments.rules or ""
    if rules:
        from puzzle_dsl.formats.common.uses import anchored_rules

        rules = anchored_rules(rules)
    reading = ReadOptions(arguments.format or "", rules)
    is_puzzle = len(path) > _SHORTEST_PUZZLE and not os.path.lexists(path)
    kind = recognise(iter(path.split("\n")), []) if is_puzzle else "puz"
    if kind not in ("puz", "grid", UNKNOWN) or (is_puzzle and URL.match(path)):
        return entries_in_text(path, "<argument>", "", reading)
    return entries_in_file(path, reading)


def items_in(arguments: Namespace) -> Iterator[Item]:
    """Yield the puzzles of all the files, and an error for each file that cannot be read."""
    for path in arguments.files:
        try:
            yield from entries_named(path, arguments)
        except PuzzleError as error:
            yield error


def _items_and_blocks(arguments: Namespace, skipped: int) -> Iterator[Item | BareLines]:
    """Yield what `items_in` does, but bare lines in blocks. No block has a puzzle to be skipped."""
    for path in arguments.files:
        try:
            if path != STANDARD_INPUT and os.path.isfile(path):
                yield from entries_and_blocks(path, ReadOptions(arguments.format or ""), skipped)
            else:
                yield from entries_named(path, arguments)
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
