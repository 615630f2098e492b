"""A question put to many puzzles: a bad one, Ctrl-C or a lost worker loses no other."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from shortcuts import (
    BACKENDS,
    CASES,
    ENDLESS,
    json_lines,
    let_work,
    run,
    start,
    wait_until,
)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_bad_puzzle_does_not_stop_the_others(tmp_path, jobs):
    path = tmp_path / "three.puz"
    path.write_text("var a in 1..2\n---\n# two\nvar a in 1..\n---\nvar a in 1..3\na > 3\n---\n")
    done = run("count", "absent.puz", path, "--json", "--jobs", jobs)
    found = [(line["index"], line["status"]) for line in json_lines(done)]
    assert found == [(1, "error"), (1, "solved"), (2, "error"), (3, "unsatisfiable")]
    assert done.returncode == 2
    assert f"{path}:4:13: error" in done.stderr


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


# Each worker writes half of its second result, and then dies or stalls while the parent waits.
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

def read_some(handle, size):
    data = os.read(handle, size)
    if os.getpid() == parent and len(data) < size:
        open("waiting", "w").close()
    return data

receive = connection.Connection._recv
connection.Connection._recv = lambda self, size: receive(self, size, read_some)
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
        marks = [tmp_path / "stalled", tmp_path / "waiting"]
        wait_until(lambda: all(map(Path.exists, marks)) or process.poll() is not None)
        os.killpg(process.pid, signal.SIGINT)
    out, errors = process.communicate(timeout=30)
    indexes = [json.loads(line)["index"] for line in out.splitlines()]
    assert process.returncode == status and indexes == list(range(1, len(indexes) + 1))
    assert errors.endswith(f"add --start {len(indexes) + 1}\n") and "Traceback" not in errors
