"""`book`."""

from __future__ import annotations

import sys
from argparse import Namespace

from puzzle_dsl.backends.interface import Options, check_options
from puzzle_dsl.base.errors import PuzzleError, printable
from puzzle_dsl.cli.files import entries_named
from puzzle_dsl.cli.outputs import refuse_clashes, write_output
from puzzle_dsl.cli.terminal import Terminal
from puzzle_dsl.drawing.svg.booklet import MOST_A_PAGE, Item
from puzzle_dsl.drawing.svg.pdf import require_library
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.runs import status
from puzzle_dsl.showing.publishing import booklet, item_of, warning_about


def make_book(arguments: Namespace, terminal: Terminal) -> None:
    """Each puzzle that is refused is named, and then nothing is written."""
    require_library()
    refuse_clashes([arguments.output], arguments.files)
    if (arguments.per_page or 1) > MOST_A_PAGE:
        raise PuzzleError(f"a page takes at most {MOST_A_PAGE} puzzles")
    options = Options(time_limit=arguments.time_limit)
    check_options(options)
    entries = [entry for path in arguments.files for entry in entries_named(path, arguments)]
    if sys.stderr.isatty():
        terminal.estimate_total = entries.__len__
    items: list[Item] = []
    for entry in entries:
        try:
            model = entry.compile(dict(arguments.params))
            for warning in model.warnings():
                terminal.warn(printable(warning))
            items.append(item_of(model, options, arguments.force))
            terminal.finish("", status.ANSWERED)
        except PuzzleError as error:
            terminal.warn(str(_placed(error, entry)))
            terminal.finish("", status.BAD_INPUT)
    if len(items) == len(entries):
        texts = [text for each in items for text in (*each.blurb, *each.picture.itertext())]
        texts += [
            text for each in items if each.answer is not None for text in each.answer.itertext()
        ]
        if warning := warning_about([arguments.title, *texts]):
            terminal.warn(warning)
        write_output(
            arguments.output, booklet(items, arguments.title, arguments.paper, arguments.per_page)
        )


def _placed(error: PuzzleError, entry: Entry) -> PuzzleError:
    """A file may hold many puzzles."""
    return error if error.line else PuzzleError(error.message, entry.name, entry.first_line, 1)
