"""The shading, loop and area kinds, beside cspuz_core's solver and puzzlekit."""

from __future__ import annotations

import contextlib
import gc
import importlib.util
import io
import resource
import subprocess
from collections import defaultdict
from collections.abc import Iterable, Iterator
from statistics import geometric_mean
from time import perf_counter

from pencil_kinds import Published
from pencil_urls import Entrant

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


def time_ours(puzzle: Entrant) -> float:
    """From the URL, or else the text, to a checked count of up to 2, with no rules kept."""
    best = SECONDS
    for _ in range(_TRIES):
        forget_compiled()
        started = perf_counter()
        result = puzzle_dsl.loads(puzzle.text).solve(limit=2, time_limit=SECONDS)
        best = min(best, perf_counter() - started)
        if puzzle.url and result.status != "unknown" and result.count != 1:
            raise AssertionError(f"{puzzle.text} has a count of {result.count}")
        if result.unique and puzzle.archived and not puzzle.archived.is_solved_by(result.solution):
            raise AssertionError(f"{puzzle.archived.name} does not get its published answer")
        if best > 1:
            break
    return best


def time_cspuz(program: str, url: str) -> float:
    """Its processor time, which is a millisecond more than its work."""
    best = SECONDS
    for _ in range(_TRIES):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        try:
            done = subprocess.run([program, url], capture_output=True, timeout=SECONDS, text=True)
        except subprocess.TimeoutExpired:
            return SECONDS
        if "Unique" not in done.stdout:
            raise AssertionError(f"cspuz_core says of {url}: {done.stdout}{done.stderr}")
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
    entrants: Iterable[Entrant], cspuz: str | None, with_puzzlekit: bool = HAS_PUZZLEKIT
) -> Iterator[tuple[Entrant, Times]]:
    by_kind: dict[str, list[Entrant]] = defaultdict(list)
    for each in entrants:
        by_kind[each.kind].append(each)
    if with_puzzlekit:
        importlib.import_module("puzzlekit")
    gc.freeze()  # or a collection of the rivals' imports falls on whoever is running
    for kind, puzzles in sorted(by_kind.items()):
        archived = [each for each in puzzles if each.archived and kind not in _PUZZLEKIT_LACKS]
        steps = range(_PUZZLEKIT_TAKES if with_puzzlekit and archived else 0)
        taken = [archived[at * (len(archived) - 1) // (_PUZZLEKIT_TAKES - 1)] for at in steps]
        for puzzle in puzzles:
            times = {"native": time_ours(puzzle)}
            if cspuz and puzzle.url:
                times["cspuz_core"] = time_cspuz(cspuz, puzzle.url)
            if puzzle in taken:
                times["puzzlekit"] = time_puzzlekit(puzzle.archived)
            yield puzzle, times


def row_for(name: str, times: list[Times]) -> tuple[object, ...]:
    ours = sorted(each["native"] for each in times)
    raced = [each for each in times if "cspuz_core" in each]
    hard = [each for each in raced if max(each["native"], each["cspuz_core"]) > HARD]
    slowest = f"> {SECONDS * 1000:,.0f}" if ours[-1] >= SECONDS else f"{ours[-1] * 1000:,.0f}"
    return (
        name,
        len(times),
        f"{ours[len(ours) // 2] * 1000:,.1f}",
        slowest,
        _ratio(raced, "cspuz_core"),
        f"{_ratio(hard, 'cspuz_core')} ({len(hard)})" if hard else "",
        _ratio([each for each in times if "puzzlekit" in each], "puzzlekit"),
    )


def _ratio(times: list[Times], rival: str) -> str:
    return f"{geometric_mean(each['native'] / each[rival] for each in times):.2f}" if times else ""
