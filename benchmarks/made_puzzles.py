"""Seeded puzzles of our own. The product only tells which clues can go, so any correct solver
would make the same ones."""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Callable
from functools import partial

from squares import SIDES, Square

import puzzle_dsl


def latin_square(n: int, rng: random.Random) -> list[int]:
    """Row by row, each a random matching of columns to the values that they still lack."""
    lacking = [list(range(1, n + 1)) for _ in range(n)]
    cells: list[int] = []
    for _ in range(n):
        holder: dict[int, int] = {}
        for column in rng.sample(range(n), n):
            rng.shuffle(lacking[column])
            _match(column, lacking, holder, set())
        for value in sorted(holder, key=lambda value: holder[value]):
            lacking[holder[value]].remove(value)
            cells.append(value)
    return cells


def _match(column: int, lacking: list[list[int]], holder: dict[int, int], tried: set[int]) -> bool:
    for value in lacking[column]:
        if value not in tried:
            tried.add(value)
            if value not in holder or _match(holder[value], lacking, holder, tried):
                holder[value] = column
                return True
    return False


def shuffled(square: Square, rng: random.Random) -> Square:
    """The same Sudoku with its bands, stacks, rows, columns and values permuted."""
    n, order = square.n, math.isqrt(square.n)
    rows, columns = (
        [
            order * band + i
            for band in rng.sample(range(order), order)
            for i in rng.sample(range(order), order)
        ]
        for _ in range(2)
    )
    values = rng.sample(range(1, n + 1), n)
    givens = {
        rows[cell // n] * n + columns[cell % n]: values[v - 1] for cell, v in square.givens.items()
    }
    return Square(n, givens, boxes=True)


def random_sudoku(order: int, fraction: float, rng: random.Random) -> Square:
    """Lewis's method: shuffle a full grid, and keep each cell with this probability."""
    n = order * order
    kept = [cell for cell in range(n * n) if rng.random() < fraction]
    full = {cell: (cell // n * order + cell // n // order + cell) % n + 1 for cell in kept}
    return shuffled(Square(n, full, boxes=True), rng)


def _thin(square: Square, removals: list[Callable[[Square], object]], rng: random.Random) -> Square:
    """Try each removal once, in random order, and keep those that leave one solution."""
    for remove in rng.sample(removals, len(removals)):
        trial = Square(
            square.n, dict(square.givens), square.boxes, list(square.less), dict(square.margins)
        )
        remove(trial)
        if puzzle_dsl.loads(trial.as_puz()).count(2).unique:
            square = trial
    return square


def _without_spare_givens(square: Square, rng: random.Random) -> Square:
    return _thin(square, [partial(lambda c, s: s.givens.pop(c), c) for c in square.givens], rng)


def minimal_sudoku(rng: random.Random) -> Square:
    return _without_spare_givens(random_sudoku(3, 1.0, rng), rng)


def futoshiki(n: int, rng: random.Random) -> Square:
    """Givens go first and then marks, until no clue is to spare. That makes hard ones."""
    cells = latin_square(n, rng)
    edges = [(a, a + 1) for a in range(n * n) if (a + 1) % n]
    edges += [(a, a + n) for a in range(n * n - n)]
    less = [(a, b) if cells[a] < cells[b] else (b, a) for a, b in edges]
    square = _without_spare_givens(Square(n, dict(enumerate(cells)), less=less), rng)
    return _thin(square, [partial(lambda pair, s: s.less.remove(pair), pair) for pair in less], rng)


def skyscrapers(n: int, rng: random.Random) -> Square:
    """Givens go first and then margin clues, until no clue is to spare."""
    cells = latin_square(n, rng)
    square = Square(n, dict(enumerate(cells)))
    for place in itertools.product(SIDES, range(n)):
        heights = [cells[cell] for cell in square.line(*place)]
        square.margins[place] = len(set(itertools.accumulate(heights, max)))
    square = _without_spare_givens(square, rng)
    return _thin(
        square, [partial(lambda at, s: s.margins.pop(at), at) for at in square.margins], rng
    )
