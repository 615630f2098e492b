"""Which clues a new puzzle keeps."""

import pytest
from drafts import assignments
from grades import GRADES

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.explaining.explain import level_of


@pytest.mark.parametrize("kind", ["sudoku", "futoshiki", "skyscrapers"])
def test_it_has_no_clue_to_spare_at_its_grade(kind):
    puzzle = next(puzzle_dsl.generate(kind, 6, seed=0, difficulty="medium"))
    model = model_of(puzzle)
    every = range(len(model.all_clues()))
    for dropped in every:
        fewer = model.keeping([at for at in every if at != dropped])
        assert len(assignments(fewer, 2)) == 2 or level_of(fewer, NEVER) > GRADES.index("medium")


def test_an_easy_sudoku_has_givens_enough_for_a_beginner():
    for new in puzzle_dsl.generate("sudoku", 9, number=3, seed=1, difficulty="easy"):
        assert 30 <= len(model_of(new).givens) <= 42


@pytest.mark.parametrize("kind", ["battleships", "kakurasu", "snake", "tents", "tracks"])
def test_margins_that_are_to_be_full_lose_no_clue(kind):
    model = model_of(next(puzzle_dsl.generate(kind, seed=1, time_limit=100)))
    assert [clue.form() for clue in model.clues].count("margin") == sum(model.grid().size)
