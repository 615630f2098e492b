"""Grids whose holes carry a total for each run of cells: their shape, and values to fill them."""

from __future__ import annotations

from functools import cache
from itertools import combinations, groupby, islice, product
from math import exp, log
from random import Random

from puzzle_dsl.generating.fitting import Fitter
from puzzle_dsl.generating.shapes import is_connected
from puzzle_dsl.model.board import Item
from puzzle_dsl.model.geometry import Position, heading_to

MOST_VALUES = 12
_SHARE_OF_HOLES = 0.3
_MOST_HOLES = 0.42
_LONGEST_RUN = 7
_TRIES = 300
_MOVES_A_CELL = 250
_HOTTEST = 0.5
_CLASH = 9  # the cost of a cell whose run repeats a value


def runs_in(cells: set[Position]) -> list[list[Position]]:
    """The runs across, and then those down."""
    across = groupby(enumerate(sorted(cells)), lambda e: (e[1][0], e[1][1] - e[0]))
    by_column = sorted(cells, key=lambda cell: cell[::-1])
    down = groupby(enumerate(by_column), lambda e: (e[1][1], e[1][0] - e[0]))
    return [[cell for _, cell in run] for runs in (across, down) for _, run in runs]


def with_hole(cells: set[Position], hole: Position, height: int, width: int) -> set[Position]:
    """The white cells that are left, in symmetry and with no run of one; none if that looks bad."""
    left = cells - {hole, (height - hole[0], width - hole[1])}
    while lone := {cell for run in runs_in(left) if len(run) == 1 for cell in run}:
        left -= lone
    lines = [len({cell[axis] for cell in left}) for axis in (0, 1)]
    has_slab = any(
        left.isdisjoint(product(range(row, row + down), range(column, column + across)))
        for down, across in ((2, 3), (3, 2))
        for row, column in product(range(1, height - down + 1), range(1, width - across + 1))
    )
    is_open = len(left) >= (1 - _MOST_HOLES) * (height - 1) * (width - 1)
    looks_good = lines == [height - 1, width - 1] and is_open and not has_slab
    return left if left and looks_good and is_connected(left) else set()


def white_cells(height: int, width: int, rng: Random) -> set[Position]:
    """The cells that random holes leave. The first row and column are holes, to hold totals."""
    inner = cells = set(product(range(1, height), range(1, width)))
    for _ in range(_TRIES if inner else 0):
        too_long = [run for run in runs_in(cells) if len(run) > _LONGEST_RUN]
        if not too_long and len(cells) <= (1 - _SHARE_OF_HOLES) * len(inner):
            break
        hole = rng.choice(rng.choice(too_long or [sorted(cells)]))
        cells = with_hole(cells, hole, height, width) or cells
    return cells


def telling_values(fitter: Fitter, rng: Random) -> dict[Position, int]:
    """Values that differ in each run, annealed so that a cell's two totals leave it few.

    They are only preferred. The search on whole designs would take several times as long.
    """
    model, grid = fitter.model, fitter.model.grid()
    values, order = list(grid.domain.values()), grid.positions()
    runs = runs_in(set(order))

    @cache
    def total_of(held: tuple[int, ...]) -> int:
        """The number that the rule makes of these values, if it is an equation; or 0."""
        run = next(each for each in runs if len(each) == len(held))
        solution = [domain.low for domain in model.domains]
        for (row, column), value in zip(run, held, strict=True):
            solution[grid.variables[row][column]] = value
        fitter.turn_to(solution, rng)
        (row, column), heading = run[0], heading_to(run[0], run[-1]) or "right"
        hole = (row - 1, column) if heading == "down" else (row, column - 1)
        return max(islice(fitter.solved_for(Item.total(hole, heading, None)), 2), default=0)

    @cache
    def offered(length: int) -> dict[int, int]:
        """By total: the values in any set that has it, as bits."""
        found: dict[int, int] = {}
        for chosen in combinations(range(len(values)), length):
            total = total_of(tuple(values[at] for at in chosen))
            found[total] = found.get(total, 0) | sum(1 << at for at in chosen)
        return found

    def mask_of(at: int) -> int:
        """The values that a run's total offers; none if it repeats one."""
        held = tuple(sorted({filled[cell] for cell in runs[at]}))
        return offered(len(held))[total_of(held)] if len(held) == len(runs[at]) else 0

    def cost(near: list[Position]) -> float:
        shared = [masks[runs_of[cell][0]] & masks[runs_of[cell][1]] for cell in near]
        return sum(log(each.bit_count()) if each else _CLASH for each in shared)

    runs_of = {cell: [at for at, run in enumerate(runs) if cell in run] for cell in order}
    filled = {(row, column): values[(row + column) % len(values)] for row, column in order}
    masks = [mask_of(at) for at in range(len(runs))]
    moves = _MOVES_A_CELL * len(order)
    for move in range(moves):
        fitter.effort.spend(0.1)
        cell = rng.choice(order)
        near = [other for at in runs_of[cell] for other in runs[at]]
        value, old = rng.choice(values), filled[cell]
        if all(filled[other] != value for other in near):
            before = cost(near)
            for tried in (value, old):
                filled[cell] = tried
                for at in runs_of[cell]:
                    masks[at] = mask_of(at)
                heat = _HOTTEST * (1 - move / moves)
                if rng.random() < exp(min(0.0, (before - cost(near)) / heat)):
                    break
    return filled
