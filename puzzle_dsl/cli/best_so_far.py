"""The line on a terminal that shows an objective improving."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

from puzzle_dsl.backends.run import Run


@contextmanager
def showing_best(run: Run) -> Iterator[None]:
    """The line is gone by the time that a solution is proved the best, or the search stops."""
    started, width = perf_counter(), 0

    def show(value: int | None) -> None:
        nonlocal width
        text = f"best so far: {value}, after {perf_counter() - started:.1f} s" * (value is not None)
        if text or width:
            print(f"\r{' ' * width}\r{text}", end="", file=sys.stderr, flush=True)
        width = len(text)

    if sys.stderr.isatty():
        run.on_better = show
    try:
        yield
    finally:
        show(None)
