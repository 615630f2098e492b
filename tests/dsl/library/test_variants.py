"""The library's rule sets, against their rules written again in Python, and published answers."""

import itertools
import math
import random
import re

import kinds
import pytest
from shortcuts import ROOT, canonical, error_of, needs_data, solutions

import puzzle_dsl

CELLS = list(itertools.product(range(4), repeat=2))
LATIN = [
    rows
    for rows in itertools.permutations(itertools.permutations(range(1, 5)), 4)
    if all(len(set(column)) == 4 for column in zip(*rows, strict=True))
]


def differ(values):
    return len(set(values)) == len(values)


def pairs(grid, *steps):
    return [(grid[r][c], grid[r + dr][c + dc]) for r, c in CELLS for dr, dc in steps if (r + dr, c + dc) in CELLS]  # fmt: skip


def is_sudoku(grid):
    return all(differ(grid[r][c : c + 2] + grid[r + 1][c : c + 2]) for r in (0, 2) for c in (0, 2))


def filling(line):
    first, last = sorted([line.index(1), line.index(4)])
    return sum(line[first + 1 : last])


def unmarked(grid):
    """All neighbours but r1c1 and r1c2."""
    return pairs(grid, (0, 1), (1, 0))[1:]


def marked(mark):
    return f"board:\n  . {mark} .   .   .\n" + "  .   .   .   .\n" * 3


def from_the_left(clue):
    bare = "    . . . .\n"
    return f"board:\n{bare}  {clue} . . . . .\n" + "  . . . . . .\n" * 3 + bare


BENT = "r1c1, r2c2, r2c3"
CAGE = "cages:\n  a a . .\n  . a . .\n  . . . .\n  . . . .\n  a = "
PAIR = "cages:\n  a a . .\n  . . . .\n  . . . .\n  . . . .\n  a = "
# A rule set, a text that uses it, and what that says of a Latin square g.
ON_LATIN_SQUARES = [
    ("diagonal", "", lambda g: is_sudoku(g) and differ([g[i][i] for i in range(4)]) and differ([g[i][3 - i] for i in range(4)])),
    ("disjoint_groups", "", lambda g: is_sudoku(g) and all(a != b for a, b in pairs(g, (2, 2), (2, -2)))),
    ("anti_knight", "", lambda g: all(a != b for a, b in pairs(g, (1, 2), (2, 1), (1, -2), (2, -1)))),
    ("jigsaw", "regions:\n a a a b\n c a b b\n c c d b\n c d d d", lambda g: differ([*g[0][:3], g[1][1]]) and differ([g[0][3], *g[1][2:], g[2][3]]) and differ([g[2][2], *g[3][1:]])),
    ("cages", CAGE + "7", lambda g: g[0][0] != g[1][1] and g[0][0] + g[0][1] + g[1][1] == 7),
    ("kenken", CAGE + "7+", lambda g: g[0][0] + g[0][1] + g[1][1] == 7),
    ("kenken", CAGE + "12*", lambda g: g[0][0] * g[0][1] * g[1][1] == 12),
    ("kenken", CAGE + "6", lambda g: 6 in (g[0][0] * g[0][1] * g[1][1], g[0][0] + g[0][1] + g[1][1])),
    ("kenken", PAIR + "2-", lambda g: abs(g[0][0] - g[0][1]) == 2),
    ("kenken", PAIR + "2/", lambda g: max(g[0][:2]) == 2 * min(g[0][:2])),
    ("kenken", PAIR + "3", lambda g: set(g[0][:2]) in ({1, 2}, {1, 3}, {1, 4})),
    ("thermometer", f"thermo({BENT})", lambda g: g[0][0] < g[1][1] < g[1][2]),
    ("thermometer", f"slow_thermo({BENT})", lambda g: g[0][0] <= g[1][1] <= g[1][2]),
    ("arrow", f"arrow({BENT})", lambda g: g[0][0] == g[1][1] + g[1][2]),
    ("arrow", "pill_arrow([r1c1, r1c2], r2c2, r3c3, r4c4, r4c3)", lambda g: 10 * g[0][0] + g[0][1] == g[1][1] + g[2][2] + g[3][3] + g[3][2]),
    ("palindrome", "palindrome(r1c1, r2c2, r3c3, r3c4)", lambda g: (g[0][0], g[1][1]) == (g[2][3], g[2][2])),
    ("renban", f"renban({BENT})", lambda g: {g[0][0], g[1][1], g[1][2]} in ({1, 2, 3}, {2, 3, 4})),
    ("whispers", f"whisper({BENT})", lambda g: min(abs(g[0][0] - g[1][1]), abs(g[1][1] - g[1][2])) >= 2),
    ("between", f"between({BENT})", lambda g: (g[0][0] - g[1][1]) * (g[1][1] - g[1][2]) > 0),
    ("zipper", f"zipper({BENT})", lambda g: g[0][0] + g[1][2] == g[1][1]),
    ("zipper", f"zipper({BENT}, r3c4)", lambda g: g[0][0] + g[2][3] == g[1][1] + g[1][2]),
    ("region_sum", "region_sum([r1c1, r2c2], [r2c3])", lambda g: g[0][0] + g[1][1] == g[1][2]),
    ("clone", "clone([r1c1, r2c1], [r3c3, r4c3])", lambda g: (g[0][0], g[1][0]) == (g[2][2], g[3][2])),
    ("quadruple", "quadruple(r2c2, 1, 1, 3)", lambda g: (block := g[1][1:3] + g[2][1:3]).count(1) == 2 and 3 in block),
    ("odd_even", "odd(r1c1, r2c2)\neven(r3c3)", lambda g: (g[0][0] % 2, g[1][1] % 2, g[2][2] % 2) == (1, 1, 0)),
    ("min_max", "maximum(r1c1, r1c2)\nminimum(r4c4)", lambda g: g[0][0] > g[1][0] and g[0][1] > max(g[0][2], g[1][1]) and g[3][3] < min(g[3][2], g[2][3])),
    ("indexer", "column_index(r2c3)\nrow_index(r4c1)", lambda g: g[1][g[1][2] - 1] == 3 and g[g[3][0] - 1][0] == 4),
    ("little_killer", 'little_killer(7, r3c1, "up-right")', lambda g: g[2][0] + g[1][1] + g[0][2] == 7),
    ("sandwich", from_the_left(3), lambda g: filling(g[0]) == 3),
    ("sandwich", from_the_left(0), lambda g: filling(g[0]) == 0),
    ("x_sum", from_the_left(6), lambda g: sum(g[0][: g[0][0]]) == 6),
    ("kropki(negative=false)", marked("o"), lambda g: abs(g[0][0] - g[0][1]) == 1),
    ("kropki(negative=false)", marked("*"), lambda g: max(g[0][:2]) == 2 * min(g[0][:2])),
    ("xv(negative=false)", marked("V"), lambda g: sum(g[0][:2]) == 5),
    ("xv", "", lambda g: all(a + b != 5 for a, b in unmarked(g)) and sum(g[0][:2]) != 5),
]  # fmt: skip


@pytest.mark.parametrize(("name", "text", "holds"), ON_LATIN_SQUARES)
def test_a_variant_keeps_the_latin_squares_that_obey_it(name, text, holds):
    expected = [{"grid": grid} for grid in LATIN if holds(grid)]
    assert 0 < len(expected) < len(LATIN)
    assert solutions(f"use latin\nuse {name}\nsize 4\n{text}") == canonical(expected)


def grids(height, width, values):
    return itertools.product(itertools.product(values, repeat=width), repeat=height)


def sides(g):
    return [(g[0][0], g[1][0]), (g[0][1], g[1][1]), g[1]]


def band(value):
    return (value - 1) // 2


# On a 2 by 2 grid of 1 to 6 with no other rule; r1c1 and r1c2 are `g[0]`.
ON_FREE_GRIDS = [
    ("anti_king", "", lambda g: differ(g[0] + g[1])),
    ("non_consecutive", "", lambda g: all(abs(a - b) != 1 for a, b in [g[0], *sides(g)])),
    ("kropki", "board:\n . o .\n .   .", lambda g: abs(g[0][0] - g[0][1]) == 1 and all(abs(a - b) != 1 and max(a, b) != 2 * min(a, b) for a, b in sides(g))),
    ("xv", "board:\n . X .\n .   .", lambda g: sum(g[0]) == 10 and all(a + b not in (5, 10) for a, b in sides(g))),
]  # fmt: skip


@pytest.mark.parametrize(("name", "text", "holds"), ON_FREE_GRIDS)
def test_a_rule_on_neighbours_covers_all_of_them(name, text, holds):
    expected = [{"grid": grid} for grid in grids(2, 2, range(1, 7)) if holds(grid)]
    assert expected
    assert solutions(f"use {name}\nsize 2\ngrid of 1..6\n{text}") == canonical(expected)


def test_an_entropic_line_cycles_through_the_thirds():
    text = "use entropic\nsize 1 by 6\ngrid of 1..6\nentropic(r1c1, r1c2, r1c3, r1c4)\nr1c5 == 1\nr1c6 == 1"
    expected = [
        {"grid": [[*line, 1, 1]]}
        for line in itertools.product(range(1, 7), repeat=4)
        if differ([*map(band, line[:3])]) and differ([*map(band, line[1:])])
    ]
    assert solutions(text) == canonical(expected)


def lines_of(grid):
    return [*grid, *zip(*grid, strict=True)]


def test_binairo():
    rows = [row for row in itertools.product((0, 1), repeat=4) if sum(row) == 2]
    expected = [
        {"grid": grid}
        for grid in itertools.permutations(rows, 4)
        if set(lines_of(grid)) <= set(rows) and differ(lines_of(grid)[4:])
    ]
    assert solutions("use binairo\nsize 4") == canonical(expected)
    assert len(solutions("use binairo\nsize 6")) == 4140  # OEIS A253316


def test_star_battle():
    regions = ["aabbb", "aabcc", "ddbcc", "ddeee", "ddeee"]
    expected = [
        {"grid": [[int(column == at) for column in range(5)] for at in stars]}
        for stars in itertools.permutations(range(5))
        if all(abs(a - b) > 1 for a, b in itertools.pairwise(stars))
        and differ([row[at] for row, at in zip(regions, stars, strict=True)])
    ]
    picture = "".join(f"  {' '.join(row)}\n" for row in regions)
    assert expected
    assert solutions(f"use star_battle\nregions:\n{picture}") == canonical(expected)


def blocks(line):
    return [len(run) for run in re.findall("1+", "".join(map(str, line)))] or [0]


def test_nonograms_of_every_shape():
    by_clues = {}
    for grid in grids(3, 4, (0, 1)):
        by_clues.setdefault(str([*map(blocks, lines_of(grid))]), []).append(grid)
    for found in random.Random(0).sample(list(by_clues.values()), 60):
        clues = [*map(blocks, lines_of(found[0]))]
        text = kinds.KINDS["nonogram"]({"problem": {"rows": clues[:3], "cols": clues[3:]}})
        assert solutions(text) == canonical({"grid": grid} for grid in found)


@pytest.mark.parametrize("gaps", [1, 2])
def test_skyscrapers_with_empty_lots(gaps):
    rows = set(itertools.permutations([0] * gaps + [*range(1, 5 - gaps)]))
    expected = [
        {"grid": grid}
        for grid in itertools.product(rows, repeat=4)
        if set(lines_of(grid)) <= rows
        and sum(h > max([0, *grid[0][:at]]) for at, h in enumerate(grid[0])) == 2
    ]
    text = f"use skyscrapers_gaps(gaps={gaps})\n{from_the_left(2)}"
    assert solutions(text) == canonical(expected)


def test_kakuro():
    text = "use kakuro\nboard:\n  #  9\\ #\n  \\8 .  .\n  #  .  ."
    expected = [
        {"grid": [[None] * 3, [None, *g[0]], [None, *g[1]]]}
        for g in grids(2, 2, range(1, 10))
        if all(map(differ, lines_of(g))) and sum(g[0]) == 8 and g[0][0] + g[1][0] == 9
    ]
    assert solutions(text) == canonical(expected)


def test_str8ts():
    text = "use str8ts\nboard:\n  . . [3]\n  . . .\n  # . ."
    expected = []
    for a, b, c, d, e, f, g in itertools.product((1, 2, 3), repeat=7):
        runs = [(a, b), (c, d, e), (f, g), (a, c), (b, d, f), (e, g)]
        are_straights = all(differ(run) and max(run) - min(run) < len(run) for run in runs)
        if are_straights and 3 not in (a, b, e, g):
            expected.append({"grid": [[a, b, None], [c, d, e], [None, f, g]]})
    assert expected
    assert solutions(text) == canonical(expected)


def test_a_samurai_is_five_sudoku():
    grid = puzzle_dsl.load(ROOT / "examples" / "samurai.puz").solve().solution["grid"]
    for top, left in [(0, 0), (0, 12), (6, 6), (12, 0), (12, 12)]:
        part = [row[left : left + 9] for row in grid[top : top + 9]]
        boxes = [[part[b // 3 * 3 + i // 3][b % 3 * 3 + i % 3] for i in range(9)] for b in range(9)]
        assert {math.prod(unit) for unit in lines_of(part) + boxes} == {math.factorial(9)}


@pytest.mark.parametrize(
    ("text", "says", "line"),
    [
        ("use jigsaw\nregions:\n a a\n a b", "as many cells as a row", 3),
        ("use kenken\ncages:\n a a\n a b\n a = 1-", "needs a target", 4),
        ("use binairo\nsize 3", "must be even", 1),
        ("use samurai\nsize 9", "21 by 21", 1),
        ("use str8ts\nboard:\n . [7]\n . .", "from 1 to the size", 3),
        ("use latin\nboard:\n . 3\\\n . .", "no rule", 3),
        ("use nonogram\nboard:\n  1    1\n 1 . .\n 1 . .", "line it up", 3),
        ('use latin\nsize 2\ndraw("star", r1c1)', "no shape is called", 3),
    ],
)
def test_a_misuse_is_refused_at_its_line(text, says, line):
    error = error_of(text)
    assert says in error.message
    assert error.line == line


@needs_data
@pytest.mark.parametrize("backend", ["native", "cpsat"])
@pytest.mark.parametrize("kind", kinds.KINDS)
def test_published_puzzles_have_their_answers_and_no_other(kind, backend):
    puzzles = list(kinds.published(kind))
    assert len(puzzles) >= 30
    for text, answer in puzzles:
        assert list(puzzle_dsl.loads(text).solutions(backend, limit=2)) == [{"grid": answer}]
