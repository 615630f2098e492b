"""The solver for plain Sudoku, against a backtracker over sets."""

import random

import pytest
from made_puzzles import random_sudoku

from puzzle_dsl.engine.sudoku9.bands import EXHAUSTED, SOLVED
from puzzle_dsl.engine.sudoku9.classic import Classic
from puzzle_dsl.engine.sudoku9.lines import LineSolver
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.domain import domain_of

VALUES = range(1, 10)
HOUSES = [{("row", at // 9), ("column", at % 9), (at // 27, at % 9 // 3)} for at in range(81)]
PEERS = [{b for b in range(81) if b != a and HOUSES[a] & HOUSES[b]} for a in range(81)]


def backtracked(marks, placed=()):
    """Yield every solution. `marks` has the values that are left to each open cell."""
    if not marks:
        yield [value for _, value in sorted(placed)]
        return
    cell = min(marks, key=lambda at: len(marks[at]))
    for value in marks[cell]:
        rest = {at: own - {value} if at in PEERS[cell] else own for at, own in marks.items()}
        del rest[cell]
        yield from backtracked(rest, (*placed, (cell, value)))


def by_bands(marks, givens):
    classic = Classic([domain_of(own) for own in marks], 1)
    assert classic.start([Given(cell, value, 0, 0) for cell, value in givens.items()])
    search = classic.search
    while (outcome := search.advance(search.conflicts + 1)) != EXHAUSTED:
        if outcome == SOLVED:
            yield classic.solution()
    assert search.share_seen == pytest.approx(1)


def full_grid(rng):
    return [int(each) for each in random_sudoku(3, 1.0, rng).as_line().strip()]


@pytest.mark.parametrize("seed", range(30))
def test_every_solution_is_found_once(seed):
    rng = random.Random(seed)
    full = full_grid(rng)
    givens = {cell: full[cell] for cell in rng.sample(range(81), (33, 26, 12)[seed % 3])}
    marks = [{value, *rng.sample(VALUES, (9, 6, 3)[seed % 3])} for value in full]
    if seed % 4 == 0:
        givens[rng.randrange(81)] = rng.choice(VALUES)
    left = {at: own & {givens[at]} if at in givens else own for at, own in enumerate(marks)}
    assert sorted(by_bands(marks, givens)) == sorted(backtracked(left))


def test_two_equal_givens_clash_at_once_only_in_a_house():
    solver = LineSolver()
    for one in range(0, 81, 4):
        for other in range(one):
            line = "".join(str(one % 9 + 1) if at in (one, other) else "." for at in range(81))
            is_clash = other in PEERS[one]
            assert solver.count(line, 1) == (not is_clash)
            assert (solver.search.nodes == 0) == is_clash


@pytest.mark.parametrize("sign", "-/: é")
def test_a_line_with_another_sign_is_left_to_the_reader(sign):
    assert LineSolver().count("." * 40 + sign + "0" * 40, 1) == -1
