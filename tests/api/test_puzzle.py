"""The API with Python's and NumPy's own values, and its answers on show."""

import pickle
import subprocess
import sys
from dataclasses import asdict
from typing import get_args, get_type_hints
from xml.etree import ElementTree

import numpy as np
import pytest
from shortcuts import BACKENDS, EXAMPLES, ROOT, canonical, run, solutions

import puzzle_dsl
from puzzle_dsl.api import options
from puzzle_dsl.backends import interface
from puzzle_dsl.backends import native as backend

ROWS = [[1, 0, 0, 4], [0, 4, 1, 0], [0, 1, 0, 0], [4, 0, 0, 1]]
BOARD = "board:\n 1 . . 4\n . 4 1 .\n . 1 . .\n 4 . . 1"
QUESTIONS = ("solve", "count", "candidates", "diagnose", "explain", "hint")


def example(name, params=None):
    return puzzle_dsl.load(ROOT / "examples" / f"{name}.puz", params)


def texts_in(svg):
    return [each.text for each in ElementTree.fromstring(svg).findall(".//{*}text")]


@pytest.mark.parametrize(
    "rows",
    [
        ROWS,
        tuple(tuple(cell or None for cell in row) for row in ROWS),
        ["1..4", ".41.", ".1..", "4..1"],
        np.array(ROWS, np.uint8),
        np.where(ROWS, ROWS, np.nan),
        np.ma.masked_equal(ROWS, 0),
        [np.array(row) for row in ROWS],
        np.array([[str(cell or "") for cell in row] for row in ROWS]),
    ],
)
@pytest.mark.parametrize(
    ("rules", "uses"),
    [("", "sudoku"), ("latin", "latin"), ("anti-knight", "sudoku\nuse anti-knight")],
)
def test_rows_are_read_as_their_picture_is(rows, rules, uses):
    puzzle = puzzle_dsl.loads(rows, rules=rules)
    assert (
        canonical(puzzle.solutions()) == solutions(f"use {uses}\n{BOARD}") == solutions(str(puzzle))
    )


@pytest.mark.parametrize("blank", [0, -1])
@pytest.mark.parametrize(
    "kind", ["hashi", "nurikabe", "shikaku", "numberlink", "kurodoko", "cave", "sudoku"]
)
def test_an_array_of_integers_has_its_own_blanks(kind, blank):
    board = str(example(kind)).partition("board:\n")[2].replace("|", "").splitlines()
    rows = [[blank if x == "." else int(x) for x in r.split()] for r in board if "-" not in r]
    result = puzzle_dsl.loads(np.array(rows), rules=[kind]).solve(limit=2)
    assert result.solutions == example(kind).solve(limit=2).solutions


def test_a_zero_is_a_clue_where_the_rules_have_one():
    puzzle = puzzle_dsl.loads([[3, 3, 1], [1, 1, None], [None, 0, None]], rules="slitherlink")
    assert "3 3 1\n    1 1 .\n    . 0 ." in str(puzzle)
    assert puzzle.count().unique


@pytest.mark.parametrize(
    "rows",
    [
        [],
        [1, 2],
        [[1, 2], [1]],
        [[1.5]],
        [[[1]]],
        [["1 2"]],
        ["1\nr1c1 == 2"],
        [[], [1]],
        b"1",
        None,
        ROOT,
    ],
)
def test_what_is_no_grid_is_a_clear_error(rows):
    with pytest.raises(puzzle_dsl.PuzzleError):
        puzzle_dsl.loads(rows, rules="latin")


def test_numpy_in_params_answers_and_options():
    params = {
        "weights": np.array([3, 4, 5]),
        "worths": np.array([4.0, 5, 7]),
        "capacity": np.int64(8),
    }
    result = example("knapsack", params).solve(limit=np.int32(1), time_limit=np.float32(60))
    assert result.objective == 11
    sudoku = puzzle_dsl.loads(ROWS)
    grid = np.array(sudoku.solve().solution["grid"])
    assert sudoku.verify(grid).valid and sudoku.verify({"grid": list(grid)}).valid
    assert sudoku.verify(np.array(ROWS)).blanks == 9
    assert not sudoku.verify(grid.T[::-1]).valid
    assert example("queens", {"n": np.int8(4)}).verify(np.array([2, 4, 1, 3])).valid
    assert sudoku.verify(sudoku.solve()).valid
    assert example("knapsack").verify(np.zeros(8, bool)).objective == 0
    with pytest.raises(puzzle_dsl.PuzzleError):
        sudoku.verify({"grid": object()})


def test_numpy_is_not_needed():
    program = f"import sys, puzzle_dsl; str(puzzle_dsl.loads({ROWS}).solve()); sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-P", "-c", program]).returncode == 0


@pytest.mark.parametrize("question", [*QUESTIONS, "solutions", "crosscheck", "propagate"])
def test_a_misspelt_option_is_named(question):
    with pytest.raises(puzzle_dsl.PuzzleError, match="did you mean 'time_limit'") as caught:
        getattr(puzzle_dsl.loads(ROWS), question)(timelimit=1)
    assert isinstance(caught.value, TypeError)


def test_the_typed_options_are_the_real_ones():
    hints = get_type_hints(options.SearchOptions) | get_type_hints(options.CrosscheckOptions)
    assert set(hints) == set(interface.Options._fields)
    choices = {
        "backend": tuple(interface.BACKENDS),
        "propagation": (*interface.LEVELS, interface.ENGINE),
        "queue": interface.QUEUES,
        "var_order": interface.VARIABLE_ORDERS,
        "value_order": interface.VALUE_ORDERS,
    }
    assert {name: get_args(get_args(hints[name])[0]) for name in choices} == choices


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("name", ["futoshiki", "masyu", "magic-square"])
def test_an_answer_prints_as_the_command_does(name, question):
    path = ROOT / "examples" / f"{name}.puz"
    answer = getattr(puzzle_dsl.load(path), question)()
    assert f"{pickle.loads(pickle.dumps(answer))}\n" == run(question, path).stdout
    assert len(repr(answer)) < 60
    assert "_view" not in asdict(answer)


def test_several_solutions_and_an_optimum_print_as_the_command_does():
    for name, limit in (("golomb", 3), ("golomb", 1), ("queens", 2)):
        printed = run("solve", ROOT / "examples" / f"{name}.puz", "--limit", str(limit)).stdout
        assert f"{example(name).solve(limit=limit)}\n" == printed


@pytest.mark.parametrize("path", [p for p in EXAMPLES if "25" not in p.stem], ids=lambda p: p.stem)
def test_every_example_and_its_answers_are_pictures(path):
    puzzle = puzzle_dsl.load(path)
    shown = [
        puzzle,
        puzzle.solve(),
        puzzle.candidates(time_limit=1),
        puzzle.diagnose(time_limit=0.2),
    ]
    if shown[1].optimal is None:
        shown.append(puzzle.explain(3, time_limit=1))
    pictures = [each._repr_svg_() for each in shown]
    assert all(ElementTree.fromstring(each).tag.endswith("svg") for each in pictures)
    assert pictures[0] != pictures[1]


def test_what_the_pictures_hold(tmp_path):
    puzzle = puzzle_dsl.loads(ROWS)
    result = puzzle.solve()
    (tmp_path / "rows.puz").write_text(str(puzzle))
    assert (
        result.svg()
        == puzzle.svg(result.solution)
        == run("solve", tmp_path / "rows.puz", "--svg", "-").stdout
    )
    left = puzzle.candidates()
    marks = sorted(str(value) for row in left.candidates for cell in row for value in cell)
    assert sorted(filter(str.isdigit, texts_in(left.svg()))) == marks
    clash = puzzle_dsl.loads([[1, 1], [0, 0]], rules="latin").diagnose()
    assert clash.svg().count("fill-red") == 2
    assert "objective: 67 (optimal)" in texts_in(example("knapsack").solve().svg())
    words = puzzle_dsl.loads('var x in 1..2\n"<i>&" == "<i>&" and x > 3').diagnose()
    assert any('"<i>&" == "<i>&" and x > 3' in text for text in texts_in(words.svg()))


def test_ctrl_c_returns_the_best_so_far(monkeypatch):
    honest = backend.improve

    def interrupted(*arguments):
        yield next(honest(*arguments))
        raise KeyboardInterrupt

    monkeypatch.setattr(backend, "improve", interrupted)
    result = example("knapsack").solve()
    assert (result.status, result.optimal, len(result.solutions)) == ("unknown", False, 1)
    assert str(result).endswith("not proved: interrupted)")


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_library_leaves_signals_alone_and_exits_with_a_search_open(backend):
    script = f"""
import signal, puzzle_dsl
found = puzzle_dsl.loads("var x[30] in 1..9").solutions("{backend}")
next(found)
try:
    signal.raise_signal(signal.SIGINT)
except KeyboardInterrupt:
    print("noticed")
"""
    done = subprocess.run(
        [sys.executable, "-P", "-c", script], capture_output=True, text=True, timeout=60
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "noticed\n", "")
