"""Layers against brute force, and through every command; lines that are drawn; settings."""

import itertools
import random
import re
import shutil
import subprocess
import textwrap

import pytest
from shortcuts import BACKENDS, EXAMPLES, canonical, count, error_of, json_lines, run, solutions

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.drawing.text.solution import draw_solution
from puzzle_dsl.editing.editor import Editor
from puzzle_dsl.editing.gestures import Gesture
from puzzle_dsl.formats.entries import Entry

HEAD = "size 2\ngrid of 1..2\nlayer worth of 1..3\nuse shading on dark\n"
# Each with what it means of the grid, the worth and the shading, by cell in reading order.
RULES = [
    ("for c in cells: worth[c] >= c", lambda g, w, d: all(b >= a for a, b in zip(g, w, strict=True))),
    ("use thermometer on worth\nthermo(r1c1, r1c2)", lambda g, w, d: w[0] < w[1]),
    ("use arrow on worth\narrow:\n    . O\n     /\n    +-+", lambda g, w, d: w[1] == w[2] + w[3]),
    ("apart(black)", lambda g, w, d: not any(d[a] and d[b] for a in (0, 3) for b in (1, 2))),
    ("shaded(rows[1]) == worth[2, 2]", lambda g, w, d: d[0] + d[1] == w[3]),
    ("sum(neighbours(worth[r1c1])) == 2 + r1c1", lambda g, w, d: w[1] + w[2] == 2 + g[0]),
    ("for c in black_cells: worth[c] == 2", lambda g, w, d: all(b == 2 for a, b in zip(d, w, strict=True) if a)),
    ("dark:\n    x .\n    . white", lambda g, w, d: d[0] and not d[3]),
    ("use futoshiki\nboard:\n    . < .\n    .   .", lambda g, w, d: g == (1, 2, 2, 1)),
    ("use kropki(negative=false) on worth\nworth:\n    . * .\n    3   .", lambda g, w, d: {w[0], w[1]} == {1, 2} and w[2] == 3),
    ("use cages on worth\ncages:\n    . a\n    . a\n    a = 4", lambda g, w, d: {w[1], w[3]} == {1, 3}),
    ("hidden layer half of 0..1\nfor c in rows[2]: worth[c] == 2 * half[c] + 1", lambda g, w, d: w[2] % 2 and w[3] % 2),
    ("connected(c for c in worth[cells] if c > 1)", lambda g, w, d: [x > 1 for x in w] not in ([1, 0, 0, 1], [0, 1, 1, 0])),
]  # fmt: skip


def rows(flat):
    return [list(flat[:2]), list(flat[2:])]


@pytest.mark.parametrize("seed", range(2 * len(RULES)))
def test_layers_in_combination_against_brute_force(seed):
    chosen = {seed % len(RULES), *random.Random(seed).sample(range(len(RULES)), 2)}
    text = HEAD + "\n".join(RULES[at][0] for at in sorted(chosen)) + "\n"
    every = itertools.product(
        *(itertools.product(v, repeat=4) for v in ((1, 2), (1, 2, 3), (0, 1)))
    )
    right = [
        {"grid": rows(g), "worth": rows(w), "dark": rows([["white", "black"][x] for x in d])}
        for g, w, d in every
        if all(RULES[at][1](g, w, d) for at in chosen)
    ]
    backend = BACKENDS[seed % 4] if len(right) < 500 else "native"
    assert solutions(text, backend) == canonical(right), text


def test_one_rule_set_on_two_layers():
    head = "size 1 by 2\nlayer a of 1..2\nlayer b of 1..2\nuse thermometer on a\nuse thermometer on b\n"
    found = solutions(head + "thermo(a[r1c1], a[r1c2])\nthermo(b[r1c2], b[r1c1])")
    assert found == canonical([{"a": [[1, 2]], "b": [[2, 1]]}])
    assert "used on a and b" in error_of(head + "thermo(r1c1, r1c2)").message
    assert count("size 2\nuse yin-yang on a\nuse yin-yang on b\na[r1c1] == black") == 6 * 12


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("use sudoku\nsize 4\nuse arrow on worth", "layer worth of"),
        ("size 2\nlayer a of 1..3\nuse latin on a", "a is of 1..2 here, but of 1..3"),
        ("size 2\nlayer board of 1..3", "cannot be the name of a layer"),
        ("layer a of 1..3\na:\n    4 .\n    . .", "4 is outside 1..3"),
        ("use latin\nhidden layer a of 1..3\na:\n    1 .\n    . .", "hidden layer has no givens"),
        (
            "use latin\nlayer a of 1..3\nboard:\n    . .\n    . .\na:\n    . . .",
            "the grid is 2 by 2",
        ),
        ("use latin\nsize 2\nsetting region_sise = 2", "did you mean 'region_size'"),
        ("use latin\nuse thermometer\nthermo:\n    O-+\n    | |\n    O-+", "two lines meet"),
        ("use latin\nuse thermometer\nthermo:\n    O-.-\n    . .", "does not join two cells"),
        ("use latin\nuse thermometer\nsize 3\nthermo:\n    O-+\n    . .", "the grid is 3 by 3"),
    ],
)
def test_a_mistake_is_named(text, words):
    assert words in error_of(text).message


def test_the_new_words_are_not_reserved():
    assert count("var layer, on, setting in 1..2\nlayer < on\nsetting == on") == 1


LAYERED = [path for path in EXAMPLES if path.stem in ("doublers", "schrodinger", "yin-yang-sudoku")]


@pytest.mark.parametrize("path", LAYERED, ids=lambda path: path.stem)
def test_every_command_takes_a_layer(path, tmp_path):
    puzzle = puzzle_dsl.load(path)
    answer = puzzle.solve().solution
    name = list(answer)[1]
    (tmp_path / "answer").write_text(run("solve", path).stdout)
    (verdict,) = json_lines(run("verify", path, tmp_path / "answer", "--json"))
    assert (verdict["valid"], verdict["blanks"]) == (True, 0)
    assert puzzle.crosscheck(["native", "sat", "cpsat"], limit=2).agree
    assert puzzle.candidates().variables[name] == [[[x] for x in row] for row in answer[name]]
    assert puzzle.explain(time_limit=100).grade
    other = next(x for row in answer[name] for x in row if x != answer[name][0][0])
    assert not puzzle.verify({name: [[other] + [None] * 8] + [[None] * 9] * 8}).valid
    wrong = puzzle.with_rules(f"{name}[r1c1] == {other}").diagnose()
    assert f"{name}[r1c1] == {other}" in [clue.text for clue in wrong.conflict]
    assert puzzle.svg(answer).count("<") > puzzle.svg().count("<") + 81 - len(
        model_of(puzzle).givens
    )
    assert puzzle_dsl.loads(puzzle.convert("puz")).solve().solution == answer
    for refused in ("line", "fpuzzles", "puzzlink"):
        with pytest.raises(puzzle_dsl.PuzzleError):
            puzzle.convert(refused)


@pytest.mark.skipif(not shutil.which("minizinc"), reason="MiniZinc is not installed")
def test_minizinc_counts_layers_alike(tmp_path):
    text = HEAD + "\n".join(RULES[at][0] for at in (0, 1, 3, 6))
    (tmp_path / "m.mzn").write_text(puzzle_dsl.loads(text).convert("minizinc"))
    done = subprocess.run(["minizinc", "--solver", "gecode", "-a", tmp_path / "m.mzn"], capture_output=True, text=True)  # fmt: skip
    assert done.stdout.count("----------") == count(text) > 0


def test_with_colour_a_shading_goes_under_the_digits():
    puzzle = puzzle_dsl.loads("use latin\nuse shading on dark\ndark:\n    x ~\n    ~ ~")
    model = model_of(puzzle)
    drawing = draw_solution(model, model.values_of(puzzle.solve().solution), Style(colour=True))
    assert drawing == "\x1b[7m1\x1b[0m 2\n2 1"


def test_puzzles_with_layers_are_generated():
    (puzzle,) = puzzle_dsl.generate("doublers", 4, number=1, seed=1)
    assert puzzle_dsl.loads(puzzle.convert("puz")).count().count == 1


def calls_in(picture):
    text = "grid of 1..9\nrule mine(*path): sum(path) != 5\nmine:\n" + textwrap.indent(
        picture, "  "
    )
    model = model_of(puzzle_dsl.loads(text))
    return [re.sub("[a-z(),]", "", each.name(model.source)) for each in model.rules.statements]


@pytest.mark.parametrize(
    ("picture", "calls"),
    [
        ("+-+-O\n. . .", ["13 12 11"]),
        (". . +\n   /\n+-+ .", ["13 22 21"]),
        ("O-+-+\n  |\n. + O", ["11 12 13", "11 12 22", "23"]),
        ("+-+\n| |\n+-+", ["11 12 22 21 11"]),
        ("O   O\n  X\n+   +", ["11 22", "12 21"]),
    ],
)
def test_a_drawn_line_is_a_call(picture, calls):
    assert calls_in(picture) == calls


@pytest.mark.parametrize("seed", range(12))
def test_convert_draws_the_lines_that_do_not_cross(seed):
    chance, text = random.Random(seed), "use latin\nuse whispers\nuse thermometer\nsize 4\n"
    for _ in range(4):
        path = [(chance.randint(1, 4), chance.randint(1, 4))]
        for _ in range(chance.randint(1, 2)):
            steps = itertools.product(*(range(max(1, x - 1), min(4, x + 1) + 1) for x in path[-1]))
            path.append(chance.choice([cell for cell in steps if cell not in path]))
        text += (
            f"{chance.choice(['thermo', 'whisper'])}({', '.join(f'r{r}c{c}' for r, c in path)})\n"
        )
    drawn = puzzle_dsl.loads(text).convert("puz")
    assert "O" in drawn and solutions(drawn) == solutions(text)
    models = [model_of(puzzle_dsl.loads(each)) for each in (text, drawn)]
    names = [sorted(s.name(model.source) for s in model.rules.statements) for model in models]
    assert names[0] == names[1]


def test_generate_draws_its_lines_and_a_gesture_erases_one():
    text = run("generate", "sudoku,thermometer", "--size", 6, "--seed", 1).stdout
    assert "thermo:" in text and "thermo(" not in text
    entry = Entry("t.puz", "", 1, 1, text)
    model = entry.compile({})
    row, column = model.rules.statements[0].figures[0].cells[0]
    edited = entry
    while len((after := edited.compile({})).rules.statements) == len(model.rules.statements):
        edited = Editor(edited, after).edit(Gesture("erase", [(2 * row + 1, 2 * column + 1)]))
    assert len(after.rules.statements) == len(model.rules.statements) - 1


def test_a_setting_takes_an_expression(tmp_path):
    rules = "use latin\nclue region regions (region): distinct(region)\n"
    (tmp_path / "own.puz").write_text(rules + "setting region_size = size // 2, region_shape = 7")
    assert 'region_shape is "rectangle" or "any"' in run("generate", tmp_path / "own.puz").stderr


def test_the_library_is_searched():
    listed = [line.split()[0] for line in run("rules", "pearl").stdout.splitlines()]
    assert "masyu" in listed and "sudoku" not in listed
    assert run("rules", "no such thing anywhere").returncode == 2
