"""Variant Sudoku beside Interactive Sudoku Solver (ISS): its own collection, and drafts."""

from __future__ import annotations

import gc
import json
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

from iss import Iss, IssRun
from public_data import DATA

import puzzle_dsl
from puzzle_dsl.dsl.compiler import forget_compiled

SECONDS = 10.0  # a time-out counts as this
HARD = 0.1  # seconds that either solver needs
_TRIES = 3  # the best counts
_REPEATED_BELOW = 1.0  # seconds
_WARM_UP_MS = 20  # a puzzle of the collection that ISS solves as fast as this warms it up

# A puzzle's `set`, its `name` and its string for `iss`. It may have a `count`, and its `puz` text.
Record = dict[str, Any]


class Entry(NamedTuple):
    set: str
    name: str
    seconds: float  # ours
    rival: IssRun | None

    @property
    def is_hard(self) -> bool:
        return max(self.seconds, self.rival.seconds if self.rival else 0.0) > HARD


def time_ours(text: str) -> tuple[float, int | None]:
    """The seconds from the text to a checked count of up to 2, and that count if it was reached."""
    best = SECONDS
    for _ in range(_TRIES):
        forget_compiled()
        started = perf_counter()
        result = puzzle_dsl.loads(text).count(2, time_limit=SECONDS)
        best = min(best, perf_counter() - started)
        if best > _REPEATED_BELOW:
            break
    return best, result.count if result.complete or result.count == 2 else None


def time_iss(iss: Iss, constraints: str) -> IssRun:
    """Its best times, by its own clock."""
    runs = [iss.run(constraints, SECONDS)]
    while len(runs) < _TRIES and runs[0].seconds <= _REPEATED_BELOW:
        runs.append(iss.run(constraints, SECONDS))
    return IssRun(runs[0].count, min(r.seconds for r in runs), min(r.search for r in runs))


def read_records(path: Path) -> list[Record]:
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def records() -> list[Record]:
    paths = sorted((DATA / "hard-variants").glob("*.jsonl"))
    return [record for path in paths for record in read_records(path)]


def _warm_ups(puzzles: list[Record]) -> list[str]:
    """The puzzles that are known to be quick, and a draft of each mix."""
    quick = [each["iss"] for each in puzzles if (each.get("iss_ms") or 1e9) < _WARM_UP_MS]
    return quick + list({e["set"]: e["iss"] for e in puzzles if "iss_ms" not in e}.values())


def race_variants(puzzles: list[Record], checkout: Path | None) -> Iterator[Entry]:
    gc.freeze()  # or a collection of the rivals' imports falls on whoever is running
    iss = Iss(checkout) if checkout else None
    try:
        if iss:
            iss.warm_up(_warm_ups(puzzles))
        for record in puzzles:
            seconds, count = time_ours(record.get("puz") or record["iss"])
            rival = time_iss(iss, record["iss"]) if iss else None
            counts = [count, rival and rival.count, record.get("count")]
            if len(set(counts) - {None}) > 1:
                raise AssertionError(f"ours, ISS's and the known count of {record}: {counts}")
            yield Entry(record["set"], record["name"], seconds, rival)
    finally:
        if iss:
            iss.close()
