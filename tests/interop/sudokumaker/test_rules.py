"""Each constraint of Sudoku Maker, read and written, against a brute force of its meaning."""

import json
import random

import pytest
from maker_rules import KINDS, Judge, random_puzzle

import puzzle_dsl
from puzzle_dsl.interop.common.lz_string import unpack


def read(puzzle, version="1.5.0"):
    return puzzle_dsl.loads(json.dumps({"formatVersion": version, "puzzle": puzzle}))


def grids(puzzle):
    return sorted([n for row in each["grid"] for n in row] for each in puzzle.solutions())


def board(height, width, digits, *constraints):
    sides = {"height": height, "width": width, "minDigit": digits[0], "maxDigit": digits[-1]}
    return {"type": "custom", **sides, "cells": [{}] * (height * width), "constraints": constraints}


def check_random_boards(kind, seeds):
    for seed in seeds:
        puzzle = random_puzzle(kind, random.Random(f"{kind} {seed}"))
        assert grids(read(puzzle)) == Judge(puzzle).solutions(), puzzle


@pytest.mark.parametrize("kind", KINDS)
def test_a_constraint_on_random_boards(kind):
    check_random_boards(kind, range(12 if kind in (200, 201, 400, 404) else 4))


@pytest.mark.long
@pytest.mark.parametrize("kind", KINDS)
def test_a_constraint_on_more_random_boards(kind):
    check_random_boards(kind, range(12, 50))


def test_strokes_that_meet_are_one_line_only_within_an_element():
    strokes = [[0, 1], [1, 2]]
    together, apart = (
        [{"type": 400, "lines": strokes}],
        [{"type": 400, "lines": [s]} for s in strokes],
    )
    assert [len(grids(read(board(1, 3, (1, 3), *own)))) for own in (together, apart)] == [6, 6]
    assert [1, 2, 1] in grids(read(board(1, 3, (1, 3), *apart)))
    assert [1, 2, 1] not in grids(read(board(1, 3, (1, 3), *together)))


def test_a_line_that_branches_is_drawn_along_its_strokes_alone():
    fork = {"type": 400, "lines": [[0, 1, 2], [1, 4]]}
    assert "renban(r1c1, r1c2, r1c3, r1c2, r2c2)" in str(read(board(2, 3, (1, 4), fork)))


def test_a_closed_region_sum_line_has_no_cut_at_its_ends():
    boxes = {
        "type": 1,
        "regions": [row // 2 * 2 + column // 2 for row in range(4) for column in range(4)],
    }
    loop = {"type": 404, "lines": [[1, 2, 6, 5, 1]]}
    sudokus, found = (
        grids(read(board(4, 4, (1, 4), {"type": 2003}, *own))) for own in ([boxes], [boxes, loop])
    )
    assert found == [g for g in sudokus if g[1] + g[5] == g[2] + g[6]] != []


def test_a_pill_is_in_reading_order_whichever_way_it_was_drawn():
    arrow = {"type": 408, "bulbsWithArrows": [{"bulbCells": [1, 0], "arrows": [[1, 2, 3]]}]}
    found = grids(read(board(1, 4, (1, 6), arrow)))
    assert found == [[1, 1, 5, 6], [1, 1, 6, 5], [1, 2, 6, 6]]


def test_a_0_outside_was_a_blank_only_in_the_first_version():
    puzzle = board(1, 2, (1, 2), {"type": 502, "clues": [{"value": 0, "outerCell": 4}]})
    assert [len(grids(read(puzzle, version))) for version in ("1.0.0", "1.5.0")] == [4, 0]


def test_a_sum_that_is_no_x_and_no_v_is_not_applied():
    puzzle = read(board(1, 2, (1, 2), {"type": 202, "clues": [{"value": 3, "edge": 1}]}))
    assert len(grids(puzzle)) == 4 and "r1c1 and r1c2 is no X and no V" in puzzle.warnings[0]


WRITTEN = [
    "use renban\nrenban(r1c1, r1c2)\nrenban(r1c2, r2c2)\nrenban(r3c1, r3c2, r3c3)",
    "use region-sum\nregion_sum(r1c1, r1c2, r1c3)\nregion_sum(r1c3, r2c3, r3c3, r4c3)",
    "use region-sum\nregion_sum(r1c2, r1c3, r2c3, r2c2, r1c2)",
    "use counting-circles\ncounting_circles(r1c1, r1c2, r2c4)\ncounting_circles(r1c1)",
    "use renban\nrenban(r1c2, r2c3, r3c2, r1c2)",
    "use region-sum\nregion_sum([r1c1, r1c2], [r1c3])\nregion_sum([r1c3, r2c3], [r3c3, r4c3])",
    "use modular\nmodular_by(2, r1c1, r2c2, r2c3, r1c2, r1c1)\nmodular_by(2, r2c2, r3c2)",
    "use entropic\nentropic(r1c1, r1c2, r2c2, r1c1)\nentropic(r2c2, r3c2)",
    "use thermometer\nthermo(r1c1, r1c2)\nthermo(r1c1, r2c1)\nslow_thermo(r2c2, r3c3)",
    "use arrow\npill_arrow([r1c1, r1c2], r2c3, r3c3, r3c2, r4c1)",
    "use kropki(negative=false)\nuse xv(negative=false)\nboard:\n 1 o . . .\n . . . .\n . . V . .\n . . . .",
    "use indexer\nuse min-max\ncolumn_index(r1c1)\nrow_index(r2c3)\nmaximum(r4c1, r4c2)",
]


@pytest.mark.parametrize("text", WRITTEN)
def test_what_is_written_means_the_same_there(text):
    puzzle = puzzle_dsl.loads(f"use sudoku\nsize 4\n{text}")
    written = json.loads(unpack(puzzle.convert("sudokumaker").strip().partition("=")[2]))["puzzle"]
    judge = Judge(board(4, 4, (1, 4), *written["constraints"]))
    sudokus = grids(puzzle_dsl.loads("use sudoku\nsize 4"))
    givens = [(at, cell["value"]) for at, cell in enumerate(written["cells"]) if cell.get("given")]
    fitting = [g for g in sudokus if all(g[at] == n for at, n in givens)]
    assert (
        [g for g in fitting if all(judge.holds(i, g) for i in judge.items)] == grids(puzzle) != []
    )


def test_a_pill_that_runs_backwards_is_not_written():
    text = "use sudoku\nuse arrow\nsize 4\npill_arrow([r1c2, r1c1], r2c3, r3c3, r3c2, r4c1)"
    with pytest.raises(puzzle_dsl.PuzzleError, match="a pill only from left to right"):
        puzzle_dsl.loads(text).convert("sudokumaker")


def test_a_turned_sign_keeps_its_way_and_fog_is_said_to_be_left_out():
    looks = [{"type": "text", "text": ">", "angle": angle} for angle in (0, 180)]
    signs = {"type": 2002, "params": looks, "symbols": [[1, 0.5, 0], [2, 0.5, 1]]}
    text = str(read(board(1, 3, (1, 3), signs, {"type": 4000, "lightCells": [0]})))
    assert '">"' in text and '"<"' in text and "fog of this puzzle is left out" in text
