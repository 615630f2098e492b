"""The five examples with an objective, at several sizes, on `native` and on CP-SAT."""

from __future__ import annotations

import random
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter
from unittest.mock import patch

import puzzle_dsl
from puzzle_dsl.backends import cpsat
from puzzle_dsl.dsl.compiler import forget_compiled

SECONDS = 10.0
EXAMPLES = Path(__file__).parents[1] / "examples"
Params = dict[str, object]


def knapsack(items: int, rng: random.Random) -> Params:
    """Worths that follow the weights loosely."""
    weights = [rng.randint(10, 99) for _ in range(items)]
    worths = [weight + rng.randint(-9, 20) for weight in weights]
    return {"weights": weights, "worths": worths, "capacity": sum(weights) // 2}


def job_shop(side: int, rng: random.Random) -> Params:
    return {
        "machines": [rng.sample(range(1, side + 1), side) for _ in range(side)],
        "times": [[rng.randint(1, 30) for _ in range(side)] for _ in range(side)],
    }


def problems(seed: int) -> Iterator[tuple[str, str, Params]]:
    rng = random.Random(seed)
    yield from (("knapsack", f"{n} items", knapsack(n, rng)) for n in (10, 20, 40))
    yield "map-colouring", "12 countries", {}
    yield from (("dominating-queens", f"{n}×{n}", {"n": n}) for n in (6, 8, 9))
    yield from (("golomb", f"{n} marks", {"n": n}) for n in (6, 8, 9))
    yield from (("job-shop", f"{n}×{n}", job_shop(n, rng)) for n in (4, 7, 10))


def timed(
    name: str, params: Params, backend: str, workers: int = 1
) -> tuple[float, puzzle_dsl.Result]:
    forget_compiled()
    with patch.object(cpsat, "OPTIMISING_WORKERS", workers):
        started = perf_counter()
        result = puzzle_dsl.load(EXAMPLES / f"{name}.puz", params).solve(
            backend, time_limit=SECONDS
        )
        return perf_counter() - started, result


def race(seed: int) -> Iterator[tuple[str, list[tuple[float, puzzle_dsl.Result]]]]:
    """`native`, then CP-SAT with one worker and with eight."""
    for name, size, params in problems(seed):
        runs = [timed(name, params, "native")] + [timed(name, params, "cpsat", n) for n in (1, 8)]
        if len({result.objective for _, result in runs if result.optimal}) > 1:
            raise AssertionError(f"the optima of {name} differ")
        yield f"{name}, {size}", runs
