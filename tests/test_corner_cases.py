"""Small inputs on which a wrong answer is easy to give."""

import csv
import os
import random
from itertools import product

import pytest
from shortcuts import BACKENDS, CASES, json_lines, run

import puzzle_dsl

CORNERS = CASES / "corners"
with open(CORNERS / "expected.tsv") as table:
    ROWS = [row[:3] for row in csv.reader(table, delimiter="\t")][1:]


@pytest.mark.parametrize(("name", "command", "want"), ROWS)
def test_it_gets_its_result(name, command, want):
    done = run(*command.split(), CORNERS / name, "--json")
    if want == "error":
        assert done.returncode == 2
    elif want == "warning":
        assert "warning" in done.stderr
    else:
        field, value = want.split("=")
        assert [answer[field] for answer in json_lines(done)] == [int(value)]


@pytest.mark.parametrize("seed", range(60))
def test_an_objective_that_reads_the_sides_of_an_either_or(seed):
    rng, values = random.Random(seed), (range(1, 4), range(1, 71), range(1, 4))
    sides = [
        f"({rng.choice('ac')} {rng.choice('+*')} b {rng.choice(['<', '>', '==', '!='])} {rng.randint(2, 70)} + {rng.choice('ac')})"
        for _ in range(rng.randint(2, 3))
    ]
    goal = " + ".join(f"{rng.randint(-500, 500)} * {side}" for side in sides) + " + b - a"
    either, hidden = " or ".join(sides), "hidden " * (seed % 3 == 0)
    text = f"var a in 1..3\nvar b in 1..70\n{hidden}var c in 1..3\n{either}\nmaximize {goal}"
    rows = [dict(zip("abc", row, strict=True)) for row in product(*values)]
    best = max((eval(goal, row) for row in rows if eval(either, row)), default=None)
    for backend in BACKENDS[:3]:
        assert puzzle_dsl.loads(text).solve(backend).objective == best, text


def clash_in(name):
    return [each.text for each in puzzle_dsl.load(CORNERS / name).diagnose().conflict]


def test_a_clash_where_rules_read_the_picture():
    assert clash_in("diagnose-kurotto.puz") == ["the 0 in r1c3", "the 3 in r2c2"]
    hitori = clash_in("diagnose-hitori.puz")
    assert len(hitori) == 2 and set(hitori) < {f"the 3 in r1c{c}" for c in (2, 3, 5)}


def test_a_missing_total_is_exported_as_missing():
    link = puzzle_dsl.load(CORNERS / "export-kakuro-missing-total.puz").convert("puzzlink")
    assert link.strip().endswith("kakuro/2/2/n3-4-")


def test_a_puz_file_is_not_written_without_its_params():
    text = "param n = 2\nvar x in 1..3\nx > n"
    assert puzzle_dsl.loads(text, {"n": 2}).convert("puz") == text + "\n"
    with pytest.raises(puzzle_dsl.PuzzleError, match="params"):
        puzzle_dsl.loads(text, {"n": 1}).convert("puz")


def test_output_in_an_encoding_that_lacks_our_signs():
    options = {"env": os.environ | {"PYTHONIOENCODING": "cp1252"}, "encoding": "cp1252"}
    path = CORNERS / "export-to-cp1252.puz"
    assert (
        puzzle_dsl.loads(run("convert", "--to", "puz", path, **options).stdout).count().count == 5
    )
    made = run("generate", "yin-yang", "--size", "4", "--seed", "1", **options).stdout
    assert made.isascii() and puzzle_dsl.loads(made).count().count == 1
    for command in ("solve", "explain", "candidates", "diagnose", "convert --to svg"):
        assert "\\u" not in run(*command.split(), path, **options).stdout
    path = CORNERS / "box-drawing-clues.puz"
    done = run("convert", "--to", "puz", path, **options)
    assert (done.returncode, done.stdout) == (2, "") and "PYTHONIOENCODING" in done.stderr


def test_a_drawing_under_a_condition_shows_only_where_that_holds():
    text = (CORNERS / "draw-under-if.puz").read_text()
    assert "<circle" not in puzzle_dsl.loads(text).solve().svg()
    assert "<circle" in puzzle_dsl.loads(text.replace("== 2", "== 1")).solve().svg()


def test_verify_takes_values_that_look_like_walls():
    paths = CORNERS / "verify-line-glyphs.puz", CORNERS / "verify-line-glyphs.answer.txt"
    assert run("verify", *paths).returncode == 0


def test_blocks_are_explained_whichever_value_they_are_of():
    white = puzzle_dsl.load(CORNERS / "explain-white-blocks.puz")
    board = str((CORNERS / "explain-white-blocks.puz").read_text()).partition("board:")[2]
    black = puzzle_dsl.loads(f"use nonogram\nboard:{board}")
    reasons = [
        [step.text.partition(":")[2] for step in each.explain().steps] for each in (white, black)
    ]
    assert reasons[0] == reasons[1] and "its block of 2" in "".join(reasons[0])


def test_a_grid_with_an_empty_row_and_column_keeps_its_size():
    for size, empty in product((4, 6, 9), range(2)):
        rows = [[""] * size for _ in range(size)]
        for at in range(1, size - 1):
            rows[at][at] = str(at)
        rows[-1 + empty][-1 + empty] = str(size - 1)
        puzzle = puzzle_dsl.loads("\n".join(",".join(row) for row in rows))
        assert len(puzzle.solve().solution["grid"]) == size
