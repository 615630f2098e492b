"""The engine beside our own `sat` and `cpsat` back ends, on the published puzzles of each kind."""

from __future__ import annotations

import gc
from time import perf_counter

from kinds import published

import puzzle_dsl
from puzzle_dsl.dsl import compiler

BACKENDS = ("native", "sat", "cpsat")
_SECONDS = 30.0


def time_kind(kind: str) -> tuple[int, dict[str, float]]:
    """How many puzzles there are, and the mean seconds from the text to a proof of uniqueness."""
    puzzles, seconds = list(published(kind)), dict.fromkeys(BACKENDS, 0.0)
    gc.freeze()  # or a collection of the rivals' imports falls on whoever is running
    for backend in BACKENDS:
        compiler.forget_compiled()  # so that each pays for compiling the rules
        for text, answer in puzzles:
            started = perf_counter()
            result = puzzle_dsl.loads(text).solve(backend, limit=2, time_limit=_SECONDS)
            seconds[backend] += (perf_counter() - started) / len(puzzles)
            if result.status != "unknown" and [s["grid"] for s in result.solutions] != [answer]:
                raise AssertionError(f"{backend} differs from a published answer of {kind}")
    return len(puzzles), seconds
