"""`convert --to puz` and `--to line` keep a puzzle's solutions."""

import re

import kinds
import pytest
from differential import random_puzzles
from public_data import DATA
from shortcuts import CASES, EXAMPLES, ROOT, canonical, needs_data

import puzzle_dsl


def assert_survives(puzzle):
    again = puzzle_dsl.loads(text := puzzle.convert("puz"))
    before, after = (canonical(each.solutions(limit=300)) for each in (puzzle, again))
    assert before == after or len(before) == len(after) == 300, text
    assert again.convert("puz") == text


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_keeps_its_solutions(path):
    assert_survives(puzzle_dsl.load(path))


def test_random_models_keep_their_solutions():
    for _, puzzle in random_puzzles(150):
        assert_survives(puzzle)


@needs_data
def test_public_puzzles_keep_their_solutions():
    for path in [*(DATA / "formats").iterdir(), *(DATA / "wroclaw").glob("test_*")]:
        if not path.name.startswith(("SOURCE", "malformed")):
            assert_survives(next(puzzle_dsl.load_many(path)))
    for text, _ in kinds.published("fpuzzles-mixed"):
        assert_survives(puzzle_dsl.loads(text))


def test_a_line_is_only_for_what_it_can_hold():
    sudoku = puzzle_dsl.load(CASES / "sudoku-9.puz")
    line = sudoku.convert("line")
    assert re.fullmatch(r"[1-9.]{81}\n", line)
    assert list(puzzle_dsl.loads(line).solutions()) == list(sudoku.solutions())
    for name in ("killer", "diagonal", "futoshiki", "queens", "variants/anti-king"):
        with pytest.raises(puzzle_dsl.PuzzleError):
            puzzle_dsl.load(ROOT / "examples" / f"{name}.puz").convert("line")
