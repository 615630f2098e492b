"""`candidates`, against all the solutions of another back end."""

import drafts
import pytest
from differential import random_puzzles
from drafts import KINDS, assignments, kind_name

from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.questions.candidates import Candidates, candidates


def values_in(model, solutions):
    return model.solution([sorted(set(column)) for column in zip(*solutions, strict=True)])


@pytest.mark.parametrize("kind", KINDS, ids=kind_name)
def test_candidates_are_exact(kind):
    for seed in range(3):
        model = drafts.loosened(kind, seed)
        expected = values_in(model, assignments(model, None))
        assert candidates(model, Options(), Candidates()).candidates == expected["grid"]


def test_random_models():
    for seed, puzzle in random_puzzles(200):
        model = model_of(puzzle)
        if everything := assignments(model, None):
            found = puzzle.candidates()
            named = found.variables | ({"grid": found.candidates} if found.candidates else {})
            assert named == values_in(model, everything), seed
