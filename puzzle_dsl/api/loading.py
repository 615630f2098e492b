"""The ways to a puzzle: from a file, a text, rows of cells, or the generator."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain

from puzzle_dsl.api.puzzle import Puzzle
from puzzle_dsl.api.values import (
    ROWS,
    FilePath,
    Params,
    Rows,
    RuleNames,
    params_as_text,
    path_of,
    plain,
    rows_as_text,
    rules_as_text,
)
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.dsl.evaluate.program import program_of
from puzzle_dsl.dsl.settings import setting
from puzzle_dsl.formats.entries import Entry, ReadOptions, entries_in_file, entries_in_text


def load(
    path: FilePath,
    params: Params | None = None,
    *,
    format: str = "",
    rules: RuleNames = "",
    index: int | None = None,
) -> Puzzle:
    """The one puzzle in a file, or the one at `index`, from 1. `params` sets its params.

    `format` and `rules` override what the content suggests, as on the command line.
    """
    entries = entries_in_file(path_of(path), ReadOptions(format, rules_as_text(rules)))
    if index is None:
        return _only(entries, params)
    entry = next((each for each in entries if each.index == index), None)
    if entry is None:
        raise PuzzleError(f"the file has no puzzle {index!r}", path_of(path))
    return Puzzle(entry, params)


def loads(
    text: str | Rows, params: Params | None = None, *, format: str = "", rules: RuleNames = ""
) -> Puzzle:
    """The one puzzle in a text, or in rows of cells. `use "FILE"` looks in the working folder.

    Rows are lists or an array. A blank is None, NaN or ".", or a 0 or -1 that means nothing.
    """
    reading = ReadOptions(format, rules_as_text(rules))
    if not isinstance(text, str):
        return _of_rows(text, params, reading.rules)
    return _only(entries_in_text(text, "<text>", "", reading), params)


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
    path: FilePath,
    params: Params | None = None,
    *,
    format: str = "",
    rules: RuleNames = "",
    on_error: Callable[[PuzzleError], object] | None = None,
) -> Iterator[Puzzle]:
    """A file's puzzles, read one at a time. With `on_error`, bad ones go there instead.

    A wrong argument or a file that cannot be read raises at the call; without `on_error`, so does
    a bad first puzzle.
    """
    entries = entries_in_file(path_of(path), ReadOptions(format, rules_as_text(rules)))
    rest = _puzzles_or_errors(entries, params_as_text(params))
    first = next(rest)
    if isinstance(first, PuzzleError) and on_error is None:
        raise first
    return _sound(chain([first], rest), on_error)


def _sound(
    puzzles: Iterator[Puzzle | PuzzleError], on_error: Callable[[PuzzleError], object] | None
) -> Iterator[Puzzle]:
    for found in puzzles:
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
    rules: RuleNames,
    size: int | tuple[int, int] | None = None,
    params: Params | None = None,
    *,
    number: int = 1,
    seed: int | None = None,
    difficulty: str | None = None,
    symmetry: str = "none",
    time_limit: float | None = None,
) -> Iterator[Puzzle]:
    """`number` new puzzles with one solution, each made when it is asked for.

    A wrong argument raises at the call. The iterator raises `OutOfTime` if it finds no such puzzle.
    """
    from puzzle_dsl.generating.setter import Setter, seed_or_any

    names, number = rules_as_text(rules), plain(number)
    if not names:
        raise PuzzleError("name the rules to set a puzzle for, such as 'sudoku'")
    if not isinstance(number, int) or number < 0:
        raise PuzzleError(f"the number of puzzles must be a whole number, not {number!r}")
    options = Options(seed=seed_or_any(plain(seed)), time_limit=plain(time_limit))
    setter = Setter(names, _shape(size), params_as_text(params), difficulty, symmetry, options)
    partial = "partial: time ran out, so it may have clues to spare"
    return (
        Puzzle(Entry("<generated>", "", at, 1, x.text, warning="" if x.complete else partial), None)
        for at, x in enumerate(setter.puzzles(number), 1)
    )


def _shape(size: object) -> tuple[int, int] | None:
    match plain(size):
        case None:
            return None
        case int(side):
            return side, side
        case [int(height), int(width)]:
            return height, width
    raise PuzzleError(f"a size is a number, or those of the rows and the columns, not {size!r}")


def _only(entries: Iterator[Entry], params: Params | None) -> Puzzle:
    puzzle = Puzzle(next(entries), params)
    if second := next(entries, None):
        message = "a second puzzle starts here; load_many reads a file of several"
        raise PuzzleError(message, second.name, second.first_line, 1)
    return puzzle
