"""A SAT solver in a process of its own, which is killed at the time limit or on Ctrl-C.

Nothing less stops one: CaDiCaL takes no interrupt, holds Python's lock, and may spend a minute on a
budget of few conflicts. A process takes a tenth of a second to start, so an idle one is kept.
"""

from __future__ import annotations

import atexit
import marshal
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

from puzzle_dsl.backends.sat import server
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp

_POLL_SECONDS = 0.02
_PATIENCE_SECONDS = 0.2  # a fork of this process may keep a pipe open
_CLAUSES_PER_REQUEST = 2000
_CONFLICTS_PER_REQUEST = 2000  # each reply brings the figures up to date
_MOST_CLAUSES_IF_KEPT = 200_000  # a larger process is slow to free them, and holds on to the memory


class RemoteSolver:
    def __init__(self, process: _Process, deadline: Deadline, stats: dict[str, Any]) -> None:
        self._process, self._deadline, self._stats = process, deadline, stats
        self._unsent: list[list[int]] = []
        self.clause_count = 0

    def add_clause(self, clause: list[int]) -> None:
        self._unsent.append(clause)
        if len(self._unsent) == _CLAUSES_PER_REQUEST:
            self._send_clauses()

    def _send_clauses(self) -> None:
        self._deadline.check()
        self._process.send("add", self._unsent)
        self.clause_count += len(self._unsent)
        self._unsent = []

    def solve(self, assumptions: list[int]) -> list[int] | None:
        """A literal for each variable, or None if the clauses and assumptions cannot all hold."""
        self._send_clauses()
        while True:
            self._process.send("solve", assumptions, _CONFLICTS_PER_REQUEST)
            is_satisfiable, assignment, figures = self._process.reply(self._deadline)
            self._stats.update(nodes=figures["decisions"], conflicts=figures["conflicts"])
            if is_satisfiable is not None:
                return list(assignment or []) if is_satisfiable else None


@contextmanager
def remote_solver(name: str, deadline: Deadline, stats: dict[str, Any]) -> Iterator[RemoteSolver]:
    stats["nodes"] = stats["conflicts"] = 0
    process = _idle_process() or _Process()
    solver, is_kept = RemoteSolver(process, deadline, stats), False
    try:
        process.send("open", name)
        with suppress(GeneratorExit):  # the caller has had enough solutions
            yield solver
        is_kept = not _idle and solver.clause_count <= _MOST_CLAUSES_IF_KEPT
    finally:
        if is_kept:
            process.send("close")
            _idle.append(process)
        else:
            process.kill()


class _Process:
    """The solver's process. Threads write and read, so that the caller never waits on a pipe."""

    def __init__(self) -> None:
        self.owner = os.getpid()  # a fork must leave it alone
        self.popen = subprocess.Popen(
            [sys.executable, "-P", server.__file__],
            bufsize=0,  # a buffer has a lock, which a fork could inherit held
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            start_new_session=True,  # Ctrl-C is for us to handle
        )
        self._requests: SimpleQueue[bytes] = SimpleQueue()
        self._replies: SimpleQueue[Any] = SimpleQueue()
        works = (self._write_requests, self._read_replies)
        self._threads = [Thread(target=work, daemon=True) for work in works]
        for thread in self._threads:
            thread.start()

    def send(self, *request: Any) -> None:
        self._requests.put(marshal.dumps(request))

    def reply(self, deadline: Deadline) -> Any:
        while True:
            deadline.check()
            with suppress(Empty):
                reply = self._replies.get(timeout=_POLL_SECONDS)
                if isinstance(reply, Exception):
                    raise reply
                return reply

    def kill(self) -> None:
        if self.owner == os.getpid():
            self.popen.kill()
            self._requests.put(b"")
            self.popen.wait()
            for thread in self._threads:
                thread.join(_PATIENCE_SECONDS)

    def _write_requests(self) -> None:
        assert self.popen.stdin is not None
        with suppress(OSError), self.popen.stdin as pipe:  # the reader tells of a death
            while request := self._requests.get():
                rest = memoryview(len(request).to_bytes(8) + request)
                while rest:
                    rest = rest[pipe.write(rest) :]

    def _read_replies(self) -> None:
        assert self.popen.stdout is not None and self.popen.stderr is not None
        with self.popen.stdout as pipe, self.popen.stderr as complaints:

            def read(size: int) -> bytes:
                data = bytearray()
                while len(data) < size:
                    if not (more := pipe.read(size - len(data))):
                        raise EOFError
                    data += more
                return bytes(data)

            with suppress(EOFError):
                while True:
                    self._replies.put(marshal.loads(read(int.from_bytes(read(8)))))
            last_line = complaints.read().decode(errors="replace").strip().rpartition("\n")[2]
        is_full = "bad_alloc" in last_line or "Memory" in last_line
        death = GaveUp(f"the SAT solver's process has died: {last_line or 'it was killed'}")
        self._replies.put(MemoryError() if is_full else death)


_idle: list[_Process] = []


def _idle_process() -> _Process | None:
    with suppress(IndexError):
        while True:
            process = _idle.pop()
            if process.owner == os.getpid() and process.popen.poll() is None:
                return process
            process.kill()
    return None


@atexit.register
def _kill_idle() -> None:
    while process := _idle_process():
        process.kill()
