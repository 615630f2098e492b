"""The table of Sudoku variants, and what the writers make of a puzzle's calls."""

import json

import pytest

import puzzle_dsl
from puzzle_dsl.interop.common.lz_string import unpack
from puzzle_dsl.interop.common.variants import VARIANTS, Usage
from puzzle_dsl.interop.sudokumaker.grid import Type

SITES = ["fpuzzles", "sudokumaker"]
CALLED = (Usage.EACH, Usage.LINE, Usage.LINE_BY)


def sudoku(text):
    return puzzle_dsl.loads(f"use sudoku\nsize 4\n{text}")


def test_each_name_on_sudoku_maker_is_one_of_its_types():
    assert {each.maker for each in VARIANTS} - {""} <= set(Type.__members__)


@pytest.mark.parametrize("to", SITES)
@pytest.mark.parametrize("row", [x for x in VARIANTS if x.usage in CALLED], ids=lambda x: x.rule)
def test_a_call_comes_back_if_the_table_has_a_name_for_it(row, to):
    puzzle = sudoku(f"use {row.rule_set}\n{row.rule}(r1c2, r2c2, r2c3)")
    if row.fpuzzles if to == "fpuzzles" else row.maker:
        assert puzzle_dsl.loads(puzzle.convert(to)).count().count == puzzle.count().count < 288
    else:
        with pytest.raises(puzzle_dsl.PuzzleError, match=f"no rule for '{row.rule}"):
            puzzle.convert(to)


@pytest.mark.parametrize("to", [*SITES, "sudokupad"])
def test_a_line_in_a_loop_is_written_like_any_other(to):
    looped = sudoku("use thermometer\nfor r in 1..2: thermo(grid[r, 1..2])")
    spelt = sudoku("use thermometer\nthermo(r1c1, r1c2)\nthermo(r2c1, r2c2)")
    assert looped.convert(to) == spelt.convert(to)


@pytest.mark.parametrize("to", SITES)
@pytest.mark.parametrize(
    "text",
    [
        "rule thermo(*path): increasing(reversed(path))\nthermo(r1c1, r1c2)",
        "rule thermo(*path): increasing(path)\nthermo(r1c1, r1c2)",
        "use thermometer\nif r4c4 == 1: thermo(r1c1, r1c2)",
        "use thermometer\nr4c4 == 1 or thermo(r1c1, r1c2)",
    ],
)
def test_a_users_own_thermo_or_one_under_a_condition_is_refused(text, to):
    with pytest.raises(puzzle_dsl.PuzzleError, match=r"no rule for .*thermo\(r1c1, r1c2\)"):
        sudoku(text).convert(to)


def test_a_users_own_thermo_is_only_a_drawing_on_sudokupad():
    own = 'rule thermo(*path): increasing(path) and draw("line", path)\nthermo(rows[1])\n'
    url = sudoku(own + "r2c1 == 3 and r3c1 == 2 and r3c3 == 4 and r2c3 == 1 and r3c2 == 1")
    form, _, data = url.convert("sudokupad").strip().partition("/scl")
    assert form == "https://sudokupad.app" and "puzzledsl" not in json.loads(unpack(data))


@pytest.mark.parametrize("to", SITES)
def test_an_unknown_number_in_a_margin_is_refused(to):
    board = "board:\n ? 0 . ." + "\n . . . ." * 4
    with pytest.raises(puzzle_dsl.PuzzleError, match=r"no place for the clue '\?'"):
        sudoku(f"use sandwich\n{board}").convert(to)


def test_a_switch_of_the_solver_is_no_rule_under_an_or():
    with pytest.raises(puzzle_dsl.PuzzleError, match="'StrictXV' is not known"):
        puzzle_dsl.loads(".Shape~4x4.Or.StrictXV~R1C1.End", format="iss")


@pytest.mark.parametrize("to", [*SITES, "sudokupad", "penpa"])
@pytest.mark.parametrize(
    "nothing", ['draw("arrow", [])', 'draw("note", [], 3)', "maximum([])", "distinct([])"]
)
def test_a_call_about_no_cell_is_left_out(nothing, to):
    urls = [
        sudoku(f"use min-max\n{text}\nmaximum(r2c2)").convert(to, force=True)
        for text in ("", nothing)
    ]
    assert urls[0] == urls[1]


@pytest.mark.parametrize(
    ("values", "modulus", "cause"),
    [("-1..2", 3, "only values from 0 to 99"), ("1..4", 1_000_000, "no such modular lines")],
)
def test_sudoku_maker_refuses_sets_of_values_that_it_cannot_spell(values, modulus, cause):
    text = f"grid of {values}\nuse modular\nsize 2\nmodular_by({modulus}, r1c1, r1c2)"
    with pytest.raises(puzzle_dsl.PuzzleError, match=cause):
        puzzle_dsl.loads(text).convert("sudokumaker")


@pytest.mark.parametrize("to", SITES)
@pytest.mark.parametrize("call", ["all([distinct(pair)])", "apart(pair)"])
def test_whatever_only_says_that_cells_differ_is_written_as_that(to, call):
    loop = "rule apart(pair): distinct(pair)\nfor pair in [[r1c1, r3c3], [r2c2, r3c4]]: "
    assert sudoku(loop + call).convert(to) == sudoku(loop + "distinct(pair)").convert(to)
    with pytest.raises(puzzle_dsl.PuzzleError, match="no rule for"):
        sudoku(f"{loop}if r4c4 == 1: {call}").convert(to)
