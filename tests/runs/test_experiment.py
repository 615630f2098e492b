import csv
import signal
import subprocess
import sys
from contextlib import ExitStack
from functools import partial

import pytest
from shortcuts import (
    CASES,
    ENDLESS,
    PROGRAM,
    json_lines,
    let_work,
    model_of,
    run,
    start,
    wait_until,
)

import puzzle_dsl
from puzzle_dsl.runs.boards import random_board

SMALL = ["experiment", "--orders", "2,3", "--fractions", "0.3:0.6:0.1", "--boards", "2"]
SMALL += ["--algorithms", "native,pre-gac+fc+mrv+lcv,anneal+cooling=0.95"]


def rows_of(path):
    with open(path, newline="") as file:
        return [row | {"seconds": ""} for row in csv.DictReader(file)]


@pytest.mark.parametrize(("order", "fraction", "givens"), [(2, 0, 0), (3, 0.4, 32), (4, 1, 256)])
def test_a_random_board_has_its_givens_and_a_solution(order, fraction, givens):
    text = random_board(order, fraction, seed=5)
    assert len(model_of(text).givens) == givens
    assert puzzle_dsl.loads(text).solve().status == "solved"
    assert run("random-board", "--order", order, "--fraction", fraction, "--seed", 5).stdout == text


@pytest.mark.long
def test_the_default_engine_solves_all_1200_of_nevoles_boards():
    lines = json_lines(run("experiment", "--orders", "3,4,5", "--time-limit", "100", "--json"))
    assert [(line["size"], line["answered"]) for line in lines] == [(9, 400), (16, 400), (25, 400)]


def test_table_rows_and_plot(tmp_path):
    done = run(*SMALL, "--csv", tmp_path / "rows.csv", "--plot", tmp_path / "plot.svg")
    assert done.stdout.splitlines()[1].split()[:4] == ["4", "native", "8", "8"]
    rows = rows_of(tmp_path / "rows.csv")
    assert len(rows) == 2 * 4 * 2 * 3
    assert {row["given"] for row in rows} == {"0.3", "0.4", "0.5", "0.6"}
    assert all(
        label in (tmp_path / "plot.svg").read_text() for label in ("fraction given", "mean nodes")
    )


def test_it_resumes_after_a_row_cut_short(tmp_path):
    whole, cut = tmp_path / "whole.csv", tmp_path / "cut.csv"
    run(*SMALL, "--csv", whole)
    lines = whole.read_text().splitlines(keepends=True)
    cut.write_text("".join(lines[:11]) + lines[11][:20])
    assert "resuming: 10 of 48" in run(*SMALL, "--csv", cut).stderr
    assert rows_of(cut) == rows_of(whole)
    assert cut.read_text().startswith("".join(lines[:11]))
    assert "resuming" not in run(*SMALL, "--csv", cut, "--time-limit", "9").stderr


def test_rows_are_written_as_they_come_and_survive_ctrl_c(tmp_path):
    path = tmp_path / "rows.csv"
    command = [
        *PROGRAM,
        "experiment",
        CASES / "sudoku-4.puz",
        "--orders",
        "5",
        "--fractions",
        "0.4",
    ]
    command += ["--algorithms", "none", "--time-limit", "100", "--csv", path]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        wait_until(lambda: path.exists() and path.read_text().count("\n") == 2)
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate(timeout=60)
    assert (process.returncode, errors) == (130, "interrupted; the same command resumes\n")
    assert [row["status"] for row in rows_of(path)] == ["solved"]


def test_a_name_stays_text_and_a_foreign_file_is_left_alone(tmp_path):
    (tmp_path / "=1+1.puz").write_text("var a in 1..2")
    run("experiment", "=1+1.puz", "--csv", "rows.csv", cwd=tmp_path)
    assert rows_of(tmp_path / "rows.csv")[0]["puzzle"] == "'=1+1.puz"
    assert run("experiment", "=1+1.puz", "--csv", "=1+1.puz", cwd=tmp_path).returncode == 2
    assert (tmp_path / "=1+1.puz").read_text() == "var a in 1..2"


@pytest.mark.parametrize(
    ("algorithm", "words"),
    [
        ("fc+mvr", "no part of an algorithm"),
        ("fc+gac", "twice"),
        ("tabu+lcv", "an option of native"),
    ],
)
def test_a_bad_algorithm_is_refused(algorithm, words):
    assert words in run("experiment", "--orders", "2", "--algorithms", algorithm).stderr


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler and two worker processes, on loopback."""
    from distributed import Client

    with ExitStack() as stack:

        def start(module, *options):
            command = [
                sys.executable,
                "-P",
                "-m",
                f"distributed.cli.{module}",
                "--host",
                "127.0.0.1",
            ]
            command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0", *options]
            process = stack.enter_context(
                subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
            return process

        file = tmp_path / "scheduler.json"
        start("dask_scheduler", "--port", "0", "--scheduler-file", file)
        workers = [
            start("dask_worker", "--scheduler-file", file, "--no-nanny", "--nthreads", "1")
            for _ in range(2)
        ]
        with Client(scheduler_file=str(file), timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
            address = client.scheduler.address
        yield address, workers


def test_a_cluster_gives_the_same_results_though_a_worker_is_killed(cluster, tmp_path):
    address, workers = cluster
    folder = tmp_path / "client"
    folder.mkdir()
    (folder / "rules.puz").write_text("use sudoku")
    boards = [
        random_board(4, 0.4, seed // 2).replace("use sudoku", 'use "rules.puz"')
        for seed in range(400)
    ]
    (folder / "boards.puz").write_text("---\n".join(boards))
    command = [*PROGRAM, "solve", "boards.puz", "--scheduler", address]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, bufsize=0) as process:
        first = process.stdout.read(1)
        workers[0].kill()
        rest, _ = process.communicate(timeout=150)
    assert process.returncode == 0
    assert (first + rest).decode() == run("solve", "boards.puz", cwd=folder).stdout

    (folder / "lines.txt").write_text("".join(f"{number:081}\n" for number in range(700)))
    lines = ["count", folder / "lines.txt", "--limit", "2"]
    assert run(*lines, "--scheduler", address).stdout == run(*lines).stdout != ""

    run(*SMALL, "--csv", tmp_path / "here.csv")
    run(*SMALL, "--csv", tmp_path / "there.csv", "--scheduler", address)
    assert rows_of(tmp_path / "there.csv") == rows_of(tmp_path / "here.csv")

    own = ["--plugin", CASES / "plugin.py", "--var-order", "fewest", "--constraints", "rise"]
    done = run("count", CASES / "queens.puz", *own, "--scheduler", address)
    assert done.stdout == "46 solutions\n"


def test_a_bad_scheduler_address_is_a_clear_error():
    done = run("count", CASES / "queens.puz", "--scheduler", "nonsense://")
    assert done.returncode == 2
    assert "cannot reach a Dask scheduler" in done.stderr


def test_one_count_on_a_cluster_is_exact_though_a_worker_is_killed(cluster):
    address, workers = cluster
    command = ["count", CASES / "queens.puz", "-D", "n=13", "--scheduler", address]
    assert run(*command, "--limit", "100").stdout == "at least 100 solutions\n"
    with subprocess.Popen([*PROGRAM, *command], stdout=subprocess.PIPE, text=True) as process:
        let_work(workers[0], 0.3)
        workers[0].kill()
        assert process.communicate(timeout=150)[0] == "73712 solutions\n"


def test_workers_are_free_however_a_run_ends(cluster, tmp_path):
    from distributed import Client

    address, _ = cluster
    one, many = tmp_path / "one.puz", tmp_path / "many.puz"
    one.write_text("use sudoku\nsize 9")
    many.write_text("---\n".join([ENDLESS] * 3))
    with Client(address) as client:

        def wait_until_busy(wanted):
            count = partial(client.run, lambda dask_worker: dask_worker.state.executing_count)
            wait_until(lambda: sum(count().values()) == wanted)

        for file, more, sign in [
            (one, [], signal.SIGINT),
            (many, ["--backend", "sat"], signal.SIGINT),
            (many, [], signal.SIGKILL),
        ]:
            with start("count", file, "--scheduler", address, *more) as process:
                wait_until_busy(2)
                process.send_signal(sign)
                assert "Traceback" not in process.communicate(timeout=60)[1]
            wait_until_busy(0)
