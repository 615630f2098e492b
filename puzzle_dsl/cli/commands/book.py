"""`book`: a booklet to print, with answers."""

from __future__ import annotations

from argparse import Namespace

from puzzle_dsl.backends.interface import Options, check_options
from puzzle_dsl.base.errors import PuzzleError, printable
from puzzle_dsl.cli.files import entries_named
from puzzle_dsl.cli.outputs import refuse_clashes, write_output
from puzzle_dsl.cli.terminal import Terminal
from puzzle_dsl.drawing.svg.booklet import MOST_A_PAGE, BookPuzzle
from puzzle_dsl.drawing.svg.pdf import require_library
from puzzle_dsl.formats.entries import Entry
from puzzle_dsl.formats.pictures import font_warning
from puzzle_dsl.runs import status
from puzzle_dsl.showing.publishing import booklet, item_of


def make_book(arguments: Namespace, terminal: Terminal) -> None:
    """Write the booklet. If any puzzles are refused, name each of them and write nothing."""
    require_library()
    refuse_clashes([arguments.output], arguments.files)
    if (arguments.per_page or 1) > MOST_A_PAGE:
        raise PuzzleError(f"a page takes at most {MOST_A_PAGE} puzzles")
    options = Options(time_limit=arguments.time_limit)
    check_options(options)
    entries = [entry for path in arguments.files for entry in entries_named(path, arguments)]
    terminal.expect(entries.__len__)
    items: list[BookPuzzle] = []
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
    if len(items) < len(entries):
        return
    pictures = [x for each in items for x in (each.picture, each.answer) if x is not None]
    texts = [text for each in items for text in each.blurb]
    texts += [text for picture in pictures for text in picture.itertext()]
    if warning := font_warning([arguments.title, *texts]):
        terminal.warn(f"warning: {warning}")
    content = booklet(items, arguments.title, arguments.paper, arguments.per_page)
    write_output(arguments.output, content)


def _placed(error: PuzzleError, entry: Entry) -> PuzzleError:
    """The error, at the puzzle's first line if it has no place, as a file may hold many."""
    return error if error.line else PuzzleError(error.message, entry.name, entry.first_line, 1)
