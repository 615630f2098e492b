"""How long `generate` takes for each kind and variant of the library, and which grade comes out.

Run it as: python -P benchmarks/setting.py [SEED...]
"""

from __future__ import annotations

import sys
from collections import Counter
from multiprocessing import Pool
from pathlib import Path
from statistics import median
from time import process_time

import puzzle_dsl
from puzzle_dsl.dsl.rule_sets import library_paths

LIMIT = 20


def timed(name: str, seed: int) -> tuple[float, str, str]:
    started = process_time()
    try:
        first_line = str(next(puzzle_dsl.generate(name, seed=seed, time_limit=LIMIT))).split(".")[0]
    except puzzle_dsl.OutOfTime:
        first_line = "none"
    return process_time() - started, name, first_line.removeprefix("# Grade: ")


if __name__ == "__main__":
    names = [name for name, path in library_paths().items() if Path(path).parent.name != "parts"]
    with Pool() as pool:
        jobs = [(name, int(seed)) for name in names for seed in sys.argv[1:] or ["1"]]
        rows = sorted(pool.starmap(timed, jobs, chunksize=1))
    print(f"{len(rows)} puzzles; median {median(row[0] for row in rows):.1f} s")
    print("grades:", dict(Counter(row[2] for row in rows)))
    print(
        "not medium:", ", ".join(f"{name} {grade}" for _, name, grade in rows if grade != "medium")
    )
    print("slowest:", ", ".join(f"{name} {seconds:.1f} s" for seconds, name, _ in rows[:-11:-1]))
