"""The rules of a request, as one text."""

import re

import pytest
from shortcuts import json_lines, run

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.generating.template import Template


def test_a_seed_repeats_and_the_file_works_from_any_folder(tmp_path):
    (tmp_path / "rules").mkdir()
    (tmp_path / "rules" / "dots.puz").write_text('clue edge "x" (a, b): a + b == 5\n')
    (tmp_path / "rules" / "mine.puz").write_text('use latin\nuse "dots.puz"\n')
    command = ["generate", "mine.puz", "--size", "5", "--seed", "4", "-n", "3"]
    text = run(*command, cwd=tmp_path / "rules").stdout
    assert text == run(*command, cwd=tmp_path / "rules").stdout
    assert re.search(r"\. x [.\d]", text)
    counts = json_lines(run("count", "-", "--json", "--backend", "cpsat", stdin=text, cwd=tmp_path))
    assert [each["count"] for each in counts] == [1, 1, 1]


def test_two_files_keep_their_own_names_and_negative_rules(tmp_path, generated_from):
    dots = 'use latin\nlet k = 1\nclue edge "o" (a, b): abs(a - b) == k\nclue edge none (a, b): abs(a - b) != k'
    new = generated_from(dots, 'let k = 5\nclue edge "x" (a, b): a + b == k')
    board = new.convert("puz").partition("board:")[2]
    apart = f'use "{tmp_path}/0.puz"\nuse "{tmp_path}/1.puz"\nboard:{board}'
    assert list(puzzle_dsl.loads(apart).solutions("sat")) == list(new.solutions())


@pytest.mark.parametrize(
    "rule", ['clue edge "o" (a, b): a + oops == 5', "for r in rows: r[1] < oops"]
)
def test_a_slip_in_the_rules_is_an_error_at_its_place(rule, generated_from):
    with pytest.raises(puzzle_dsl.PuzzleError, match="oops") as caught:
        generated_from(f"use latin\nsize 4\n\n{rule}")
    assert (caught.value.line, caught.value.column) == (4, rule.index("oops") + 1)


@pytest.mark.parametrize("kind", ["killer", "kenken", "nonogram", "kakuro", "star-battle"])
def test_kinds_that_go_without_givens_have_none(kind):
    assert [model_of(p).givens for p in puzzle_dsl.generate(kind, 6, number=3, seed=1)] == [[]] * 3


@pytest.mark.parametrize(
    ("values", "rule", "has_givens"),
    [
        ("0..1", "sum(region) == 1", False),
        ("{0, 1}", "sum(region) == 1", False),
        ("0..max([1] + [len(each) for each in regions])", "distinct(region)", True),
    ],
)
def test_regions_go_without_givens_only_among_two_values(values, rule, has_givens, tmp_path):
    (tmp_path / "own.puz").write_text(f"grid of {values}\nclue region regions (region): {rule}")
    assert Template(str(tmp_path / "own.puz"), (5, 5), {}).has_givens == has_givens
