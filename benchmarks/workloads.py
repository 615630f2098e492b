"""What a race does not show: start-up, long files, bad cases and counting."""

from __future__ import annotations

import itertools
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter, sleep

from made_puzzles import minimal_sudoku, shuffled
from squares import Square

import puzzle_dsl

Row = tuple[str, str]

_PROGRAM = str(Path(sys.executable).with_name("puzzle-dsl"))
_EXAMPLE = Path(__file__).parents[1] / "examples" / "sudoku.puz"
_EMPTY = "use sudoku\nsize 9"
# From Peter Norvig's "Solving Every Sudoku Puzzle": both take a backtracker minutes.
_NO_SOLUTION = ".....5.8....6.1.43..........1.5........1.6...3.......553.....61........4........."
_VERY_MANY = ".....6....59.....82....8....45........3........6..3.54...325..6.................."


def _seconds(command: list[str]) -> float:
    started = perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return perf_counter() - started


def start_up() -> Iterator[Row]:
    commands = [_PROGRAM, "solve", str(_EXAMPLE)], [sys.executable, "-c", "pass"]
    runs = [[_seconds(command) for command in commands] for _ in range(21)]
    ours, theirs = (statistics.median(column) for column in zip(*runs, strict=True))
    figure = f"{ours * 1000:.0f} ms: {ours / theirs:.1f} times `python -c pass`"
    yield "a whole `puzzle-dsl solve` of one 9×9", figure


def seconds_in_a_file(puzzles: list[Square]) -> float:
    """For each, through the whole of `count --limit 2 --jobs 1`. They are repeated."""
    lines = [square.as_line().strip() + "\n" for square in puzzles] * 30
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "puzzles.txt")
        path.write_text("".join(lines * (1 + 10_000 // len(lines) * 8)))
        count = path.stat().st_size // len(lines[0])
        return _seconds([_PROGRAM, "count", str(path), "--limit", "2", "--jobs", "1"]) / count


def on_two_cores() -> Iterator[Row]:
    queens = (
        "var q[13] in 1..13\ndistinct(q)\nfor s in [1, -1]: distinct(q[i] + s * i for i in 1..13)"
    )
    for name, text, limit in (
        ("13 queens", queens, None),
        ("1,000,000 full 9×9 grids", _EMPTY, 10**6),
    ):
        runs = [
            [puzzle_dsl.loads(text).count(limit, jobs=n).stats["seconds"] for n in (1, 2)]
            for _ in range(2)
        ]
        alone, shared = map(statistics.fmean, zip(*runs, strict=True))
        yield (
            f"counting {name}, one job and two",
            f"{alone:.1f} s and {shared:.1f} s: {alone / shared:.2f}×",
        )
    report = puzzle_dsl.loads(_EMPTY).estimate()
    yield (
        "estimating the empty 9×9, which has 6.67e21",
        f"{report}, in {report.stats['seconds']:.1f} s",
    )


def _run_watched(path: Path, jobs: int) -> tuple[float, float]:
    """The seconds, and the peak megabytes of the largest process."""
    started, peak = perf_counter(), 0
    command = [_PROGRAM, "solve", str(path), "--jobs", str(jobs)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            try:
                workers = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
                for pid in [process.pid, *workers.split()]:
                    status = Path(f"/proc/{pid}/status").read_text()
                    peak = max(peak, int(status.partition("VmHWM:")[2].split()[0]))
            except (OSError, IndexError):
                pass  # it has just ended
            sleep(0.05)
    return perf_counter() - started, peak / 1024


def _two_at_once(path: Path) -> float:
    command, started = [_PROGRAM, "solve", str(path), "--jobs", "1"], perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL):
        _seconds(command)
    return perf_counter() - started


def long_files() -> Iterator[Row]:
    rng = random.Random(0)
    originals = [minimal_sudoku(rng) for _ in range(50)]
    block = "".join(shuffled(rng.choice(originals), rng).as_line() + "\n" for _ in range(10_000))
    with tempfile.TemporaryDirectory() as folder:
        short, long = Path(folder, "short.txt"), Path(folder, "long.txt")
        short.write_text(block * 10)
        long.write_text(block * 100)
        runs = [
            (_run_watched(short, 1), _run_watched(short, 2), _two_at_once(short)) for _ in range(4)
        ]
        seconds, peak = _run_watched(long, 2)
    alone, shared = (sum(run[jobs][0] for run in runs) / len(runs) for jobs in (0, 1))
    figure = f"{alone:.1f} s and {shared:.1f} s: {alone / shared:.2f}×"
    yield "100,000 minimal Sudoku, one job and two", figure
    ceiling = 2 * alone / statistics.fmean(run[2] for run in runs)
    yield "what the machine allows: two separate runs at once", f"{ceiling:.2f}×"
    yield "1,000,000 of them, two jobs", f"{seconds:.0f} s"
    yield (
        "peak memory of a process, 100,000 and 1,000,000",
        f"{runs[0][1][1]:.0f} MB and {peak:.0f} MB",
    )


def _slowest(texts: list[str], limit: int) -> str:
    results = [puzzle_dsl.loads(text).count(limit, time_limit=10) for text in texts]
    return f"{max(result.stats['seconds'] for result in results) * 1000:.1f} ms"


def bad_cases() -> Iterator[Row]:
    rng = random.Random(0)
    for name, line in (("no solution", _NO_SOLUTION), ("very many", _VERY_MANY)):
        square = Square(9, {i: int(c) for i, c in enumerate(line) if c != "."}, boxes=True)
        copies = [shuffled(square, rng).as_line() for _ in range(1000)]
        yield f"slowest of 1,000 shuffles of a sparse 9×9 with {name}", _slowest(copies, 2)
    yield "an empty 25×25", _slowest(["use sudoku\nsize 25"], 1)
    pigeons = [
        "var x[13] in 1..12\ndistinct(x)",
        "var x[20] in 1..30\ndistinct(x)\nfor i in 1..13: x[i] <= 12",
        "var x[13] in 1..12\nfor i in 1..13: for j in 1..i - 1: x[i] != x[j]",
    ]
    yield "13 pigeons in 12 holes, slowest of three ways to write it", _slowest(pigeons, 1)


def counting() -> Iterator[Row]:
    result = puzzle_dsl.loads("use latin\nsize 5").count()
    rate = result.count / result.stats["seconds"]
    yield f"counting the {result.count:,} Latin squares of order 5", f"{rate:,.0f} a second"


def all_workloads() -> Iterator[Row]:
    return itertools.chain(start_up(), bad_cases(), counting(), on_two_cores(), long_files())
