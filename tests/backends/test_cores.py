"""One search on several cores."""

import os
import signal
from pathlib import Path

import pytest
from shortcuts import CASES, ENDLESS, json_lines, model_of, run, start, wait_until

import puzzle_dsl
from puzzle_dsl.backends.cores import racing, sharing
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.engine.cubes import cubes
from puzzle_dsl.model.clues import Given

QUEENS = (CASES / "queens.puz").read_text()
COUNTED = {
    "use latin\nsize 5": 161_280,
    QUEENS.replace("n = 8", "n = 11"): 2680,
    "links of 0..1\nsize 5\nloop(x for x in links if x == 1)": 9349,
    "var x[2] in 1..150\nhidden var h in 1..150\nx[1] + h > x[2]\nh < 100": 150 * 150
    - 51 * 52 // 2,
    "var x[18] in 0..1\nsum(x) == 7": 31_824,
}


@pytest.fixture
def impatient(monkeypatch):
    for module in (sharing, racing):
        monkeypatch.setattr(module, "PATIENCE", 0.0)
        monkeypatch.setattr(module, "POLL", 0.001)


@pytest.fixture
def forks(monkeypatch):
    made, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: made.append(fork()) or made[-1])
    return made


def children_of(process):
    return Path(f"/proc/{process}/task/{process}/children").read_text().split()


@pytest.mark.parametrize("jobs", [2, 5])
@pytest.mark.parametrize("text", COUNTED)
def test_a_shared_count_is_the_known_one_and_leaves_no_process(text, jobs, impatient, forks):
    result = puzzle_dsl.loads(text).count(jobs=jobs)
    assert (result.count, result.complete) == (COUNTED[text], True)
    assert forks and not set(map(str, forks)) & set(children_of(os.getpid()))


@pytest.mark.parametrize("limit", [1, 5000, 161_280, 161_281])
def test_a_limit_is_on_all_the_parts_together(limit, impatient):
    result = puzzle_dsl.loads("use latin\nsize 5").count(limit, jobs=3)
    assert (result.status, result.count) == ("solved", min(limit, 161_280))
    assert result.complete == (limit > 161_280)


def test_a_short_search_and_pythons_default_start_no_process(forks):
    puzzle_dsl.loads("use latin\nsize 3").count(jobs=2)
    puzzle_dsl.loads("use latin\nsize 5").count()
    assert forks == []


@pytest.mark.parametrize("method", ["count", "solve"])
def test_the_time_limit_holds(method, forks):
    result = getattr(puzzle_dsl.loads(ENDLESS), method)(jobs=3, time_limit=0.4)
    assert (result.status, result.complete) == ("unknown", False)
    assert forks and not set(map(str, forks)) & set(children_of(os.getpid()))


def test_the_part_of_a_killed_process_is_counted_once():
    with start("count", CASES / "queens.puz", "-D", "n=12", "--jobs", "2") as process:
        children = []
        wait_until(lambda: children.extend(children_of(process.pid)) or children)
        os.kill(int(children[0]), signal.SIGKILL)
        assert process.communicate(timeout=100) == ("14200 solutions\n", "")


@pytest.mark.parametrize("text", ["use sudoku\nsize 36", QUEENS.replace("n = 8", "n = 60")])
def test_a_race_gives_the_first_solution_of_one_core(text, impatient):
    assert (
        puzzle_dsl.loads(text).solve(jobs=3).solutions == puzzle_dsl.loads(text).solve().solutions
    )


@pytest.mark.parametrize(("bound", "expected"), [(3, [[2]]), (2, [])])
def test_a_rivals_proof_ends_a_search_that_is_stuck(bound, expected, impatient):
    def stuck(model, options, deadline, stats):
        while True:
            deadline.check()
        yield

    search = Run(model_of(f"var x in 2..9\nx < {bound}"), Options(jobs=2, time_limit=50))
    search._search = stuck
    assert list(search.assignments()) == expected
    assert search.result().complete


@pytest.mark.parametrize("text", list(COUNTED)[1:])
def test_cubes_part_the_solutions(text):
    model = model_of(text)
    parts = [
        model.with_givens([Given(*each, 0, 0) for each in cube]) for cube in cubes(model, 12, NEVER)
    ]
    assert len(parts) >= 12
    assert sum(Run(part, Options()).finish(keep=False).count for part in parts) == COUNTED[text]


@pytest.mark.parametrize(
    "command", [["solve"], ["count", "--limit", "2"], ["count", "--limit", "1", "--json"]]
)
def test_plain_lines_get_the_same_answers_with_no_model(command, tmp_path):
    grid = puzzle_dsl.loads("use sudoku\nsize 9").solve(seed=3).solution["grid"]
    some = "".join(str(value) for row in grid for value in row)
    lines = [some, "." * 20 + some[20:], "." * 81, "11" + "0" * 79, some[:80] + "x", some[:9] * 9]
    outputs = []
    for remark in ("", " # a remark needs the whole reader"):
        (tmp_path / "lines.txt").write_text("".join(f"{line}{remark}\n" for line in lines))
        done = run(*command, tmp_path / "lines.txt")
        shown = (
            [each | {"stats": set(each.get("stats", ()))} for each in json_lines(done)]
            if "--json" in command
            else done.stdout
        )
        outputs.append((done.returncode, shown))
    assert outputs[0] == outputs[1]
