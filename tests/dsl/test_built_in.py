"""What follows from the one declaration of a built-in name or a keyword."""

import re
import runpy
from contextlib import suppress

import pytest
from shortcuts import ROOT, error_of

import puzzle_dsl
from puzzle_dsl.dsl.evaluate.interpreter import ALL_BUILT_INS
from puzzle_dsl.dsl.names import KEYWORDS
from puzzle_dsl.dsl.syntax.keywords import OBJECTIVE_KEYWORDS, STATEMENT_KEYWORDS
from puzzle_dsl.dsl.syntax.tables import load_tables

GRID = "size 2\ngrid of 1..2\nlinks of 0..1\nborders of 0..1\n"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("abs(1, 2)", "abs takes 1 argument, but is given 2; write abs(x)"),
        ("step(r1c1)", "step takes 2 arguments, but is given 1; write step(place, heading)"),
        (
            "moves(1)",
            "moves takes 2 or 3 arguments, but is given 1; write moves(a, b) or moves(a, b, cells)",
        ),
        (
            "is_among(r1c1)",
            "is_among takes at least 2 arguments, but is given 1; write is_among(c, others, ...)",
        ),
        ("likely()", "likely takes 1 argument, but is given 0; write likely(truth)"),
        ("cells(1)", "'cells' is the grid, so it cannot be called"),
        ("abs", "'abs' needs its arguments, as in abs(...)"),
    ],
)
def test_a_wrong_call_is_told_the_right_one(call, message):
    assert error_of(f"{GRID}output shown = {call}").message == message


@pytest.mark.parametrize("argument", ["1", "r1c1", "cells"])
def test_no_function_is_run_with_too_few_arguments(argument):
    """It would raise an IndexError or a ValueError."""
    for name in ALL_BUILT_INS:
        for count in range(5):
            with suppress(puzzle_dsl.PuzzleError):
                puzzle_dsl.loads(
                    f"{GRID}let x = {name}({', '.join([argument] * count)})\noutput y = x"
                )


def test_the_keywords_are_those_of_the_grammar():
    assert sorted([*load_tables()["keywords"], *OBJECTIVE_KEYWORDS, "true", "false"]) == KEYWORDS


def test_the_generated_files_are_current():
    for path, text in runpy.run_path(ROOT / "docs" / "make_reference.py")["files"]().items():
        assert path.read_text() == text, f"{path.name} is out of date: run docs/make_reference.py"


def test_the_manual_has_a_row_for_every_built_in_name_and_statement():
    manual = "".join((ROOT / "docs" / name).read_text() for name in ("language.md", "grids.md"))
    first_cells = "".join(re.findall(r"(?m)^\| (`.*?) \|", manual))
    other_spellings = {"minimise", "maximise"}
    assert {*ALL_BUILT_INS, *STATEMENT_KEYWORDS} - set(
        re.findall(r"`(\w+)", first_cells)
    ) == other_spellings
