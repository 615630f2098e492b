"""The ways to a puzzle: from a file, a text, rows of cells, or the generator."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence

from puzzle_dsl.api.puzzle import Puzzle
from puzzle_dsl.api.values import ROWS, Params, Rows, params_as_text, plain, rows_as_text
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.settings import setting
from puzzle_dsl.formats.entries import Entry, ReadOptions, entries_in_file, entries_in_text


def load(
    path: str | os.PathLike[str], params: Params | None = None, *, format: str = "", rules: str = ""
) -> Puzzle:
    """The one puzzle in a file. `params` sets what the file declares with `param`.

    `format` and `rules` override what the content suggests, as on the command line.
    """
    return _only(entries_in_file(os.fspath(path), ReadOptions(format, rules)), params)


def loads(
    text: str | Rows,
    params: Params | None = None,
    *,
    format: str = "",
    rules: str | Sequence[str] = "",
) -> Puzzle:
    """The one puzzle in a text, or in rows of cells. `use "FILE"` looks in the working folder.

    Rows are lists or an array. A blank is None, NaN or ".", or a 0 or -1 that means nothing.
    """
    rules = rules if isinstance(rules, str) else ",".join(rules)
    if not isinstance(text, str):
        return _of_rows(text, params, rules)
    return _only(entries_in_text(text, "<text>", "", ReadOptions(format, rules)), params)


def _of_rows(rows: Rows, params: Params | None, rules: str) -> Puzzle:
    """The puzzle with these rows. Its rules say whether 0 and -1 are blanks or mean something."""

    def read(*blanks: int) -> Puzzle:
        return Puzzle(Entry(ROWS, "", 1, 1, rows_as_text(rows, rules, blanks)), params)

    try:
        puzzle = read(-1)
    except PuzzleError:
        puzzle = read(-1, 0)
    least = setting("least_clue", program_of(puzzle._model).modules, 1, 1)
    if isinstance(least, int) and least > 0:
        return read(-1, 0)
    grid = puzzle._model.rules.grid
    return read() if grid is not None and grid.domain.low < 0 else puzzle


def load_many(
    path: str | os.PathLike[str],
    params: Params | None = None,
    *,
    format: str = "",
    rules: str = "",
    on_error: Callable[[PuzzleError], object] | None = None,
) -> Iterator[Puzzle]:
    """A file's puzzles, read one at a time. With `on_error`, bad ones go there instead."""
    entries = entries_in_file(os.fspath(path), ReadOptions(format, rules))
    for found in _puzzles_or_errors(entries, params):
        if isinstance(found, Puzzle):
            yield found
        elif on_error is None:
            raise found
        else:
            on_error(found)


def _puzzles_or_errors(
    entries: Iterator[Entry], params: Params | None
) -> Iterator[Puzzle | PuzzleError]:
    try:
        for entry in entries:
            try:
                yield Puzzle(entry, params)
            except PuzzleError as error:
                yield error
    except PuzzleError as error:
        if error.line is None:  # not a fault in the text: the file cannot be read
            raise
        yield error


def generate(
    rules: str | os.PathLike[str],
    size: int | tuple[int, int] | None = None,
    params: Params | None = None,
    *,
    number: int = 1,
    seed: int | None = None,
    difficulty: str | None = None,
    symmetry: str = "none",
    time_limit: float | None = None,
) -> Iterator[Puzzle]:
    """New puzzles with one solution. Raises OutOfTime if the request cannot be met."""
    from puzzle_dsl.generating.setter import Setter, seed_or_any

    sides = plain(size)
    shape = (sides, sides) if isinstance(sides, int) else sides and tuple(sides)
    options = Options(seed=seed_or_any(plain(seed)), time_limit=time_limit)
    setter = Setter(os.fspath(rules), shape, params_as_text(params), difficulty, symmetry, options)
    for index, new in enumerate(setter.puzzles(plain(number)), 1):
        warning = "" if new.complete else "partial: time ran out, so it may have clues to spare"
        yield Puzzle(Entry("<generated>", "", index, 1, new.text, warning=warning), None)


def _only(entries: Iterator[Entry], params: Params | None) -> Puzzle:
    puzzle = Puzzle(next(entries), params)
    if second := next(entries, None):
        message = "a second puzzle starts here; load_many reads a file of several"
        raise PuzzleError(message, second.name, second.first_line, 1)
    return puzzle
