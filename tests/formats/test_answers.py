"""Whatever `solve` prints, `verify` reads back as the same values."""

import random

import pytest
from shortcuts import EXAMPLES, model_of

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.drawing.text.solution import draw_solution
from puzzle_dsl.formats.answers.reader import read_answer
from puzzle_dsl.model.place import Source

GLYPHS = [*"─│┌┼╋═|-+=*xo/\\<>^v:;,[]{}()?._AbZ·█●○→★", "ab", "--", "x=", "A:", "10", "1", "7"]


def assert_read_back(model, text, seed=0):
    values = next(Run(model, Options(limit=1, seed=seed)).assignments(), None)
    for style in [Style(), Style(unicode=False)] if values else []:
        printed = draw_solution(model, values, style)
        read = read_answer(model, Source("answer", printed))
        # In plain signs, a clue on a side can hide whether a line is there.
        hidden = [] if style.unicode else list(map(model.rules.borders.get, model.labels()))
        wanted = enumerate(values[: len(model.rules.names)])
        assert read == {v: x for v, x in wanted if v in read or v not in hidden}, (
            f"{text}\n{printed}"
        )


def random_puzzle(rng):
    height, width = rng.randint(1, 4), rng.randint(1, 4)
    glyphs = rng.sample(GLYPHS, 3)
    lines = rng.choice([
        [f'values p "{glyphs[0]}", q "{glyphs[1]}", s "{glyphs[2]}"', "grid of {p, q, s}"],
        ["values p, quay, s", "grid of {p, quay, s}"],
        ["grid of 0..2", f'draw("values", "{glyphs[0]}", "{glyphs[1]}", "{glyphs[2]}")'],
        [f"grid of {rng.choice(['0..2', '-11..-9', '9..11', '-1..1'])}"],
    ])  # fmt: skip
    lines += [f"size {height} by {width}"]
    lines += [
        f"grid[{r + 1}, {c + 1}] == grid_values[{rng.randint(1, 3)}]"
        for r in range(height)
        for c in range(width)
        if (r, c) != (0, 0)
    ]
    lines += rng.choice([[], [], ["links of 0..1"], ["borders of 0..1"], ["var n[2] in -1..1"]])
    rows = [["."] * width for _ in range(height)]
    rows[0][0] = rng.choice([".", ".", "#", "3", "?", "12"]) if height * width > 1 else "."
    lines += ["clue cell (c, n): true"] if rows[0][0] not in ".#" else []
    if rng.random() < 0.3:
        lines += ["clue margin (line, n): true"]
        rows = [[".", *"2" * width, "."], *[["1", *row, "."] for row in rows], ["."] * (width + 2)]
    lines += ["board:", *("    " + " ".join(row) for row in rows)]
    if rng.random() < 0.3 and not any("#" in row for row in rows):
        labels = ["    " + " ".join(rng.choices("ab", k=width)) for _ in range(height)]
        lines += ["clue region regions (cells): true", "regions:", *labels]
    return "\n".join(lines)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example(path):
    assert_read_back(model_of(path.read_text()), path.name)


def test_any_glyphs_with_holes_margins_regions_and_lines():
    rng, tried = random.Random(1), 0
    for seed in range(600):
        text = random_puzzle(rng)
        try:
            model = model_of(text)
        except PuzzleError:
            continue
        tried += 1
        assert_read_back(model, text, seed)
    assert tried > 300
