"""Whatever we write, we read back with the same solutions."""

import random

import pytest
from shortcuts import EXAMPLES, canonical, sampled

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.drawing.text.solution import draw_solution

BASES = ("sudoku", "latin", "jigsaw", "killer", "futoshiki", "skyscrapers", "kenken")
ADDED = (
    "kropki",
    "xv",
    "futoshiki",
    "sandwich",
    "x-sum",
    "kropki(negative=false)",
    "xv(negative=false)",
)


def drawn_answers_are_right(puzzle):
    model, solution = model_of(puzzle), puzzle.solve().solution
    drawings = [
        draw_solution(model, model.values_of(solution), Style(False, unicode))
        for unicode in (False, True)
    ]
    verdicts = [puzzle.verify(drawing) for drawing in drawings]
    covered = 0 if not model.rules.borders else len(model.labels())  # in ASCII, by a dot on a side
    return all(verdict.valid for verdict in verdicts) and (
        verdicts[0].blanks <= covered and verdicts[1].blanks == 0
    )


def rules_for(seed):
    rng = random.Random(seed)
    added = {each.partition("(")[0]: each for each in rng.sample(ADDED, rng.randint(1, 4))}
    return ",".join([rng.choice(BASES), *added.values()])


@pytest.mark.parametrize(
    "rules", ["sudoku,kropki,xv", "futoshiki,kropki,xv", *sampled(map(rules_for, range(40)))]
)
def test_a_generated_puzzle_is_read_back_unique_and_so_is_its_answer(rules):
    (puzzle,) = puzzle_dsl.generate(rules, 6 if "xv" in rules else 4, seed=len(rules))
    again = puzzle_dsl.loads(puzzle.convert("puz"))
    assert len(canonical(again.solutions("sat"))) == 1
    assert drawn_answers_are_right(again)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_s_drawn_answer_is_read_back(path):
    assert drawn_answers_are_right(puzzle_dsl.load(path))
