"""A batch on a Dask cluster. The scheduler gives a dead worker's chunks to another."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from puzzle_dsl.base.deadline import watched_by
from puzzle_dsl.base.errors import PuzzleError, missing_extra
from puzzle_dsl.formats.bare_lines import BareLines
from puzzle_dsl.runs.task import BatchOutput, Task, WorkerLost
from puzzle_dsl.runs.workers import pump, run_chunk

_CONNECT_SECONDS = 10


@contextmanager
def connected(address: str, output: BatchOutput) -> Iterator[tuple[Any, int]]:
    """A client, and how many workers to plan for."""
    try:
        import distributed
    except ImportError as error:
        raise missing_extra("Dask", "cluster", error) from None
    dask: Any = distributed
    try:
        dask.comm.get_address_host_port(address)  # a Client chokes on a malformed one
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise PuzzleError(f"cannot reach a Dask scheduler at '{address}': {error}") from None
    with client:
        if not client.nthreads():
            output.warn("waiting for a worker to join the cluster")
        try:
            yield client, max(2, sum(client.nthreads().values()))
        except (dask.KilledWorker, dask.CancelledError):
            raise WorkerLost from None
        finally:
            logging.getLogger("tornado.application").addFilter(_is_not_from_a_client)


def _is_not_from_a_client(record: logging.LogRecord) -> bool:
    """Whether to keep a log record. A client's thread logs a traceback if closed in mid-call."""
    return record.threadName != "IO loop"


def while_wanted(work: Callable[..., Any], *arguments: Any) -> Any:
    """Do the work on a worker, but drop it once the client has gone, for whatever reason.

    Dask then marks the task as cancelled, but cannot stop the thread that runs it.
    """
    import distributed

    dask: Any = distributed
    worker = dask.get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def watch() -> None:
        if task.state == "cancelled":
            raise dask.Reschedule  # no error: it is run again if someone wants it after all

    with watched_by(watch):
        return work(*arguments)


def run_on_cluster(
    task: Task[Any], items: Iterator[Any], output: BatchOutput, address: str, largest_chunk: int
) -> None:
    with connected(address, output) as (client, workers):
        # Dask would take two equal chunks for one.
        submit = partial(client.submit, while_wanted, run_chunk, task, pure=False)
        anchored = (
            item if isinstance(item, Exception | BareLines) else item.anchored() for item in items
        )
        pump(submit, anchored, output, workers, largest_chunk)
