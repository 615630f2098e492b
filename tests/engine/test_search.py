import itertools
import random

import pytest
from shortcuts import CASES, canonical, count, engine_for, model_of, restless_solutions, solutions

import puzzle_dsl
from puzzle_dsl.model.domain import only

QUEENS = (CASES / "queens.puz").read_text()
KNOTTY = [
    QUEENS,
    "use sudoku\nsize 6\nfor a, b in moves(1, 2): a != b\nincreasing(rows[1][1..4])",
    "use skyscrapers\nsize 5\nvisible(rows[2]) == 3\nvisible(columns[2]) == 4\nr1c1 + r5c5 == 4\nr4c4 == 1",
    "var x[4] in 60..130\ndistinct(x)\nsum(x) == 300\nx[1] * x[2] % 97 == 3\nx[3] < x[4] < 68",
    "var x, y in 0..100000\nvar z in 1..9\n7 * x + 11 * y == 1000 * z + 1\nx % 13 == y % 17",
]


@pytest.mark.parametrize("text", KNOTTY)
def test_restarts_and_deletion_in_mid_enumeration_lose_and_repeat_nothing(text):
    found, search = restless_solutions(text)
    assert canonical(found) == solutions(text, "cpsat")
    assert len(found) > 1
    assert search.restarts > 3
    assert search.reductions > 0


@pytest.mark.parametrize(("n", "expected"), [(1, 1), (3, 0), (6, 4), (10, 724)])
def test_queens_have_their_published_counts(n, expected):
    assert puzzle_dsl.loads(QUEENS, {"n": n}).count().count == expected


def test_latin_squares_of_order_5():
    assert count("use latin\nsize 5") == 161_280


@pytest.mark.parametrize("seed", range(5))
def test_assumptions_give_the_right_solutions_and_a_true_core(seed):
    rng = random.Random(seed)
    engine = engine_for(model_of(QUEENS.replace("n = 8", "n = 7")))
    everything = [
        list(q)
        for q in itertools.permutations(range(1, 8))
        if len({v + i for i, v in enumerate(q)}) == len({v - i for i, v in enumerate(q)}) == 7
    ]
    literals = engine.posted.encoding.literals
    cores = 0
    for _ in range(60):
        assumed = [(rng.randrange(7), rng.randint(1, 7)) for _ in range(rng.randint(0, 4))]
        engine.search.assume([literals(engine.numbers[v], only(x))[0] for v, x in assumed], True)
        found = sorted(iter(engine.next_solution, None))
        assert found == [q for q in everything if all(q[v] == x for v, x in assumed)]
        if not found:
            core = [assumed[i] for i in engine.search.core]
            assert not any(all(q[v] == x for v, x in core) for q in everything)
            cores += len(core) < len(assumed)
    assert cores > 0


def test_searches_that_overlap_do_not_disturb_each_other():
    empty = puzzle_dsl.load(CASES / "sudoku-4-empty.puz")
    one, other = empty.solutions(), empty.solutions()
    first = [next(one), next(one)]
    assert empty.count().count == 288
    assert canonical(other) == canonical([*first, *one])


def test_a_seed_changes_the_first_solution_and_repeats_it():
    empty = puzzle_dsl.loads("use sudoku\nsize 9")
    first, second, again = (empty.solve(seed=seed).solution for seed in (1, 2, 1))
    assert first == again != second


@pytest.mark.parametrize(
    "text",
    [
        "var x[13] in 1..12\ndistinct(x)",
        "var x[16] in 1..16\ndistinct(x)\nfor i in 1..13: x[i] <= 12",
        "var x[20] in 1..30\nvar b in 0..1\ndistinct(x)\nfor i in 1..14: x[i] <= 12 + b",
        "var x[13] in 1..12\nfor i in 1..13: for j in 1..i - 1: x[i] != x[j]",
        "var x[70] in 1..69\ndistinct(x)",
    ],
)
def test_pigeons_are_counted_not_tried(text):
    result = puzzle_dsl.loads(text).solve(time_limit=100)
    assert result.status == "unsatisfiable"
    assert result.stats["conflicts"] < 5000


def test_a_wide_helper_is_not_searched_value_by_value():
    text = "var a in 1..130\nvar b in {2, 65}\nlet n = a * a * (a * a) if b > 1 else 0\n"
    result = puzzle_dsl.loads(text + "distinct(-2, n, a, b) or [b, n, n, n][a] != b").count(
        time_limit=20
    )
    assert (result.count, result.complete) == (257, True)
    assert result.stats["nodes"] < 2000
