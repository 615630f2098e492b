"""The converted files, run through real solvers."""

import json
import os
import shutil
import subprocess

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver
from random_models import RandomModel
from shortcuts import CASES, canonical, run

import puzzle_dsl

NAMES = [
    "queens",
    "skyscrapers-4",
    "own-rule-kropki",
    "floor-division",
    "variable-index",
    "either-or",
]
NAMES += ["send-more-money", "unconstrained", "sudoku-9-clashing-givens"]
TEXTS = [(CASES / f"{name}.puz").read_text() for name in NAMES]
TEXTS += ["var x, y in -300..300\nx * y == 221 or max(x, y) == -300", "var a in 1..2\na > 2"]
TEXTS += ["var solve, é, op, _x in 1..2\nsolve < é", "use latin\nboard:\n  . #\n  . ."]


def needs(program):
    is_absent = shutil.which(program) is None and not os.environ.get("CI")
    return pytest.mark.skipif(is_absent, reason=f"{program} is not installed")


def puzzles():
    for text in TEXTS + [RandomModel(seed).text for seed in range(40)]:
        if "1000000" not in text and "25000" not in text:  # Gecode's integers have 32 bits
            try:
                yield puzzle_dsl.loads(text)
            except puzzle_dsl.PuzzleError:
                assert text not in TEXTS


def flat(value, hole=None):
    if isinstance(value, list):
        return [number for item in value for number in flat(item, hole)]
    return [value] if value is not None else [] if hole is None else [hole]


@needs("minizinc")
def test_gecode_finds_the_same_solutions(tmp_path):
    path = tmp_path / "model.mzn"
    for puzzle in puzzles():
        path.write_text(puzzle.convert("minizinc"))
        command = ["minizinc", "--solver", "gecode", "-a", "--output-mode", "json", path]
        output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        *found, end = output.split("----------")
        assert end.strip() in ("==========", "=====UNSATISFIABLE=====")
        theirs = [flat(list(json.loads(solution).values())) for solution in found]
        assert sorted(theirs) == sorted(flat(list(s.values()), hole=1) for s in puzzle.solutions())


def decoded(dimacs, true):
    values = {}
    for line in dimacs.splitlines()[2:]:
        if line.startswith("c "):
            _, kind, name, value, *literals = line.split()
            if kind == "bits":
                values[name] = int(value) + sum(
                    (int(bit) in true) << i for i, bit in enumerate(literals)
                )
            elif int(literals[0]) in true:
                values[name] = int(value)
    return list(values.values())


def test_the_clauses_have_one_model_for_each_solution():
    for puzzle in puzzles():
        dimacs = puzzle.convert("dimacs")
        formula = CNF(from_string=dimacs)
        _, _, variables, clauses = next(x for x in dimacs.splitlines() if x[0] == "p").split()
        assert (formula.nv <= int(variables), len(formula.clauses)) == (True, int(clauses))
        with Solver(
            bootstrap_with=[
                *formula.clauses,
                [int(variables), -int(variables)],
                [int(variables) + 1],
            ]
        ) as solver:
            theirs = [decoded(dimacs, set(model)) for model in solver.enum_models()]
        assert canonical(theirs) == canonical(flat(list(s.values())) for s in puzzle.solutions())


@needs("cadical")
@pytest.mark.parametrize(
    ("name", "status"), [("skyscrapers-7", 10), ("sudoku-9-clashing-givens", 20)]
)
def test_the_cadical_program_reads_it(name, status):
    path = CASES / f"{name}.puz"
    dimacs = run("convert", path, "--to", "dimacs").stdout
    done = subprocess.run(
        ["cadical", "-q", "--strict"], input=dimacs, capture_output=True, text=True
    )
    assert done.returncode == status
    true = {int(x) for line in done.stdout.splitlines() if line[0] == "v" for x in line.split()[1:]}
    assert decoded(dimacs, true) == flat(
        [list(s.values()) for s in puzzle_dsl.load(path).solutions()]
    )


def test_one_file_holds_one_puzzle():
    two = "var a in 1..2\n---\nvar b in 1..3\n"
    assert "--index" in run("convert", "-", "--to", "minizinc", stdin=two).stderr
    assert (
        "var 1..3: b" in run("convert", "-", "--to", "minizinc", "--index", "2", stdin=two).stdout
    )
