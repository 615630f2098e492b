"""`fmt`: the formatter."""

from __future__ import annotations

import os
import sys
from argparse import Namespace

from puzzle_dsl.base.errors import PuzzleError, printable
from puzzle_dsl.base.writing import replace_file
from puzzle_dsl.cli.terminal import Terminal
from puzzle_dsl.editing.formatting.files import formatted_file
from puzzle_dsl.editing.formatting.puzzles import HasErrors
from puzzle_dsl.formats.entries import STANDARD_INPUT, bytes_in, name_of
from puzzle_dsl.runs import status


def format_files(arguments: Namespace, terminal: Terminal) -> None:
    for path in arguments.files:
        try:
            _format(path, arguments.check, terminal)
        except (HasErrors, PuzzleError) as failure:
            for error in failure.errors if isinstance(failure, HasErrors) else [failure]:
                terminal.warn(str(error))
            terminal.finish("", status.BAD_INPUT)


def _format(path: str, only_reports: bool, terminal: Terminal) -> None:
    is_filter, name = path == STANDARD_INPUT, name_of(path)
    old = new = bytes_in(path)
    try:
        new = formatted_file(old, name, os.path.dirname(path))
    finally:
        if is_filter and not only_reports:  # even after an error, or an editor would lose the text
            sys.stdout.buffer.write(new)
            sys.stdout.buffer.flush()
    if new != old and only_reports:
        terminal.finish(f"{printable(name)}: would be formatted\n", status.REFUTED)
    elif new != old and not is_filter:
        replace_file(path, new)
        terminal.write(f"{printable(name)}: formatted\n")
