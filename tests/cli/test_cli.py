import os
import pty
import signal
import subprocess
import sys

import pytest
from shortcuts import BACKENDS, CASES, ENDLESS, PROGRAM, json_lines, let_work, run, start

import puzzle_dsl


def test_the_engine_under_test_is_compiled():
    assert (
        json_lines(run("solve", CASES / "sudoku-4.puz", "--json"))[0]["stats"]["compiled"] is True
    )
    assert puzzle_dsl.loads("var a in 1..2").solve().stats["compiled"] is True


def test_json_fields():
    text = "var x in 3..3\nvar q[2] in 1..2\nq[1] < q[2]\nuse latin\nboard:\n  1 .\n  . #"
    (line,) = json_lines(run("solve", "-", "--json", stdin=text))
    assert {"backend", "compiled", "seconds", "nodes"} <= set(line.pop("stats"))
    solution = {"grid": [[1, 2], [2, None]], "x": 3, "q": [1, 2]}
    common = {"name": "<stdin>", "index": 1, "status": "solved", "count": 1}
    assert line == {**common, "complete": False, "unique": None, "solutions": [solution]}
    (line,) = json_lines(run("count", "-", "--json", stdin=text))
    del line["stats"]
    assert line == {**common, "complete": True, "unique": True}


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


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_bad_puzzle_does_not_stop_the_others(tmp_path, jobs):
    path = tmp_path / "three.puz"
    path.write_text("var a in 1..2\n---\n# two\nvar a in 1..\n---\nvar a in 1..3\na > 3\n---\n")
    done = run("count", "absent.puz", path, "--json", "--jobs", jobs)
    found = [(line["index"], line["status"]) for line in json_lines(done)]
    assert found == [(1, "error"), (1, "solved"), (2, "error"), (3, "unsatisfiable")]
    assert done.returncode == 2
    assert f"{path}:4:13: error" in done.stderr


def test_rules_lists_and_prints():
    assert "futoshiki" in run("rules").stdout
    assert 'clue edge "<" (a, b): a < b' in run("rules", "Futoshiki").stdout


def on_a_terminal(*arguments, **environment):
    ours, theirs = pty.openpty()
    subprocess.run(
        [*PROGRAM, *arguments],
        stdout=theirs,
        env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment},
    )
    return os.read(ours, 10_000).decode()


def test_givens_stand_out_on_a_terminal_only():
    path = CASES / "sudoku-4.puz"
    assert on_a_terminal("solve", path).count("\x1b[1;34m") == 4
    assert "\x1b" not in on_a_terminal("solve", path, NO_COLOR="1") + run("solve", path).stdout


def test_boxes_are_ascii_where_the_output_cannot_take_more():
    done = run("solve", CASES / "sudoku-4.puz", env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert done.stdout.splitlines()[:2] == ["+-----+-----+", "| 3 4 | 1 2 |"]


def test_a_closed_pipe_ends_it_quietly(tmp_path):
    (tmp_path / "empty.puz").write_text("use sudoku\nsize 9")
    with start("solve", tmp_path / "empty.puz", "--all") as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == ("", 0)


@pytest.mark.parametrize("backend", BACKENDS)
def test_ctrl_c_stops_every_back_end(backend, tmp_path):
    (tmp_path / "endless.puz").write_text(ENDLESS)
    files = [CASES / "queens.puz", tmp_path / "endless.puz"]
    with start("solve", *files, "--backend", backend, "--jobs", "1") as process:
        process.stdout.readline()
        let_work(process, 0.7)
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate(timeout=60)
    assert (process.returncode, errors) == (
        130,
        "interrupted after 1 puzzle; to resume, add --start 2\n",
    )


def test_ctrl_c_prints_the_count_so_far(tmp_path):
    (tmp_path / "warns.puz").write_text("use cages\ngrid of 1..99\ncages:\n  a . . . . . a")
    with start("count", tmp_path / "warns.puz") as process:
        assert "warning" in process.stderr.readline()
        let_work(process, 0.3)
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate(timeout=60)
    assert process.returncode == 130
    assert output.startswith("at least ")
    assert output.endswith(" solutions (interrupted)\n")


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_library_leaves_signals_alone_and_exits_with_a_search_open(backend):
    script = f"""
import signal, puzzle_dsl
found = puzzle_dsl.loads("var x[30] in 1..9").solutions("{backend}")
next(found)
try:
    signal.raise_signal(signal.SIGINT)
except KeyboardInterrupt:
    print("noticed")
"""
    done = subprocess.run(
        [sys.executable, "-P", "-c", script], capture_output=True, text=True, timeout=60
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "noticed\n", "")
