import pytest
from shortcuts import ENDLESS, json_lines, run, sampled

import puzzle_dsl
from puzzle_dsl.questions import estimate

# Latin squares, loops on a lattice (OEIS A140517), a binomial, and a sum over a hidden variable.
KNOWN = {
    "use latin\nsize 6": 812_851_200,
    "links of 0..1\nsize 6\nloop(x for x in links if x == 1)": 1_222_363,
    "var x[40] in 0..1\nsum(x) == 7": 18_643_560,
    "var x[2] in 1..150\nhidden var h in 1..99\nx[1] + h > x[2]": 150 * 150 - 51 * 52 // 2,
}


@pytest.mark.parametrize("text", sampled(KNOWN, 2))
def test_the_interval_covers_the_count_about_as_often_as_it_claims(text, monkeypatch):
    monkeypatch.setattr(estimate, "_WORK", 0)
    monkeypatch.setattr(estimate, "_MOST_COUNTED", 2)
    puzzle = puzzle_dsl.loads(text)
    reports = [puzzle.estimate(seed=seed, time_limit=60) for seed in range(60)]
    assert sum(each.low <= KNOWN[text] <= each.high for each in reports) >= 53
    widest = 1000 if "sum(x)" in text else 10  # a long sum has a very uneven tree
    assert sum(each.low <= each.estimate <= each.high < widest * each.low for each in reports) > 40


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
