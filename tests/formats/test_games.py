"""Tatham's game IDs, the Wrocław files, and f-puzzles."""

import json

import public_data
import pytest
import tatham
from public_data import DATA
from shortcuts import canonical, error_of, json_lines, needs_data, run, solutions

import puzzle_dsl

GAMES = [
    *[("solo", p) for p in ("2x2", "2x3db", "3x2db", "3x3da", "3x3xdb", "4x4db", "9jdb", "7jxdb", "3x3ka", "2x3kx")],
    *[("unequal", p) for p in ("4", "7dk", "5adk", "10")],
    *[("towers", p) for p in ("4de", "6dh", "7dx")],
    *[("keen", p) for p in ("4de", "6dh", "6dnm", "9dn")],
]  # fmt: skip


@pytest.mark.skipif(not tatham.IS_INSTALLED, reason="sgt-puzzles is not installed")
@pytest.mark.parametrize(("game", "params"), GAMES)
def test_a_game_id_has_the_generators_own_solution(game, params):
    for game_id, answer in tatham.games(game, params, 3, 1):
        found = puzzle_dsl.loads(game_id).solutions(limit=2)
        assert [[v for row in each["grid"] for v in row] for each in found] == [answer], game_id


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("3x3#12345", "a random seed"),
        ("2x2:a1b2c", "has 8 cells, but its grid has 16"),
        ("2:0U,0,0,0,", "points off the grid"),
        ("4:1/2/3/4", "16 clues"),
        ("3\nSTART:\n0;0;0\n0;0\n0;0;0\nREL:", "2 numbers, but the size is 3"),
        ("3\nSTART:\n0;0;0\n0;0;0\n0;0;0\nREL:\nA1;D1", "'D1' is no cell"),
        ("2\nG;1;0\nD;0;0\nL;0;0", "no line for P"),
    ],
)
def test_a_faulty_game_is_refused(text, says):
    assert says in error_of(text).message


def test_wroclaw_files():
    futoshiki = "3\nSTART:\n0;0;0\n0;2;0\n0;0;0\nREL:\nA2;A1\nC3;A3\n"
    assert (
        solutions(futoshiki)
        == solutions("use latin\nsize 3\nr2c2 == 2\nr1c2 < r1c1\nr3c3 < r1c3")
        != []
    )
    towers = "3\nG;3;0;0\nD;0;0;0\nL;0;0;0\nP;0;1;0\n"
    assert solutions(towers) == canonical([{"grid": [[1, 3, 2], [2, 1, 3], [3, 2, 1]]}])


@needs_data
def test_the_public_wroclaw_files_read_as_the_benchmark_reads_them():
    for path in (DATA / "wroclaw").glob("test_*"):
        expected = solutions(public_data.wroclaw(path).as_puz())
        assert canonical(puzzle_dsl.load(path).solutions()) == expected


def fpuzzle(**rules):
    grid = [[{} for _ in range(4)] for _ in range(4)]
    grid[0][0], grid[3][3] = {"value": 1, "given": True}, {"value": 4}  # a player's entry
    return json.dumps({"size": 4, "grid": grid, **rules})


LINE = [{"lines": [["R2C1", "R2C2", "R3C3"]]}]


@pytest.mark.parametrize(
    ("rules", "meaning"),
    [
        ({}, "true"),
        ({"diagonal+": True}, "distinct(r4c1, r3c2, r2c3, r1c4)"),
        ({"thermometer": LINE}, "r2c1 < r2c2 < r3c3"),
        ({"arrow": [{**LINE[0], "cells": ["R2C1"]}]}, "r2c1 == r2c2 + r3c3"),
        ({"killercage": [{"cells": ["R2C2", "R2C3"], "value": "5"}, {"cells": ["R2C3", "R3C3"], "value": "4"}]}, "r2c2 + r2c3 == 5\nr2c3 + r3c3 == 4"),
        ({"difference": [{"cells": ["R2C2", "R2C3"], "value": "2"}]}, "abs(r2c2 - r2c3) == 2"),
        ({"ratio": [{"cells": ["R2C2", "R2C3"]}]}, "r2c2 == 2 * r2c3 or r2c3 == 2 * r2c2"),
        ({"xsum": [{"cell": "R2C5", "value": "3"}]}, "r2c4 == 2 and r2c3 == 1"),
        ({"littlekillersum": [{"cell": "R0C3", "direction": "DL", "value": "5"}]}, "r1c2 + r2c1 == 5"),
        ({"negative": ["xv"]}, "for a, b in moves(0, 1): a + b != 5"),
    ],
)  # fmt: skip
def test_an_fpuzzles_rule_keeps_its_meaning(rules, meaning):
    assert solutions(fpuzzle(**rules)) == solutions(f"use sudoku\nsize 4\nr1c1 == 1\n{meaning}")


@pytest.mark.parametrize(
    ("rules", "named"),
    [({"tenline": LINE}, "'tenline'"), ({"negative": ["sum"]}, "'sum'"), ({"renban": [{}]}, "'renban'")],
)  # fmt: skip
def test_a_rule_that_is_not_known_is_an_error_that_names_it(rules, named):
    assert named in error_of(fpuzzle(**rules)).message


def test_a_drawing_with_no_rule_gets_a_warning():
    assert "not applied" in puzzle_dsl.loads(fpuzzle(line=LINE)).warnings[0]


def test_prose_in_a_file_never_becomes_a_statement():
    text = fpuzzle(title="a\nr1c2 == 9\r---\x0cr1c2 == 8\u2028false")
    assert solutions(puzzle_dsl.loads(text).convert("puz")) == solutions(fpuzzle())


def lz_base64(codes):
    """LZ-String's packing of (value, width) pairs."""
    bits = "".join(f"{value:0{width}b}"[::-1] for value, width in codes) + "0" * 5
    alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
    return "".join(alphabet[int(bits[at : at + 6], 2)] for at in range(0, len(bits) - 5, 6))


def link_to(text):
    """Each character as a literal, which adds two phrases, or one if it is the first."""
    widths = [2, *[(2 + 2 * at).bit_length() for at in range(1, len(text) + 1)]]
    codes = [
        code for c, width in zip(text, widths, strict=False) for code in ((0, width), (ord(c), 8))
    ]
    return "https://www.f-puzzles.com/?load=" + lz_base64([*codes, (2, widths[-1])])


@pytest.mark.parametrize(
    "argument", [fpuzzle(thermometer=LINE), link_to(fpuzzle(thermometer=LINE))]
)
def test_the_argument_itself_may_be_the_puzzle(argument):
    found = json_lines(run("solve", argument, "--all", "--json"))[0]["solutions"]
    assert canonical(found) == solutions(fpuzzle(thermometer=LINE)) != []


def test_a_link_that_is_cut_short_or_unpacks_without_end_is_refused():
    assert "cut short" in error_of(link_to(fpuzzle())[:-9]).message
    growing = [(0, 2), (32, 8), *[(code, code.bit_length()) for code in range(4, 60_000)]]
    assert "past the limit" in error_of("https://f-puzzles.com/?load=" + lz_base64(growing)).message


def test_a_damaged_first_game_id_is_not_taken_for_a_title(tmp_path):
    path, errors = tmp_path / "ids.txt", []
    path.write_text("My games\n4: a_a6_5aa,m4d2s1a7a9m8s2\n4:_a3__ac__a4,m48d2m72a7a6\n")
    assert [puzzle.index for puzzle in puzzle_dsl.load_many(path, on_error=errors.append)] == [2]
    assert [error.line for error in errors] == [2]


@pytest.mark.parametrize(
    ("rule", "loop", "meaning"),
    [
        ("renban", "R1C1 R1C2 R2C2 R2C1 R1C1", "true"),
        ("regionsumline", "R1C2 R1C3 R2C3 R2C2 R1C2", "r1c2 + r2c2 == r1c3 + r2c3"),
    ],
)
def test_a_closed_line_counts_each_cell_once(rule, loop, meaning):
    text = json.dumps({"size": 4, "grid": [[{}] * 4] * 4, rule: [{"lines": [loop.split()]}]})
    assert solutions(text) == solutions(f"use sudoku\nsize 4\n{meaning}") != []
