import importlib
import sys
import threading

import differential
import pytest
from shortcuts import BACKENDS, CASES, ENDLESS, count, model_of, solutions

import puzzle_dsl
from puzzle_dsl.backends import interface
from puzzle_dsl.formats.dimacs import to_dimacs

every_backend = pytest.mark.parametrize("backend", BACKENDS)


@pytest.mark.parametrize("first", range(0, 600, 150))
def test_random_models_have_the_solutions_that_brute_force_finds(first):
    outcomes = [differential.compare(seed) for seed in range(first, first + 150)]
    assert outcomes.count("some") > 50
    assert outcomes.count("refused") < 15


@every_backend
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("var a, b in 1..3\na + b > 0", 9),  # no constraint is left to name a variable
        ("var a in 1..3\n1 > 2", 0),
        ("var a in 1..3\na > 3", 0),
        ("var a in 5..5", 1),
        ("grid of -9999..99999\nboard:\n  1234 -77", 1),
        ("var a, b in 1..2\nsum([a, b]) >= 5", 0),
        ("var a, b in -3..3\nsum([a, a, b, -b, b]) == -4", 3),
        ("var a in 1..3\ndistinct(a, a)", 0),
        ("var a in 1..3\ndistinct(a, a + 1, 3)", 1),
        ("var x, y in 0..1000000\nx + y == 1500000\nx - y == 2", 1),
        ("var x, y in 2..5000\nx * y == 1022117", 2),
        ("var x in -10000000000..10000000000\nx // 1000000007 == -3 and x % 1000000007 < 2", 2),
        ("var x in 0..1000000000000000\nx > 1000000000000000 - 1", 1),
    ],
)
def test_corner_cases(text, expected, backend):
    assert count(text, backend) == expected


@every_backend
def test_division_floors(backend):
    pairs = [(a, b) for a in range(-70, 71, 7) for b in (-65, -3, 2, 64)]
    text = "var a in {7 * i for i in -10..10}\nvar b in {-65, -3, 0, 2, 64}\nvar q, r in -70..70\n"
    found = puzzle_dsl.loads(text + "q == a // b\nr == a % b").solutions(backend)
    assert sorted(tuple(s.values()) for s in found) == [(a, b, a // b, a % b) for a, b in pairs]


@every_backend
def test_out_of_time_is_unknown_and_leaves_no_thread(backend):
    threads = threading.active_count()
    puzzle = puzzle_dsl.loads(ENDLESS)
    result = puzzle.solve(backend, time_limit=0.3)
    assert (result.status, result.complete, result.unique) == ("unknown", False, None)
    with pytest.raises(puzzle_dsl.OutOfTime):
        next(puzzle.solutions(backend, time_limit=0.1))
    assert threading.active_count() <= threads


@every_backend
def test_a_count_cut_short_by_time_is_unknown(backend):
    result = puzzle_dsl.loads("var x[30] in 1..9").count(backend=backend, time_limit=1)
    assert (result.status, result.complete) == ("unknown", False)
    assert result.count > 0


@every_backend
def test_solutions_are_lazy(backend):
    found = puzzle_dsl.loads("var x[30] in 1..9").solutions(backend)
    assert next(found) != next(found)


@pytest.mark.parametrize("solver", interface.SAT_SOLVERS)
def test_every_sat_solver_enumerates_and_stops(solver):
    queens = puzzle_dsl.load(CASES / "queens.puz")
    assert queens.count(backend="sat", sat_solver=solver).count == 92
    assert (
        puzzle_dsl.loads(ENDLESS).solve("sat", sat_solver=solver, time_limit=0.2).status
        == "unknown"
    )


def test_kissat_is_refused_because_it_would_abort_the_process():
    with pytest.raises(puzzle_dsl.PuzzleError, match="must be one of cadical195"):
        puzzle_dsl.loads("var a in 1..2").count(backend="sat", sat_solver="kissat404")


@pytest.mark.parametrize(
    ("text", "most_clauses"),
    [
        ("var x[1000] in 0..9\nsum(x) == 4321", 250_000),
        (
            "var x[30] in 0..1000000\nsum(i * 7919 * x[i] for i in 1..30) == 7919 * 12345678",
            100_000,
        ),
        ("var x[9] in 1..9\nproduct(x) == 362880", 100_000),
    ],
)
def test_large_sums_and_products_stay_small_as_clauses(text, most_clauses):
    assert to_dimacs(model_of(text)).count("\n") < most_clauses


@every_backend
def test_a_sum_of_1000_terms(backend):
    text = "var x[1000] in 0..9\n" + " + ".join(f"x[{i}]" for i in range(1, 1001)) + " == 4321"
    assert sum(puzzle_dsl.loads(text).solve(backend).solution["x"]) == 4321


def test_a_missing_extra_gives_the_install_command(monkeypatch):
    monkeypatch.setattr(interface, "_loaded", {})
    monkeypatch.delitem(sys.modules, "puzzle_dsl.backends.sat.backend", raising=False)
    monkeypatch.setitem(sys.modules, "pysat.solvers", None)
    importlib.invalidate_caches()
    with pytest.raises(puzzle_dsl.PuzzleError, match=r'pip install "\.\[sat\]"'):
        solutions("var a in 1..2", "sat")


@pytest.mark.parametrize(
    "option", [{"limit": 2.5}, {"limit": 0}, {"time_limit": "5"}, {"seed": "a"}]
)
def test_a_bad_option_is_a_puzzle_error(option):
    with pytest.raises(puzzle_dsl.PuzzleError, match="must be"):
        puzzle_dsl.loads("var a in 1..2").count(**option)
