"""Drafts of variant Sudoku from a seed: random clues that are read off a solution, and thinned."""

from __future__ import annotations

import json
from bisect import bisect_left
from collections.abc import Iterable
from pathlib import Path
from random import Random
from typing import NamedTuple

from draft_clues import MAKERS, Grid, Maker
from hard_variants import Record, read_records
from iss import Iss
from public_data import DATA

import puzzle_dsl

SAMPLE = DATA.parent / "cases" / "drafts.jsonl"

# Rules of the whole grid, which the solution must obey.
_SWITCHES = {
    "AntiKnight": ".AntiKnight",
    "AntiKing": ".AntiKing",
    "AntiConsecutive": ".AntiConsecutive",
    "Diagonal": ".Diagonal~1.Diagonal~-1",
    "DisjointSets": ".DisjointSets",
    "Windoku": ".Windoku",
}
_IN_PAIRS = ("Given", "WhiteDot", "BlackDot", "X", "V")  # too few of them fit to stand alone
MIXES = (
    *[name for name in [*MAKERS, *_SWITCHES] if name not in _IN_PAIRS],
    "WhiteDot+BlackDot",
    "X+V",
    "Whisper+Renban+WhiteDot+BlackDot",
    "Cage+Thermo",
    "Arrow+Renban",
    "Between+Cage",
    "Zipper+Whisper",
    "Sum+WhiteDot+BlackDot",
    "Renban+Quad",
    "AntiKnight+Cage",
    "Diagonal+Arrow+LittleKiller",
    "Sandwich+Thermo",
)
_MOST_CLUES = 40  # then givens do the rest
_TRIES = 20_000
_SECONDS = 0.25  # for either solver to prove a draft unique, so that neither picks its own puzzles


class Draft(NamedTuple):
    constraints: str
    grid: Grid  # the solution that its clues were read off


def records(
    mixes: Iterable[str], seed: int, number: int, checkout: Path | None, kept: Path | None
) -> list[Record]:
    """So many drafts of each mix. Those that the file `kept` lacks are made, and added to it."""
    known = read_records(kept) if kept and kept.exists() else []
    found = {each["name"]: each for each in known if each["seed"] == seed}
    wanted = {f"{mix} {index}": (mix, index) for mix in mixes for index in range(number)}
    iss = Iss(checkout) if checkout else None
    try:
        for name, (mix, index) in wanted.items():
            if name not in found:
                constraints = draft(mix, seed, index, iss).constraints
                found[name] = {"name": name, "set": mix, "seed": seed, "iss": constraints}
                if kept:
                    with kept.open("a", encoding="utf-8") as file:
                        print(json.dumps(found[name]), file=file)
    finally:
        if iss:
            iss.close()
    return [found[name] for name in wanted]


def draft(mix: str, seed: int, index: int, iss: Iss | None) -> Draft:
    """A draft with an even index is unique, and any other lacks one clue of that."""
    rng, names = Random(f"{seed} {mix} {index}"), mix.split("+")
    rules = ".Shape~9x9" + "".join(_SWITCHES.get(name, "") for name in names)
    rows = puzzle_dsl.loads(rules).solve(seed=rng.randrange(1, 2**31)).solution["grid"]
    grid = {(r, c): v for r, row in enumerate(rows, 1) for c, v in enumerate(row, 1)}
    own = _clues([MAKERS[name] for name in names if name in MAKERS], grid, rng, _MOST_CLUES)
    if mix == "CountingCircles":  # a puzzle has one set of them
        own = own[:1]
    clues = _thinned(rules, own + _clues([MAKERS["Given"]], grid, rng, len(grid)), iss)
    if index % 2:
        clues.remove(rng.choice(clues))
    return Draft(rules + "".join(clues), grid)


def _clues(makers: list[Maker], grid: Grid, rng: Random, number: int) -> list[str]:
    """Up to so many different clues, with at most one quadruple on a corner."""
    found: dict[str, str] = {}
    maker = None
    for _ in range(_TRIES if makers else 0):
        maker = maker if maker and rng.random() > 0.02 else rng.choice(makers)
        if clue := maker(grid, rng):
            maker = None
            found[clue[: len(".Quad~R1C1")] if clue.startswith(".Quad") else clue] = clue
        if len(found) == number:
            break
    return list(found.values())


def _thinned(rules: str, clues: list[str], iss: Iss | None) -> list[str]:
    """The shortest start of the list that is unique, less each clue that it can do without."""

    def is_unique(kept: list[str]) -> bool:
        text = rules + "".join(kept)
        result = puzzle_dsl.loads(text).count(2, time_limit=_SECONDS)
        if result.status == "unknown" and iss is not None:
            return iss.run(text, _SECONDS).count == 1
        return result.complete and result.count == 1

    clues = clues[: bisect_left(range(len(clues)), True, key=lambda n: is_unique(clues[:n]))]
    for clue in clues[::-1]:
        if is_unique(fewer := [each for each in clues if each != clue]):
            clues = fewer
    return clues
