"""Nothing hangs, and nothing is lost."""

import json
import os
import pty
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from shortcuts import PROGRAM, json_lines, run, start

import puzzle_dsl
from puzzle_dsl.dsl.syntax import tables

SMALL = 'use sudoku\nsize 4\nuse "rules.svg"\n'


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "main.puz").write_text(SMALL)
    (tmp_path / "rules.svg").write_text('use "deeper.svg"\n')
    (tmp_path / "deeper.svg").write_text("r1c1 < r1c2\n")
    (tmp_path / "link.svg").symlink_to("main.puz")
    (tmp_path / "plain.txt").write_text("1...\n" + "....\n" * 3)
    return tmp_path


@pytest.mark.parametrize(
    "command",
    [
        "solve main.puz --svg ./main.puz",
        "solve main.puz --svg link.svg",
        "solve main.puz --svg deeper.svg",
        "solve plain.txt --rules rules.svg --svg deeper.svg",
        "solve - --svg main.puz < main.puz",
        "solve plain.txt >> plain.txt",
        "solve main.puz --svg plain.txt >> plain.txt",
        "generate main.puz --svg deeper.svg",
        "generate sudoku --size 4 --svg new.svg --answers ./new.svg",
        "experiment main.puz --plot deeper.svg",
        "experiment main.puz --csv new.svg --plot ./new.svg",
    ],
)
def test_no_output_overwrites_an_input_or_another_output(command, folder):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    done = subprocess.run(
        f"{' '.join(PROGRAM)} {command}", shell=True, cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 2 and ("being read" in done.stderr or "two outputs" in done.stderr)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize(
    "command", ["solve main.puz", "rules", "generate sudoku --size 4", "random-board --fraction 1"]
)
def test_a_closed_stream_is_no_crash(command, folder):
    def shell(redirection):
        return subprocess.run(
            f"{' '.join(PROGRAM)} {command} {redirection}",
            shell=True,
            cwd=folder,
            capture_output=True,
            text=True,
        )

    closed = shell(">&-")
    assert (closed.returncode, closed.stderr) == (
        2,
        "error: standard output is closed, so there is nowhere to print the answer\n",
    )
    assert shell("2>&-").returncode == 0


@pytest.mark.parametrize("number", [0, 1, 100, 101, 200, 201, 350])
def test_streamed_json_is_the_same_json(number):
    text = f"var x in 0..400\nx < {number}"
    (answer,) = json_lines(run("solve", "-", "--all", "--json", stdin=text))
    result = puzzle_dsl.loads(text).solve(limit=None)
    assert answer.pop("stats").keys() == result.stats.keys()
    assert answer == {
        "name": "<stdin>",
        "index": 1,
        "status": result.status,
        "count": number,
        "complete": True,
        "unique": number == 1,
        "solutions": result.solutions,
    }


def peak_megabytes(process):
    return (
        int(Path(f"/proc/{process.pid}/status").read_text().partition("VmHWM:")[2].split()[0])
        / 1000
    )


def test_endless_solutions_stream_in_constant_memory_and_end_whole(tmp_path):
    (tmp_path / "empty.puz").write_text("use sudoku\nsize 9")
    process = start("solve", tmp_path / "empty.puz", "--all", "--json")
    text = process.stdout.read(1_000_000)
    early = peak_megabytes(process)
    text += process.stdout.read(12_000_000)
    assert peak_megabytes(process) < early + 10
    process.send_signal(signal.SIGINT)
    answer = json.loads(text + process.stdout.read())
    assert (process.wait(), answer["status"], answer["count"]) == (
        130,
        "unknown",
        len(answer["solutions"]),
    )


# Each worker writes half of its second result, and then dies or stalls.
HALF_WRITTEN = """
import multiprocessing, multiprocessing.connection as connection, os, signal, sys, time
from puzzle_dsl.cli.main import main

multiprocessing.set_start_method("fork")
parent, send, sent = os.getpid(), connection.Connection._send, []

def send_half(self, data):
    sent.append(data)
    if os.getpid() == parent or len(sent) < 2:
        return send(self, data)
    send(self, data[: len(data) // 2])
    if sys.argv[1] == "dies":
        os.kill(os.getpid(), signal.SIGKILL)
    open("stalled", "w").close()
    time.sleep(1000)

connection.Connection._send = send_half
sys.exit(main(["solve", "lines", "--json", "--jobs", "2"]))
"""


@pytest.mark.parametrize(("fate", "status"), [("dies", 3), ("stalls", 130)])
def test_a_half_written_result_cannot_hang_a_batch(fate, status, tmp_path):
    (tmp_path / "lines").write_text(("1" + "." * 80 + "\n") * 50)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", HALF_WRITTEN, fate],
        cwd=tmp_path,
        start_new_session=True,
        **pipes,
    )
    if fate == "stalls":
        while not (tmp_path / "stalled").exists() and process.poll() is None:
            time.sleep(0.01)
        time.sleep(0.2)  # for the parent to begin reading it
        os.killpg(process.pid, signal.SIGINT)
    out, errors = process.communicate(timeout=30)
    indexes = [json.loads(line)["index"] for line in out.splitlines()]
    assert process.returncode == status and indexes == list(range(1, len(indexes) + 1))
    assert errors.endswith(f"add --start {len(indexes) + 1}\n") and "Traceback" not in errors


def test_on_a_terminal_no_solution_points_to_diagnose(tmp_path):
    (tmp_path / "none.puz").write_text("var x in 1..2\nx > 2")
    ours, theirs = pty.openpty()
    subprocess.run([*PROGRAM, "solve", tmp_path / "none.puz"], stdout=theirs)
    assert b"puzzle-dsl diagnose" in os.read(ours, 1000)
    assert run("solve", tmp_path / "none.puz").stdout == "no solution\n"


def test_the_parser_comes_from_the_tables_that_the_build_saved(monkeypatch):
    made = tables._made_from(tables._grammar())
    monkeypatch.setattr(tables, "_made_from", lambda _: pytest.fail("the tables were made anew"))
    assert tables.load_tables()["rules"] == made["rules"]
