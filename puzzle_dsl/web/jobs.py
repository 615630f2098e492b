"""Each question in a process of its own, so that any of them can be ended at once."""

from __future__ import annotations

import asyncio
import math
import multiprocessing
import sys
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

from puzzle_dsl.backends import plugins
from puzzle_dsl.web import worker
from puzzle_dsl.web.asked import Asked

MOST_AT_ONCE = 12
GRACE_SECONDS = 4  # past its time limit: to compile, and to report what it knows


class Failed(Exception):
    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


class Jobs:
    def __init__(self) -> None:
        if sys.platform == "win32":
            self._context = multiprocessing.get_context("spawn")
        else:
            self._context = multiprocessing.get_context("forkserver")
            self._context.set_forkserver_preload([worker.__name__])
        self._threads = ThreadPoolExecutor(MOST_AT_ONCE)
        self._running: set[BaseProcess] = set()

    async def run(self, asked: Asked, until: Callable[[], Awaitable[object]]) -> bytes:
        """The answer in JSON. The work is ended if `until` returns first."""
        if len(self._running) >= MOST_AT_ONCE:
            raise Failed(503, "the server is busy; try again in a moment")
        seconds = asked.seconds + GRACE_SECONDS
        ours, theirs = self._context.Pipe(duplex=False)
        arguments = asked, plugins.sources(), math.ceil(seconds) + 1, theirs
        process = self._context.Process(target=worker.work, args=arguments, daemon=True)
        self._running.add(process)
        loop = asyncio.get_running_loop()
        try:
            with theirs:
                await loop.run_in_executor(self._threads, process.start)
            reply = loop.run_in_executor(self._threads, _receive, ours)
            stop = asyncio.ensure_future(until())
            either: list[asyncio.Future[Any]] = [reply, stop]
            await asyncio.wait(either, timeout=seconds, return_when=asyncio.FIRST_COMPLETED)
            stop.cancel()
            if not reply.done():
                raise Failed(504, f"no answer within the limit of {asked.seconds:g} seconds")
            if not reply.result():
                raise Failed(500, "the solver stopped without an answer")
            return reply.result()
        finally:
            self._running.discard(process)
            _end(process)

    def end_all(self) -> None:
        for process in list(self._running):
            _end(process)


def _end(process: BaseProcess) -> None:
    if process.is_alive():
        process.kill()


def _receive(connection: Connection) -> bytes:
    with connection:
        try:
            return connection.recv_bytes()
        except (EOFError, OSError):
            return b""
