"""The links of Sudoku Maker: read, written and read back."""

import pytest
from shortcuts import error_of, needs_data
from site_urls import (
    CONSTRAINTS,
    SUDOKUS,
    VARIANTS,
    grids,
    maker,
    rows_of,
)

import puzzle_dsl


@pytest.mark.parametrize(("constraints", "holds"), CONSTRAINTS)
def test_each_constraint_of_sudoku_maker_against_all_sudokus(constraints, holds):
    puzzle = puzzle_dsl.loads(maker(*constraints))
    assert grids(puzzle) == sorted(filter(holds, SUDOKUS)) and not puzzle.warnings


@pytest.mark.parametrize("overrides", [True, False])
def test_a_dot_may_override_the_other_colours_negative_rule(overrides):
    white = {"type": 200, "clues": [{"value": 1, "edge": 1}], "negative": [], "overrideNegativeRatios": overrides}  # fmt: skip
    cells = [{"given": True, "value": 1}, {"given": True, "value": 2}]
    link = maker(type="custom", width=2, height=1, maxDigit=2, cells=cells, constraints=[white, {"type": 201, "clues": [], "negative": [2]}])  # fmt: skip
    assert puzzle_dsl.loads(link).count().count == overrides


def test_what_is_not_applied_is_named_and_kept():
    code = {"type": 1000, "definition": {"name": "Mod 5", "backend": {"code": "throw 1"}}, "input": {"groups": [{"cells": [0, 1]}]}}  # fmt: skip
    ignored = {"type": 400, "solverIgnored": True, "lines": [[0, 5]], "style": {"color": "#0f0"}}
    puzzle = puzzle_dsl.loads(maker(code, ignored, name='The "one"', author="Me", comment="Be odd.\nOr not."))  # fmt: skip
    warnings, text = " ".join(puzzle.warnings), str(puzzle)
    assert puzzle.count().count == 288
    assert "'Mod 5' is the setter's own JavaScript" in warnings and "ignore 'renban'" in warnings
    assert text.startswith('title "The \'one\'"\nauthor "Me"\nrules "Be odd."\nrules "Or not."')
    assert "let plain_cages = [[r1c1, r1c2]]" in text and "let green_lines = [[r1c1, r2c2]]" in text
    assert "the constraint '77' is not known" in error_of(maker({"type": 77})).message


NOT_IN_MAKER = "chaos-construction cipher doublers loop-sudoku nabner schrodinger sum-line yin-yang-sudoku zipper"  # fmt: skip


@pytest.mark.parametrize("path", VARIANTS, ids=lambda path: path.stem)
def test_a_link_to_sudoku_maker_comes_back_or_is_refused(path):
    puzzle = puzzle_dsl.load(path)
    if path.stem in NOT_IN_MAKER.split():
        with pytest.raises(puzzle_dsl.PuzzleError, match="cannot be written for Sudoku Maker"):
            puzzle.convert("sudokumaker")
    else:
        copy = puzzle_dsl.loads(puzzle.convert("sudokumaker"))
        assert grids(copy) == grids(puzzle) and copy.verify().valid


@needs_data
def test_sudoku_makers_public_puzzles_give_their_embedded_solutions():
    rows = [row for row in rows_of("sudokumaker") if row["solutions"]]
    found = [["".join(map(str, g)) for g in grids(puzzle_dsl.loads(row["link"]))] for row in rows]
    assert found == [[row["solution"]] for row in rows] and len(rows) == 20
