"""A picture file warns of a letter that no font has, wherever it stands."""

import pytest
from shortcuts import run


@pytest.mark.parametrize(("letter", "is_missing"), [("A", False), ("\U00016e40", True)])
def test_a_letter_in_the_grid_that_no_font_has(letter, is_missing, tmp_path):
    pytest.importorskip("matplotlib")
    text = f'use sudoku\nsize 4\ndraw("note", r1c1, "{letter}")'
    done = run("convert", "-", "--to", "png", "--output", tmp_path / "out.png", stdin=text)
    assert done.returncode == 0 and ("no font here has" in done.stderr) == is_missing


def test_a_page_whose_optimum_is_not_proved_in_time_is_refused_with_its_file():
    text = "size 14\ngrid of 1..14\nfor line in rows + columns: distinct(line)\nmaximize sum(a * b % 7 for a, b in moves(1, 2))"
    done = run("convert", "-", "--to", "html", "--time-limit", "0.05", stdin=text)
    assert done.returncode == 2 and "error: the best solution was not proved" in done.stderr
