"""The graph constraints and hidden variables, on every back end and in both exports."""

import shutil
import subprocess

import graph_models
import pytest
from pysat.formula import CNF
from pysat.solvers import Solver
from shortcuts import BACKENDS, canonical, count, sampled, solutions

import puzzle_dsl

CONNECTED = "size {}\ngrid of 0..1\nconnected(c for c in cells if c == 1)"
LOOPS = "size {}\nborders of 0..1\nloop(b for b in borders if b == 1)"
TOURS = "size {}\nuse simple-loop"
TREES = "size {}\nlinks of 0..1\nlet tree = [l for l in links if l == 1]\nacyclic(tree)\nconnected(cells, tree)"
FILLOMINO = "size {}\nuse fillomino"
HIDDEN = "var x[3] in 0..2\nhidden var h[2] in 0..2\nx[1] <= h[1] + h[2] - x[2]\nh[1] != x[3]"


# OEIS A059525, A140517, A003763 and A007341.
@pytest.mark.parametrize(
    ("text", "size", "number"),
    [
        (CONNECTED, 3, 219),
        (CONNECTED, 4, 11_507),
        (LOOPS, 3, 213),
        (LOOPS, 4, 9349),
        (TOURS, 6, 1072),
        (TREES, 4, 100_352),
    ],
)
def test_the_published_counts(text, size, number):
    assert count(text.format(size)) == number


@pytest.mark.parametrize("backend", BACKENDS[1:])
@pytest.mark.parametrize(
    ("text", "size"),
    [(CONNECTED, 3), (LOOPS, 2), (TOURS, 4), (TREES, 3), (FILLOMINO, 2), (HIDDEN, 0)],
)
def test_the_back_ends_agree(text, size, backend):
    assert solutions(text.format(size), backend) == solutions(text.format(size)) != []


@pytest.mark.parametrize("first", sampled(range(0, 160, 20)))
def test_random_models_against_brute_force(first):
    assert sum(graph_models.compare(seed) > 0 for seed in range(first, first + 20)) > 5
    graph_models.compare(first, BACKENDS)


@pytest.mark.parametrize("first", range(0, 120, 30))
def test_every_explanation_in_random_puzzles_keeps_their_solutions(first):
    assert sum(map(graph_models.audit_puzzle, range(first, first + 30))) > 1000


@pytest.mark.parametrize("level", ["none", "fc", "gac"])
def test_the_textbook_algorithms_take_them_too(level):
    for text in (CONNECTED.format(3), LOOPS.format(2), FILLOMINO.format(2), HIDDEN):
        assert canonical(puzzle_dsl.loads(text).solutions(propagation=level)) == solutions(text)


def test_a_hidden_variable_that_is_free_does_not_multiply_the_work():
    text = "var x in 1..3\nhidden var h[60] in 0..1\nsum(h) >= x"
    assert [count(text, backend) for backend in BACKENDS[:3]] == [3, 3, 3]


@pytest.mark.parametrize("backend", ["anneal", "labelling"])
def test_an_incomplete_method_refuses_hidden_variables(backend):
    with pytest.raises(puzzle_dsl.PuzzleError, match="hidden variables"):
        puzzle_dsl.loads(HIDDEN).solve(backend)


EXPORTED = [(CONNECTED, 3, 219), (LOOPS, 2, 13), (TREES, 3, 192), (FILLOMINO, 2, 5)]


@pytest.mark.parametrize(("text", "size", "number"), EXPORTED)
def test_dimacs_has_one_assignment_a_solution(text, size, number):
    cnf = CNF(from_string=puzzle_dsl.loads(text.format(size)).convert("dimacs"))
    with Solver(bootstrap_with=cnf.clauses) as solver:
        assert sum(1 for _ in solver.enum_models()) == number


@pytest.mark.skipif(not shutil.which("minizinc"), reason="MiniZinc is not installed")
@pytest.mark.parametrize(("text", "size", "number"), EXPORTED)
def test_minizinc_has_the_same_number(text, size, number, tmp_path):
    (tmp_path / "m.mzn").write_text(puzzle_dsl.loads(text.format(size)).convert("minizinc"))
    command = ["minizinc", "--solver", "gecode", "-a", "--non-unique", tmp_path / "m.mzn"]
    printed = subprocess.run(command, capture_output=True, text=True, timeout=100).stdout
    assert printed.count("----------") == number and "==========" in printed
