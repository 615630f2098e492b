"""A picture file warns of a letter that no font has, wherever it stands."""

import pytest
from shortcuts import run


@pytest.mark.parametrize(("letter", "is_missing"), [("A", False), ("\U00016e40", True)])
def test_a_letter_in_the_grid_that_no_font_has(letter, is_missing, tmp_path):
    pytest.importorskip("matplotlib")
    text = f'use sudoku\nsize 4\ndraw("note", r1c1, "{letter}")'
    done = run("convert", "-", "--to", "png", "--output", tmp_path / "out.png", stdin=text)
    assert done.returncode == 0 and ("no font here has" in done.stderr) == is_missing
