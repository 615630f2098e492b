"""The rules in prose."""

import puzzle_dsl
from puzzle_dsl.drawing.blurb import blurb


def test_rules_in_prose_follow_the_params_and_the_rules_that_are_called():
    def prose(text):
        return blurb(puzzle_dsl.api.puzzle.model_of(puzzle_dsl.loads(text))).rules

    assert "holds exactly 2." in prose("use star-battle(stars=2)\nsize 8")
    lines = prose("use sudoku\nuse thermometer\nuse whispers\nsize 4\nthermo(r1c1, r1c2)\nwhisper_by(3, r2c1, r2c2)")  # fmt: skip
    assert "differ by 3 or more" in lines and "stay the same" not in lines
    assert prose('use sudoku\nsize 4\nrules "Normal rules apply to {1, 2} and {size}."') == "Normal rules apply to {1, 2} and 4."  # fmt: skip
    assert puzzle_dsl.loads("var title, author, rules in 1..2\ntitle < rules").count().count == 2
