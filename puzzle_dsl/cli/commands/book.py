"""`book`: a booklet to print, with answers."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.api.book import Book
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError, printable
from puzzle_dsl.cli.files import entries_named
from puzzle_dsl.cli.outputs import refuse_clashes, write_output
from puzzle_dsl.cli.terminal import Terminal
from puzzle_dsl.runs import status


def make_book(arguments: Namespace, terminal: Terminal) -> None:
    """Write the booklet. If any puzzles are refused, name each of them and write nothing."""
    options = Options(time_limit=arguments.time_limit)
    book = Book(arguments.title, arguments.paper, arguments.per_page, options, arguments.force)
    refuse_clashes([arguments.output], arguments.files)
    entries = [entry for path in arguments.files for entry in entries_named(path, arguments)]
    terminal.expect(entries.__len__)
    for entry in entries:
        try:
            model = entry.compile(dict(arguments.params))
            for warning in model.warnings():
                terminal.warn(printable(warning))
            book.add(model)
            terminal.finish("", status.ANSWERED)
        except PuzzleError as error:
            terminal.warn(str(entry.placed(error)))
            terminal.finish("", status.BAD_INPUT)
    if len(book.items) < len(entries):
        return
    if warning := book.font_warning():
        terminal.warn(f"warning: {warning}")
    write_output(arguments.output, book.pdf())
