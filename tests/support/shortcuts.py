"""What many tests need."""

import contextlib
import json
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import psutil
import pytest
from public_data import DATA

import puzzle_dsl
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.base.switches import SWITCHED_OFF
from puzzle_dsl.dsl.compiler import compile_puzzle
from puzzle_dsl.engine.core.store import DECISION
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.search.settings import Settings
from puzzle_dsl.model.place import Source

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
EXAMPLES = sorted((ROOT / "examples").rglob("*.puz"))
BACKENDS = ("native", "cpsat", "sat", "constraint")
# -P keeps the checkout off the path, so that the installed, compiled package is the one tested.
PROGRAM = [sys.executable, "-P", "-m", "puzzle_dsl"]

# A market split problem (Cornuéjols and Dawande), which no back end settles in minutes.
ENDLESS = """
var x[70] in 0..1
let weight(k, i) = (i * i * i * (k + 2) * 7919 + i * k * k * 104729) % 1009 % 100
for k in 1..8:
    sum(weight(k, i) * x[i] for i in 1..70) == sum(weight(k, i) for i in 1..70) // 2
"""

RESTLESS = Settings(
    always_learns=True, may_grow=True, restart_unit=1, first_clause_limit=2, explanations_per_flag=0
)

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the public puzzles are not here")


def sampled(cases, every=4):
    """For `parametrize`: one case in so many always runs, and the others only with `-m long`."""
    long = pytest.mark.long
    return [pytest.param(x, marks=[long] if at % every else []) for at, x in enumerate(cases)]


@contextlib.contextmanager
def switched_off(name):
    SWITCHED_OFF.add(name)
    try:
        yield
    finally:
        SWITCHED_OFF.remove(name)


def model_of(text):
    return compile_puzzle(Source("<text>", textwrap.dedent(text)), "", {})


def canonical(solutions):
    """A sorted list, not a set, so that a repeat shows."""
    return sorted(json.dumps(solution, sort_keys=True) for solution in solutions)


def solutions(text, backend="native", **params):
    return canonical(puzzle_dsl.loads(text, params).solutions(backend))


def count(text, backend="native"):
    result = puzzle_dsl.loads(text).count(backend=backend, time_limit=100)
    assert result.complete
    return result.count


def error_of(text):
    with pytest.raises(puzzle_dsl.PuzzleError) as caught:
        puzzle_dsl.loads(text)
    return caught.value


def engine_for(model):
    engine = Engine(model.domains, model.constraints(), len(model.rules.names), NEVER)
    if model.hidden:
        engine.hide_all_but(len(model.rules.names))
    engine.start(model.givens, 0, NEVER)
    return engine


def words_of(engine, values):
    """For an auditor: each word's value, where the first variables have these. From the root."""
    engine.store.open_level()
    for variable, value in enumerate(values):
        for word, mask in engine.numbers[variable].literals_for(value):
            assert engine.store.restrict(word, mask, DECISION)
    assert engine.network.propagate()
    words = [each & -each for each in engine.store.domain]
    engine.store.backtrack(0)
    return words


def restless_solutions(text):
    """All solutions from an engine that restarts, deletes clauses and decomposes counts at every chance."""
    model = model_of(text)
    engine = engine_for(model)
    engine.start(model.givens, 7, NEVER, RESTLESS)
    return [model.solution(values) for values in iter(engine.next_solution, None)], engine.search


def run(*arguments, stdin="", **options):
    command = [*PROGRAM, *map(str, arguments)]
    done = subprocess.run(
        command, input=stdin, capture_output=True, text=True, timeout=200, **options
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def start(*arguments, **options):
    pipe, command = subprocess.PIPE, [*PROGRAM, *map(str, arguments)]
    return subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True, **options)


def wait_until(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    raise AssertionError("it did not happen in a minute")


def let_work(process, seconds):
    """Waits until the process and its children have computed so long, however busy the machine is."""
    parent = psutil.Process(process.pid)

    def used():
        total = sum(parent.cpu_times()[:4])
        for child in parent.children(recursive=True):
            with contextlib.suppress(psutil.NoSuchProcess):
                total += sum(child.cpu_times()[:4])
        return total

    goal = used() + seconds
    wait_until(lambda: used() >= goal or process.poll() is not None)


def json_lines(done):
    return [json.loads(line) for line in done.stdout.splitlines()]
