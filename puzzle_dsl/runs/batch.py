"""One task over a stream of puzzles, on one core or several, with results in input order."""

from __future__ import annotations

import os
from collections.abc import Iterator
from itertools import chain
from time import perf_counter

from puzzle_dsl.runs.task import BatchOutput, T, Task
from puzzle_dsl.runs.with_plugins import WithPlugins

# Starting workers costs a few hundredths of a second, so shorter runs stay in this process.
_SECONDS_BEFORE_SPREADING = 0.2


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_batch(
    task: Task[T],
    items: Iterator[T],
    output: BatchOutput,
    jobs: int | None,
    scheduler: str | None = None,
    largest_chunk: int = 2000,
) -> None:
    """Run the task on each item. With `jobs` None, a run that lasts long enough uses all cores."""
    if scheduler is not None:
        from puzzle_dsl.runs.cluster import run_on_cluster

        run_on_cluster(WithPlugins(task), items, output, scheduler, largest_chunk)
        return
    workers = usable_cores() if jobs is None else jobs
    patience = _SECONDS_BEFORE_SPREADING if jobs is None else 0.0
    started = perf_counter()
    for item in items:
        if workers > 1 and perf_counter() - started >= patience:
            following = next(items, None)
            if following is not None:
                from puzzle_dsl.runs.workers import run_on_workers

                rest = chain([item, following], items)
                run_on_workers(WithPlugins(task), rest, output, workers, largest_chunk)
                return
        task(item, output)
