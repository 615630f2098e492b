"""The most or the fewest of some cells."""

from __future__ import annotations

import random

from rule_sets.planting import RuleSet, board, grid, names, rule_set, sudoku

# Of a test of c, over the `scored` cells: the most of them.
_MOST = {
    "count": "maximize count({0} for c in scored)",
    "len": "maximize len([c for c in scored if {0}])",
    "the others": "minimize count(not ({0}) for c in scored)",
    "choice": "maximize sum((1 if {0} else 0) for c in scored)",
    "a variable": "var n in 0..len(scored)\nn == count({0} for c in scored)\nmaximize n",
    "weighted": "maximize sum((1 + (row_of(c) + 2 * column_of(c)) % 3) * ({0}) for c in scored)",
}
_REACH = "let reach(c) = [x for x in cells if [abs(row_of(x) - row_of(c)), abs(column_of(x) - column_of(c))] in {0}]"  # noqa: E501

_PROBLEMS = (
    *("dominating", "independent", "still life", "snake", "no pattern"),
    *("leapers", "riders", "windows"),
)
_NOT_BOTH = ("c + x <= 1", "c == 0 or x == 0", "c == 1 implies x == 0", "c * x == 0")
_IN_LINE = (
    "row_of(c) == row_of(x)",
    "column_of(c) == column_of(x)",
    "row_of(c) + column_of(c) == row_of(x) + column_of(x)",
    "row_of(c) - column_of(c) == row_of(x) - column_of(x)",
)


def _leaps(rng: random.Random) -> str:
    leaps = rng.sample([(0, 1), (1, 1), (1, 2), (0, 2), (2, 2), (1, 3)], rng.randint(1, 2))
    return _REACH.format([list(way) for leap in leaps for way in (leap, leap[::-1])])


def _problem(rng: random.Random) -> tuple[str, int, list[str], str]:
    """Its name, its size, its rules, and the cells that score. An empty or a full grid is one."""
    match rng.choice(_PROBLEMS):
        case "leapers":
            rule = f"for c in cells:\n    for x in reach(c): {rng.choice(_NOT_BOTH)}"
            return "leapers", rng.randint(8, 12), [_leaps(rng), rule], "c == 1"
        case "riders":
            lines = " or ".join(rng.sample(_IN_LINE, rng.randint(2, 4)))
            rule = f"for c, x in pairs(cells):\n    if {lines}: {rng.choice(_NOT_BOTH)}"
            return "riders", rng.randint(8, 12), [rule], "c == 1"
        case "windows":
            height, width = rng.choice([(1, 3), (1, 4), (2, 2), (2, 3)])
            blocks = f"windows({height}, {width}) + windows({width}, {height})"
            rule = f"for w in {blocks}: sum(w) <= {rng.randint(1, 2)}"
            return "windows", rng.randint(7, 10), [rule], "c == 1"
        case "dominating":
            rule = rng.choice(["c == 1 or any(x == 1 for x in reach(c))", "c + sum(reach(c)) > 0"])
            return (
                "dominating",
                rng.randint(6, 8),
                [_leaps(rng), f"for c in cells: {rule}"],
                "c == 0",
            )
        case "independent":
            rule = f"for c in cells: c == 1 implies sum(reach(c)) <= {rng.randint(0, 2)}"
            return "independent", rng.randint(6, 7), [_leaps(rng), rule], "c == 1"
        case "still life":
            low, born = rng.randint(1, 2), rng.randint(3, 4)
            rule = f"sum(around(c)) in {low}..3 if c == 1 else sum(around(c)) != {born}"
            return "still life", rng.randint(6, 7), [f"for c in cells: {rule}"], "c == 1"
        case "snake":
            rules = ["for c in cells: c == 1 implies sum(neighbours(c)) <= 2"]
            rules += ["connected(c for c in cells if c == 1)"]
            return "snake", rng.randint(6, 8), rules, "c == 1"
    shape = rng.choice(["xxx", "xx/x.", "xxx/.x.", "xx./.xx", "xxx/x..", "xxxx"])
    rule = f'for p in placements("{shape}", cells): sum(p) < len(p)'
    return "no pattern", rng.randint(6, 8), [rule], "c == 1"


def alone(rng: random.Random) -> RuleSet:
    (problem, side, rules, test), spelling = _problem(rng), rng.choice(sorted(_MOST))
    lines = [f"size {side}", "grid of 0..1", "let scored = cells", *rules]
    return rule_set(f"{problem}: {spelling}", [*lines, _MOST[spelling].format(test)], 1)


def on_sudoku(rng: random.Random) -> RuleSet:
    tests = [
        "c % 2 == 1",
        "c > 6",
        "any(abs(c - x) == 1 for x in neighbours(c))",
        "all(c > x for x in neighbours(c))",
    ]
    test, spelling = rng.choice(tests), rng.choice(sorted(_MOST))
    scored = names(sorted(rng.sample(grid(9, 9), rng.randint(20, 40))))
    lines = ["use sudoku", f"let scored = {scored}", _MOST[spelling].format(test)]
    return rule_set(f"{test}: {spelling}", lines + board(sudoku(rng), rng.randint(18, 24), rng), 1)
