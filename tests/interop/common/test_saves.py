"""A saved game is judged as its own program judges it, and a file may hold several."""

import pytest
from shortcuts import json_lines, run

import puzzle_dsl

# The checker of puzz.link calls each of these complete.
FINISHED = {
    "water on a ship": "battleship/1/5/1/21o/. . . . . ./. . 3 . . ./+ + # + +/0",
    "a ship on water": "battleship/1/4/1/11g/. . . . ./. 0 . . ./# + # +/0",
    "a clue ticked off": "battleship/1/5/1/21o/. . . . . ./. . c3 . . ./+ . # + ./0",
    "a digit under a given": "sudoku/4/1 . . ./. . . ./. . . ./. . . ./2 2 3 4/3 4 1 2/2 1 4 3/4 3 2 1",
    "a cross on a given": "sukoro/2/2/1 ./2 ./- -/- 1",
    "a stone under a given": "yinyang/2/4/. . . ./2 . . ./1 1 1 1/1 2 2 1",
    "a dot on a given": "yinyang/2/4/. . . ./2 . . ./1 1 1 1/+ 2 2 1",
    "a helper line into a hole": "compass/1/4/-1,-1,-1,-1 # -1,-1,-1,-1 -1,-1,-1,-1/-1 -1 1",
}


@pytest.mark.parametrize("name", FINISHED)
def test_a_players_mark_on_a_given_is_passed_over(name):
    verdict = puzzle_dsl.loads(f"pzprv3/{FINISHED[name]}".replace("/", "\n")).verify()
    assert verdict.valid and verdict.blanks == 0


def test_a_dot_on_a_clue_that_must_be_shaded_is_still_a_mistake():
    assert not puzzle_dsl.loads("pzprv3\nsnake\n1\n3\n. . . .\n. 10 4 4").verify().valid


@pytest.mark.parametrize(
    ("text", "blanks"),
    [
        ("sudoku/2/. ./. ./1 .[1,2,,]/. .", 3),
        ("building/2/2/. . . ./. 1 .[1,2,,] ./. . . ./. . . .", 3),
        ("kakuro/2/2/0 0 0/0 . ./0 . ./1 .[1,2,,]/. .", 3),
    ],
)
def test_a_cell_with_only_pencil_marks_is_blank(text, blanks):
    verdict = puzzle_dsl.loads(f"pzprv3/{text}".replace("/", "\n")).verify()
    assert (verdict.valid, verdict.blanks) == (True, blanks)


SAVES = [
    "pzprv3\nnurikabe\n1\n{0}\n1 {dots}\n",
    "SAVEFILE:1:S\nGAME    :4:Rect\nCPARAMS :3:{0}x1\nDESC    :2:{0}{gap}\n",
]


@pytest.mark.parametrize("form", SAVES)
def test_each_of_several_saved_games_is_read(form):
    text = "".join(form.format(n, dots=". " * (n - 1), gap="_ab"[n - 1]) for n in (2, 3))
    assert [each["count"] for each in json_lines(run("count", "-", "--json", stdin=text))] == [1, 1]


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("https://example.org/js/filling.html#2x1:22", None),
        ("filling.html#1x1:1", None),
        ("rect.html#4x3%3A12k", None),
        ("palisade.html#2x1n2:", None),
        ("3x1:122", "filling"),
        ("2x1:1_1", "rectangles"),
        ("4x3:12k", "rectangles"),
    ],
)
def test_a_tiny_game_id_is_recognised(text, rules):
    assert puzzle_dsl.loads(text, rules=rules or "").count().count == 1
