"""Supposing each value at the root loses no solution, and shortens the search for a plan."""

import natural
import pytest
from latin_models import audited_solutions, random_text
from shortcuts import canonical, engine_for, model_of

import puzzle_dsl
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.engine.search.lookahead import Lookahead
from puzzle_dsl.engine.search.settings import Settings

SLIDING = """
var x[0..{steps}, 2, 3] in 0..5
x[0] == [[4, 5, 0], [1, 2, 3]]
x[{steps}] == [[1, 2, 3], [4, 5, 0]]
for t in 1..{steps}:
    distinct(x[t])
    for i in 1..2:
        for j in 1..3:
            x[t, i, j] == 0 implies any(x[t - 1, a, b] == 0 for a in 1..2 for b in 1..3 if abs(a - i) + abs(b - j) == 1)
            x[t - 1, i, j] == 0 or x[t, i, j] == 0 or x[t - 1, i, j] == x[t, i, j]
"""


def plans(steps):
    """Each as its boards, by trying every move."""
    found = [[(4, 5, 0, 1, 2, 3)]]
    for _ in range(steps):
        found = [
            [*plan, board] for plan in found for board in moves(plan[-1]) if board not in plan[-2:]
        ]
    ending = [plan for plan in found if plan[-1] == (1, 2, 3, 4, 5, 0)]
    return [{"x": [[list(board[:3]), list(board[3:])] for board in plan]} for plan in ending]


def moves(board):
    gap = board.index(0)
    for at, tile in enumerate(board):
        if abs(at // 3 - gap // 3) + abs(at % 3 - gap % 3) == 1:
            yield tuple({0: tile, tile: 0}.get(each, each) for each in board)


def rounds(search, count=3):
    """How many values have failed."""
    failed = 0
    for _ in range(count):
        assert search.network.propagate()
        search.store.settle_root()
        lookahead = Lookahead(search.network)
        lookahead.is_fruitful(True)
        lookahead.add_clauses(search.posted.encoding)
        failed += lookahead.failed
    return failed


def test_the_shortest_plans_are_all_found_with_less_search():
    text, expected = SLIDING.format(steps=21), plans(21)  # so short that no move is taken back
    assert (
        canonical(audited_solutions(text, expected, False, rounds)[0]) == canonical(expected) != []
    )
    plain, helped = engine_for(model_of(text)), engine_for(model_of(text))
    assert rounds(helped.search, 8) > 50
    assert len(list(iter(plain.next_solution, None))) == len(list(iter(helped.next_solution, None)))
    assert 1.5 * helped.search.conflicts < plain.search.conflicts


@pytest.mark.parametrize("first", [0, 20])
def test_it_passes_the_audit_on_random_squares(first):
    failed = []
    for seed in range(first, first + 20):
        text = random_text(seed)
        expected = puzzle_dsl.loads(text).solve("sat", limit=200)
        if expected.complete and expected.count:
            found, _ = audited_solutions(
                text, expected.solutions, seed % 2, lambda s: failed.append(rounds(s))
            )
            assert canonical(found) == canonical(expected.solutions), text
    assert sum(failed) > 10


def test_a_long_search_turns_to_it():
    engine = engine_for(
        model_of(
            natural.models()["eight-puzzle"]
            .text.replace("T = 26", "T = 23")
            .replace("minimize", "0 <")
        )
    )
    engine.start([], 0, NEVER, Settings(may_grow=True))
    assert engine.next_solution() is None
    assert engine.search.lookaheads.has_paid and engine.search.has_grown
    assert engine.search.conflicts < 15_000
