"""The product beside the rivals on sets of puzzles."""

from __future__ import annotations

import random
import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from time import perf_counter

import made_puzzles
import public_data
from public_data import DATA
from rivals import RIVALS, Outcome
from squares import Square

import puzzle_dsl

# Turns are short, so that a change in the machine's speed falls on every solver alike.
_TURNS = 20
_SHORTEST_TURN = 10
_SECONDS = 30.0
# These two are many times slower, so they get this many of a set's puzzles, and less time.
_SAMPLED = {"Gecode": 5, "python-constraint": 3}
_SAMPLED_SECONDS = 1.0


@dataclass
class Timing:
    puzzles: int = 0
    seconds: float = 0.0
    search_seconds: float = 0.0
    time_outs: int = 0

    @property
    def mean(self) -> float:
        return self.seconds / self.puzzles


@dataclass
class Race:
    name: str
    puzzles: list[Square]
    limit: int
    timings: dict[str, Timing] = field(default_factory=dict)

    def fastest_rival(self) -> str:
        rivals = [name for name in self.timings if name in RIVALS and name not in _SAMPLED]
        return min(rivals, key=lambda name: self.timings[name].mean)

    def ratio(self) -> float:
        return self.timings[self.fastest_rival()].mean / self.timings["native"].mean


def public_races() -> Iterator[Race]:
    for name in ("forum_hardest_1106", "magictour_top1465", "royle17_sample"):
        yield Race(name, public_data.sudoku_lines(name), 2)
    for kind, pattern, least in (("futoshiki", "test_futo_*", 7), ("skyscrapers", "test_sky_*", 6)):
        puzzles = [public_data.wroclaw(path) for path in sorted((DATA / "wroclaw").glob(pattern))]
        puzzles += [square for square, _ in public_data.janko(kind)]
        puzzles = [square for square in puzzles if least <= square.n <= 9]
        sizes = f"{least}×{least} to {max(p.n for p in puzzles)}×{max(p.n for p in puzzles)}"
        yield Race(f"{kind.title()} {sizes}", puzzles, 2)
    paths = sorted((DATA / "sudoku-large").glob("inst25x25_45_*"))
    yield Race("Sudoku 25×25, 45% given", [public_data.large_sudoku(path) for path in paths], 1)


def made_races(seed: int) -> Iterator[Race]:
    rng = random.Random(seed)
    yield Race("made: minimal Sudoku", [made_puzzles.minimal_sudoku(rng) for _ in range(200)], 2)
    futoshiki = [made_puzzles.futoshiki(n, rng) for n in (7, 8, 9) * 8]
    yield Race("made: Futoshiki 7×7 to 9×9", futoshiki, 2)
    skyscrapers = [made_puzzles.skyscrapers(n, rng) for n in (6, 7, 8, 9) * 5]
    yield Race("made: Skyscrapers 6×6 to 9×9", skyscrapers, 2)
    large = [made_puzzles.random_sudoku(5, 0.45, rng) for _ in range(40)]
    yield Race("made: Sudoku 25×25, 45% given", large, 1)


def text_of(square: Square) -> str:
    return square.as_line() if square.boxes and square.n == 9 else square.as_puz()


def run_race(race: Race, own_backends: list[str]) -> None:
    """`own_backends` are the product's, with "native" first."""
    counts: dict[int, int] = {}
    everyone = range(len(race.puzzles))
    size = max(_SHORTEST_TURN, len(everyone) // _TURNS)
    turns = [
        (name, everyone[start : start + size])
        for start in everyone[::size]
        for name in [*own_backends, *(rival for rival in RIVALS if rival not in _SAMPLED)]
    ]
    # These come last because they fork, after which every page that is written to faults once.
    turns += [
        (name, everyone[:: max(1, len(everyone) // count)])
        for name, count in _SAMPLED.items()
        if name != "Gecode" or shutil.which("minizinc")
    ]
    for name, indexes in turns:
        for index in indexes:
            found = _time_one(race, race.puzzles[index], name)
            if found is not None and counts.setdefault(index, found) != found:
                raise AssertionError(f"{name} differs on puzzle {index + 1} of {race.name}")


def time_specialist(race: Race, solve: Callable[[Square, int, float], Outcome]) -> float:
    """Its mean seconds of search, on puzzles that have one solution each."""
    outcomes = [solve(square, race.limit, _SECONDS) for square in race.puzzles]
    if {found for found, _ in outcomes} != {1}:
        raise AssertionError(f"a specialist differs on {race.name}")
    return sum(seconds for _, seconds in outcomes) / len(outcomes)


def _time_one(race: Race, square: Square, name: str) -> int | None:
    timing, text = race.timings.setdefault(name, Timing()), text_of(square)
    started = perf_counter()
    if name in RIVALS:
        seconds = _SAMPLED_SECONDS if name in _SAMPLED else _SECONDS
        found, searching = RIVALS[name](square, race.limit, seconds)
        timing.search_seconds += searching
    else:
        result = puzzle_dsl.loads(text).solve(name, limit=race.limit, time_limit=_SECONDS)
        found = None if result.status == "unknown" else result.count
    timing.seconds += perf_counter() - started
    timing.puzzles += 1
    timing.time_outs += found is None
    return found
