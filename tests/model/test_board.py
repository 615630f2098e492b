"""Whatever stands on a board is written as pictures, and read back as the same board."""

import random

import pytest
from shortcuts import model_of

from puzzle_dsl.drawing.text.puz import PuzFile, write_puz
from puzzle_dsl.model.board import Board, Form, Item
from puzzle_dsl.model.geometry import (
    SIDES,
    all_cells,
    cells_touching,
    inner_sides,
    margin_at,
    margin_site,
    margin_sites,
    site_of_cell,
)
from puzzle_dsl.model.label import Label

RULES = """grid of 1..9
clue edge "<" (a, b): a < b
clue edge "V" (a, b): a + b == 5
clue edge "o" (a, b): abs(a - b) == 1
clue margin total (line, n): sum(line) == n
clue hole "\\" (run, n): sum(run) == n
clue region cages (cage, n, sign): true"""


def random_board(rng):
    board = Board(rng.randint(3, 6), rng.randint(3, 6))
    hole = rng.randrange(board.height - 1), rng.randrange(board.width - 1)
    for heading in rng.sample(["down", "right"], rng.randint(1, 2)):
        board.add(Item.total(hole, heading, rng.choice([None, 7, 12])))
    for cell in rng.sample(board.cells(), 3):
        board.put(site_of_cell(cell), Label([rng.randint(1, 9)]))
    for side in rng.sample(list(filter(board.is_between_cells, inner_sides(board.size))), 4):
        board.add(Item.mark(*rng.sample(cells_touching(side), 2), rng.choice("<Vo")))
    for side in SIDES:
        site = rng.choice(margin_sites(side, board.size))
        board.put(site, Label([rng.randint(1, 30)]), Form.MARGIN, "board")
    cells = rng.sample(board.cells(), 4)
    board.add(Item.region("cages", cells[:2], Label([12], "+")))
    board.add(Item.region("cages", cells[2:]))
    return board


@pytest.mark.parametrize("seed", range(40))
def test_a_board_reads_back(seed):
    file = PuzFile(random_board(random.Random(seed)))
    file.preamble, file.has_inequalities, file.states_size = RULES, True, True
    assert model_of(write_puz(file)).board() == file.board


def test_boards_that_differ_in_one_item_are_unequal():
    board = random_board(random.Random(0))
    assert board == board.with_items(reversed(board.items()))
    assert all(board.without([item]) != board for item in board.items())
    assert Item.mark((0, 0), (0, 1), "<") != Item.mark((0, 1), (0, 0), "<")
    assert Item.mark((0, 0), (0, 1), "o") == Item.mark((0, 1), (0, 0), "o")


def test_a_margin_is_a_site_outside_the_grid():
    size = 2, 3
    for side in SIDES:
        for index, site in enumerate(margin_sites(side, size)):
            assert margin_at(site, size) == (side, index) and margin_site(side, index, size) == site
    assert not any(margin_at(site_of_cell(cell), size) for cell in all_cells(size))
