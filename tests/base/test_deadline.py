"""Once a puzzle is compiled, a time limit bounds all that follows, however large the puzzle is."""

import random
from contextlib import suppress
from functools import lru_cache
from time import perf_counter, process_time, sleep

import pytest
from shortcuts import sampled

import puzzle_dsl
from puzzle_dsl.backends import cpsat

LIMIT, GRACE = 0.3, 1.0


def board(kind, size, clues, share):
    rng = random.Random(0)
    rows = [[rng.choice(clues) if rng.random() < share else "." for _ in range(size)] for _ in range(size)]  # fmt: skip
    return f"use {kind}\nboard:\n" + "".join(f"  {' '.join(row)}\n" for row in rows)


LARGE = {
    "fillomino": board("fillomino", 60, "2345", 0.02),
    "hitori": board("hitori", 40, "123456789", 1),
    "slitherlink": board("slitherlink", 70, "2", 0.1),
    "sudoku": "use sudoku\nsize 64",
}
QUESTIONS = {
    **{
        f"count on {backend}": {"backend": backend}
        for backend in ("native", "cpsat", "sat", "constraint")
    },
    "solve on anneal": {"backend": "anneal"},
    "solve with gac": {"propagation": "gac"},
    "crosscheck": {"backends": ["native"]},
    "candidates": {},
    "diagnose": {},
    "explain": {},
    "hint": {},
    "propagate": {},
    "verify": {"answer": {}},
}


@lru_cache(maxsize=1)  # several at once would slow the garbage collector
def large(name):
    return puzzle_dsl.loads(LARGE[name])


def seconds_of(call):
    """The lesser of two clocks, so that neither a busy machine nor a second thread counts."""
    wall, processor = perf_counter(), process_time()
    with suppress(puzzle_dsl.OutOfTime):
        call()
    seconds = min(perf_counter() - wall, process_time() - processor)
    while cpsat.is_running():
        sleep(0.05)
    return seconds


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("name", sampled(LARGE))
def test_a_question_stops_in_time(name, question):
    small = puzzle_dsl.loads("use latin\nsize 2")
    method, options = question.split()[0], QUESTIONS[question]
    getattr(small, method)(**options)  # which imports its solver
    ask = getattr(large(name), method)
    assert seconds_of(lambda: ask(time_limit=LIMIT, **options)) < LIMIT + GRACE


@pytest.mark.parametrize(("kind", "size"), [("lits", 30), ("nurikabe", 40), ("killer", 25)])
def test_generate_stops_in_time(kind, size):
    puzzles = puzzle_dsl.generate(kind, size, time_limit=LIMIT)
    assert seconds_of(lambda: next(puzzles)) < LIMIT + GRACE
