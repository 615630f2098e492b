"""The time limit.

This module is never compiled: Python looks for Ctrl-C only while it runs bytecode, so a call to
`check` is also what makes compiled loops interruptible.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import perf_counter

from puzzle_dsl.model.errors import OutOfTime


class Deadline:
    __slots__ = ("_end",)

    def __init__(self, seconds: float | None = None) -> None:
        self._end = math.inf if seconds is None else perf_counter() + seconds

    def check(self) -> None:
        if perf_counter() >= self._end:
            raise OutOfTime("the time limit has passed")

    def remaining(self) -> float:
        return max(0.0, self._end - perf_counter())

    @contextmanager
    def in_force(self) -> Iterator[Deadline]:
        """It then also bounds code that is handed no deadline, such as the compiler."""
        token = _IN_FORCE.set(self)
        try:
            yield self
        finally:
            _IN_FORCE.reset(token)


NEVER = Deadline()
_IN_FORCE = ContextVar("deadline", default=NEVER)


def check_deadline_in_force() -> None:
    _IN_FORCE.get().check()
