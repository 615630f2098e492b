"""Simon Tatham's games of shading, lines and areas, against his programs' own solutions."""

import itertools
import random

import pytest
import tatham
from shortcuts import canonical, count, error_of, run, solutions

import puzzle_dsl

PRESETS = {
    "bridges": ["7x7i30e10m2d2", "7x6i30e10m4Ld1", "6x6i30e10m1d0"],
    "dominosa": ["4db", "10dt"],
    "filling": ["7x5"],
    "galaxies": ["7x5dn", "10x10du"],
    "lightup": ["7x6b20s0d2"],
    "loopy": ["6x4t0dh"],
    "magnets": ["6x5dtS", "5x5de"],
    "mosaic": ["6x4"],
    "palisade": ["5x4n5", "6x4n3"],
    "pearl": ["7x6dt"],
    "range": ["7x5"],
    "rect": ["8x6"],
    "signpost": ["5x4", "4x4c"],
    "singles": ["6x5dk", "12x12de"],
    "slant": ["6x4dh"],
    "tents": ["9x6dt"],
    "tracks": ["7x6dt"],
    "undead": ["5x4dn", "4x4dt"],
    "unruly": ["8x6de", "6x6udn"],
}


def saved(game, params, description, *moves):
    fields = [("SAVEFILE", "Simon Tatham's Portable Puzzle Collection"), ("GAME", game), ("CPARAMS", params), ("DESC", description)]  # fmt: skip
    fields += [("STATEPOS", str(len(moves) + 1)), *[("MOVE", move) for move in moves]]
    return "".join(f"{key:8}:{len(value)}:{value}\n" for key, value in fields)


@pytest.mark.skipif(not tatham.IS_INSTALLED, reason="sgt-puzzles is not installed")
@pytest.mark.parametrize(("game", "params"), [(g, p) for g in PRESETS for p in PRESETS[g]])
def test_the_only_solution_is_the_games_own(game, params):
    urls = tatham.puzzles(game, params, 3, 1)
    for text, url in zip(tatham.saved_games(game, params, 3, 1), urls, strict=True):
        puzzle = puzzle_dsl.loads(text)
        verdict, found = puzzle.verify(), canonical(puzzle.solutions())
        assert verdict.valid and len(found) == 1, text
        assert verdict.blanks == 0 or game == "tracks"  # its solution leaves out the given pieces
        assert canonical(puzzle_dsl.loads(url).solutions()) == found
        assert canonical(puzzle_dsl.loads(url.partition("#")[2], rules=game).solutions()) == found


def test_a_bare_id_says_which_games_it_fits():
    assert error_of("3x2:2d4").message == (
        "an ID does not name its game, and this one fits Filling, Light Up, Mosaic, Range and Rectangles; "
        "add --rules filling, --rules lightup, --rules mosaic, --rules range or --rules rect"
    )
    for name in ("rect", "Rectangles", "shikaku"):
        assert run("count", "-", "--rules", name, stdin="3x2:2d4").stdout == "1 solution\n"


def test_the_games_rules_hold_where_ours_differ():
    assert puzzle_dsl.loads("4x4:q", rules="binairo").count().count == 90
    assert puzzle_dsl.loads("4x4u:q", rules="unruly").count().count == 72
    square = "3x3m2{}:2a2c2a2"
    assert [puzzle_dsl.loads(square.format(flag)).count().count for flag in ("", "L")] == [1, 0]


def test_other_grids_and_games_are_refused_by_name():
    assert "t2, is not of squares" in error_of("3x3t2:a5b").message
    assert "Simon Tatham's Net" in error_of("https://example.org/net.html#2x2:1248").message


@pytest.mark.parametrize(
    ("game", "params", "description", "moves", "wrong"),
    [
        ("Singles", "2x2", "1112", ["B1,1", "E1,1", "B1,0"], [[1, 2, "black"]]),
        ("Light Up", "3x1", "a2a", ["I0,0", "L2,0"], [[1, 1, "dark"]]),
        ("Range", "2x2", "2c", ["B,1,1", "E,1,1", "B,1,1"], [[2, 2, "black"]]),
        ("Mosaic", "2x2", "4c", ["t0,0", "T1,1"], [[2, 2, "white"]]),
        ("Unruly", "2x2", "Ad", ["P1,1,0", "P0,0,1"], [[1, 2, 1]]),
        ("Filling", "3x1", "3b", ["1,2_3", "2_1"], [[1, 3, 1]]),
        ("Signpost", "3x1", "1cg3a", ["L0,0-2,0", "C2,0"], []),
    ],
)
def test_hint_follows_the_moves_of_a_saved_game(game, params, description, moves, wrong):
    assert [list(each) for each in puzzle_dsl.loads(saved(game, params, description, *moves)).hint().mistakes] == wrong  # fmt: skip


@pytest.mark.parametrize(
    ("game", "params", "description", "moves"),
    [
        ("Loopy", "1x1t0", "4", ["0y1y", "2n", "2y3y"]),
        ("Pearl", "2x2", "d", ["F1,0,0;F4,1,0", "F8,0,0;F2,0,1", "F8,1,0;F2,1,1", "F1,0,1;F4,1,1"]),
        ("Rectangles", "2x2", "2b2", ["H0,1", "R0,0,1,2"]),
        ("Palisade", "2x2n2", "d", ["F0,0,2F1,0,8", "F0,1,2F1,1,8"]),
        ("Bridges", "3x1m2", "2a2", ["L0,0,2,0,1", "L0,0,2,0,2"]),
    ],
)
def test_a_game_that_is_played_to_its_end_is_finished(game, params, description, moves):
    verdict = puzzle_dsl.loads(saved(game, params, description, *moves)).verify()
    assert (verdict.valid, verdict.blanks) == (True, 0)
    assert puzzle_dsl.loads(saved(game, params, description, *moves[:-1])).verify().blanks or game == "Bridges"  # fmt: skip


STEPS = dict(zip("↑↗→↘↓↙←↖", [(-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1)], strict=True))  # fmt: skip


@pytest.mark.parametrize("seed", range(12))
def test_signpost_against_every_numbering(seed):
    rng, cells = random.Random(seed), list(itertools.product(range(2), range(3)))
    order = rng.sample(cells, 6)

    def points(arrow, one, other):
        return any((one[0] + n * STEPS[arrow][0], one[1] + n * STEPS[arrow][1]) == other for n in (1, 2))  # fmt: skip

    arrows = {a: next((s for s in STEPS if points(s, a, b)), "→") for a, b in zip(order, order[1:] + order[:1], strict=True)}  # fmt: skip
    right = [path for path in itertools.permutations(cells) if all(points(arrows[a], a, b) for a, b in itertools.pairwise(path))]  # fmt: skip
    board = "\n".join("  " + " ".join(arrows[r, c] for c in range(3)) for r in range(2))
    assert solutions(f"use signpost\nboard:\n{board}") == canonical(
        {"grid": [[path.index((r, c)) + 1 for c in range(3)] for r in range(2)]} for path in right
    )


def test_palisade_tracks_and_undead_on_boards_counted_by_hand():
    assert count("use palisade(area_size=2)\nsize 2 by 4") == 5  # Fibonacci's dominoes
    assert count("use palisade(area_size=3)\nsize 3") == 10
    assert count("use palisade(area_size=2)\nsize 3\nboard:\n  . . .\n  . # .\n  . . .") == 2
    assert count("use tracks\nsize 3\nboard:\n  H . .\n  . . .\n  . . H") == 4
    mirrored = "use undead\nsize 2\nboard:\n  2 . ╲\n  . . .\n"
    assert count(mirrored) == 2 * 2 * 3  # a vampire or a zombie, then a ghost or a zombie
