"""`candidates` and `diagnose` beside CP-SAT, and the times of `explain` and `generate`."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise
from time import perf_counter

import made_puzzles
import setter_rivals
from squares import Square

import puzzle_dsl

Timed = tuple[list[float], list[float]]  # our seconds for each puzzle, and CP-SAT's


def _with_spare_givens(square: Square, number: int, rng: random.Random) -> Square:
    rows = puzzle_dsl.loads(square.as_puz()).solve().solution["grid"]
    cells = enumerate(value for row in rows for value in row)
    blank = [each for each in cells if each[0] not in square.givens]
    return replace(square, givens=square.givens | dict(rng.sample(blank, number)))


def _loosened(square: Square, rng: random.Random) -> Square:
    """Of a minimal puzzle, so it has several solutions."""
    if square.less:
        return replace(square, less=rng.sample(square.less, len(square.less) - 3))
    kept = rng.sample(sorted(square.givens.items()), len(square.givens) - 3)
    return replace(square, givens=dict(kept))


def _broken(square: Square, rng: random.Random) -> Square:
    """One wrong given more, which repeats no other."""
    right = _with_spare_givens(square, square.n**2 - len(square.givens), rng).givens
    wrong = [
        (cell, value)
        for cell in right.keys() - square.givens.keys()
        for value in range(1, square.n + 1)
        if value != right[cell]
        and all(square.givens.get(c) != value for u in square.units() if cell in u for c in u)
    ]
    return replace(square, givens=square.givens | dict([rng.choice(sorted(wrong))]))


def drafts(minimal: list[Square], rng: random.Random) -> dict[str, list[Square]]:
    """The three states of a setter's draft."""
    return {
        "one solution": [_with_spare_givens(square, 4, rng) for square in minimal],
        "several": [_loosened(square, rng) for square in minimal],
        "none": [_broken(square, rng) for square in minimal],
    }


def time_candidates(square: Square) -> tuple[float, float]:
    text, started = square.as_puz(), perf_counter()
    ours = puzzle_dsl.loads(text).candidates().candidates
    middle = perf_counter()
    if [cell for row in ours for cell in row] != setter_rivals.candidates(square):
        raise AssertionError(f"the candidates differ on\n{text}")
    return middle - started, perf_counter() - middle


def time_diagnose(square: Square) -> tuple[float, float]:
    text, started = square.as_puz(), perf_counter()
    ours = puzzle_dsl.loads(text).diagnose()
    middle = perf_counter()
    count, named = setter_rivals.diagnose(square)
    if count != len(ours.solutions) or (count == 1 and len(named) != len(ours.redundant)):
        raise AssertionError(f"the diagnoses differ on\n{text}")
    return middle - started, perf_counter() - middle


def questions(seed: int) -> Iterator[tuple[str, str, Timed]]:
    rng = random.Random(seed)
    makers: dict[str, tuple[int, Callable[[], Square]]] = {
        "Sudoku": (20, lambda: made_puzzles.minimal_sudoku(rng)),
        "Futoshiki": (3, lambda: made_puzzles.futoshiki(9, rng)),
        "Skyscrapers": (3, lambda: made_puzzles.skyscrapers(9, rng)),
    }
    for kind, (number, make) in makers.items():
        states = drafts([make() for _ in range(number)], rng)
        for question, timer in (("candidates", time_candidates), ("diagnose", time_diagnose)):
            for state, squares in states.items():
                ours, theirs = zip(*map(timer, squares), strict=True)
                yield f"`{question}`", f"{kind}, {state}", (list(ours), list(theirs))


def time_explain(grade: str, seed: int) -> list[float]:
    seconds = []
    for puzzle in puzzle_dsl.generate("sudoku", 9, number=10, seed=seed, difficulty=grade):
        text, started = puzzle.convert("puz"), perf_counter()
        puzzle_dsl.loads(text).explain()
        seconds.append(perf_counter() - started)
    return seconds


def time_generate(seed: int) -> list[float]:
    times = [perf_counter()]
    times += [perf_counter() for _ in puzzle_dsl.generate("sudoku", 9, number=50, seed=seed)]
    return [after - before for before, after in pairwise(times)]
