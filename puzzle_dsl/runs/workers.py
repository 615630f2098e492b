"""A batch on a pool of processes. Only a few chunks are under way, so memory stays flat."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, nullcontext
from functools import partial
from time import perf_counter
from typing import Any

from puzzle_dsl.formats.bare_lines import BareLines
from puzzle_dsl.runs.pool import Pool
from puzzle_dsl.runs.task import BatchOutput, T, Task

_CHUNK_SECONDS = 0.05
_CHUNKS_PER_WORKER = 4


class Chunk:
    """Items on their way to a worker. Named tuples go as plain ones, which pickle ten times faster.

    Nor does Dask look for tasks inside it, as it would in a list of tuples.
    """

    def __init__(self, items: list[Any]) -> None:
        kinds = set(map(type, items))
        self._kind: Any = kinds.pop() if len(kinds) == 1 and isinstance(items[0], tuple) else None
        self._items = items if self._kind is None else list(map(tuple, items))

    def __iter__(self) -> Iterator[Any]:
        return iter(self._items) if self._kind is None else map(self._kind._make, self._items)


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

    hold = finish

    def uninterrupted(self) -> AbstractContextManager[None]:
        return nullcontext()  # a worker is never interrupted

    def replay(self, output: BatchOutput) -> None:
        for warning in self.warnings:
            output.warn(warning)
        output.finish("".join(self.texts), self.status, self.puzzles)


def run_chunk(task: Task[Any], chunk: Chunk) -> Transcript:
    transcript = Transcript()
    started = perf_counter()
    for item in chunk:
        task(item, transcript)
    transcript.texts = ["".join(transcript.texts)]
    transcript.seconds = perf_counter() - started
    return transcript


def _taken(items: Iterator[T], puzzles: int) -> list[T]:
    """The next items, until they have this many puzzles."""
    taken = []
    for item in items:
        taken.append(item)
        puzzles -= len(item) if isinstance(item, BareLines) else 1
        if puzzles <= 0:
            break
    return taken


def pump(
    submit: Callable[[Chunk], Any],
    items: Iterator[T],
    output: BatchOutput,
    workers: int,
    largest_chunk: int,
) -> None:
    """Feed the items in chunks to `submit`, which returns a future, and replay them in order."""
    under_way: deque[Any] = deque()
    size, most_chunks = 1, workers * _CHUNKS_PER_WORKER
    while True:
        while len(under_way) < most_chunks and (chunk := _taken(items, size)):
            under_way.append(submit(Chunk(chunk)))
        if not under_way:
            return
        done: Transcript = under_way.popleft().result()
        done.replay(output)
        fitting = int(_CHUNK_SECONDS * done.puzzles / max(done.seconds, 1e-6))
        size = max(1, min(fitting, 4 * done.puzzles, largest_chunk))


def run_on_workers(
    task: Task[T], items: Iterator[T], output: BatchOutput, workers: int, largest_chunk: int
) -> None:
    with closing(Pool(partial(run_chunk, task))) as pool:
        pool.start(workers)
        pump(pool.submit, items, output, workers, largest_chunk)
