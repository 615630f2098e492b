"""A batch on a pool of processes. Only a few chunks are under way, so memory stays flat."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import islice
from time import perf_counter

from puzzle_dsl.runs.batch import Item, Output, Task, WorkerLost

_CHUNK_SECONDS = 0.05
_LARGEST_CHUNK = 2000
_CHUNKS_PER_WORKER = 4


class Transcript:
    """The output of a chunk, kept until it is that chunk's turn."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self.warnings: list[str] = []
        self.status = 0
        self.puzzles = 0
        self.seconds = 0.0

    def write(self, text: str) -> None:
        self.texts.append(text)

    def warn(self, text: str) -> None:
        self.warnings.append(text)

    def finish(self, text: str, status: int, puzzles: int = 1) -> None:
        self.texts.append(text)
        self.status = max(self.status, status)
        self.puzzles += puzzles

    def replay(self, output: Output) -> None:
        for warning in self.warnings:
            output.warn(warning)
        output.finish("".join(self.texts), self.status, self.puzzles)


def run_chunk(task: Task, chunk: list[Item]) -> Transcript:
    transcript = Transcript()
    started = perf_counter()
    for item in chunk:
        task(item, transcript)
    transcript.texts = ["".join(transcript.texts)]
    transcript.seconds = perf_counter() - started
    return transcript


def run_on_workers(task: Task, items: Iterator[Item], output: Output, workers: int) -> None:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(workers, initializer=_start_worker)
    under_way: deque[Future[Transcript]] = deque()
    size = 1
    try:
        while True:
            while len(under_way) < workers * _CHUNKS_PER_WORKER and (
                chunk := list(islice(items, size))
            ):
                under_way.append(pool.submit(run_chunk, task, chunk))
            if not under_way:
                break
            done = under_way.popleft().result()
            done.replay(output)
            fitting = int(_CHUNK_SECONDS * done.puzzles / max(done.seconds, 1e-6))
            size = max(1, min(fitting, 4 * done.puzzles, _LARGEST_CHUNK))
    except BaseException as error:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        if isinstance(error, BrokenProcessPool):
            raise WorkerLost from None
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)
