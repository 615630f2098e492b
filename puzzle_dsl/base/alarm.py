"""A time limit on a user's Python, which looks at no deadline of ours.

A library may install no signal handler, and a tracer would slow what it times. So a thread raises
the exception in the caller's, as Ctrl-C would.
"""

from __future__ import annotations

import ctypes
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from traceback import walk_stack

from puzzle_dsl.base.deadline import Deadline, watched_by
from puzzle_dsl.base.errors import OutOfTime

_GRACE_SECONDS = 0.1  # in which our own searches end by themselves; and between two rings
_PASSED = "the time limit has passed"


class _Ring(BaseException):
    """Like KeyboardInterrupt, it passes a user's `except Exception`."""


class Alarm:
    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._lock = threading.Lock()
        self._is_closed = threading.Event()
        self._caller: int | None = None  # the thread, while it is in the user's code
        if deadline.remaining() < threading.TIMEOUT_MAX:
            threading.Thread(target=self._ring, daemon=True).start()

    def call(self, function: Callable[..., object], *arguments: object) -> object:
        """Return what the function does. Raises OutOfTime once the deadline has passed."""
        with suppress(_Ring):
            try:
                self._caller = threading.get_ident()
                with watched_by(self._check):
                    returned = function(*arguments)
            finally:
                with self._lock:
                    self._caller = None
            self._check()  # a ring that is still on its way arrives at this call
            return returned
        raise OutOfTime(_PASSED)

    def close(self) -> None:
        self._is_closed.set()

    def _check(self) -> None:
        if not self._deadline.remaining():
            raise OutOfTime(_PASSED)

    def _ring(self) -> None:
        """Ring until it is closed, since the user's code may catch the exception."""
        while not self._is_closed.wait(self._deadline.remaining() + _GRACE_SECONDS):
            with self._lock:
                if self._caller is not None and _may_be_stopped(self._caller):
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(self._caller), ctypes.py_object(_Ring)
                    )


def _may_be_stopped(thread: int) -> bool:
    """Whether the thread is in no import. One that is cut short can break a library for good."""
    frames = walk_stack(sys._current_frames()[thread])
    return not any(frame.f_code.co_filename.startswith("<frozen importlib") for frame, _ in frames)
