"""A pool of processes that can be ended at any moment, and notices any death.

The standard library's pools cannot promise that. Their workers share one pipe, so one that is
killed while it writes leaves a reader waiting for ever for the rest. Here each worker has a pipe of
its own, which ends when the worker does, and the parent has no thread and no lock.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from puzzle_dsl.runs.task import WorkerLost


class Job:
    def __init__(self, pool: Pool, argument: Any) -> None:
        self._pool = pool
        self.argument = argument
        self.outcome: tuple[Any, Exception | None] | None = None

    def result(self) -> Any:
        while self.outcome is None:
            self._pool.collect()
        value, error = self.outcome
        if error is not None:
            raise error
        return value


class Pool:
    def __init__(self, function: Callable[[Any], Any]) -> None:
        self._function = function
        self._processes: list[BaseProcess] = []
        self._idle: list[Any] = []  # pipes
        self._busy: dict[Any, Job] = {}  # by pipe
        self._waiting: deque[Job] = deque()

    def start(self, workers: int, method: str | None = None) -> None:
        """Start the workers, by this method of `multiprocessing` or by its usual one."""
        context: Any = multiprocessing.get_context(method)
        for _ in range(workers):
            ours, theirs = multiprocessing.Pipe()
            process = context.Process(target=_serve, args=(self._function, theirs))
            # Once we close our copy of its end, the worker's death is the end of the pipe.
            with _interrupts_held(), theirs:
                process.start()
                self._processes.append(process)
            self._idle.append(ours)

    def submit(self, argument: Any) -> Job:
        self._waiting.append(Job(self, argument))
        job = self._waiting[-1]
        self._hand_out()
        return job

    def _hand_out(self) -> None:
        """Send jobs only to idle workers, which are reading, so both sides never wait to write."""
        while self._idle and self._waiting:
            pipe, job = self._idle.pop(), self._waiting.popleft()
            self._busy[pipe] = job
            with suppress(OSError):  # `collect` reports the death, after the results before it
                pipe.send(job.argument)

    def collect(self) -> None:
        """Wait until a job is done."""
        ready = wait(list(self._busy))
        pipe = next(each for each in self._busy if each in ready)  # the oldest job's
        try:
            self._busy[pipe].outcome = pipe.recv()
        except (EOFError, OSError):
            raise WorkerLost from None
        del self._busy[pipe]
        self._idle.append(pipe)
        self._hand_out()

    def close(self) -> None:
        with _interrupts_held():
            for process in self._processes:
                process.kill()
        for process in self._processes:
            process.join()
        for pipe in [*self._idle, *self._busy]:
            pipe.close()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Hold Ctrl-C until the end of the block. A process started in it begins with it held."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(function: Callable[[Any], Any], pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            argument = pipe.recv()
            outcome: tuple[Any, Exception | None]
            try:
                outcome = function(argument), None
            except Exception as error:
                outcome = None, error
            pipe.send(outcome)


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)
