"""A snake or a line is to be drawn between two cells."""

from __future__ import annotations

import random

from rule_sets.planting import (
    Cell,
    RuleSet,
    board,
    grid,
    is_apart,
    names,
    rule_set,
    some,
    sudoku,
    walk,
)

_DEGREES = [
    "layer snake of 0..1",
    "let on(c) = snake[c] == 1",
    "for c in ends: on(c)",
    "for c in cells: on(c) implies count(on(x) for x in neighbours(c)) == wanted(c)",
]
_LINKS = [
    "links of 0..1",
    "let on(c) = sum(links_of(c)) > 0",
    "for c in cells: sum(links_of(c)) in ([1] if is_among(c, ends) else [0, 2])",
    "for a, b in moves(0, 1): on(a) and on(b) implies link(a, b) == 1",
]
# Each says that the cells which are `on` make a path that does not touch itself.
_SPELLINGS = {
    "connected cells": [*_DEGREES, "connected(c for c in cells if on(c))"],
    "one area": [
        *_DEGREES,
        "let part = areas(c for c in cells if on(c))",
        "for c in cells: on(c) implies is_among(c, part[ends[1]])",
    ],
    "no cycle": [*_DEGREES, "acyclic((a, b) for a, b in moves(0, 1) if on(a) and on(b))"],
    "numbered": [
        *_DEGREES,
        "hidden layer step of 0..length",
        "step[ends[1]] == 1",
        "for c in cells:",
        "    on(c) == (step[c] > 0)",
        "    step[c] == 1 implies is_among(c, ends[1])",
        "    step[c] > 1 implies any(step[x] == step[c] - 1 for x in neighbours(c))",
    ],
    "connected links": [*_LINKS, "connected(line for line in links if line == 1)"],
    "closed to a loop": [
        *_LINKS,
        "loop([(a, b) for a, b in moves(0, 1) if link(a, b) == 1] + [(0, c) for c in ends])",
    ],
}


def _rules(rng: random.Random, path: list[Cell], side: int, share: float) -> tuple[str, list[str]]:
    """With the counts of that share of the rows and columns."""
    spelling = rng.choice(sorted(_SPELLINGS))
    lines = [f"let ends = {names([path[0], path[-1]])}", f"let length = {len(path)}"]
    lines += ["let wanted(c) = 1 if is_among(c, ends) else 2", *_SPELLINGS[spelling]]
    lines += ["count(on(c) for c in cells) == length"]
    for axis, at in some(rng, grid(2, side), share):
        count = sum(cell[axis] == at for cell in path)
        lines += [f"count(on(c) for c in {('rows', 'columns')[axis]}[{at + 1}]) == {count}"]
    return spelling, lines


def alone(rng: random.Random) -> RuleSet:
    side = rng.randint(9, 12)
    path = walk(rng, grid(side, side), is_apart)
    spelling, lines = _rules(rng, path, side, rng.uniform(0.6, 1))
    return rule_set(spelling, [f"size {side}", "grid of 0..0", *lines])


def on_sudoku(rng: random.Random) -> RuleSet:
    digits, gap = sudoku(rng), rng.randint(2, 4)

    def may_step(path: list[Cell], cell: Cell) -> bool:
        return is_apart(path, cell) and abs(digits[path[-1]] - digits[cell]) >= gap

    spelling, lines = _rules(rng, walk(rng, grid(9, 9), may_step), 9, rng.uniform(0.2, 0.5))
    lines += [f"for a, b in moves(0, 1): on(a) and on(b) implies abs(a - b) >= {gap}"]
    return rule_set(spelling, ["use sudoku", *lines, *board(digits, rng.randint(14, 24), rng)])
