import os
import pty
import random
import select
import signal
import subprocess
import time
from pathlib import Path

import pytest
from made_puzzles import minimal_sudoku, shuffled
from shortcuts import PROGRAM, json_lines, run, wait_until

import puzzle_dsl


@pytest.fixture(scope="module")
def lines():
    rng = random.Random(0)
    originals = [minimal_sudoku(rng) for _ in range(5)]
    return [shuffled(rng.choice(originals), rng).as_line() for _ in range(500)]


@pytest.fixture
def long_file(lines, tmp_path):
    path = tmp_path / "long.txt"
    path.write_text("\n".join(lines * 60) + "\n")
    return path


def test_answers_come_in_order_however_many_jobs(lines):
    ambiguous = [line[:60] + "." * 21 for line in lines]
    text = "\n".join(lines + ambiguous)
    alone = run("solve", "-", "--jobs", "1", stdin=text).stdout
    assert run("solve", "-", "--jobs", "3", stdin=text).stdout == alone
    for line, answer in zip(lines + ambiguous, alone.splitlines(), strict=True):
        assert all(given in (".", value) for given, value in zip(line, answer, strict=True))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_of_lines_as_people_keep_it(lines, tmp_path, encoding):
    path = tmp_path / "kept.txt"
    rows = ["# Mine", lines[0][:80], "", lines[1].replace(".", "0") + " # easy", "11" + "." * 79]
    rows += [lines[2][:40] + "x" + lines[2][41:], f"{lines[3]} {lines[4]}", f"  {lines[5]},1.2"]
    path.write_bytes("\r\n".join(rows).encode(encoding))
    found = json_lines(run("count", path, "--json"))
    assert [each["index"] for each in found] == [1, 2, 3, 4, 5, 6]
    assert [each.get("count", (each.get("line"), each.get("column"))) for each in found] == [
        (2, 81),
        1,
        0,
        (6, 41),
        (7, 83),
        1,
    ]
    errors = []
    assert [p.index for p in puzzle_dsl.load_many(path, on_error=errors.append)] == [2, 3, 6]
    assert "this line has 80 cells" in errors[0].message


def test_lines_work_in_every_command(lines, tmp_path):
    path = tmp_path / "two.txt"
    path.write_text("\n".join(lines[:2]))
    assert run("verify", path, "-", stdin=run("solve", path).stdout).stdout.count("correct:") == 2
    assert (
        run("crosscheck", path, "--backends", "native,sat").stdout.count("agree: 1 solution") == 2
    )
    assert "p cnf" in run("convert", path, "--to", "dimacs", "--index", "2").stdout
    with pytest.raises(puzzle_dsl.PuzzleError, match="load_many"):
        puzzle_dsl.load(path)


def test_the_rules_are_compiled_once(lines):
    one, other = (puzzle_dsl.loads(line) for line in lines[:2])
    assert one._model.rules is other._model.rules


def is_full(pipe):
    with open(f"/proc/self/fd/{pipe.fileno()}", "wb") as other_end:
        return not select.select([], [other_end], [], 0)[1]


def workers_of(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


@pytest.mark.parametrize(
    ("jobs", "stop", "status"),
    [
        ("1", lambda process: os.killpg(process.pid, signal.SIGINT), 130),
        ("2", lambda process: os.killpg(process.pid, signal.SIGINT), 130),
        ("2", lambda process: os.kill(int(workers_of(process)[-1]), signal.SIGKILL), 3),
    ],
    ids=["ctrl-c alone", "ctrl-c with workers", "killed worker"],
)
def test_a_stopped_run_resumes_where_it_says(long_file, jobs, stop, status):
    command, pipe = [*PROGRAM, "solve", long_file, "--jobs", jobs], subprocess.PIPE
    with subprocess.Popen(
        command,
        stdout=pipe,
        stderr=pipe,
        bufsize=0,
        start_new_session=True,
        env={**os.environ, "PYTHONUNBUFFERED": "1"},
    ) as process:
        first = process.stdout.read(1)
        wait_until(lambda: is_full(process.stdout))  # so the signal comes in the middle of a write
        stop(process)
        output, errors = process.communicate(timeout=60)
    assert process.returncode == status
    assert errors.count(b"\n") == 1
    rest = run(
        "solve", long_file, "--start", errors.decode().rpartition("--start ")[2].strip()
    ).stdout
    assert rest
    assert (first + output).decode() + rest == run("solve", long_file).stdout


def test_progress_goes_to_a_terminal_only(long_file):
    ours, theirs = pty.openpty()
    subprocess.run(["stty", "cols", "80", "rows", "24"], stdin=theirs, check=True)
    command = [*PROGRAM, "count", long_file]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs) as process:
        process.stdout.read(1)
        time.sleep(0.6)  # the full pipe holds the run up, until it is long enough to show progress
        process.communicate(timeout=60)
    assert "/30000" in os.read(ours, 4000).decode(errors="replace")
    assert run("count", long_file).stderr == ""
