"""Two spellings of a puzzle agree: on its solutions, on `diagnose` and on `verify`."""

from collections import Counter

import pytest
import respelling
from differential import compare, compare_optima, load
from random_boards import RandomBoard
from shortcuts import EXAMPLES, sampled

from puzzle_dsl.dsl.syntax.document import Document

NOT_MOVED = ("doublers", "magic-square")  # their own statements name a layer, or the whole grid
SLOW = ("sudoku-25", "chaos-construction")
each_example = pytest.mark.parametrize(
    "path",
    [pytest.param(x, id=x.stem, marks=[pytest.mark.long] * (x.stem in SLOW)) for x in EXAMPLES],
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("spellings")


@pytest.mark.parametrize("first", sampled(range(0, 400, 50)))
def test_random_boards(first, folder):
    ways = Counter()
    for seed in range(first, first + 50):
        board = RandomBoard(seed)
        if load(board):
            ways.update(respelling.check(board.text, folder, seed))
    assert set(ways) == {way.__name__ for way in respelling.WAYS}


@each_example
def test_an_example(path, folder):
    text, at = path.read_text(encoding="utf-8"), EXAMPLES.index(path)
    for seed in (2 * at, 2 * at + 1):
        assert respelling.check(text, folder, seed)


@each_example
def test_an_example_on_a_layer(path, folder):
    text = path.read_text(encoding="utf-8")
    spelling = respelling.Spelling(text, folder, 0)
    if spelling.on_a_layer():
        respelling.compare(text, spelling, True)
    else:
        assert not spelling.model.rules.grid_declaration or path.stem in NOT_MOVED


@each_example
@pytest.mark.long
def test_an_example_with_a_copy_of_the_library(path, folder):
    text = path.read_text(encoding="utf-8")
    spelling = respelling.Spelling(text, folder, 0)
    spelling.with_lines_called()
    spelling.renamed()
    respelling.compare(text, spelling, True)


@pytest.mark.parametrize("first", sampled(range(0, 160, 20)))
def test_the_naive_reading_of_layers_lines_and_hidden_variables(first):
    seeds = range(first, first + 20)
    found = [(compare if seed % 4 else compare_optima)(seed, make=RandomBoard) for seed in seeds]
    assert found.count("some") >= 3


def test_the_random_boards_have_all_three_at_once():
    boards = [RandomBoard(seed) for seed in range(40)]
    together = [
        board
        for board in boards
        if board.drawn_lines and "hidden layer" in board.text and "hidden var" in board.text
    ]
    assert together and all(len(Document(board.text).pictures) > 2 for board in together)
