"""Puzzles and answers as SVG."""

import re
from xml.etree import ElementTree

import pytest
from shortcuts import ROOT, run

import puzzle_dsl


def texts(svg):
    return [each.text for each in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_the_answer_is_drawn_with_the_clues(tmp_path):
    path = ROOT / "examples" / "kenken.puz"
    assert run("solve", path, "--svg", tmp_path / "out.svg").returncode == 0
    clues = texts(puzzle_dsl.load(path).convert("svg"))
    answer = [str(v) for row in puzzle_dsl.load(path).solve().solution["grid"] for v in row]
    assert len(clues) == 11
    assert sorted(texts((tmp_path / "out.svg").read_text())) == sorted(clues + answer)


def test_a_puzzles_words_stay_text_in_svg():
    words = "</text><script>&'"
    svg = puzzle_dsl.loads(f'# {words}\nuse latin\nsize 2\ndraw("note", r1c1, "{words}")').convert(
        "svg"
    )
    assert words in texts(svg)
    assert ElementTree.fromstring(svg).findall(".//{*}script") == []


@pytest.mark.parametrize("statement", ["{}", "for c in [r1c1, r1c2]: {}"])
def test_a_pointer_that_only_an_answer_has_gets_room(statement):
    def size_with(drawing):
        text = "size 2\ngrid of 1..2\n" + statement.format(f"r1c1 == 2 or {drawing}")
        return re.search('viewBox="[^"]*"', puzzle_dsl.loads(text).svg())[0]

    always = puzzle_dsl.loads('size 2\ngrid of 1..2\ndraw("pointer", r1c1, "down", 3)').svg()
    assert size_with('(r2c2 == 1 and draw("pointer", r1c1, "down", 3))') in always
