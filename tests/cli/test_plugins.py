"""`--plugin` and the entry point, in the command's own process and in its workers."""

import csv
import os
import shutil
import subprocess
import sys

import pytest
from shortcuts import CASES, ROOT, json_lines, run

import puzzle_dsl

PLUGIN = ("--plugin", CASES / "plugin.py")
QUEENS = CASES / "queens.puz"
FILES = [QUEENS, CASES / "latin-4-empty.puz", CASES / "sudoku-4-empty.puz"]


def counts(*arguments):
    return [
        (each["count"], each["stats"].get("nodes"))
        for each in json_lines(run("count", *arguments, "--json"))
    ]


@pytest.mark.parametrize("level", ["fc", "engine"])
def test_a_named_order_gives_our_nodes_on_several_cores(level):
    common = [*FILES, "--propagation", level, "--var-order"]
    assert counts(*common, "fewest", *PLUGIN, "--jobs", 2) == counts(*common, "mrv", "--jobs", 1)


def test_a_value_order_constraints_and_a_back_end_go_by_name():
    (first,) = json_lines(run("solve", QUEENS, *PLUGIN, "--value-order", "down", "--json"))
    assert first["solutions"][0]["q"][0] == 8
    rules = ["q[1] < q[8]", "r1c1 < r4c4", "r1c1 < r4c4"]
    rising = [
        puzzle_dsl.load(f).with_rules(r).count().count for f, r in zip(FILES, rules, strict=True)
    ]
    for options in (["--jobs", 2], ["--backend", "mine", "--jobs", 2], ["--backend", "sat"]):
        assert [
            count for count, _ in counts(*FILES, *PLUGIN, "--constraints", "rise", *options)
        ] == rising
    (report,) = json_lines(run("crosscheck", QUEENS, *PLUGIN, "--var-order", "fewest", "--json"))
    assert report["agree"] and report["backends"]["mine"]["count"] == 92


def test_plain_lines_do_not_slip_past_the_constraints():
    solved = run("convert", ROOT / "examples" / "sudoku.puz", "--to", "line").stdout
    grid = puzzle_dsl.loads(solved).solve().solution["grid"]
    text = "".join(str(10 - v if grid[0][0] < grid[8][8] else v) for row in grid for v in row)
    done = run("count", "-", "--limit", 2, *PLUGIN, "--constraints", "rise", stdin=f"{text}\n" * 2)
    assert done.stdout.count("no solution") == 2


def test_a_worker_that_is_no_fork_gets_the_plugin():
    script = "import multiprocessing as m, sys; m.set_start_method('spawn'); from puzzle_dsl.cli.main import main; main(sys.argv[1:])"
    arguments = ["count", *FILES, *PLUGIN, "--var-order", "fewest", "--jobs", "2"]
    done = subprocess.run(
        [sys.executable, "-P", "-c", script, *arguments], capture_output=True, text=True
    )
    assert (done.stdout, done.stderr) == (run("count", *FILES).stdout, "")


def test_an_experiment_takes_the_names_and_runs_again_when_the_plugin_changes(tmp_path):
    shutil.copy(PLUGIN[1], tmp_path / "mine.py")
    command = ["experiment", QUEENS, "--plugin", "mine.py", "--all", "--csv", "r.csv", "--jobs", 2]
    command += ["--algorithms", "fc+mrv,fc+fewest+down,gac+rise,mine,breaks"]
    assert "mine.py:21: error: in breaks: ZeroDivisionError" in run(*command, cwd=tmp_path).stderr
    with open(tmp_path / "r.csv") as file:
        rows = list(csv.DictReader(file))
    assert [row["count"] for row in rows] == ["92", "92", "46", "92", ""]
    assert rows[0]["nodes"] == rows[1]["nodes"]
    assert "4 of 5 rows are done" in run(*command, cwd=tmp_path).stderr
    with open(tmp_path / "mine.py", "a") as file:
        file.write("# changed\n")
    assert "1 of 5 rows are done" in run(*command, cwd=tmp_path).stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--var-order breaks", "plugin.py:21: error: in breaks: ZeroDivisionError"),
        ("--var-order stops", "plugin.py:30: error: in <lambda>: StopIteration\n"),
        ("--var-order babbles", "plugin.py:29: error: the variable order '<lambda>' gave 7"),
        ("--var-order down", "must be one of input, mrv, degree, mrv-degree, activity, fewest"),
        ("--backend nope", "labelling, mine"),
        ("--constraints nope", "constraints must be one of rise"),
        ("--plugin nope.py", "nope.py: error: cannot read this plugin"),
        (f"--plugin {CASES / 'sudoku-4.puz'}", "error: this is not Python"),
    ],
)
def test_a_fault_is_told_with_its_place(options, message):
    done = run("solve", *FILES[:2], *PLUGIN, *options.split(" ", 1), "--jobs", 2)
    assert done.returncode == 2 and message in done.stderr


def test_a_file_that_fails_as_it_runs_is_told_with_its_line(tmp_path):
    (tmp_path / "beside.py").write_text("NAME = 'mrv'")
    (tmp_path / "a.py").write_text(
        "import puzzle_dsl, beside\npuzzle_dsl.register(beside.NAME, var_order=min)"
    )
    assert (
        "a.py:2: error: 'mrv' is built in"
        in run("solve", QUEENS, "--plugin", tmp_path / "a.py").stderr
    )


@pytest.mark.parametrize("target", ["packaged", "packaged:more"])
def test_a_package_registers_by_its_entry_point(tmp_path, target):
    (tmp_path / "packaged.py").write_text(
        PLUGIN[1].read_text() + "def more():\n    puzzle_dsl.register('more', var_order=fewest)\n"
    )
    (info := tmp_path / "packaged-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: packaged\nVersion: 1\n")
    (info / "entry_points.txt").write_text(f"[puzzle_dsl.plugins]\nany = {target}\n")
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    name = "more" if ":" in target else "fewest"
    done = run("count", QUEENS, "--var-order", name, env=os.environ | {"PYTHONPATH": path})
    assert done.stdout == "92 solutions\n"
