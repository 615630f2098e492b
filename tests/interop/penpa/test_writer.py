"""A link to Penpa+, Sudoku Maker or puzz.link comes back as its puzzle, or with a warning."""

import json
import random
import re

import pytest
from shortcuts import EXAMPLES, ROOT, canonical, sampled

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.drawing.blurb import blurb
from puzzle_dsl.interop.penpa.packing import inflated, lengthened
from puzzle_dsl.interop.penpa.writer import to_penpa

BASES = ["use sudoku", "use latin", "grid of 0..3\nfor line in rows + columns: distinct(line)"]
# Each holds in the grid 1234 3412 2143 4321, and many share a cell or a side.
VARIANTS = [
    "use thermometer\nthermo(r1c1, r1c2, r1c3)",
    "use thermometer\nslow_thermo(r2c3, r1c2, r2c1)",
    "use arrow\narrow(r2c2, r1c1, r2c1)",
    "use arrow\ndouble_arrow(r1c1, r2c2, r2c1)",
    "use renban\nrenban(r1c1, r1c2)\nrenban(r1c2, r2c3)",
    "use whispers\nwhisper(r1c1, r2c1, r3c2)",
    "use lockout\nlockout(r1c1, r2c2, r2c1)",
    "use between\nbetween(r1c1, r1c2, r2c2)",
    "use odd-even\nodd(r2c1)\neven(r4c1)",
    "use min-max\nminimum(r1c1)",
    "use sum-line\nsum_line(3, r1c1, r1c2, r1c3)",
    "use quadruple\nquadruple(r1c2, 1, 4)",
    'use little-killer\nlittle_killer(5, r1c2, "down-left")',
    "use counting-circles\ncounting_circles(r1c1, r1c2, r2c4)",
    "use region-sum\nregion_sum([r1c1, r1c2], [r1c3])",
    "use indexer\ncolumn_index(r1c1)",
    'use cipher(letters="AB")\ncipher_cage("A", r3c1, r3c2)',
    "use cages\ncages:\n a a . .\n . . . .\n . . b b\n . . . .\n b = 7",
    "use sandwich\nsandwich:\n 5 . . . .\n . . . . .\n . . . . .\n . . . . .",
    "use x-sum\nx_sum:\n 1 . . . .\n . . . . .\n 3 . . . .\n . . . . .",
    "use kropki(negative=false)\nuse xv(negative=false)\nboard:\n . . oV . .\n . . . .\n . . . .\n . . . .",
    "use kropki(negative=false)\nboard:\n . o* . . .\n . . . .\n . . . .\n . . . .",
    "r1c1 + r4c4 == 2",
]


def fields_of(link):
    parts = {key: inflated(data) for key, data in re.findall("&([pa])=([^&\\s]*)", link)}
    return lengthened(parts["p"]).split("\n"), json.loads(parts.get("a", "[[], [], [], [], []]"))


def texts_drawn(link):
    side = json.loads(fields_of(link)[0][3])
    texts = [text for table in ("number", "numberS") for text, *_ in side[table].values()]
    return sorted(re.sub("_[0-7]| ", "", " ".join(texts)))  # an arrow is written as _ and a digit


def check_penpas_checker_sees_the_answer(link):
    """It passes over shading on a shaded cell, a number on a black one, and an edge on a wall."""
    lines, (shaded, _, edges, _, numbers, *_) = fields_of(link)
    side = json.loads(lines[3])
    assert not [point for point in shaded if side["surface"].get(point) in (1, 3, 4, 8)]
    assert not [edge for edge in edges if side["lineE"].get(edge.rpartition(",")[0]) == 2]
    assert not [n for n in numbers if side["number"].get(n.partition(",")[0], [])[1:] == [1, "1"]]


def written(puzzle, to):
    try:
        return puzzle.convert(to, force=True)
    except puzzle_dsl.PuzzleError as error:
        assert re.search("cannot be written|cannot hold it|with a grid", error.message)
        return ""


def check_it_comes_back(puzzle, link):
    copy = puzzle_dsl.loads(link)
    if "penpa" not in link or not copy.warnings:
        assert canonical(copy.solutions()) == canonical(puzzle.solutions())
        return
    assert not [warning for warning in copy.warnings if "breaks" in warning]
    assert "_" not in str(copy).partition("pointers = ")[2].partition("\n")[0]
    assert texts_drawn(to_penpa(model_of(copy), lambda: None)) == texts_drawn(link)


@pytest.mark.parametrize("path", sampled(EXAMPLES, 8), ids=lambda path: path.stem)
def test_an_example_comes_back(path):
    puzzle = puzzle_dsl.load(path)
    for link in filter(None, [written(puzzle, to) for to in ("penpa", "sudokumaker", "puzzlink")]):
        check_it_comes_back(puzzle, link)
        if "penpa" in link:
            check_penpas_checker_sees_the_answer(link)


@pytest.mark.parametrize(
    "name",
    ["kropki", "magic-square", "variants/cipher", "variants/little-killer", "variants/schrodinger"],
)
def test_rules_that_penpa_only_draws_come_back_as_that_drawing(name):
    puzzle = puzzle_dsl.load(ROOT / f"examples/{name}.puz")
    link = puzzle.convert("penpa", force=True)
    assert puzzle_dsl.loads(link).warnings
    check_it_comes_back(puzzle, link)


def mix(seed):
    rng = random.Random(seed)
    parts = [*rng.choices(BASES, [5, 2, 1]), "size 4", *rng.sample(VARIANTS, rng.randint(1, 4))]
    return "\n".join(parts)


@pytest.mark.parametrize("seed", sampled(range(160), 8))
def test_a_mix_of_variants_comes_back(seed):
    text = mix(seed)
    puzzle = puzzle_dsl.loads(text if text.count("board:") < 2 else mix(-seed - 1000))
    for link in filter(None, [written(puzzle, to) for to in ("penpa", "sudokumaker")]):
        check_it_comes_back(puzzle, link)
        copy = puzzle_dsl.loads(link)
        for solution in puzzle.solutions(limit=3):
            assert copy.verify({"grid": solution["grid"]}).valid, text


def test_a_shaded_clue_is_among_the_cells_that_penpa_checks():
    puzzle = puzzle_dsl.load(ROOT / "examples/yajisan-kazusan.puz")
    lines, (shaded, *_) = fields_of(link := puzzle.convert("penpa"))
    assert set(shaded) & json.loads(lines[3])["number"].keys()
    check_penpas_checker_sees_the_answer(link)


@pytest.mark.parametrize(
    "words", ["a<b and b>a", "<i>x</i> &amp; &lt", "5%2C 7%2D, x=y & z", "zQ null zZ 'qa' Title: ★"]
)
def test_words_come_back_from_penpa_as_they_were(words):
    text = f'use sudoku\nsize 4\ntitle "{words}"\nauthor "{words}"\nrules "Normal rules. {words}"'
    link = puzzle_dsl.loads(text).convert("penpa", force=True)
    told, first = (blurb(model_of(puzzle_dsl.loads(each))) for each in (link, text))
    assert (told.title, told.author, told.rules) == (words, words, first.rules)
    assert "<" not in fields_of(link)[0][0]  # Penpa shows these fields as HTML
