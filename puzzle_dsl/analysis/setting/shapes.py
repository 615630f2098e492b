"""Random holes, regions and cages."""

from __future__ import annotations

from itertools import product
from random import Random

from puzzle_dsl.model.grid import Position

_SWAPS_A_CELL = 12
_SHARE_OF_HOLES = 0.25
_TRIES_AT_HOLES = 100
_CAGE_SIZES = (2, 2, 2, 3, 3, 3, 4, 4)


def beside(cell: Position) -> list[Position]:
    row, column = cell
    return [(row - 1, column), (row, column - 1), (row, column + 1), (row + 1, column)]


def _is_connected(cells: set[Position]) -> bool:
    waiting, unseen = [min(cells)], cells - {min(cells)}
    while waiting:
        found = unseen.intersection(beside(waiting.pop()))
        unseen -= found
        waiting += found
    return not unseen


def random_regions(height: int, width: int, rng: Random) -> list[list[Position]]:
    """The rows, which then trade cells with their neighbours for as long as they stay whole."""
    cells = list(product(range(height), range(width)))
    label = {cell: cell[0] for cell in cells}
    regions = [{cell for cell in cells if cell[0] == row} for row in range(height)]
    for _ in range(_SWAPS_A_CELL * len(cells)):
        one = rng.choice(cells)
        own, other = label[one], label.get(rng.choice(beside(one)), label[one])
        touching = [
            cell for cell in sorted(regions[other]) if regions[own].intersection(beside(cell))
        ]
        if other != own:
            swapped = {one, back := rng.choice(touching)}
            if _is_connected(regions[own] ^ swapped) and _is_connected(regions[other] ^ swapped):
                regions[own] ^= swapped
                regions[other] ^= swapped
                label[one], label[back] = other, own
    return [sorted(region) for region in regions]


def random_holes(height: int, width: int, has_runs: bool, rng: Random) -> set[Position]:
    """Symmetric. For clues that look along runs, there is a border, and no run of one cell."""
    inner = set(product(range(has_runs, height), range(has_runs, width)))
    tries = (_cells_left(inner, height, width, has_runs, rng) for _ in range(_TRIES_AT_HOLES))
    cells = next((each for each in tries if each and _is_connected(each)), inner)
    return set(product(range(height), range(width))) - cells


def _cells_left(
    inner: set[Position], height: int, width: int, has_runs: bool, rng: Random
) -> set[Position]:
    cells = set(inner)
    for row, column in rng.sample(sorted(inner), round(len(inner) * _SHARE_OF_HOLES / 2)):
        cells -= {(row, column), (height - 1 + has_runs - row, width - 1 + has_runs - column)}
    while has_runs and (
        lone := {
            c for c in cells if cells.isdisjoint(beside(c)[::3]) or cells.isdisjoint(beside(c)[1:3])
        }
    ):
        cells -= lone
    return cells


def random_cages(values: dict[Position, int], rng: Random) -> list[list[Position]]:
    """They cover the grid. No value repeats in one, as most rules for cages ask."""
    free, cages = set(values), []
    while free:
        # Cells that are nearly shut in go first, or they would end up alone.
        cage = [min(sorted(free), key=lambda c: (len(free.intersection(beside(c))), rng.random()))]
        free.remove(cage[0])
        for _ in range(rng.choice(_CAGE_SIZES) - 1):
            taken = {values[cell] for cell in cage}
            options = [
                n for cell in cage for n in beside(cell) if n in free and values[n] not in taken
            ]
            if options:
                cage.append(rng.choice(options))
                free.remove(cage[-1])
        cages.append(sorted(cage))
    return cages
