"""The commands `convert` and `book` for Python, on one puzzle or many."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal, overload

from puzzle_dsl.api.options import Backend, as_options
from puzzle_dsl.api.puzzle import Puzzle, entry_of, model_of
from puzzle_dsl.api.values import FilePath, path_of, plain
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.base.writing import write_file
from puzzle_dsl.formats.common.registry import READERS
from puzzle_dsl.formats.common.uniqueness import warn


@overload
def convert(  # type: ignore[overload-overlap]
    puzzles: Puzzle | Iterable[Puzzle],
    to: Literal["pdf", "png"],
    output: FilePath | None = None,
    *,
    force: bool = False,
    paper: str = "a4",
    backend: Backend = "native",
    time_limit: float | None = None,
) -> bytes: ...


@overload
def convert(
    puzzles: Puzzle | Iterable[Puzzle],
    to: str,
    output: FilePath | None = None,
    *,
    force: bool = False,
    paper: str = "a4",
    backend: Backend = "native",
    time_limit: float | None = None,
) -> str: ...


def convert(
    puzzles: Puzzle | Iterable[Puzzle],
    to: str,
    output: FilePath | None = None,
    *,
    force: bool = False,
    paper: str = "a4",
    backend: Backend = "native",
    time_limit: float | None = None,
) -> str | bytes:
    """The puzzles as one file, which `load_many` reads back. It is also written to `output`.

    A format that is not read, such as "svg", holds one puzzle. The rest is as in `Puzzle.convert`.
    """
    parts: list[str] = []
    for puzzle in _each(puzzles):
        if parts and to not in READERS:
            raise PuzzleError(f"{to} holds one puzzle; convert each alone, or make a book")
        parts.append(
            puzzle.convert(to, force=force, paper=paper, backend=backend, time_limit=time_limit)
        )
    content = parts[0] if len(parts) == 1 else ("---\n" if to == "puz" else "").join(parts)
    if output is not None:
        write_file(path_of(output), content)
    return content


def book(
    puzzles: Puzzle | Iterable[Puzzle],
    output: FilePath | None = None,
    *,
    title: str = "",
    paper: str = "a4",
    per_page: int | None = None,
    force: bool = False,
    time_limit: float | None = None,
) -> bytes:
    """A booklet to print, with answers, as a PDF. It is also written to `output`.

    A puzzle that is not unique is refused, unless `force` takes it without an answer. Letters that
    no font has are named in each puzzle's `warnings`.
    """
    from puzzle_dsl.api.book import Book

    made = Book(title, paper, plain(per_page), as_options({}, time_limit=time_limit), force)
    chosen = list(_each(puzzles))
    for puzzle in chosen:
        try:
            made.add(model_of(puzzle))
        except PuzzleError as error:
            raise entry_of(puzzle).placed(error) from None
    warning, content = made.font_warning(), made.pdf()
    for puzzle in chosen:
        warn(model_of(puzzle), warning)
    if output is not None:
        write_file(path_of(output), content)
    return content


def _each(puzzles: object) -> Iterator[Puzzle]:
    puzzle = None
    for puzzle in puzzles if isinstance(puzzles, Iterable) else [puzzles]:
        if not isinstance(puzzle, Puzzle):
            raise PuzzleError(
                f"{puzzles!r:.40} is no puzzle or list of them; use load or load_many"
            )
        yield puzzle
    if puzzle is None:
        raise PuzzleError("there are no puzzles to write")
