"""From a command line to its output and its exit status."""

import pytest
from shortcuts import CASES, ENDLESS, json_lines, run

import puzzle_dsl


def test_the_engine_under_test_is_compiled():
    assert (
        json_lines(run("solve", CASES / "sudoku-4.puz", "--json"))[0]["stats"]["compiled"] is True
    )
    assert puzzle_dsl.loads("var a in 1..2").solve().stats["compiled"] is True


@pytest.mark.parametrize(
    ("arguments", "status", "output"),
    [
        (["count", "queens.puz"], 0, "92 solutions\n"),
        (["count", "queens.puz", "-D", "n=6"], 0, "4 solutions\n"),
        (["count", "queens.puz", "--limit", "5"], 0, "at least 5 solutions\n"),
        (["count", "queens.puz", "-Dn=3"], 1, "no solution\n"),
        (["solve", "sudoku-9-clashing-givens.puz"], 1, "no solution\n"),
        (["solve", "error-no-size.puz"], 2, ""),
        (["solve", "absent.puz"], 2, ""),
        (["solve", "."], 2, ""),
        (["solve", "queens.puz", "-D", "m=3"], 2, ""),
        (["solve", "queens.puz", "-D", "n=x y"], 2, ""),
        (["solve", "queens.puz", "--limit", "0"], 2, ""),
        (["solve", "queens.puz", "--time-limit", "nan"], 2, ""),
        (["solve", "-", "--time-limit", "0.1"], 3, "unknown (out of time)\n"),
        (["rules", "sudoko"], 2, ""),
    ],
)
def test_exit_status_and_output(arguments, status, output):
    done = run(*arguments, cwd=CASES, stdin=ENDLESS)
    assert (done.returncode, done.stdout) == (status, output)
    assert bool(done.stderr) == (status == 2)
