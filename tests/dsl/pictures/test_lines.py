"""A drawn line means what its call would, or is refused."""

from itertools import groupby, permutations

import pytest
from line_pictures import picture_of_lines
from shortcuts import count, error_of, solutions

import puzzle_dsl

SUDOKUS = [each["grid"] for each in puzzle_dsl.loads("use sudoku\nsize 4").solutions()]


def top_row(rule, row, size=4):
    blank = "    " + " ".join("." * size) + "\n"
    return f"{rule}:\n    {row}\n" + blank * (size - 1)


def two_starts(uses, rule, size):
    return f"use sudoku\n{uses}\n" + top_row(rule, "O" + "-+" * (size - 2) + "-O", size)


@pytest.mark.parametrize("size", [4, 9])
@pytest.mark.parametrize(
    ("uses", "rule"),
    [
        ("use thermometer", "thermo"),
        ("use thermometer", "slow_thermo"),
        ("use arrow", "arrow"),
        ("rule up(*p): increasing(p)", "up"),
        ("rule odd_start(p): p[1] % 2 == 1", "odd_start"),
        ("rule even(*p):\n    hidden var k in 1..4\n    p[1] == 2 * k", "even"),
    ],
)
def test_two_starts_are_refused_where_the_direction_counts(uses, rule, size):
    text = f"use sudoku\n{uses}\n" + top_row(rule, "O-+-+-O" + " ." * (size - 4), size)
    assert "two starts" in error_of(text).message


def test_a_hidden_variable_gives_a_rule_no_direction():
    same = "rule same(*p):\n    hidden var k in 1..3\n    for x in p: x == k\n"
    assert count(f"grid of 1..3\n{same}same:\n    O-+-O") == 3


def test_two_starts_of_a_long_thermometer_or_a_fork_are_refused():
    assert "two starts" in error_of(two_starts("use thermometer", "thermo", 9)).message
    for name, rule in (("thermometer", "thermo"), ("arrow", "arrow")):
        too_long = f"grid of 1..3\nuse {name}\n{rule}:\n    O-+-+-+-+-O"
        assert "two starts" in error_of(too_long).message
    fork = "use latin\nuse thermometer\nthermo:\n    O-+-O\n      |\n    . + .\n    . . ."
    assert "two starts" in error_of(fork).message


@pytest.mark.parametrize(
    ("name", "rule"),
    [("arrow", "double_arrow"), ("whispers", "whisper"), ("sum-line", "ten_line")]
    + [(x, x.replace("-", "_")) for x in ("between", "lockout", "renban", "zipper", "region-sum")],
)
def test_a_line_with_no_direction_may_have_a_circle_at_each_end(name, rule):
    text = two_starts(f"use {name}", rule, 4)
    assert solutions(text) == solutions(text.replace("-O", "-+"))
    assert puzzle_dsl.loads(two_starts(f"use {name}", rule, 9)).warnings == []


@pytest.mark.parametrize(
    ("uses", "rule"),
    [
        ("use whispers", "whisper_by"),
        ("use sum-line", "sum_line"),
        ("use lockout", "lockout_by"),
        ("use modular", "modular_by"),
        ("use quadruple", "quadruple"),
        ("use cipher", "cipher_cage"),
        ('rule total(n, *p):\n    sum(p) == n\n    rules "It adds up to {n}."', "total"),
    ],
)
def test_a_picture_cannot_give_a_number(uses, rule):
    assert (
        "a picture cannot give"
        in error_of(f"use sudoku\n{uses}\n" + top_row(rule, "+-+-+ .")).message
    )


def test_a_first_parameter_that_is_not_drawn_gets_a_warning():
    text = "use sudoku\nsize 4\nrule total(n, *p):\n    sum(p) == n\n"
    (warning,) = puzzle_dsl.loads(text + top_row("total", "O-+-+ .")).warnings
    assert "taken for 'n'" in warning
    assert not puzzle_dsl.loads(
        text + '    draw("ring", n)\n' + top_row("total", "O-+-+ .")
    ).warnings
    assert "total:" not in puzzle_dsl.loads(text + "total(r1c1, r1c2, r1c3)").convert("puz")


CASES = "use latin\nsize 3\nrule Up(*p): increasing(p)\nrule up(*p): increasing(reversed(p))\n"


def test_rules_whose_names_differ_in_case():
    for rule, row in (("Up", [1, 2, 3]), ("up", [3, 2, 1])):
        found = puzzle_dsl.loads(CASES + top_row(rule, "O-+-+", 3)).solutions()
        assert {tuple(each["grid"][0]) for each in found} == {tuple(row)}
    assert "could be the rule Up or up" in error_of(CASES + top_row("UP", "O-+-+", 3)).message
    both = CASES + top_row("Up", "O-+ .", 3) + top_row("up", ". O-+", 3)
    assert solutions(both) == solutions(CASES + "Up(r1c1, r1c2)\nup(r1c2, r1c3)")
    assert "already a picture" in error_of("use latin\nboard:\n    .\nBoard:\n    1").message
    for calls in permutations(["up(r1c1, r1c2, r1c3)", "Up(r2c1, r3c1)", "Up(r2c2, r3c2)"], 2):
        text = CASES + "\n".join(calls)
        assert solutions(puzzle_dsl.loads(text).convert("puz")) == solutions(text)


def has_equal_pieces(grid, path):
    is_closed = path[0] == path[-1]
    pieces = [list(own) for _, own in groupby(path[is_closed:], lambda x: (x[0] // 2, x[1] // 2))]
    if (
        is_closed
        and len(pieces) > 1
        and [x // 2 for x in pieces[0][0]] == [x // 2 for x in path[0]]
    ):
        pieces[0] += pieces.pop()
    return len({sum(grid[r][c] for r, c in piece) for piece in pieces}) == 1


@pytest.mark.parametrize(
    "path",
    [
        [(0, 0), (0, 1), (0, 2), (0, 3)],
        [(0, 0), (0, 1)],
        [(0, 1), (1, 2), (1, 1)],
        [(1, 0), (1, 1), (2, 2), (3, 1), (2, 0)],
        [(0, 1), (0, 2), (1, 2), (1, 1), (0, 1)],
        [(0, 1), (1, 2), (1, 1), (0, 0), (0, 1)],
        [(1, 1), (0, 1), (0, 0), (1, 1)],
    ],
)
def test_a_region_sum_line_cuts_itself_at_the_boxes(path):
    wanted = sorted(grid for grid in SUDOKUS if has_equal_pieces(grid, path))
    cells = ", ".join(f"r{r + 1}c{c + 1}" for r, c in path)
    spellings = [f"region_sum({cells})", f"for line in [[{cells}]]: region_sum(line)"]
    spellings += ["\n".join(picture_of_lines("region_sum", [path], 4, 4) or spellings[:1])]
    for spelling in spellings:
        puzzle = puzzle_dsl.loads(f"use region-sum\nuse sudoku\nsize 4\n{spelling}")
        assert sorted(each["grid"] for each in puzzle.solutions()) == wanted
        assert puzzle.warnings == []


@pytest.mark.parametrize("layer", ["", " on s"])
def test_on_a_jigsaw_it_cuts_itself_at_the_regions(layer):
    rules = f"use jigsaw{layer}\nuse region-sum{layer}\n"
    regions = "regions:\n    a a a b\n    c a b b\n    c c d b\n    c d d d\n"
    cut = solutions(rules + regions + "region_sum([r1c2, r1c3], [r1c4])")
    assert solutions(rules + regions + top_row("region_sum", ". +-+-+")) == cut
    assert 0 < len(cut) < count(rules + regions)


def test_pieces_that_are_given_are_not_cut():
    assert count("use sudoku\nuse region-sum\nsize 4\nregion_sum([r1c1], [r1c2])") == 0
    latin = "use latin\nuse region-sum\nsize 3\n"
    assert count(latin + "region_sum([r1c1], [r2c2])") == 6
    (warning,) = puzzle_dsl.loads(latin + "region_sum(r1c1, r2c2)").warnings
    assert "no boxes" in warning


LOOPED = (
    "use sudoku\nuse thermometer\nsize 4\nlet lines = [[r1c1, r1c2], [r2c1, r2c2], [r2c2, r2c1]]\n"
)


@pytest.mark.parametrize(
    ("loop", "names"),
    [
        ("for l in lines: thermo(l)", ["thermo(r2c1, r2c2)", "thermo(r2c2, r2c1)"]),
        ("for i in 1..3: thermo(lines[i])", ["thermo(lines[2])", "thermo(lines[3])"]),
        ("for a, b in lines: a < b", ["r2c1 < r2c2", "r2c2 < r2c1"]),
        ("for l in lines:\n    for i in 2..len(l): l[i - 1] < l[i]", None),
    ],
)
def test_lines_that_a_loop_adds_are_clues(loop, names):
    conflict = puzzle_dsl.loads(LOOPED + loop).diagnose().conflict
    assert [sorted(each.cells) for each in conflict] == [[[2, 1], [2, 2]]] * 2
    assert names is None or [each.text for each in conflict] == names


@pytest.mark.parametrize(
    "loop",
    [
        "for row in rows: distinct(row)",
        "for row in rows + [[r1c1, r2c2]]: distinct(row)",
        "for a, b in [(p, q) for p in cells for q in around(p)]: a != b",
    ],
)
def test_a_loop_over_the_grid_is_still_a_rule(loop):
    assert puzzle_dsl.loads(f"grid of 1..2\nsize 3\n{loop}").diagnose().rules_impossible


def test_a_round_is_quoted_with_its_values():
    text = "var x, y in 1..2\nfor k in {1, 2}: x != k\nfor l in [[x, y], [y, x]]: len(l) == 2 * y"
    assert [each.text for each in puzzle_dsl.loads(text).diagnose().conflict] == [
        "x != 1",
        "x != 2",
    ]
    broken = puzzle_dsl.loads(text).verify({"x": 1, "y": 2}).violations
    assert any("len([x, y]) == 2 * y" in each.text for each in broken)


def test_explain_and_verify_name_a_looped_line_by_its_cells():
    puzzle = puzzle_dsl.loads(
        LOOPED.replace("[r2c2, r2c1]", "[r3c4, r3c3, r3c2, r3c1]") + "for l in lines: thermo(l)"
    )
    assert "the thermo at r3c4" in " ".join(x.text for x in puzzle.explain().steps)
    broken = puzzle.verify("4 2 . .\n. . . .\n. . . .\n. . . .").violations
    assert "thermo(r1c1, r1c2)" in broken[0].text
