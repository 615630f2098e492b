"""The game IDs of Simon Tatham's Latin squares."""

import pytest
import tatham
from shortcuts import error_of

import puzzle_dsl

GAMES = [
    *[("solo", p) for p in ("2x2", "2x3db", "3x2db", "3x3da", "3x3xdb", "4x4db", "9jdb", "7jxdb", "3x3ka", "2x3kx")],
    *[("unequal", p) for p in ("4", "7dk", "5adk", "10")],
    *[("towers", p) for p in ("4de", "6dh", "7dx")],
    *[("keen", p) for p in ("4de", "6dh", "6dnm", "9dn")],
]  # fmt: skip


@pytest.mark.skipif(not tatham.IS_INSTALLED, reason="sgt-puzzles is not installed")
@pytest.mark.parametrize(("game", "params"), GAMES)
def test_a_game_id_has_the_generators_own_solution(game, params):
    for game_id, answer in tatham.games(game, params, 3, 1):
        found = puzzle_dsl.loads(game_id).solutions(limit=2)
        assert [[v for row in each["grid"] for v in row] for each in found] == [answer], game_id


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("3x3#12345", "a random seed"),
        ("2x2:a1b2c", "has 8 cells, but its grid has 16"),
        ("2:0U,0,0,0,", "points off the grid"),
        ("4:1/2/3/4", "16 clues"),
        ("3\nSTART:\n0;0;0\n0;0\n0;0;0\nREL:", "2 numbers, but the size is 3"),
        ("3\nSTART:\n0;0;0\n0;0;0\n0;0;0\nREL:\nA1;D1", "'D1' is no cell"),
        ("2\nG;1;0\nD;0;0\nL;0;0", "no line for P"),
    ],
)
def test_a_faulty_game_is_refused(text, says):
    assert says in error_of(text).message


def test_a_damaged_first_game_id_is_not_taken_for_a_title(tmp_path):
    path, errors = tmp_path / "ids.txt", []
    path.write_text("My games\n4: a_a6_5aa,m4d2s1a7a9m8s2\n4:_a3__ac__a4,m48d2m72a7a6\n")
    assert [puzzle.index for puzzle in puzzle_dsl.load_many(path, on_error=errors.append)] == [2]
    assert [error.line for error in errors] == [2]
