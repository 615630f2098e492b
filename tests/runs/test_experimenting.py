"""`experiment` from Python, against the command."""

import csv

import pytest
from shortcuts import CASES, run

import puzzle_dsl

QUEENS = CASES / "queens.puz"


def untimed(rows):
    return [
        {k: "" if v is None else str(v) for k, v in row.items() if k != "seconds"} for row in rows
    ]


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("--all", {"limit": None}),
        ("--propagate", {"propagate": True}),
        ("--node-limit=20", {"node_limit": 20}),
    ],
)
def test_the_rows_are_the_commands(tmp_path, flags, keywords):
    names = ["native", "fc+mrv", "labelling"]
    boards = ["--orders", "2", "--fractions", "0.5", "--boards", "2", "--seed", "3"]
    run(
        "experiment",
        QUEENS,
        "--algorithms",
        ",".join(names),
        flags,
        *boards,
        "--csv",
        tmp_path / "r.csv",
    )
    rows = puzzle_dsl.experiment(
        [QUEENS], names, orders=[2], fractions=[0.5], boards=2, seed=3, **keywords
    )
    with open(tmp_path / "r.csv") as file:
        assert untimed(rows) == untimed(csv.DictReader(file))
    assert len(rows) == 9 and type(rows[1]["seconds"]) is float and type(rows[1]["nodes"]) is int


@pytest.mark.parametrize("jobs", [1, 2])
def test_functions_and_constraints_take_part(registry, jobs):
    def mrv(state):
        return min(state.open, key=lambda v: len(state.domain(v)))

    puzzle_dsl.register("mine", var_order=mrv, value_order=lambda state, v: state.domain(v))
    puzzle_dsl.register(
        "even", constraints=lambda p: p.with_constraint(["q[2]"], lambda v: v % 2 == 0)
    )
    puzzle = puzzle_dsl.load(QUEENS).with_constraint(["q[1]"], lambda value: value < 5)
    algorithms = {
        "ours": "fc+mrv",
        "named": "fc+mine",
        "direct": {"var_order": mrv},
        "fewer": "engine+mine+even",
    }
    algorithms["back end"] = {"backend": lambda given: given.solutions()}
    rows = puzzle_dsl.experiment(puzzle, algorithms, limit=None, jobs=jobs)
    assert [row["algorithm"] for row in rows] == list(algorithms)
    fewer = puzzle.with_rules("q[2] % 2 == 0").count().count
    assert [row["count"] for row in rows] == [46, 46, 46, fewer, 46]
    assert rows[0]["nodes"] == rows[1]["nodes"] == rows[2]["nodes"]
    with pytest.raises(ZeroDivisionError):
        puzzle_dsl.experiment(puzzle, {"bad": {"var_order": lambda state: 1 / 0}}, jobs=jobs)
    with pytest.raises(puzzle_dsl.PuzzleError, match="variable order '<lambda>' gave 7"):
        puzzle_dsl.experiment(puzzle, {"bad": {"var_order": lambda state: 7}}, jobs=jobs)


@pytest.mark.parametrize("algorithms", ["fc+mvr", [print], {"a": 3}, {"a": {"varorder": "mrv"}}])
def test_a_wrong_algorithm_is_refused(algorithms):
    with pytest.raises(puzzle_dsl.PuzzleError):
        puzzle_dsl.experiment(QUEENS, algorithms)
