"""The line on a terminal that shows an objective improving."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

from puzzle_dsl.backends.run import Run


@contextmanager
def showing_best(run: Run) -> Iterator[None]:
    """Show each better value on one line, and wipe it once the best is proved or time is up."""
    started, width = perf_counter(), 0

    def show(value: int | None) -> None:
        nonlocal width
        seconds = perf_counter() - started
        text = "" if value is None else f"best so far: {value}, after {seconds:.1f} s"
        if text or width:
            print(f"\r{' ' * width}\r{text}", end="", file=sys.stderr, flush=True)
        width = len(text)

    if sys.stderr.isatty():
        run.on_better = show
    try:
        yield
    finally:
        show(None)
