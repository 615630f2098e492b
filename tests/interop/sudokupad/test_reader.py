"""The links of SudokuPad, and what they only draw."""

import json
import re

import pytest
from shortcuts import needs_data, run
from site_urls import SUDOKUS, grids, pad, rows_of

import puzzle_dsl
from puzzle_dsl.interop.common.lz_string import pack, unpack

OWN_RULE = """title "Fives"
author "A. Setter"
use sudoku
layer odd of 0..1
for c in cells: odd[c] == c % 2
clue edge "o" (a, b): a + b == 5
rules "A dot joins numbers that add up to 5."
board:
    1 o .   .   .
    .   .   .   4
    .   1   .   .
    3   .   4 o .
r1c3 == 2
"""


def test_a_drawing_on_sudokupad_becomes_lists_to_which_a_rule_is_added():
    link = pad(
        metadata={"rules": "Digits rise along the line.", "antiking": False},
        lines=[{"wayPoints": [[2.5, 2.5], [0.5, 0.5]], "color": "#cccccc"}],
        underlays=[{"center": [0.5, 0.5], "width": 0.8, "height": 0.8, "rounded": True, "backgroundColor": "#ccc"}],
        overlays=[{"center": [3.5, 1], "width": 0.3, "height": 0.3, "rounded": True, "backgroundColor": "#000"}, {"center": [-0.5, 2.5], "text": 7}],
        cages=[{"cells": [[0, 2], [0, 3]], "value": 7, "unique": True}, {"cells": [[3, 3]], "value": "A"}],
    )  # fmt: skip
    puzzle = puzzle_dsl.loads(link)
    assert len(puzzle.warnings) == 2 and "grey_lines" in puzzle.warnings[1]
    for line in ["grey_lines = [[r1c1, r2c2, r3c3]]", "black_dots = [[r4c1, r4c2]]", 'labels_outside = [(columns[3], "down", 7)]', 'labelled_cages = [([r4c4], "A")]']:  # fmt: skip
        assert f"let {line}" in str(puzzle)
    ruled = puzzle.with_rules("use thermometer\nfor line in grey_lines: thermo(line)")
    assert grids(ruled) == sorted(g for g in SUDOKUS if g[0] < g[5] < g[10] and g[2] + g[3] == 7)


@pytest.mark.parametrize("start", ["https://sudokupad.app/ctc", "scl", "https://sudocle.example.org/sudocle/scl", "https://sudocle.example.org/?ctc=", "https://sudokupad.app/?puzzleid=scl"])  # fmt: skip
def test_the_short_form_of_json_is_read_under_each_prefix(start):
    text = "{ce:[[{v:1},],[,]],ca:[{v:'title: It\\'s, [x]: t'},{ce:[[0,1]],v:2,unique:t}],l:[{c:a1a1a1,wp:[[0.5,0.5],[1.5,1.5]]}]}"  # fmt: skip
    puzzle = puzzle_dsl.loads(start + pack(text) + "&setting-nogrid=1")
    assert grids(puzzle) == [[1, 2, 2, 1]] and 'title "It\'s, [x]: t"' in str(puzzle)


def test_a_number_in_a_cage_is_no_sum_if_the_links_own_answer_says_otherwise():
    link = pad(metadata={"solution": "1234341221434321"}, cages=[{"cells": [[0, 2], [0, 3]], "value": 12, "unique": True}])  # fmt: skip
    puzzle = puzzle_dsl.loads(link)
    assert puzzle.count().count == 288 and "labelled_cages" in puzzle.warnings[0]
    assert puzzle.verify().valid


def test_publishing_any_rules_on_sudokupad(tmp_path):
    puzzle = puzzle_dsl.loads(OWN_RULE)
    data = json.loads(unpack(puzzle.convert("sudokupad").strip().removeprefix("https://sudokupad.app/scl")))  # fmt: skip
    assert data["metadata"]["solution"] == "".join(map(str, grids(puzzle)[0]))
    assert (data["metadata"]["title"], data["metadata"]["author"]) == ("Fives", "A. Setter")
    assert re.fullmatch("Write a number from 1 to 4 .* box .* add up to 5.", data["metadata"]["rules"])  # fmt: skip
    assert [shape["center"] for shape in data["overlays"]] == [[0.5, 1], [3.5, 3]]  # and no layer
    assert data["cells"][1] == [{}, {}, {}, {"value": "4"}] and len(data["regions"]) == 4
    loose = tmp_path / "loose.puz"
    loose.write_text("use sudoku\nsize 4\nr1c1 * r2c3 == 4")
    refused, forced = (run("convert", loose, "--to", "sudokupad", *more) for more in ([], ["--force"]))  # fmt: skip
    assert refused.returncode == 2 and "several solutions" in refused.stderr
    assert "solution" not in unpack(forced.stdout.strip().partition("/scl")[2])


@needs_data
def test_a_public_puzzle_on_sudokupad_is_solved_or_has_a_warning():
    for row in rows_of("sudokupad"):
        puzzle = puzzle_dsl.loads(row["link"])
        if row["rules_in_data"] in ("all", "classic"):
            assert puzzle.count(2).unique and (not row["solution"] or puzzle.verify().valid)
        else:
            assert puzzle.warnings, row["title"]
