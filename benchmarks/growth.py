"""Time and peak memory as Sudoku grows. Each solver and size runs in a process of its own."""

from __future__ import annotations

import json
import random
import resource
import subprocess
import sys
from time import perf_counter

from made_puzzles import random_sudoku

import puzzle_dsl

ORDERS = (4, 5, 6, 7)
# One on each side of the band around 45% that holds the hardest grids.
FRACTIONS = (0.2, 0.6)
SOLVERS = ("native", "CaDiCaL", "CP-SAT")
GRIDS = 2
SECONDS = 10.0

# By fraction, solver and order: the mean seconds, the time-outs, and the peak megabytes.
Growth = dict[tuple[float, str, int], tuple[float, int, float]]


def measure_growth() -> Growth:
    growth: Growth = {}
    for fraction in FRACTIONS:
        for order in ORDERS:
            for solver in SOLVERS:
                command = [sys.executable, __file__, solver, str(order), str(fraction)]
                output = subprocess.run(command, capture_output=True, check=True).stdout
                growth[fraction, solver, order] = tuple(json.loads(output))
    return growth


def peak_megabytes() -> float:
    """Linux hands a parent's peak down to its child in getrusage, but not in /proc."""
    try:
        with open("/proc/self/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def _measure_here(solver: str, order: int, fraction: float) -> tuple[float, int, float]:
    if solver != "native":
        from rivals import RIVALS
    puzzle_dsl.loads("use sudoku\nsize 4").solve()
    rng = random.Random(order)
    seconds, time_outs = 0.0, 0
    for _ in range(GRIDS):
        square = random_sudoku(order, fraction, rng)
        text, started = square.as_puz(), perf_counter()
        if solver == "native":
            time_outs += puzzle_dsl.loads(text).solve(time_limit=SECONDS).status == "unknown"
        else:
            time_outs += RIVALS[solver](square, 1, SECONDS)[0] is None
        seconds += perf_counter() - started
    return seconds / GRIDS, time_outs, peak_megabytes()


if __name__ == "__main__":
    print(json.dumps(_measure_here(sys.argv[1], int(sys.argv[2]), float(sys.argv[3]))))
