"""The rules of f-puzzles keep their meaning, and its links are read with care."""

import json

import pytest
from shortcuts import canonical, error_of, json_lines, run, solutions

import puzzle_dsl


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
