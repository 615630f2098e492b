"""What differs on a terminal, in another encoding, and when the reader goes away."""

import os
import pty
import subprocess

from shortcuts import (
    CASES,
    PROGRAM,
    run,
    start,
)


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


def test_on_a_terminal_no_solution_points_to_diagnose(tmp_path):
    (tmp_path / "none.puz").write_text("var x in 1..2\nx > 2")
    ours, theirs = pty.openpty()
    subprocess.run([*PROGRAM, "solve", tmp_path / "none.puz"], stdout=theirs)
    assert b"puzzle-dsl diagnose" in os.read(ours, 1000)
    assert run("solve", tmp_path / "none.puz").stdout == "no solution\n"
