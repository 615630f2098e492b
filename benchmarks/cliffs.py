"""Puzzles on which the engine is far behind another of our back ends."""

from __future__ import annotations

import csv
import gc
from collections.abc import Iterator
from time import perf_counter, process_time

import hard_variants
import optimisation
import pencil_kinds
from public_data import DATA

import puzzle_dsl
from puzzle_dsl.backends import cpsat
from puzzle_dsl.dsl.compiler import forget_compiled

SECONDS = 4.0
SLOW = 0.1  # seconds


def published_links(name: str) -> list[str]:
    with open(DATA / "links" / f"{name}.tsv", encoding="utf-8") as file:
        return [row["link"] for row in csv.DictReader(file, delimiter="\t")]


def _puzzles() -> Iterator[tuple[str, str, dict[str, object]]]:
    for link in published_links("hard") + published_links("published"):
        yield "/".join(link.partition("?")[2].split("/")[:3]), link, {}
    for path in sorted((DATA / "kinds").glob("*.jsonl")):
        yield from (
            (each.name, each.text, {}) for each in pencil_kinds.published(path.parent, path.stem)
        )
    yield from ((each["name"], each["puz"], {}) for each in hard_variants.records())
    for path in sorted(optimisation.EXAMPLES.glob("*.puz")):
        yield path.name, path.read_text("utf-8"), {}
    for name, size, params in optimisation.problems(0):
        yield f"{name}, {size}", (optimisation.EXAMPLES / f"{name}.puz").read_text("utf-8"), params


def _seconds(text: str, params: dict[str, object], backend: str, limit: float) -> float | None:
    """Of the processor, for all of a solver's threads. None for a time-out."""
    forget_compiled()
    clock = perf_counter if backend == "sat" else process_time  # that runs in another process
    started = clock()
    wanted = 1 if "imize " in text else 2
    result = puzzle_dsl.loads(text, params).count(wanted, backend=backend, time_limit=limit)
    seconds = clock() - started
    while cpsat.is_running():
        pass
    return None if result.status == "unknown" else seconds


def slow_puzzles() -> Iterator[tuple[str, float | None, float | None]]:
    """For each: our seconds, and those of the better other back end if it is faster."""
    gc.freeze()
    for name, text, params in _puzzles():
        try:
            ours = _seconds(text, params, "native", SECONDS)
        except puzzle_dsl.PuzzleError:  # a kind that is not read, or a file that is only rules
            continue
        if ours is None or ours > SLOW:
            limit = ours or SECONDS / 2
            others = [_seconds(text, params, each, limit) for each in ("sat", "cpsat")]
            yield name, ours, min(filter(None, others), default=None)
