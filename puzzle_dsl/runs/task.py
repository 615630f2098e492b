"""What a batch runs, and where its results go."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Protocol, TypeVar

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.entries import Entry


class BatchOutput(Protocol):
    def write(self, text: str) -> None:
        """Show a result at once, before the puzzle is finished."""

    def hold(self, text: str, status: int) -> None:
        """Finish a puzzle, but its text may wait for the next call of another method."""

    def warn(self, text: str) -> None: ...

    def uninterrupted(self) -> AbstractContextManager[None]:
        """Hold Ctrl-C during a step that it must not cut in half."""

    def finish(self, text: str, status: int, puzzles: int = 1) -> None:
        """Show the last of the results of this many puzzles, and count them as done."""


# A file that cannot be read takes its turn in the stream as an error.
Item = Entry | PuzzleError
T = TypeVar("T")
Task = Callable[[T, BatchOutput], None]


class WorkerLost(Exception):
    """A worker process died, so the puzzles from its first one on have no answer."""
