"""Our grades beside the levels of Simon Tatham's generators."""

from __future__ import annotations

from collections.abc import Iterator
from statistics import correlation

import tatham

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.explaining.explain import level_of

GRADES = ("easy", "medium", "hard", "expert", "extreme")
# A game's size, and its levels from the lowest, each with its letter in the game's parameters.
LEVELS = {
    "solo": (
        "3x3",
        {"Trivial": "t", "Basic": "b", "Intermediate": "i", "Advanced": "a"}
        | {"Extreme": "e", "Unreasonable": "u"},
    ),
    "unequal": (
        "6",
        {"Trivial": "t", "Easy": "e", "Tricky": "k", "Extreme": "x", "Recursive": "r"},
    ),
    "towers": ("6", {"Easy": "e", "Hard": "h", "Extreme": "x", "Unreasonable": "u"}),
    "lightup": ("7x7b20s4", {"Easy": "0", "Tricky": "1", "Hard": "2"}),
    "loopy": ("7x7t0", {"Easy": "e", "Normal": "n", "Tricky": "t", "Hard": "h"}),
    "pearl": ("8x8", {"Easy": "e", "Tricky": "t"}),
    "slant": ("8x8", {"Easy": "e", "Hard": "h"}),
}


def graded(game: str, number: int, seed: int) -> dict[str, list[int]]:
    """For each of the game's levels, the grades of so many puzzles, from 0."""
    size, levels = LEVELS[game]
    return {
        level: [
            level_of(model_of(puzzle_dsl.loads(text)), NEVER)
            for text in tatham.puzzles(game, f"{size}d{letter}", number, seed)
        ]
        for level, letter in levels.items()
    }


def _ranks(values: list[int]) -> list[float]:
    ordered = sorted(values)
    return [ordered.index(value) + (ordered.count(value) - 1) / 2 for value in values]


def spearman(by_level: dict[str, list[int]]) -> float:
    pairs = [(at, grade) for at, grades in enumerate(by_level.values()) for grade in grades]
    return correlation(*[_ranks(list(side)) for side in zip(*pairs, strict=True)])


def grade_rows(seed: int) -> Iterator[tuple[object, ...]]:
    for game, (size, _) in LEVELS.items():
        by_level = graded(game, 30, seed)
        heading = f"{game.title()} {size}: ρ = {spearman(by_level):.2f}"
        for level, grades in by_level.items():
            yield heading, level, *[grades.count(at) or "" for at in range(len(GRADES))]
            heading = ""
