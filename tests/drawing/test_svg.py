"""Puzzles and answers as SVG."""

from xml.etree import ElementTree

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
