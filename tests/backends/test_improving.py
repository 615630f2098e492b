import json
import os
import pty
import random
import shutil
import signal
import subprocess
from itertools import product

import differential
import pytest
from shortcuts import BACKENDS, PROGRAM, ROOT, error_of, json_lines, run, sampled

import puzzle_dsl
from puzzle_dsl.backends import python_constraint

every_backend = pytest.mark.parametrize("backend", BACKENDS)
KNAPSACK = ROOT / "examples" / "knapsack.puz"
SMALL = "var x, y in 1..4\nx != y\nmaximize x + y\n"
# A solution is found at once, but no back end proves the best in minutes.
ENDLESS = """var x[70] in 0..1
let weight(k, i) = (i * i * i * (k + 2) * 7919 + i * k * k * 104729) % 1009 % 100
let gap(k) = abs(sum(weight(k, i) * (2 * x[i] - 1) for i in 1..70))
minimize sum(gap(k) for k in 1..8)
"""


@pytest.fixture
def file(tmp_path):
    def write(text, name="best.puz"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


@pytest.mark.parametrize("first", [0, 120])
def test_random_models_have_the_best_solutions_that_brute_force_finds(first):
    outcomes = [differential.compare_optima(seed) for seed in range(first, first + 120)]
    assert outcomes.count("some") > 40


@pytest.mark.parametrize("seed", range(40))
def test_packings_with_any_signs_beside_brute_force(seed):
    rng = random.Random(seed)
    count, (low, high) = rng.choice([(11, (0, 1)), (7, (-1, 1)), (5, (0, 4))])
    costs, *rows = [
        [rng.randint(-8, 40) * rng.choice([0, 1, 1, 1]) for _ in range(count)] for _ in range(3)
    ]
    bounds = [sum(row) * (low + high) // 2 for row in rows]

    def total(weights):
        return " + ".join(f"{weight} * x[{at}]" for at, weight in enumerate(weights, 1))

    def value(weights, xs):
        return sum(weight * x for weight, x in zip(weights, xs, strict=True))

    text = f"var x[{count}] in {low}..{high}\n"
    text += "".join(f"{total(row)} <= {most}\n" for row, most in zip(rows, bounds, strict=True))
    named = f"var t in -9000..9000\nt - 7 == {total(costs)}\nmaximize t - 7"
    text += named if seed % 2 else f"maximize {total(costs)}"
    fitting = [
        xs
        for xs in product(range(low, high + 1), repeat=count)
        if all(value(row, xs) <= most for row, most in zip(rows, bounds, strict=True))
    ]
    assert puzzle_dsl.loads(text).solve().objective == max(value(costs, xs) for xs in fitting)


def test_large_knapsacks_beside_dynamic_programming():
    rng = random.Random(1)
    for _ in range(10):
        weights = [rng.randint(5, 60) for _ in range(40)]
        worths = [weight + rng.randint(-4, 15) for weight in weights]
        best = [0] * 601
        for weight, worth in zip(weights, worths, strict=True):
            best = [
                max(b, best[c - weight] + worth) if c >= weight else b for c, b in enumerate(best)
            ]
        puzzle = puzzle_dsl.load(KNAPSACK, {"weights": weights, "worths": worths, "capacity": 600})
        assert puzzle.solve().objective == best[-1]


@pytest.mark.parametrize(
    ("name", "params", "best"),
    [("golomb", {"n": n}, length) for n, length in ((4, 6), (5, 11), (7, 25))]
    + [("dominating-queens", {"n": n}, queens) for n, queens in ((4, 2), (5, 3), (7, 4))],
)
def test_published_optima(name, params, best):
    assert puzzle_dsl.load(ROOT / "examples" / f"{name}.puz", params).solve().objective == best


@every_backend
def test_a_wide_range_is_not_crept_over(backend):
    for word, best in (("maximize", 999_999_937), ("minimize", -(10**9))):
        text = f"var x in -1000000000..1000000000\nx <= 999999937\n{word} x"
        assert puzzle_dsl.loads(text).solve(backend, time_limit=60).objective == best


@every_backend
def test_with_a_loop_and_with_hidden_variables(backend):
    loop = (
        "use slitherlink\nboard:\n  . .\n  . 3\nmaximize count(sum(sides(c)) == 3 for c in cells)"
    )
    result = puzzle_dsl.loads(loop).count(backend=backend)
    assert (result.objective, result.count) == (2, 4)
    hidden = "var x in 1..3\nhidden var h in 1..5\nh <= 2 * x\nmaximize h"
    result = puzzle_dsl.loads(hidden).solve(backend, limit=None)
    assert (result.objective, result.solutions) == (5, [{"x": 3}])


@pytest.mark.parametrize("options", [{"propagation": "gac"}, {"learning": False}, {"seed": 5}])
def test_the_engines_other_settings(options):
    assert puzzle_dsl.load(KNAPSACK).solve(**options).objective == 67


@pytest.mark.parametrize(
    ("statement", "best"),
    [
        ("maximize (x + 1) * 2 - 1", 11),
        ("minimize -x // 2 + 1", -2),
        ("maximise x", 5),
        ("maximize x > 2", 1),
        ("minimize 7", 7),
        ("maximize 12 // (x - 1)", 12),
        ("if true: maximize x", 5),
    ],
)
def test_ways_to_write_it(statement, best):
    assert puzzle_dsl.loads(f"var x in 1..5\n{statement}").solve().objective == best


@pytest.mark.parametrize(
    "text",
    [
        "var minimize in 1..3\nminimize - 1 >= 1",
        "var x in 1..3\nrule maximize(a): a > 1\nmaximize(x)",
        "var x in 1..3\nfor minimize in [x]: minimize + 1 > 2",
    ],
)
def test_the_words_are_still_names(text):
    result = puzzle_dsl.loads(text).count()
    assert (result.count, result.optimal) == (2, None)


@pytest.mark.parametrize(
    ("text", "words", "line"),
    [
        ("minimize x\nmaximize x", "at most one", 3),
        ("if x > 1: minimize x", "cannot stand", 2),
        ("rule r(a): minimize a\nr(x)", "cannot stand", 2),
        ("minimize", "takes one number", 2),
        ("minimize(x, x)", "takes one number", 2),
        ("minimize [x]", "takes one number", 2),
        ("minimize 1..2", "a number belongs here", 2),
    ],
)
def test_mistakes(text, words, line):
    error = error_of(f"var x in 1..5\n{text}")
    assert words in error.message
    assert error.line == line


def test_solve_all_and_count_concern_the_best(file):
    path = file(SMALL)
    assert run("solve", path).stdout.endswith("\nobjective: 7 (optimal)\n")
    assert run("count", path).stdout == "objective: 7 (optimal), 2 best solutions\n"
    (answer,) = json_lines(run("solve", path, "--all", "--json"))
    assert (answer["objective"], answer["optimal"], answer["count"]) == (7, True, 2)
    (none,) = json_lines(run("solve", file(SMALL + "x > 4"), "--json"))
    assert (none["status"], none["objective"], none["optimal"]) == ("unsatisfiable", None, False)


@pytest.mark.parametrize(
    "more", sampled([[], ["--all"], ["--backend", "cpsat"], ["--backend", "sat"]])
)
def test_a_time_limit_gives_the_best_so_far(file, more):
    done = run("solve", file(ENDLESS), "--json", "--time-limit", "2", *more)
    (answer,) = json_lines(done)
    assert (done.returncode, answer["status"], answer["optimal"]) == (3, "unknown", False)
    (solution,) = answer["solutions"]
    fixed = puzzle_dsl.loads(f"{ENDLESS}x == {solution['x']}")
    assert fixed.solve().objective == answer["objective"]


def test_a_terminal_shows_the_bound_and_ctrl_c_gives_the_best_so_far(file):
    ours, theirs = pty.openpty()
    command = [*PROGRAM, "solve", file(ENDLESS)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs, text=True) as process:
        shown = b""
        while shown.count(b"best so far") < 2:
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        printed = process.communicate(timeout=60)[0]
    assert process.returncode == 130
    assert printed.startswith("x = [")
    assert printed.endswith("(the best so far, not proved: interrupted)\n")


def test_verify_says_whether_an_answer_is_the_best(file):
    path = file(SMALL)
    printed = file(run("solve", path).stdout, "answer.txt")
    assert "its objective is 7, which is the best" in run("verify", path, printed).stdout
    verdict = puzzle_dsl.loads(SMALL).verify({"x": 1, "y": None})
    assert (verdict.valid, verdict.objective, verdict.best, verdict.optimal) == (True, 5, 7, False)


@every_backend
def test_candidates_and_diagnose_concern_the_best(backend):
    puzzle = puzzle_dsl.loads(SMALL)
    assert puzzle.candidates(backend=backend).variables == {"x": [3, 4], "y": [3, 4]}
    assert len(puzzle.diagnose(backend=backend).other_differences) == 2
    # Without `x < y` a better solution appears, so it is needed.
    spare = puzzle_dsl.loads("var x, y in 1..4\nx < y\nx > 1\nmaximize x + y").diagnose(
        backend=backend
    )
    assert [clue.line for clue in spare.redundant] == [3]
    clash = puzzle_dsl.loads(SMALL + "x == y").diagnose(backend=backend)
    assert [clue.line for clue in clash.conflict] == [2, 4]


@pytest.mark.parametrize(
    "command",
    [
        "explain",
        "hint",
        "solve --backend anneal",
        "convert --to dimacs",
        "convert --to line",
        "generate",
    ],
)
def test_what_means_nothing_is_refused(file, command):
    done = run(*command.split(), file("use sudoku\nsize 4\nmaximize r1c1\n"))
    assert (done.returncode, done.stdout) == (2, "")
    assert "'maximize' is in force" in done.stderr


def test_crosscheck_catches_an_optimum_that_is_none(monkeypatch):
    honest = python_constraint.improve
    monkeypatch.setattr(python_constraint, "improve", lambda *a: (x for x in [next(honest(*a))]))
    report = puzzle_dsl.loads(SMALL).crosscheck(["native", "constraint"], limit=1)
    assert report.agree is False
    assert (
        report.disagreements[0].text == "constraint says that 3 is the best, but native reaches 7"
    )


@pytest.mark.skipif(shutil.which("minizinc") is None, reason="MiniZinc is not installed")
@pytest.mark.parametrize("goal", ["maximize 6 * x - 2 * y - 5", "minimize max(x, y) * x + 3"])
def test_minizinc_finds_the_same_optimum(file, goal):
    puzzle = puzzle_dsl.loads(SMALL.replace("maximize x + y", goal))
    command = ["minizinc", "--solver", "gecode", "--output-mode", "json", "--output-objective"]
    model = file(puzzle.convert("minizinc"), "best.mzn")
    printed = subprocess.run([*command, model], capture_output=True, text=True, check=True).stdout
    assert json.loads(printed.partition("-----")[0])["_objective"] == puzzle.solve().objective


@pytest.mark.parametrize("seed", range(30))
def test_transport_and_assignment_beside_cp_sat(seed):
    rng = random.Random(seed)
    sources, sinks = rng.choice([(3, 4), (4, 4), (6, 6)])
    most, sign = (1, "==") if sources == 6 else (50, rng.choice([">=", "=="]))
    costs = [[rng.randint(-5, 30) for _ in range(sinks)] for _ in range(sources)]
    supplies = [rng.randint(most * 4 // 5 or 1, most) for _ in range(sources)]
    demands = [rng.randint(most // 5 or 1, most * 3 // 5 or 1) for _ in range(sinks)]
    puzzle = puzzle_dsl.loads(
        f"var x[{sources}, {sinks}] in 0..{most}\n"
        f"for i in 1..{sources}: sum(x[i]) <= {supplies}[i]\n"
        f"for j in 1..{sinks}: sum(x[1..{sources}, j]) {sign} {demands}[j]\n"
        f"minimize sum({costs}[i, j] * x[i, j] for i in 1..{sources} for j in 1..{sinks})"
    )
    ours = puzzle.solve(time_limit=60)
    assert (ours.optimal, ours.objective) == (True, puzzle.solve("cpsat").objective)
