"""`solve` and `count`."""

import signal

from shortcuts import (
    ENDLESS,
    json_lines,
    let_work,
    run,
    start,
)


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


def test_ctrl_c_draws_the_solutions_so_far(tmp_path):
    # The one easy solution comes at once. The warning shows that the work has begun.
    text = "use cages\ngrid of 1..2\ncages:\n  a . a\nr1c1 == 1 and r1c2 == 1\nvar easy in 1..2\n"
    text += ENDLESS.replace("    sum(", "    easy == 1 or sum(") + "easy == 2 or sum(x) == 0\n"
    (tmp_path / "p.puz").write_text(text)
    with start(
        "solve", "p.puz", "--limit", 2, "--svg", "p.svg", "--jobs", 1, cwd=tmp_path
    ) as process:
        assert "warning" in process.stderr.readline()
        let_work(process, 0.5)
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate(timeout=60)
    assert process.returncode == 130 and output.endswith("at least 1 solution (interrupted)\n")
    assert (tmp_path / "p.svg").exists()
