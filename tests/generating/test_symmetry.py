"""Clues that come and go together."""

import pytest

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of


@pytest.mark.parametrize(
    ("symmetry", "image"),
    [
        ("rotational", lambda r, c: (8 - r, 8 - c)),
        ("quarter", lambda r, c: (c, 8 - r)),
        ("mirror", lambda r, c: (r, 8 - c)),
        ("flip", lambda r, c: (8 - r, c)),
        ("diagonal", lambda r, c: (c, r)),
    ],
)
def test_symmetry(symmetry, image):
    line = next(puzzle_dsl.generate("sudoku", 9, seed=2, symmetry=symmetry)).convert("line")
    givens = {divmod(at, 9) for at, cell in enumerate(line) if cell.isdigit()}
    assert {image(*cell) for cell in givens} == givens
    assert 17 <= len(givens) < 45


@pytest.mark.parametrize(
    ("symmetry", "image"),
    [("rotational", lambda y, x: (10 - y, 10 - x)), ("mirror", lambda y, x: (y, 10 - x))],
)
def test_clues_on_corners_have_their_twins(symmetry, image):
    sites = set(model_of(next(puzzle_dsl.generate("creek", 5, seed=1, symmetry=symmetry))).labels())
    assert {image(*site) for site in sites} == sites and len(sites) < 36
