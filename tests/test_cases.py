"""Whole files with known answers: our own, and the public ones where they are present."""

import csv
import re

import natural
import public_data
import pytest
from public_data import DATA
from shortcuts import BACKENDS, CASES, needs_data, sampled

import puzzle_dsl

with open(CASES / "expected.tsv") as table:
    ROWS = list(csv.reader(table, delimiter="\t"))[1:]
TOO_HARD_FOR_PYTHON_CONSTRAINT = ("sudoku-16", "futoshiki-7", "futoshiki-9", "skyscrapers-7")
ERROR_WORDS = {
    "error-short-row.puz": "row 2 has 3 cells",
    "error-unknown-rules.puz": "did you mean 'sudoku'",
    "error-value-too-large.puz": "7 is outside 1..4",
    "error-meaningless-mark.puz": "no rule reads the mark '<'",
    "error-single-equals.puz": "write '=='",
    "error-cell-outside.puz": "the grid has 4 rows",
    "error-no-size.puz": "needs a 'board:' picture, or a line such as 'size 9'",
    "error-too-large.puz": "the limit is 1 to 200",
}


@pytest.mark.parametrize(
    ("name", "count", "answer", "backend"),
    [
        pytest.param(*row, backend, id=f"{row[0]}-{backend}")
        for row in ROWS
        for backend in BACKENDS
        if row[1] != "error"
        and not (backend == "constraint" and row[0][:-4] in TOO_HARD_FOR_PYTHON_CONSTRAINT)
    ],
)
def test_case_has_its_solutions(name, count, answer, backend):
    result = puzzle_dsl.load(CASES / name).solve(backend, limit=None)
    assert (result.count, result.complete) == (int(count), True)
    assert len({str(solution) for solution in result.solutions}) == result.count
    if "=" in answer:
        assert " ".join(f"{k}={v}" for k, v in result.solution.items()) == answer
    elif answer:
        assert " ".join(str(v) for row in result.solution["grid"] for v in row) == answer


@pytest.mark.parametrize(("name", "says"), [(r[0], r[2]) for r in ROWS if r[1] == "error"])
def test_bad_case_is_refused_at_its_line(name, says):
    with pytest.raises(puzzle_dsl.PuzzleError) as caught:
        puzzle_dsl.load(CASES / name)
    assert caught.value.line == int(re.match(r"line (\d+)", says)[1])
    assert ERROR_WORDS[name] in caught.value.message


@needs_data
def test_wroclaw_puzzles_have_one_solution_but_for_two():
    paths = sorted((DATA / "wroclaw").glob("test_*"))
    counts = {
        path.stem: puzzle_dsl.loads(public_data.wroclaw(path).as_puz()).count(2).count
        for path in paths
    }
    assert len(counts) == 33
    assert {name: n for name, n in counts.items() if n != 1} == {
        "test_futo_8_0": 0,
        "test_futo_9_2": 0,
    }


@needs_data
@pytest.mark.parametrize("kind", ["futoshiki", "skyscrapers"])
def test_published_answers_come_out(kind):
    puzzles = list(public_data.janko(kind))
    assert len(puzzles) == 30
    for square, grid in puzzles:
        assert list(puzzle_dsl.loads(square.as_puz()).solutions()) == [{"grid": grid}]


@needs_data
def test_every_25_by_25_grid_is_solved():
    paths = list((DATA / "sudoku-large").glob("inst25x25_*"))
    assert len(paths) == 100
    for path in paths:
        grid = puzzle_dsl.loads(public_data.large_sudoku(path).as_puz()).solve().solution["grid"]
        boxes = [
            [grid[b // 5 * 5 + i // 5][b % 5 * 5 + i % 5] for i in range(25)] for b in range(25)
        ]
        assert all(
            sorted(unit) == list(range(1, 26)) for unit in [*grid, *zip(*grid, strict=True), *boxes]
        )
        for given, value in zip(
            path.read_text().split()[2:], [v for row in grid for v in row], strict=True
        ):
            assert int(given) in (-1, value)


@needs_data
def test_tdoku_counts_and_answers():
    path = DATA / "sudoku9" / "tdoku_test_puzzles.txt"
    for line, puzzle in zip(path.read_text().split(), puzzle_dsl.load_many(path), strict=True):
        _, count, *answer = line.split(":")
        result = puzzle.solve(limit=None)
        assert result.count == int(count)
        if any(answer):
            assert "".join(str(v) for row in result.solution["grid"] for v in row) == answer[0]


@pytest.mark.parametrize("name", sampled(natural.models(), every=2))
def test_a_natural_model_gives_the_result_in_its_first_line(name):
    rules = natural.models()[name]
    result = puzzle_dsl.loads(rules.text).count(rules.limit, time_limit=100)
    found = {
        "sat" if result.count else "",
        f"count={result.count}" if result.complete else "",
        f"objective={result.objective}" if result.optimal else "",
    }
    assert rules.text.split()[2] in found


@needs_data
def test_the_published_puzzles_with_areas_to_find_are_unique():
    puzzles = natural.area_puzzles()
    results = {name: puzzle_dsl.loads(each.text).solve(limit=2) for name, each in puzzles.items()}
    assert len(results) == 5 and all(each.unique for each in results.values())
    for name, result in results.items():
        assert result.solution["grid"] == results[name.removesuffix("-rewritten")].solution["grid"]
