import itertools
import random
from pathlib import Path

import pytest
from lark import Lark
from shortcuts import count, error_of, solutions

import puzzle_dsl
from puzzle_dsl.dsl.syntax.tables import GRAMMAR


def value_of(expression, prelude=""):
    text = f"{prelude}\nvar answer in -1000..1000\nanswer == ({expression})"
    return puzzle_dsl.loads(text).solve().solution["answer"]


def test_the_grammar_has_no_conflicts():
    assert Lark(
        Path(GRAMMAR).read_text(encoding="utf-8"), parser="lalr", lexer="basic", strict=True
    ).rules


def test_operators_bind_as_in_python():
    rng = random.Random(0)

    def number():
        words = [rng.choice(["a", "-a", "b", "2", "-3"])]
        for _ in range(rng.randint(0, 3)):
            sign = rng.choice(["+", "-", "*", "//", "%"])
            words += [sign, rng.choice(["b", "2", "-3"] if sign in "//%" else ["a", "b", "4"])]
        return " ".join(words)

    def truth():
        chain = f" {rng.choice(['<', '<=', '!=', '==', '>'])} ".join(
            number() for _ in range(rng.randint(2, 3))
        )
        return rng.choice(["", "not "]) + chain

    for _ in range(150):
        text = f"{truth()} or {truth()} and {truth()} if {truth()} else {truth()}"
        pairs = itertools.product(range(-3, 4), (-2, 1, 3))
        expected = [(a, b) for a, b in pairs if eval(text, {"a": a, "b": b})]
        found = puzzle_dsl.loads(f"var a in -3..3\nvar b in {{-2, 1, 3}}\n{text}").solutions()
        assert sorted((s["a"], s["b"]) for s in found) == expected, text


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("false implies false implies false", 1),
        ("true or true implies false", 0),
        ("3 in 1 + 1..2 * 2", 1),
        ("len(1..0) + sum([]) + product([])", 1),
        ("[10, 20, 30][2]", 20),
        ("sum([10, 20, 30][2..3])", 50),
        ("sum([1] + [2, 3])", 6),
        ("sum(a * b for a, b in [(1, 2), (3, 4)])", 14),
        ("sum(i * j for i in 1..3 for j in i..3 if i != j)", 11),
        ("visible([0, 2, 1, 2, 5, -1])", 2),
        ("len({3, 1, 3, 5..6})", 4),
        ("1 if 0 == 0 else 1 // 0", 1),
        ("0 != 0 and 1 // 0 == 1", 0),
        ("(none == none) + (3 != none)", 2),
        ("max(3, -7) - min([4, 2]) + abs(-2)", 3),
    ],
)
def test_fixed_expressions(expression, expected):
    assert value_of(expression) == expected


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("size + 10 * height + 100 * width", 6 + 40 + 600),
        ("len(cells)", 24),
        ("len(boxes(2, 3))", 4),
        ("len(moves(1, 2))", 2 * (3 * 4 + 2 * 5)),
        ("len(moves(0, 1))", 4 * 5 + 3 * 6),
        ("len(neighbours(r1c1)) + 10 * len(neighbours(grid[2, 2]))", 42),
    ],
)
def test_groups_of_cells(expression, expected):
    assert value_of(expression, "size 4 by 6\ngrid of 0..1") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("var a, b in 0..2\n(a // b if b != 0 else 0) == 0", 6),
        ("var a, b in 0..2\nnot (a // b >= 0)", 3),
        ("var a, b in 0..2\na // b != 7", 6),
        ("var a in 0..2\n1 // (a - a) == 0 or a == 1", 1),
        ("var i in 0..3\nnot ([5, 6][i] in 0..9)", 2),
        ("var i in 1..3\ngrid[i, i] == 1\ngrid of 1..1\nboard:\n  . . .\n  . # .\n  . . .", 2),
        ("var i in 1..2\nsum(grid[i]) == 1\ngrid of 1..1\nboard:\n  . .\n  . #", 1),
        (
            "var rule, size, of, by, cell, use in 1..2\nrule < size\nsize == of\nuse > by\ncell != 1",
            1,
        ),
        ("var count, sum in 1..2\ncount(x == 1 for x in [count, sum]) == 1", 2),
        ("let sum(x) = 7\nvar a in 1..9\na < sum(a)", 6),
        ("use latin\nlet rows = 1\nlet distinct(x) = false\nsize 3", 12),
        ("use latin\nsize n\nparam n = 3", 12),
        ("use sudoku\nuse latin\nuse SUDOKU\nsize 4\nR1C1 == 1", 72),
        ("var a in 1..3\nif a == 1: false\nelif a == 2: true\nelse: a > 5", 1),
        ("var a in 1..9\nif 1 > 2:\n    let k = 1\nelse:\n    let k = 4\na <= k", 4),
        ("var a in 1..3\nrule big(x):\n    x > 1\n    x > 2\nnot big(a)", 2),
        ("var q[3] in 1..3\nrule up(*xs): increasing(xs)\nup(q)", 1),
        ("var a in 1..3\n(a ==\n    # a remark\n  2)", 1),
        ("    var a in 1..3\n    for i in 1..2:\n        a != i\n", 1),
    ],
)
def test_number_of_solutions(text, expected):
    assert count(text) == expected


@pytest.mark.parametrize(
    ("size", "settings", "box"), [(6, "", (2, 3)), (12, "", (3, 4)), (6, "(box_height=3)", (3, 2))]
)
def test_sudoku_boxes(size, settings, box):
    grid = (
        puzzle_dsl.loads(f"use killer\nuse sudoku{settings}\nsize {size}")
        .solve(seed=1)
        .solution["grid"]
    )
    for top, left in itertools.product(range(0, size, box[0]), range(0, size, box[1])):
        assert (
            len({v for row in grid[top : top + box[0]] for v in row[left : left + box[1]]}) == size
        )


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("", (1, 1), "nothing to solve"),
        ("var a in 1..3\na == 1 or 2", (2, 11), "a truth value belongs here"),
        ("var a in 1..3\nsum([a])", (2, 1), "a truth value belongs here"),
        ("var a in 0..1\nnot a", (2, 5), "a truth value belongs here"),
        ("var a in 1..3\na // 0 == 1", (2, 1), "divides by zero"),
        ("var q[3] in 1..3\nq[0] == 1", (2, 1), "no index 0: q has 3 items"),
        ("var a in 1..3\na / 2 == 1", (2, 3), "write '//'"),
        ("var a in 1..3\na  ^ 2 == 1", (2, 4), "power"),
        ("var a in 1..3\na == 1.5", (2, 7), "numbers are whole"),
        ("var a in 1..3\ndistnct(a)", (2, 1), "did you mean 'distinct'"),
        ("var a in 3..1", (1, 10), "no values"),
        ("var a in 1..3\nvar a in 1..2", (2, 5), "already defined"),
        ("var a in 1..3\nlet s = 0\nfor i in 1..2:\n  let s = s + i", (4, 7), "keeps its value"),
        ("var a in 1..3\nlet f(x) = f(x)\nf(a)", (2, 12), "calls itself"),
        ("let a = b\nlet b = a\nvar x in 1..a", (1, 1), "in terms of itself"),
        ("var a in 1..3\nfor i in 1..a: a > 0", (2, 10), "must be a fixed number"),
        ("var a in 1..3\nfor i in 1..2\n  a > 0", (2, 14), "expected ':'"),
        ("var a in 1..3\nfor i in 1..2:\na > 0", (3, 1), "needs indented lines"),
        ("var a in 1..3\n  a > 0", (2, 3), "is indented"),
        ("var a in 1..3\nif a > 1:\n    a > 0\n  a > 1", (4, 3), "not indented like"),
        ("var a in 1..3\nif a > 1:\n    a > 0\n\ta > 1", (4, 2), "tabs and spaces"),
        ("var a in 1..3\nelse: a > 1", (2, 1), "has no 'if'"),
        ("var a in 1..3\nsum([a == 1", (2, 5), "never closed"),
        ("var a inn 1..3", (1, 7), "expected 'in'"),
        ("var in in 1..3", (1, 8), "word of the language"),
        ('var a in 1..3\na == "1"', (2, 1), "with a text"),
        ("use sudoku\n53..7....\n6..195...", (2, 6), "a row of a picture"),
        ("53..7....\n6..195...", (1, 1), "a Sudoku is square"),
        ("Use sudoku", (1, 5), "did you mean 'use'"),
        ("for i in 1..2: var a in 1..2", (1, 16), "cannot stand inside a block"),
        ("use sudoku\nsize 7", (1, 5), "has no boxes"),
        ("use sudoku(box_hieght=2)\nsize 4", (1, 12), "did you mean 'box_height'"),
        ("use sudoku(box_height=2)\nuse killer(box_height=3)\nsize 6", (2, 23), "elsewhere"),
        ("use latin\nsize 3\nsize 4", (3, 1), "already 3 by 3"),
        ("use latin\nsize 3\ngrid of 0..2", (3, 1), "in another rule"),
        ("var a in 1..2\nr1c1 == a", (2, 1), "there is no grid"),
        ('use latin\nsize 2\nclue edge "o" (a): a > 1', (3, 15), "takes (a, b)"),
        ('use latin\nsize 2\nclue edge none of "o" (a, b): a > b', (3, 19), "no rule declares"),
        ('use "absent.puz"', (1, 5), "cannot read the file"),
    ],
)
def test_errors_say_where_and_what(text, place, words):
    error = error_of(text)
    assert words in error.message
    assert (error.line, error.column) == place


def test_params_are_set_from_outside():
    text = "param n = 2\nparam banned = []\nvar a in 1..n\na not in banned"
    assert solutions(text, n=4, banned=[1, 3]) == ['{"a": 2}', '{"a": 4}']
    with pytest.raises(puzzle_dsl.PuzzleError, match=r"no param called 'baned'.*'banned'"):
        solutions(text, baned=[1])


def test_used_files_lie_beside_their_user_and_are_read_afresh(tmp_path):
    (tmp_path / "rules").mkdir()
    (tmp_path / "main.puz").write_text('use "rules/outer.puz"(k=2)\nsize 3')
    (tmp_path / "rules" / "outer.puz").write_text('use latin\nuse "inner.puz"\nr1c1 <= k')
    inner = tmp_path / "rules" / "inner.puz"
    inner.write_text("param k = 1")
    assert puzzle_dsl.load(tmp_path / "main.puz").count().count == 8
    inner.write_text("param k = 1\nr1c1 > 1")
    assert puzzle_dsl.load(tmp_path / "main.puz").count().count == 4
    inner.write_text('param k = 1\nuse "outer.puz"')
    with pytest.raises(puzzle_dsl.PuzzleError, match="uses itself") as caught:
        puzzle_dsl.load(tmp_path / "main.puz")
    assert (caught.value.file, caught.value.line) == (str(inner), 2)
