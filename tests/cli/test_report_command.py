"""A limit or Ctrl-C gives what is known so far, marked as partial."""

import json
import signal

import pytest
from shortcuts import ENDLESS, json_lines, let_work, run, start

import puzzle_dsl

# Solutions with easy = 1 come at once. The warning shows that the work has begun.
HALF_EASY = "use cages\ngrid of 1..2\ncages:\n  a . a\nvar easy in {1, 2}\n" + ENDLESS.replace(
    "    sum(", "    easy == 1 or sum("
)
QUESTIONS = ["candidates", "diagnose", "explain"]


@pytest.mark.parametrize("question", QUESTIONS)
def test_at_the_time_limit(question):
    done = run(question, "-", "--time-limit", "0.3", stdin=ENDLESS)
    assert done.returncode == 3
    assert "partial (out of time)" in done.stdout
    (report,) = json_lines(run(question, "-", "--time-limit", "0.3", "--json", stdin=ENDLESS))
    assert (report["status"], report["complete"], report["unique"]) == ("unknown", False, None)


def test_candidates_tell_what_is_proved_from_what_is_open():
    report = puzzle_dsl.loads(HALF_EASY).candidates(time_limit=1)
    assert (report.complete, report.variables["easy"], report.undecided["easy"]) == (
        False,
        [1],
        [2],
    )


@pytest.mark.parametrize("question", QUESTIONS)
def test_at_ctrl_c(question, tmp_path):
    (tmp_path / "endless.puz").write_text(HALF_EASY + "easy == 2\n")
    with start(question, tmp_path / "endless.puz", "--json") as process:
        assert "warning" in process.stderr.readline()
        let_work(process, 0.5)
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate(timeout=60)
    assert (process.returncode, json.loads(output)["complete"]) == (130, False)
