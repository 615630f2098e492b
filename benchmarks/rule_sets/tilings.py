"""Given pieces fill a grid."""

from __future__ import annotations

import random

from rule_sets.planting import Cell, RuleSet, board, grid, partition, rule_set, sudoku

# Each says that piece k lies on one of ways[k]. `{0}` is the piece that the cell c belongs to.
SPELLINGS = {
    "any of all": ["for k in kinds: any(all({0} == k for c in p) for p in ways[k])"],
    "with counts": [
        "for k in kinds:",
        "    count({0} == k for c in cells) == len(ways[k][1])",
        "    any(all({0} == k for c in p) for p in ways[k])",
    ],
    "count of all": ["for k in kinds: count(all({0} == k for c in p) for p in ways[k]) == 1"],
    "not all differ": ["for k in kinds: not all(any({0} != k for c in p) for p in ways[k])"],
    "full sums": ["for k in kinds: any(count({0} == k for c in p) == len(p) for p in ways[k])"],
    "a number for the place": [
        "for k in kinds:",
        "    hidden var place in 1..len(ways[k])",
        "    for i in 1..len(ways[k]): place == i implies all({0} == k for c in ways[k][i])",
    ],
    "least and most": [
        "for k in kinds: any(min({0} for c in p) == k == max({0} for c in p) for p in ways[k])"
    ],
    "a row of a matrix": [
        "hidden var place[kinds] in 1..max(len(own) for own in ways)",
        "for k in kinds: place[k] <= len(ways[k])",
        "let covers(k, c) = [is_among(c, p) for p in ways[k]][place[k]]",
        "for c in cells:",
        "    sum(covers(k, c) for k in kinds) == 1",
        "    for k in kinds: covers(k, c) implies {0} == k",
    ],
    "cell by cell": [
        "for k in kinds:",
        "    count({0} == k for c in cells) == len(ways[k][1])",
        "    let here = [[p, all({0} == k for c in p)] for p in ways[k]]",
        "    for c in cells: {0} == k implies any(h[2] for h in here if is_among(c, h[1]))",
    ],
    "flags": [
        "let options = [[k, p] for k in kinds for p in ways[k]]",
        "let numbers = 1..len(options)",
        "hidden var used[len(options)] in 0..1",
        "for k in kinds: sum(used[i] for i in numbers if options[i][1] == k) == 1",
        "for c in cells: sum(used[i] for i in numbers if is_among(c, options[i][2])) == 1",
        "for i in numbers: used[i] == 1 implies all({0} == options[i][1] for c in options[i][2])",
    ],
    "table": [
        "for k in kinds:",
        "    table([{0} == k for c in cells], [[is_among(c, p) for c in cells] for p in ways[k]])",
    ],
}


def shape_of(piece: list[Cell]) -> str:
    rows, columns = [range(min(each), max(each) + 1) for each in zip(*piece, strict=True)]
    return "/".join("".join(".x"[(row, column) in piece] for column in columns) for row in rows)


def rules_for(pieces: list[list[Cell]], spelling: str, owner: str) -> list[str]:
    shapes = ", ".join(f'"{shape_of(piece)}"' for piece in pieces)
    return [
        f"let kinds = 1..{len(pieces)}",
        f"let ways = [placements(shape, cells) for shape in [{shapes}]]",
        *[line.format(owner) for line in SPELLINGS[spelling]],
    ]


def alone(rng: random.Random) -> RuleSet:
    height, width = rng.choice([(5, 8), (6, 8), (7, 7), (4, 12), (6, 10), (8, 8)])
    pieces = partition(rng, grid(height, width), range(4, 8))
    spelling = rng.choice(sorted(SPELLINGS))
    head = [f"size {height} by {width}", f"grid of 1..{len(pieces)}"]
    return rule_set(spelling, head + rules_for(pieces, spelling, "c"), 20)


def on_sudoku(rng: random.Random) -> RuleSet:
    digits = sudoku(rng)
    pieces = partition(rng, grid(9, 9), range(4, 8), digits)
    totals = [sum(digits[cell] for cell in piece) for piece in pieces]
    spelling = rng.choice(sorted(SPELLINGS))
    lines = ["use sudoku", f"layer piece of 1..{len(pieces)}", f"let totals = {totals}"]
    lines += rules_for(pieces, spelling, "piece[c]")
    lines += ["for k in kinds:", "    for p in ways[k]:"]
    lines += ["        all(piece[c] == k for c in p) implies sum(p) == totals[k] and distinct(p)"]
    return rule_set(spelling, lines + board(digits, rng.randint(32, 42), rng))
