"""The hard variant Sudoku, beside Interactive Sudoku Solver (ISS)."""

from __future__ import annotations

import gc
import json
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter
from typing import Any

from public_data import DATA

import puzzle_dsl
from puzzle_dsl.dsl.compiler import forget_compiled

SECONDS = 10.0  # a time-out counts as this
HARD = 0.1  # seconds that either solver needs
_TRIES = 3  # the best counts, which lets ISS's JavaScript warm up
_REPEATED_BELOW = 1.0  # seconds


@dataclass
class Entry:
    set: str
    name: str
    seconds: dict[str, float]

    @property
    def is_hard(self) -> bool:
        return max(self.seconds["native"], self.seconds.get("ISS", 0.0)) > HARD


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


def time_iss(checkout: Path, constraints: str) -> tuple[float, int | None]:
    """By its own clock, which leaves out starting Node."""
    command = ["node", "tools/perf/benchmark_puzzles.js", "--max-backtracks", "none", "--json"]
    for tries in (1, _TRIES):
        try:
            done = subprocess.run(
                [*command, "--repeat", str(tries), "--input", constraints],
                cwd=checkout,
                capture_output=True,
                check=True,
                timeout=SECONDS + 1,
            )
        except subprocess.TimeoutExpired:
            return SECONDS, None
        (row,) = json.loads(done.stdout)
        if row["ms"] > 1000 * _REPEATED_BELOW:
            break
    return min(row["ms"] / 1000, SECONDS), row["solutions"]


def records() -> list[dict[str, Any]]:
    paths = sorted((DATA / "hard-variants").glob("*.jsonl"))
    return [json.loads(line) for path in paths for line in path.read_text().splitlines()]


def race_variants(iss: Path | None) -> Iterator[Entry]:
    gc.freeze()  # or a collection of the rivals' imports falls on whoever is running
    for record in records():
        outcomes = {"native": time_ours(record["puz"])}
        if iss is not None:
            outcomes["ISS"] = time_iss(iss, record["iss"])
        counts = {record["count"], *[count for _, count in outcomes.values()]} - {None}
        if len(counts) > 1:
            raise AssertionError(f"the solvers differ on {record['name']}: {outcomes}")
        yield Entry(record["set"], record["name"], {k: each[0] for k, each in outcomes.items()})
