"""The SAT solver's own process. A suspended one stands for a solver that never looks up."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from shortcuts import ENDLESS, count, wait_until

import puzzle_dsl
from puzzle_dsl.backends.sat import remote
from puzzle_dsl.base.deadline import watched_by

LATIN = "use latin\nsize 3"


def idle_process():
    assert count(LATIN, "sat") == 12
    return remote._idle[-1].popen


@pytest.mark.parametrize("question", ["solve", "count", "candidates", "diagnose"])
def test_the_time_limit_ends_a_solver_that_never_answers(question):
    process = idle_process()
    process.send_signal(signal.SIGSTOP)
    result = getattr(puzzle_dsl.loads(LATIN), question)(backend="sat", time_limit=0.1)
    assert (result.status, process.poll()) == ("unknown", -signal.SIGKILL)


def test_so_does_an_interrupt():
    def interrupt():
        if not remote._idle:
            raise KeyboardInterrupt

    process = idle_process()
    del remote._idle[:-1]
    with pytest.raises(KeyboardInterrupt), watched_by(interrupt):
        puzzle_dsl.loads(ENDLESS).solve("sat")
    assert process.poll() == -signal.SIGKILL


def test_a_solver_that_dies_gives_no_verdict():
    process = idle_process()
    with watched_by(lambda: remote._idle or process.kill()):
        result = puzzle_dsl.loads(ENDLESS).solve("sat")
    assert (result.status, result.complete) == ("unknown", False)
    assert "process has died" in result.message
    assert count(LATIN, "sat") == 12


def test_searches_that_overlap_do_not_share_a_solver():
    texts = [f"var x[2] in 1..{n}\nx[1] < x[2]" for n in range(2, 14)]
    with ThreadPoolExecutor(3) as threads:
        counts = list(threads.map(lambda text: count(text, "sat"), texts))
    assert counts == [n * (n - 1) // 2 for n in range(2, 14)]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux sends the signal")
def test_a_busy_solver_ends_with_a_parent_that_is_killed():
    code = f"""
import puzzle_dsl
from puzzle_dsl.backends.sat import remote
puzzle_dsl.loads({LATIN!r}).solve("sat")
remote._CONFLICTS_PER_REQUEST = 10**9
print(remote._idle[0].popen.pid, flush=True)
puzzle_dsl.loads({ENDLESS!r}).solve("sat")
"""

    def fields():
        try:
            return Path(f"/proc/{solver}/stat").read_text().rpartition(")")[2].split()
        except OSError:
            return ["Z"]

    with subprocess.Popen([sys.executable, "-P", "-c", code], stdout=subprocess.PIPE) as parent:
        solver = int(parent.stdout.readline())
        busy = int(fields()[11]) + os.sysconf("SC_CLK_TCK") // 2
        wait_until(lambda: int(fields()[11]) >= busy)
        parent.kill()
    try:
        wait_until(lambda: fields()[0] == "Z")
    except AssertionError:
        os.kill(solver, signal.SIGKILL)
        pytest.fail("the solver lives on")
