"""Areas are to be found, and the clues speak of the digits in them."""

from __future__ import annotations

import random
from collections.abc import Callable

from rule_sets.planting import (
    Cell,
    RuleSet,
    beside,
    board,
    grid,
    grown,
    name,
    names,
    partition,
    rule_set,
    sudoku,
)

# By spelling: a clue's number from an area's digits, and what says that the area of c has the n.
_CLUES: dict[str, tuple[Callable[[list[int]], int], str]] = {
    "sum": (sum, "sum(area[c]) == n"),
    "sum of each": (sum, "sum(x for x in area[c]) == n"),
    "sum among": (sum, "sum(x for x in cells if is_among(x, area[c])) == n"),
    "max": (max, "max(area[c]) == n"),
    "all and any": (max, "all(x <= n for x in area[c]) and any(x == n for x in area[c])"),
    "min": (min, "min(area[c]) == n"),
    "range": (lambda own: max(own) - min(own), "max(area[c]) - min(area[c]) == n"),
    "odd": (lambda own: sum(x % 2 for x in own), "count(x % 2 == 1 for x in area[c]) == n"),
    "high": (lambda own: sum(x for x in own if x > 4), "sum(x for x in area[c] if x > 4) == n"),
}
_DIFFERENT = {
    "distinct": "distinct(area[c])",
    "once each": "all(count(x == d for x in area[c]) <= 1 for d in 1..9)",
    "own digit once": "count(x == c for x in area[c]) == 1",
}


def _clues(
    rng: random.Random, pieces: list[list[Cell]], digits: dict[Cell, int], guard: str
) -> tuple[str, list[str]]:
    """One in each piece, with its size. `guard` leaves out the cells that are in none."""
    spelling, different = rng.choice(sorted(_CLUES)), rng.choice(sorted(_DIFFERENT))
    number_of, rule = _CLUES[spelling]
    marked = [rng.choice(piece) for piece in pieces]
    clues = [
        f"[{name(cell)}, {number_of([digits[each] for each in piece])}, {len(piece)}]"
        for cell, piece in zip(marked, pieces, strict=True)
    ]
    return f"{spelling}, {different}", [
        f"let marked = {names(marked)}",
        f"for c, n, cell_count in [{', '.join(clues)}]: {rule} and len(area[c]) == cell_count",
        f"for c in cells: {guard}{_DIFFERENT[different]}",
        f"for c in cells: {guard}count(is_among(x, marked) for x in area[c]) == 1",
    ]


def _cages(rng: random.Random, digits: dict[Cell, int]) -> tuple[str, list[str]]:
    spelling, clues = _clues(rng, partition(rng, sorted(digits), range(3, 7), digits), digits, "")
    return f"cages: {spelling}", ["use division", "no_loose_borders", *clues]


def _islands(rng: random.Random, digits: dict[Cell, int]) -> tuple[str, list[str]]:
    free, pieces = set(digits), []

    def may_take(piece: list[Cell], cell: Cell) -> bool:
        return cell in free and digits[cell] not in map(digits.get, piece)

    while free:
        pieces.append(grown(rng, rng.choice(sorted(free)), rng.randint(2, 6), may_take))
        free.difference_update(pieces[-1], *map(beside, pieces[-1]))
    spelling, clues = _clues(rng, pieces, digits, "land[c] == 1 implies ")
    head = ["layer land of 0..1", "let area = areas(c for c in cells if land[c] == 1)"]
    return f"islands: {spelling}", [*head, *clues, "for c in marked: land[c] == 1"]


def alone(rng: random.Random) -> RuleSet:
    side = rng.randint(7, 10)
    digits = {cell: rng.randint(1, 9) for cell in grid(side, side)}
    spelling, lines = rng.choice([_cages, _islands])(rng, digits)
    givens = board(digits, round(len(digits) * rng.uniform(0.7, 1)), rng)
    return rule_set(spelling, [f"size {side}", "grid of 1..9", *lines, *givens])


def on_sudoku(rng: random.Random) -> RuleSet:
    digits = sudoku(rng)
    spelling, lines = rng.choice([_cages, _islands])(rng, digits)
    return rule_set(spelling, ["use sudoku", *lines, *board(digits, rng.randint(16, 28), rng)])
