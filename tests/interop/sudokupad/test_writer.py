"""Each link that we write for SudokuPad or f-puzzles reads back as the same puzzle, or as the same
drawing with a warning; and it shows what its prose tells of."""

import json
import random
from itertools import pairwise

import pytest
from shortcuts import EXAMPLES, canonical, run, sampled

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.drawing.svg.canvas import COLOURS
from puzzle_dsl.interop.common.lz_string import pack, unpack
from puzzle_dsl.model.board import Form
from puzzle_dsl.model.geometry import cells_touching, heading_to, margin_at

SIGNS = str.maketrans("×÷−", "*/-", " ,")
ARROWS = {"up": "↑", "down": "↓", "left": "←", "right": "→"}
INWARD = {"top": "down", "bottom": "up", "left": "right", "right": "left"}


def data_of(link):
    form = next(each for each in ("app/scl", "app/fpuzzles", "load=") if each in link)
    return json.loads(unpack(link.strip().partition(form)[2]))


def signs_in(cells, words):
    """Words may be cut up or joined, so each sign counts by itself."""
    return {("sign", frozenset(cells), sign) for sign in "".join(words).translate(SIGNS)}


def seen_in_figure(figure):
    shape, cells, colour = figure.shape, figure.cells, figure.colour
    if shape == "line":
        return {("line", frozenset(step), colour) for step in pairwise(cells)}
    if shape == "arrow":
        return {("arrow", tuple(cells))}
    if shape == "cage":
        return {("cage", frozenset(cells))} | signs_in([min(cells)], figure.texts)
    if shape == "pointer":
        return {("outside", cells[0], figure.texts[0], *" ".join(figure.texts[1:]).split())}
    if shape == "note":
        return signs_in(cells, figure.texts or ["o"])
    return {(shape, cell, colour) for cell in cells}


def seen_in_item(item, grid):
    if item.form is Form.REGION:
        return {("cage", frozenset(item.cells))} | signs_in([min(item.cells)], item.text())
    if item.form is Form.MARGIN:
        side, index = margin_at(item.site, grid.size)
        return {("outside", grid.line_from(side, index)[0], INWARD[side], *item.text().split())}
    if item.form is Form.MARK:
        turned = {"right": "<", "left": ">", "down": "∧", "up": "∨"}[heading_to(*item.cells)]
        return signs_in(item.cells, {"<": turned, "*": "●"}.get(item.text(), item.text()))
    cells = [cell for cell in cells_touching(item.site) if grid.has(*cell)]
    if item.form is not Form.LABEL or not cells:
        return set()
    if item.value is not None:
        return {("given", item.site, item.value)}
    return signs_in(cells, [*item.label.written_numbers(), ARROWS.get(item.label.heading, "")])


def seen_in(puzzle):
    """What a solver sees, whether a rule, a clue or a list drew it."""
    model = model_of(puzzle)
    board = model.board()
    items = board.items() + [
        x for own in board.layers.values() for x in own.items() if x.value is None
    ]
    seen = [*map(seen_in_figure, board.figures), *[seen_in_item(x, model.grid()) for x in items]]
    return set().union(*seen)


def check_read_back(puzzle, link):
    """Return whether it is the same puzzle."""
    copy = puzzle_dsl.loads(link)
    if copy.warnings:
        assert seen_in(puzzle) - seen_in(copy) == set(), str(copy)
        assert model_of(copy).rules.grid.positions() == model_of(puzzle).rules.grid.positions()
    else:
        assert canonical(copy.solutions()) == canonical(puzzle.solutions())
    return not copy.warnings


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_comes_back_or_is_refused(path):
    puzzle, links = puzzle_dsl.load(path), []
    for to in ("fpuzzles", "sudokupad"):
        try:
            links.append(puzzle.convert(to))
        except puzzle_dsl.PuzzleError as error:
            causes = ("for f-puzzles", "has lines", "one character", "with a grid", "cannot hold it", "several solutions")  # fmt: skip
            assert any(cause in error.message for cause in causes) and not links
    are_same = [check_read_back(puzzle, link) for link in links]
    assert are_same in ([], [False], [True, True])  # what f-puzzles holds, SudokuPad's link does


def walk(rng, length):
    path = [(rng.randrange(4), rng.randrange(4))]
    while len(path) < length:
        row, column = path[-1][0] + rng.randint(-1, 1), path[-1][1] + rng.randint(-1, 1)
        if 0 <= min(row, column) <= max(row, column) < 4 and (row, column) not in path:
            path.append((row, column))
    return ", ".join(f"r{row + 1}c{column + 1}" for row, column in path)


LINES = "thermometer:thermo thermometer:slow_thermo arrow:arrow arrow:double_arrow between:between lockout:lockout renban:renban whispers:whisper palindrome:palindrome entropic:entropic modular:modular nabner:nabner zipper:zipper region-sum:region_sum"  # fmt: skip
CELLS = "odd-even:odd odd-even:even min-max:minimum min-max:maximum indexer:column_index indexer:row_index indexer:box_index"  # fmt: skip
OTHERS = [
    'use little-killer\nlittle_killer(5, r1c3, "down-right")\nlittle_killer(7, r4c2, "up-right")',
    "use quadruple\nquadruple(r2c2, 1, 2, 3)",
    "use clone\nclone([r1c1, r1c2], [r3c3, r3c4])",
    "use arrow\npill_arrow([r4c1, r4c2], r3c2, r2c3, r1c4)",
    "use cages\ncages:\n a a . .\n . . . .\n . . b .\n . . b b\n a = 5",
    "use kropki(negative=false)\nboard:\n . o . . .\n . . * . .\n . . . .\n . . . .",
    "use sandwich\nsandwich:\n   . 5 . .\n . . . . .\n 0 . . . .\n . . . . .\n . . . . .",
    "use diagonal",
    "use anti-knight",
]


def mix(seed):
    rng, lines = random.Random(seed), ["use sudoku", "size 4"]
    for pair in rng.sample(LINES.split(), 2) + rng.sample(CELLS.split(), rng.randint(0, 1)):
        name, rule = pair.split(":")
        lines += [f"use {name}", f"{rule}({walk(rng, 3 if pair in LINES else 1)})"]
    lines += [OTHERS[seed % len(OTHERS)]]
    return "\n".join(dict.fromkeys(lines))


@pytest.mark.parametrize("seed", sampled(range(90), every=5))
def test_a_mix_of_variants_comes_back(seed):
    puzzle = puzzle_dsl.loads(mix(seed))
    assert check_read_back(puzzle, puzzle.convert("fpuzzles"))
    assert check_read_back(puzzle, puzzle.convert("sudokupad"))
    with_own_rule = puzzle.with_rules("r1c1 * r2c3 != 6")
    assert not check_read_back(with_own_rule, with_own_rule.convert("sudokupad", force=True))


@pytest.mark.parametrize("to", ["fpuzzles", "sudokupad"])
@pytest.mark.parametrize(
    "drawing",
    [
        '"arrow", [r1c1, r2c2, r2c3]',
        '"pointer", r1c2, "down-right", 7',
        '"pointer", r2c4, "left", 3, 1, 3',
        '"line", [r1c1, r2c2], "green"',
        '"ring", r2c2, "red"',
        '"shade", [r1c1, r1c2], "blue"',
        '"cage", [r1c1, r1c2], "AB"',
        '"note", [r1c1, r1c2], ">"',
        '"note", r3c3, 12',
    ],
)
def test_a_drawing_with_no_rule_is_kept(drawing, to):
    puzzle = puzzle_dsl.loads(f"use sudoku\nsize 4\ndraw({drawing})")
    assert not check_read_back(puzzle, puzzle.convert(to))


def published(text):
    return data_of(puzzle_dsl.loads(f"use sudoku\nsize 4\n{text}").convert("sudokupad"))


def test_marked_cells_are_shaded_on_sudokupad():
    data = published("use indexer\ncolumn_index(r1c1, r2c1)")
    shaded = {(*shape["center"], shape["backgroundColor"][:7]) for shape in data["underlays"]}
    assert shaded == {(0.5, 0.5, COLOURS["red"]), (1.5, 0.5, COLOURS["red"])}


def test_lines_have_the_colours_bulbs_and_circles_of_their_prose():
    text = "use arrow\nuse thermometer\ndouble_arrow(r1c1, r1c2, r1c3, r1c4)\nslow_thermo(r3c1, r3c2, r4c3)"  # fmt: skip
    red, blue, data = COLOURS["red"], COLOURS["blue"], published(text)
    assert [line["color"] for line in data["lines"]] == [red, blue]
    discs = {(*shape["center"], shape["backgroundColor"]) for shape in data["underlays"]}
    assert discs >= {(0.5, 0.5, red), (0.5, 3.5, red), (2.5, 0.5, blue)}
    other = data_of(puzzle_dsl.loads(f"use sudoku\nsize 4\n{text}").convert("fpuzzles"))
    assert [line["outlineC"] for line in other["line"]] == [red, blue]
    assert [each["cells"] for each in other["circle"]] == [["R1C1"], ["R1C4"], ["R3C1"]]


def test_a_rule_that_only_fpuzzles_draws_is_shown_too():
    data = published("distinct(r1c1, r2c3, r3c2, r4c4)\ndistinct(diagonals[2])\nr1c2 in {1, 3}")
    assert data["cages"] == [{"cells": [[0, 0], [1, 2], [2, 1], [3, 3]], "unique": True}]
    assert [line["wayPoints"] for line in data["lines"]] == [[[0, 4], [4, 0]]]
    assert [shape["text"] for shape in data["overlays"]] == ["13"]


def test_values_past_nine_are_checked():
    rows = [[(4 * (r % 3) + r // 3 + c) % 12 + 1 for c in range(12)] for r in range(12)]
    board = "\n".join(" " + " ".join(map(str, row)) for row in rows).replace(" 10", " .", 1)
    link = puzzle_dsl.loads(f"use sudoku\nboard:\n{board}").convert("sudokupad")
    data = data_of(link)
    assert [int(key, 36) for key in data["metadata"]["solution"]] == [n for r in rows for n in r]
    del data["puzzledsl"]  # as another program would write it
    for text in (link, json.dumps(data)):
        assert [each["grid"] for each in puzzle_dsl.loads(text).solutions()] == [rows]


def test_the_rules_in_a_link_are_dropped_once_its_drawing_is_changed():
    data = published("use thermometer\nslow_thermo(r1c2, r2c3)")
    assert puzzle_dsl.loads(json.dumps(data, indent=1)).count().count < 288
    data["lines"][0]["wayPoints"] = [[0.5, 0.5], [1.5, 1.5]]
    copy = puzzle_dsl.loads(f"scl{pack(json.dumps(data))}")
    assert copy.count().count == 288 and "blue_lines" in " ".join(copy.warnings)


@pytest.mark.parametrize("to", ["sudokupad", "fpuzzles", "sudokumaker"])
def test_a_link_with_no_solution_comes_with_a_warning(to):
    done = run("convert", "-", "--to", to, stdin="use sudoku\nsize 4")
    assert done.returncode == 0 and "warning" in done.stderr and "several solutions" in done.stderr


GIVENS = [[{"value": n, "given": True} for n in row] for row in ([1, 2], [2, 1])]


@pytest.mark.parametrize("to", ["sudokupad", "fpuzzles", "penpa", "puz"])
@pytest.mark.parametrize(
    "data",
    [
        {"grid": GIVENS, "foglight": ["R1C1"]},
        {"grid": GIVENS, "fogofwar": ["R1C1"]},
        {"grid": GIVENS, "cage": [{"cells": ["R1C1"], "value": "FOW"}]},
        {"cells": GIVENS, "foglight": [[0, 0]]},
        {"cells": GIVENS, "cages": [{"cells": [[0, 0]], "value": "FOGLIGHT"}]},
    ],
    ids=range(5),
)
def test_lost_fog_is_warned_of_once_the_puzzle_is_written(data, to):
    puzzle = puzzle_dsl.loads(json.dumps(data))
    assert not puzzle.warnings
    text = puzzle.convert(to)
    assert ["fog" in warning for warning in puzzle.warnings] == [True]
    if to == "puz":
        puzzle = puzzle_dsl.loads(text)
        puzzle.convert("sudokupad")
        assert "fog" in puzzle.warnings[0]


@pytest.mark.parametrize("to", ["sudokupad", "fpuzzles", "sudokumaker", "penpa"])
def test_a_link_that_is_published_again_tells_its_rules_once(to):
    text = 'use sudoku\nsize 4\nrules "Have fun."\n'
    for _ in range(2):
        text = puzzle_dsl.loads(text).convert(to, force=True)
    assert str(puzzle_dsl.loads(text)).count("Write a number") == 1


@pytest.mark.parametrize("to", ["sudokupad", "fpuzzles", "sudokumaker"])
def test_tall_boxes_come_back_with_no_warning(to):
    link = puzzle_dsl.loads("use sudoku(box_height=3)\nsize 6").convert(to)
    assert puzzle_dsl.loads(link).warnings == []
