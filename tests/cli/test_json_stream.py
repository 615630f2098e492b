"""Any number of solutions, as one line of JSON."""

import json
import signal
from pathlib import Path

import pytest
from shortcuts import (
    json_lines,
    run,
    start,
)

import puzzle_dsl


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
