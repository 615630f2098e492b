"""Forked copies of this process, which report through one pipe and end when it lets go of them."""

from __future__ import annotations

import marshal
import os
import signal
from contextlib import suppress
from typing import Any, NoReturn

_LENGTH_BYTES = 4


class Forks:
    """The forks, and theirs in turn. A report of over 500 bytes must be the only one ever sent."""

    def __init__(self) -> None:
        self.is_root = True
        self._reports, self._reports_end = os.pipe()
        self._lifeline, self._lifeline_end = os.pipe()  # only the root holds its end
        self._open = [self._reports, self._reports_end, self._lifeline, self._lifeline_end]
        self._children: list[int] = []
        self._unread = b""

    def fork(self) -> bool:
        """Fork, and return True in the new process."""
        held = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            if child := os.fork():
                self._children.append(child)
                return False
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the root to handle
            if self.is_root:
                self._close(self._reports, self._lifeline_end)
            self.is_root, self._children = False, []
            return True
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, held)

    def report(self, *fields: Any) -> None:
        data = marshal.dumps(fields)
        data = len(data).to_bytes(_LENGTH_BYTES) + data
        while data:
            data = data[os.write(self._reports_end, data) :]

    def stop_forking(self) -> None:
        """Promise in the root to fork no more, so that `reports` can tell when all have ended."""
        self._close(self._reports_end)

    def reports(self, seconds: float = 0.0) -> list[Any] | None:
        """The reports that have come, or come within this time. None if all forks have ended."""
        found: list[Any] = []
        while is_readable(self._reports, seconds):
            if not (data := os.read(self._reports, 1 << 16)):
                return found or None
            self._unread, seconds = self._unread + data, 0.0
            while self._unread and len(self._unread) >= (end := self._first_length()):
                found.append(marshal.loads(self._unread[_LENGTH_BYTES:end]))
                self._unread = self._unread[end:]
        return found

    def _first_length(self) -> int:
        return _LENGTH_BYTES + int.from_bytes(self._unread[:_LENGTH_BYTES])

    def exit_if_abandoned(self) -> None:
        if is_readable(self._lifeline):
            self.exit()

    def exit(self) -> NoReturn:
        try:
            self.close()
        finally:
            os._exit(0)

    def close(self) -> None:
        self._close(*self._open)
        for child in self._children:
            with suppress(ChildProcessError):
                os.waitpid(child, 0)

    def _close(self, *ends: int) -> None:
        for end in set(ends).intersection(self._open):
            self._open.remove(end)
            os.close(end)


def is_readable(pipe: int, seconds: float = 0.0) -> bool:
    import select

    waiting = select.poll()
    waiting.register(pipe, select.POLLIN)
    return bool(waiting.poll(1000 * seconds))
