from math import comb, exp, log, prod
from random import Random
from statistics import fmean

import graph_models
import pytest
from estimates import MODELS
from shortcuts import ENDLESS, count, json_lines, model_of, run, sampled

import puzzle_dsl
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.engine.estimator.chance import Terms
from puzzle_dsl.engine.estimator.guides import guides_for
from puzzle_dsl.engine.estimator.sampler import Sampler
from puzzle_dsl.questions import estimate
from puzzle_dsl.questions.intervals import interval_of, spread_of

QUICK = [
    "connected shading, 6×6",
    "40 pairs in a chain",
    "knapsack of 40",
    "Latin square, 7×7",
    "a hidden window",
    "loop, 7×7",
]


@pytest.mark.parametrize("name", sampled(QUICK, 2))
def test_the_interval_covers_the_count_as_often_as_it_claims(name, monkeypatch):
    monkeypatch.setattr(estimate, "_WORK", 0)
    monkeypatch.setattr(estimate, "_MOST_COUNTED", 2)
    text, right = MODELS[name]
    puzzle = puzzle_dsl.loads(text)
    reports = [puzzle.estimate(seed=seed, time_limit=100) for seed in range(16)]
    assert sum(each.low <= right <= each.high for each in reports) >= 14
    assert all(each.low <= each.estimate <= each.high < 4 * each.low for each in reports)


def test_each_guide_is_right_on_average():
    text = (
        "var x[7] in 0..3\nvar y in 1..70\nsum(x) == 5 or sum(x) >= 17\nx[1] * 20 < y\nx[2] != x[3]"
    )
    sampler = Sampler(model_of(text), 1, NEVER)
    part, right = sampler.parts[1], count(text)
    for guide in guides_for(part, False):
        mean = fmean(exp(sampler.sample(part, guide, 3)) for _ in range(1500))
        assert mean == pytest.approx(right, rel=0.12)


def test_the_parts_of_random_models_multiply_to_their_counts():
    for seed in range(25):
        drawn = graph_models.GraphModel(seed)
        text = f"var a, b, c in 1..70\nhidden var h in 1..3\na + 60 < b\nc == 9 * h\n{drawn.text}"
        sampler = Sampler(model_of(text), 0, NEVER)
        counts = [sampler.count(part, 10**9) for part in sampler.parts if sampler.is_consistent]
        assert prod(counts or [0]) == 45 * 3 * count(drawn.text), text


@pytest.mark.parametrize(
    ("text", "right"),
    [
        MODELS["100 independent pairs"],
        ("var x[9] in 1..1000000000\nx[1] != 5", 10**72 * (10**9 - 1)),
        # A given cuts the chain in two; and a part may have no declared variable.
        ("var x[9] in 1..9\nfor i in 1..8: x[i] != x[i + 1]\nx[5] == 1", 8**8),
        ("var x[9] in 1..9\nhidden var h[3] in 1..3\ndistinct(h)", 9**9),
    ],
)
def test_small_independent_parts_are_counted_exactly(text, right):
    report = puzzle_dsl.loads(text).estimate(time_limit=100)
    assert (report.exact, report.low, report.estimate, report.high) == (True, right, right, right)


def test_estimates_that_are_far_apart_give_only_the_sure_upper_bound():
    rng = Random(0)
    even, uneven = ([rng.gauss(50, width) for _ in range(16)] for width in (0.2, 2))
    assert interval_of([spread_of(even, 100, 90.0)])[2] < 50.5
    assert interval_of([spread_of(uneven, 100, 90.0)])[2] == pytest.approx(90)


@pytest.mark.parametrize("bound", [0, 3, 20, 29, 40])
def test_the_chance_of_a_sum_is_near_the_binomial(bound):
    terms = Terms(1)
    terms.clear()
    for _ in range(40):
        terms.add(1.0, 2.0, 0.0)
    for is_equation, ones in ((True, [bound]), (False, range(bound + 1))):
        right = log(sum(comb(40, each) for each in ones) / 2**40)
        assert terms.log_chance(float(bound), is_equation) == pytest.approx(right, abs=0.7)


def test_the_empty_sudoku():
    (report,) = json_lines(run("count", "--estimate", "-", "--json", stdin="use sudoku\nsize 9"))
    assert report["estimate"] == pytest.approx(6.67e21, rel=0.1)
    assert report["low"] < report["estimate"] < report["high"] and not report["exact"]


@pytest.mark.parametrize(
    ("text", "words", "status"),
    [("use latin\nsize 4", "576 solutions", 0), ("var x in 1..2\nx > 2", "no solution", 1)],
)
def test_few_solutions_are_counted(text, words, status):
    done = run("count", "--estimate", "-", stdin=text)
    assert (done.stdout, done.returncode) == (f"{words}\n", status)


def test_it_claims_nothing_if_it_meets_no_solution():
    report = puzzle_dsl.loads(ENDLESS).estimate(time_limit=0.2)
    assert (report.status, report.estimate, report.high) == ("unknown", None, None)


def test_an_objective_is_refused():
    with pytest.raises(puzzle_dsl.PuzzleError, match="cannot be estimated"):
        puzzle_dsl.loads("var x in 1..2\nminimize x").estimate()
