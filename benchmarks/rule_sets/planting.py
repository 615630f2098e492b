"""Random solutions, and the text that names their parts."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable
from typing import NamedTuple

import puzzle_dsl

Cell = tuple[int, int]


class RuleSet(NamedTuple):
    spelling: str
    text: str
    limit: int | None = 2  # solutions that are asked for; with an objective, the best one


def rule_set(spelling: str, lines: Iterable[str], limit: int = 2) -> RuleSet:
    return RuleSet(spelling, "\n".join(lines) + "\n", limit)


def grid(height: int, width: int) -> list[Cell]:
    return [(row, column) for row in range(height) for column in range(width)]


def name(cell: Cell) -> str:
    return f"r{cell[0] + 1}c{cell[1] + 1}"


def names(cells: Iterable[Cell]) -> str:
    return f"[{', '.join(map(name, cells))}]"


def beside(cell: Cell) -> list[Cell]:
    row, column = cell
    return [(row - 1, column), (row, column - 1), (row, column + 1), (row + 1, column)]


def around(cell: Cell) -> list[Cell]:
    steps = [step for step in grid(3, 3) if step != (1, 1)]
    return [(cell[0] + down - 1, cell[1] + across - 1) for down, across in steps]


def some(rng: random.Random, items: list, share: float) -> list:
    return sorted(rng.sample(items, max(1, round(share * len(items)))))


def sudoku(rng: random.Random) -> dict[Cell, int]:
    empty = puzzle_dsl.loads("use sudoku\nsize 9")
    rows = empty.solve(limit=1, seed=rng.randrange(1, 10**6)).solution["grid"]
    return {(row, column): rows[row][column] for row, column in grid(9, 9)}


def board(digits: dict[Cell, int], count: int, rng: random.Random) -> list[str]:
    """With so many givens."""
    given, (height, width) = rng.sample(sorted(digits), count), max(digits)
    rows = [[(row, column) for column in range(width + 1)] for row in range(height + 1)]
    signs = [[str(digits[cell]) if cell in given else "." for cell in row] for row in rows]
    return ["board:", *["    " + " ".join(row) for row in signs]]


def grown(
    rng: random.Random, start: Cell, size: int, may_take: Callable[[list[Cell], Cell], bool]
) -> list[Cell]:
    """A connected set of up to so many cells."""
    piece = [start]
    while len(piece) < size:
        near = [c for each in piece for c in beside(each) if c not in piece and may_take(piece, c)]
        if not near:
            break
        piece.append(rng.choice(near))
    return sorted(piece)


def partition(
    rng: random.Random, cells: list[Cell], sizes: range, digits: dict[Cell, int] | None = None
) -> list[list[Cell]]:
    """Pieces, some of which are smaller for lack of room. No digit is twice in one."""
    free, pieces = set(cells), []

    def may_take(piece: list[Cell], cell: Cell) -> bool:
        return cell in free and not (digits and digits[cell] in map(digits.get, piece))

    while free:
        start = min(free, key=lambda cell: (len(free.intersection(beside(cell))), cell))
        pieces.append(grown(rng, start, rng.choice(sizes), may_take))
        free.difference_update(pieces[-1])
    return pieces


def walk(
    rng: random.Random, cells: list[Cell], may_step: Callable[[list[Cell], Cell], bool]
) -> list[Cell]:
    """The longest of some random paths."""
    best: list[Cell] = []
    for _ in range(200):
        path = [rng.choice(cells)]
        while steps := [
            c for c in beside(path[-1]) if c in cells and c not in path and may_step(path, c)
        ]:
            path.append(rng.choice(steps))
        best = max(best, path, key=len)
    return best


def is_apart(path: list[Cell], cell: Cell) -> bool:
    """Whether the path can go on to the cell without touching itself."""
    return not set(path[:-1]).intersection(beside(cell))
