"""Clues count the cells of some sort, in lines, neighbourhoods and scattered sets."""

from __future__ import annotations

import random
from collections.abc import Callable

from rule_sets.planting import (
    Cell,
    RuleSet,
    around,
    board,
    grid,
    name,
    names,
    rule_set,
    some,
    sudoku,
)

# Of a group, a test of x, and the number.
_SPELLINGS = {
    "count": "count({1} for x in {0}) == {2}",
    "sum of ones": "sum(1 for x in {0} if {1}) == {2}",
    "len": "len([x for x in {0} if {1}]) == {2}",
    "choice": "sum((1 if {1} else 0) for x in {0}) == {2}",
    "the others": "count(not ({1}) for x in {0}) == len({0}) - {2}",
    "two bounds": "{2} <= count({1} for x in {0}) <= {2}",
    "in a set": "count({1} for x in {0}) in [{2}]",
    "one off": "abs(count({1} for x in {0}) - {2}) <= 1",
    "in a range": "count({1} for x in {0}) in {2}..{2} + 1",
}


def _groups(rng: random.Random, side: int) -> list[list[Cell]]:
    cells = grid(side, side)
    lines = [[c for c in cells if c[axis] == at] for axis, at in grid(2, side)]
    slants = [[c for c in cells if c[0] + c[1] == at] for at in range(2, 2 * side - 3)]
    near = [[c for c in around(cell) if c in cells] for cell in some(rng, cells, 0.4)]
    scattered = [sorted(rng.sample(cells, 6)) for _ in range(2 * side)]
    return [group for sort in rng.sample([lines, slants, near, scattered], 2) for group in sort]


def alone(rng: random.Random) -> RuleSet:
    side, colours = rng.choice([(10, 2), (12, 2), (14, 2), (8, 3), (9, 3)])
    colour = {cell: rng.randrange(colours) for cell in grid(side, side)}
    spelling = rng.choice(sorted(_SPELLINGS))
    lines = [f"size {side}", f"grid of 0..{colours - 1}"]
    for group in _groups(rng, side):
        for value in range(1, colours):
            count = sum(colour[cell] == value for cell in group)
            lines += [_SPELLINGS[spelling].format(names(group), f"x == {value}", count)]
    return rule_set(spelling, lines)


def on_sudoku(rng: random.Random) -> RuleSet:
    digits = sudoku(rng)
    tests: dict[str, Callable[[int, int], bool]] = {
        "x % 2 == 1": lambda x, _: x % 2 == 1,
        "x > 5": lambda x, _: x > 5,
        "x > {0}": lambda x, own: x > own,
        "abs(x - {0}) <= 2": lambda x, own: abs(x - own) <= 2,
    }
    spelling, test = rng.choice(sorted(_SPELLINGS)), rng.choice(sorted(tests))
    lines = ["use sudoku"]
    for cell in some(rng, grid(9, 9), rng.uniform(0.3, 0.6)):
        count = sum(tests[test](digits[c], digits[cell]) for c in around(cell) if c in digits)
        group = f"around({name(cell)})"
        lines += [_SPELLINGS[spelling].format(group, test.format(name(cell)), count)]
    return rule_set(f"{spelling}: {test}", lines + board(digits, rng.randint(8, 18), rng))
