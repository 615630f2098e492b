"""The time limit.

This module is never compiled: Python looks for Ctrl-C only while it runs bytecode, so a call to
`check` is also what makes compiled loops interruptible.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from contextvars import ContextVar
from time import perf_counter
from typing import TypeVar

from puzzle_dsl.base.errors import OutOfTime

Item = TypeVar("Item")


class Deadline:
    __slots__ = ("_end",)

    def __init__(self, seconds: float | None = None) -> None:
        self._end = math.inf if seconds is None else perf_counter() + seconds

    def check(self) -> None:
        if (watch := _WATCH.get()) is not None:
            watch()
        if perf_counter() >= self._end:
            raise OutOfTime("the time limit has passed")

    def may_split(self) -> bool:
        """Whether a core is free for half of the search. If so, `split` must follow."""
        return False

    def split(self) -> int:
        """Fork the search. Return 0 here and 1 in the copy, or -1 if no copy could be made."""
        return -1

    def remaining(self) -> float:
        return max(0.0, self._end - perf_counter())

    @contextmanager
    def in_force(self) -> Iterator[Deadline]:
        """Make this deadline also bound code that is handed none, such as the compiler."""
        token = _IN_FORCE.set(self)
        try:
            yield self
        finally:
            _IN_FORCE.reset(token)

    def bounding(self, steps: Generator[Item, None, None]) -> Generator[Item, None, None]:
        """Yield the steps, with this deadline in force while they run but not in between."""
        with closing(steps):
            while True:
                token = _IN_FORCE.set(self)
                try:
                    item = next(steps)
                except StopIteration:
                    return
                finally:
                    _IN_FORCE.reset(token)
                yield item


NEVER = Deadline()
_IN_FORCE = ContextVar("deadline", default=NEVER)
_WATCH: ContextVar[Callable[[], None] | None] = ContextVar("watch", default=None)


@contextmanager
def watched_by(watch: Callable[[], None]) -> Iterator[None]:
    """Have each check of a deadline in this thread call `watch`, which may raise to end work."""
    token = _WATCH.set(watch)
    try:
        yield
    finally:
        _WATCH.reset(token)


def check_deadline_in_force() -> None:
    _IN_FORCE.get().check()
