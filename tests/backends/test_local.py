"""Local search, which may give up but must never be wrong. Labelling is held to that too."""

import random

import pytest
from random_models import RandomModel
from shortcuts import CASES, model_of, run

import puzzle_dsl
from puzzle_dsl.backends.local.landscape import Landscape
from puzzle_dsl.engine.core.rng import Rng
from puzzle_dsl.runs.boards import random_board

every_local_search = pytest.mark.parametrize("backend", ["anneal", "tabu", "tabu-walk"])


@every_local_search
@pytest.mark.parametrize(
    "name", ["sudoku-6", "futoshiki-4", "skyscrapers-4", "queens", "magic-square", "negative-sum"]
)
def test_local_search_finds_a_true_solution(name, backend):
    puzzle = puzzle_dsl.load(CASES / f"{name}.puz")
    assert puzzle.solve(backend).solution in list(puzzle.solutions())


@every_local_search
def test_a_seed_repeats_its_run(backend):
    board = puzzle_dsl.loads(random_board(3, 0.2))
    first, second, again = (board.solve(backend, seed=seed) for seed in (1, 2, 1))
    assert (first.solution, first.stats["nodes"]) == (again.solution, again.stats["nodes"])
    assert first.solution != second.solution


@every_local_search
def test_giving_up_is_unknown(backend):
    impossible = puzzle_dsl.load(CASES / "sudoku-9-clashing-givens.puz").solve(backend, restarts=3)
    assert (impossible.status, impossible.stats["restarts"]) == ("unknown", 3)
    counted = puzzle_dsl.load(CASES / "sudoku-4.puz").count(backend=backend)
    assert (counted.status, counted.count, counted.unique) == ("unknown", 1, None)
    done = run("solve", CASES / "queens.puz", "-Dn=3", "--backend", backend)
    assert (done.returncode, done.stdout) == (
        3,
        "unknown (gave up: no solution turned up in 2000 restarts)\n",
    )


@pytest.mark.parametrize(
    ("backend", "setting"),
    [
        ("anneal", {"cooling": 0.999}),
        ("anneal", {"acceptance": 0.01}),
        ("tabu", {"tabu_length": 3}),
        ("tabu-walk", {"acceptance": 0.1}),
        ("tabu-walk", {"patience": 2}),
    ],
)
def test_each_setting_changes_the_run(backend, setting):
    board = puzzle_dsl.loads(random_board(3, 0.35))
    assert board.solve(backend, **setting).stats["nodes"] != board.solve(backend).stats["nodes"]


def test_a_sudoku_swaps_in_boxes_and_counts_repeats_in_lines():
    landscape = Landscape(model_of(random_board(3, 0.3)), Rng(0))
    landscape.scatter()
    rng = random.Random(0)
    for _ in range(200):
        variable = rng.choice(list(landscape.movable))
        move = rng.randrange(landscape.move_count(variable))
        landscape.put(
            variable, landscape.partner(variable, move), landscape.value_after(variable, move)
        )
        cells = list(landscape.values)
        lines = [cells[9 * i : 9 * i + 9] for i in range(9)] + [cells[i::9] for i in range(9)]
        assert landscape.total == sum(9 - len(set(line)) for line in lines)
        assert len({cells[9 * r + c] for r in range(3, 6) for c in range(3)}) == 9


@pytest.mark.parametrize("backend", ["anneal", "tabu-walk", "labelling"])
def test_no_claim_on_a_random_model_is_false(backend):
    solved = 0
    for seed in range(250):
        try:
            puzzle = puzzle_dsl.loads(RandomModel(seed).text)
            options = {} if backend == "labelling" else {"restarts": 2, "patience": 5}
            result = puzzle.solve(backend, limit=2, time_limit=0.2, **options)
        except puzzle_dsl.PuzzleError:
            continue
        truth = list(puzzle.solutions())
        assert all(solution in truth for solution in result.solutions)
        assert not result.complete or result.count == len(truth)
        solved += result.count
    assert solved > 20


@pytest.mark.parametrize(
    ("backend", "text", "message"),
    [
        (
            "labelling",
            "var a, b, c in 1..3\na + b == c",
            "2:1: error: labelling takes only constraints on two",
        ),
        ("labelling", "var a in 1..100", "a has 100 values"),
        ("tabu", "var a in 1..1000000", "a has 1,000,000"),
    ],
)
def test_a_model_that_it_cannot_take(backend, text, message):
    done = run("solve", "-", "--backend", backend, stdin=text)
    assert done.returncode == 2
    assert message in done.stderr
