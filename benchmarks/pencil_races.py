"""The shading, loop and area kinds, beside cspuz_core's solver and puzzlekit."""

from __future__ import annotations

import contextlib
import gc
import importlib.util
import io
import resource
import subprocess
from collections.abc import Iterator
from statistics import geometric_mean
from time import perf_counter

from pencil_kinds import Published, published
from public_data import DATA

import puzzle_dsl
from puzzle_dsl.dsl.compiler import forget_compiled

SECONDS = 10.0  # a time-out counts as this
HARD = 0.1  # seconds that either solver needs
HAS_PUZZLEKIT = importlib.util.find_spec("puzzlekit") is not None
_TRIES = 2  # the best counts
_PUZZLEKIT_TAKES = 3  # puzzles of a kind: the smallest, a middling one and the largest
_PUZZLEKIT_NAMES = {
    "battleships": "battleship",
    "dominosa": "dominos",
    "easy-as-abc": "abc_end_view",
    "hidato": "hidoku",
    "kurodoko": "kuromasu",
    "magnets": "magnetic",
    "moon-or-sun": "moon_sun",
    "ripple-effect": "hakyuu",
    "tents": "tent",
}
_PUZZLEKIT_LACKS = ("araf", "fillomino", "galaxies", "gokigen", "hashi", "numberlink", "shakashaka")

Times = dict[str, float]  # seconds, by solver


def time_ours(puzzle: Published) -> float:
    """From the link, or else the text, to a checked count of up to 2, with no rules kept."""
    text = puzzle.link or puzzle.text
    best = SECONDS
    for _ in range(_TRIES):
        forget_compiled()
        started = perf_counter()
        result = puzzle_dsl.loads(text).solve(limit=2, time_limit=SECONDS)
        best = min(best, perf_counter() - started)
        if result.unique and not puzzle.is_solved_by(result.solution):
            raise AssertionError(f"{puzzle.name} does not get its published answer")
        if best > 1:
            break
    return best


def time_cspuz(program: str, link: str) -> float:
    """Its processor time, which is a millisecond more than its work."""
    best = SECONDS
    for _ in range(_TRIES):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        try:
            done = subprocess.run([program, link], capture_output=True, timeout=SECONDS, text=True)
        except subprocess.TimeoutExpired:
            return SECONDS
        if "Unique" not in done.stdout:
            raise AssertionError(f"cspuz_core says of {link}: {done.stdout}{done.stderr}")
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        best = min(best, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
        if best > 1:
            break
    return best


def time_puzzlekit(puzzle: Published) -> float:
    """To its first solution: it proves nothing about a second."""
    import puzzlekit

    name = _PUZZLEKIT_NAMES.get(puzzle.kind, puzzle.kind.replace("-", "_"))
    options = {"time_limit_sec": SECONDS, "num_search_workers": 1}
    started = perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        puzzlekit.solve(puzzle.record["problem"], name, options)
    return min(SECONDS, perf_counter() - started)


def race_kinds(
    cspuz: str | None, with_puzzlekit: bool = HAS_PUZZLEKIT
) -> Iterator[tuple[str, list[Times]]]:
    if with_puzzlekit:
        importlib.import_module("puzzlekit")
    gc.freeze()  # or a collection of the rivals' imports falls on whoever is running
    for path in sorted((DATA / "kinds").glob("*.jsonl")):
        puzzles = list(published(path.parent, path.stem))
        times = [{"native": time_ours(puzzle)} for puzzle in puzzles]
        for puzzle, own in zip(puzzles, times, strict=True):
            if cspuz and "cspuz_ms" in puzzle.record:
                own["cspuz_core"] = time_cspuz(cspuz, puzzle.link)
        if with_puzzlekit and path.stem not in _PUZZLEKIT_LACKS:
            for step in range(_PUZZLEKIT_TAKES):
                at = step * (len(puzzles) - 1) // (_PUZZLEKIT_TAKES - 1)
                times[at]["puzzlekit"] = time_puzzlekit(puzzles[at])
        yield path.stem, times


def row_for(name: str, times: list[Times]) -> tuple[object, ...]:
    ours = sorted(each["native"] for each in times)
    raced = [each for each in times if "cspuz_core" in each]
    hard = [each for each in raced if max(each["native"], each["cspuz_core"]) > HARD]
    slowest = f"> {SECONDS * 1000:,.0f}" if ours[-1] >= SECONDS else f"{ours[-1] * 1000:,.0f}"
    return (
        name,
        f"{ours[len(ours) // 2] * 1000:,.0f}",
        slowest,
        _ratio(raced, "cspuz_core"),
        f"{_ratio(hard, 'cspuz_core')} ({len(hard)})" if hard else "",
        _ratio([each for each in times if "puzzlekit" in each], "puzzlekit"),
    )


def _ratio(times: list[Times], rival: str) -> str:
    return f"{geometric_mean(each['native'] / each[rival] for each in times):.2f}" if times else ""
