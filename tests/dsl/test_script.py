"""Puzzles with the same statements share their compiled rules, so none may change them."""

from itertools import permutations

import pytest
from shortcuts import canonical, model_of

import puzzle_dsl
from puzzle_dsl.dsl.clues.tester import ClueTester
from puzzle_dsl.dsl.compiler import forget_compiled
from puzzle_dsl.dsl.pictures.clue_rules import ClueRule

EVEN = "rule even(a):\n    hidden var k in 0..1\n    a == 2 * k\n"
CLUES = [
    'clue cell "o" (c): distinct(boxes(1, 2)[1])\nclue cell "x" (c): box_of(c) == none or c == 1',
    'let tiles() = boxes(1, 2)\nclue cell "o" (c): len(tiles()) > 0\nclue cell "x" (c): box_of(c) == none',
    'clue cell "o" (c): draw("walls")\nclue cell "x" (c): c > 0',
    'clue cell "o" (c): draw("values", "a", "b", "c")\nclue cell "x" (c): c > 0',
    f"{EVEN}let part = areas(c for c in cells if c > 0)\n"
    'clue cell "o", "x" (c): all(even(x) for x in part[c])',
]


def all_that_it_says(text):
    puzzle = puzzle_dsl.loads(text)
    return canonical(puzzle.solutions()), puzzle.svg(), puzzle.solve(limit=1).svg(), puzzle.warnings


@pytest.mark.parametrize("clues", CLUES)
def test_a_puzzle_is_the_same_after_any_other(clues):
    boards = ["o .\n    . .", "x .\n    . .", ". o\n    o x"]
    texts = [f"grid of 0..2\n{clues}\nboard:\n    {board}" for board in boards]
    alone = {}
    for text in texts:
        forget_compiled()
        alone[text] = all_that_it_says(text)
    for order in permutations(texts):
        forget_compiled()
        assert {text: all_that_it_says(text) for text in order} == alone


def test_shared_rules_cannot_be_written_to():
    text = 'grid of 0..1\nrule styled(c): len(boxes(1, 2)) > 0 and draw("walls")\nboard:\n    1 .'
    model = model_of(text)
    own = model.program.modules[-1]
    required = ClueTester(model).requirements_of_call(
        ClueRule(own.declared["styled"], own), [(0, 0)]
    )
    assert required == [] and model_of(text.replace("1 .", ". 1")).rules is model.rules
    assert model.rules.grid.box is None and not model.rules.has_walls
