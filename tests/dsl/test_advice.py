"""What a writer can get wrong without breaking the grammar: each is mended, warned of or explained."""

import copy
import pickle
import re

import pytest
from shortcuts import ROOT, count, error_of, solutions

import puzzle_dsl

FOUR = "use sudoku\nsize 4\n"


def warnings_of(text):
    return puzzle_dsl.loads(text).warnings


@pytest.mark.parametrize(
    ("sliced", "cells"),
    [
        ("m[1..2, 2..3, 1]", "[[m[1, 2, 1], m[1, 3, 1]], [m[2, 2, 1], m[2, 3, 1]]]"),
        ("m[2, 1..2, 2]", "[m[2, 1, 2], m[2, 2, 2]]"),
        ("m[1..2, 3, 1..2]", "[m[1, 3], m[2, 3]]"),
        ("m[{1, 2}, k, 2]", "[m[1, k, 2], m[2, k, 2]]"),
        ("m[1..2][2]", "m[2]"),
        ("m[2..1, 1]", "[]"),
    ],
)
def test_a_range_slices_in_any_position(sliced, cells):
    assert count(f"var m[2, 3, 2] in 0..1\nvar k in 1..3\n{sliced} != {cells}") == 0


def test_a_slice_passes_over_holes_in_either_direction():
    text = "grid of 0..1\nboard:\n  . #\n  . .\n  # .\n"
    assert solutions(text + "sum(grid[1..3, 2]) == 2 and len(grid[1..3, 1]) == 2") == solutions(
        text + "r2c2 + r3c2 == 2"
    )


def test_a_lone_list_is_spread_over_one_star_and_kept_by_two():
    text = "var n in 0..9\nlet one(*xs) = len(xs)\nlet two(**xs) = len(xs)\n"
    calls = {
        "one([1, 2, 3])": 3,
        "one([1], [2])": 2,
        "two([1, 2, 3])": 1,
        "two([[1], [2, 3]])": 2,
        "two(1, [2, 3])": 2,
    }
    assert {
        call: puzzle_dsl.loads(f"{text}n == {call}").solve().solution["n"] for call in calls
    } == calls


def test_runs_follow_a_diagonal_up_to_a_hole():
    text = "grid of 1..2\nboard:\n . . . .\n . . . .\n . . # .\n . . . .\n"
    assert (
        count(
            text
            + "[len(run) for run in runs(diagonals[1])] == [2, 1] and all(c == 1 for c in cells)"
        )
        == 1
    )


@pytest.mark.parametrize(
    ("rule", "line"), [("whispers", "whisper"), ("entropic", "entropic"), ("lockout", "lockout")]
)
def test_a_line_means_on_a_samurai_what_it_means_on_a_sudoku(rule, line):
    samurai = re.sub("[1-9]", ".", (ROOT / "examples/samurai.puz").read_text().partition("use")[2])
    stated = f"\nuse {rule}\n{line}(r1c1, r1c2, r1c3)\nr1c1 == 2"
    first_rows = [
        puzzle_dsl.loads(base + stated).candidates().candidates[0][:3]
        for base in ("use" + samurai, "use sudoku\nsize 9")
    ]
    assert first_rows[0] == first_rows[1] and 0 < len(first_rows[0][1]) < 8


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        (FOUR + "use thermometer\nthermo(r1c1, r1c2, r4c2)", 4, "r1c2 and r4c2 do not touch"),
        (FOUR + "use arrow\nfor c in [r3c3]:\n  arrow(r1c1, c)", 5, "r1c1 and r3c3 do not touch"),
        (FOUR + "for c in cells:\n  if c not in [r1c1]: c > 0", 4, "is_among"),
        (FOUR + "sum(c for c in cells if c != r1c1) > 0", 3, "is_among"),
        (FOUR + "use killer", 3, "no picture 'cages:'"),
        (FOUR + "use xv(negative=false)", 3, "no mark 'X' or mark 'V'"),
        (FOUR + "use renban", 3, "no renban(...)"),
        (FOUR + "use region-sum\nregion_sum([[r1c2, r1c3]])", 4, "a line of one piece"),
        ("use sudoku\nboard:\n" + " . . | . . | . .\n" * 6, 3, "use sudoku(box_height=3)"),
        (FOUR + 'rule mine(c): warn("not at row", row_of(c))\nmine(r2c1)', 4, "not at row 2"),
    ],
)
def test_a_likely_slip_gets_one_warning_at_its_line(text, line, says):
    (warning,) = warnings_of(text)
    assert warning.startswith(f"<text>:{line}:") and says in warning
    assert warnings_of(text) == [warning]  # also from rules that are compiled already


@pytest.mark.parametrize(
    "more",
    [
        "r1c1 in [r2c3, r3c2]",
        "use kropki",
        "use anti-king",
        "use thermometer\nthermo(r1c1, r2c2)",
        "if is_among(r1c1, rows[1]): r1c1 == 1",
    ],
)
def test_sound_text_gets_no_warning(more):
    assert warnings_of(FOUR + more) == []


def test_a_gap_in_a_line_is_drawn_as_a_gap():
    svg = puzzle_dsl.loads(FOUR + "use whispers\nwhisper(r1c1, r1c2, r4c2, r4c3)").convert("svg")
    assert 'd="M20 20L60 20M60 140L100 140"' in svg


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (FOUR + "thermo(r1c1, r1c2)", "'use thermometer'"),
        (FOUR + "double_arrow(r1c1, r1c2, r1c3)", "'use arrow'"),
        (FOUR + "alldifferent(cells)", "distinct(...)"),
        (FOUR + "AllDifferent(cells)", "distinct(...)"),
        (FOUR + "for i in range(4): r1c1 != i", "1..9"),
        (FOUR + "sum(r1c1..r1c4) == 10", "grid[1, 1..4]"),
        (FOUR + "sum(r2c2..r3c4) == 10", "grid[2..3, 2..4]"),
        ("use sudoku\nboard:\n1 . . .\n. . . .", "indent"),
        ("use sudoku\nboard:\n  1 . . .\n. . . .", "indented under 'board:'"),
        ("use killer\ncages:\n  a a\nb b", "indented under 'cages:'"),
        ("use sudoku\nboard: 1 . . .", "go under this line"),
        (FOUR + "cages:\n  a a b b", "'use cages'"),
        ("use sudoku\nboard:\n  . o . . .", "'use kropki'"),
    ],
)
def test_an_error_names_the_way_out(text, says):
    assert says in error_of(text).message


def test_python_s_own_values_serve_as_params():
    text = "param on = none\nparam xs = []\nvar x in 0..9\nx == (len(xs) + xs[1] if on else 0)"
    assert puzzle_dsl.loads(text, {"on": True, "xs": (True, None, "a")}).solve().solution == {
        "x": 4
    }
    assert puzzle_dsl.loads(text, {"on": False}).solve().solution == {"x": 0}


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda puzzle: pickle.loads(pickle.dumps(puzzle))]
)
def test_a_copy_keeps_its_params_and_its_files(duplicate, tmp_path, monkeypatch):
    (tmp_path / "own.puz").write_text("param n = 1\nr1c1 == n")
    (tmp_path / "main.puz").write_text(FOUR + 'use "own.puz"\nuse renban')
    monkeypatch.chdir(tmp_path)
    puzzles = [
        puzzle_dsl.load("main.puz", {"n": 3}),
        puzzle_dsl.loads("1...\n" + "....\n" * 3, rules="own.puz"),
    ]
    monkeypatch.chdir(ROOT)
    (tmp_path / "own.puz").unlink()
    for puzzle in puzzles:
        twin = duplicate(puzzle)
        assert list(twin.solutions()) == list(puzzle.solutions())
        assert (twin.count().count, twin.name, twin.warnings) == (72, puzzle.name, puzzle.warnings)


@pytest.mark.parametrize("test", ['n == "x"', '"x" == n'])
def test_an_unknown_clue_is_no_text_on_either_side(test):
    assert count(f"grid of 1..2\nclue cell (c, n): {test} or c == 1\nboard:\n    ? .\n") == 2
