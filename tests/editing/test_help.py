"""What an editor is told about a place in a text that may be half typed."""

from pathlib import Path

import pytest

from puzzle_dsl.dsl.names import BUILT_INS, KEYWORDS
from puzzle_dsl.editing.help import Caret
from puzzle_dsl.formats.entries import Entry


def caret(text):
    """The caret at the `@`."""
    before = text[: text.index("@")].split("\n")
    entry = Entry("t.puz", "", 1, 1, text.replace("@", ""))
    return Caret([entry], len(before), len(before[-1]) + 1)


@pytest.mark.parametrize(
    ("text", "file", "line", "about"),
    [
        ("# The gap.\nlet gap = 2\nvar x in 1..@gap\nx > > 1", "t.puz", 2, "The gap."),
        ("let a = 1\nrule low(a):\n    @a < 3", "t.puz", 2, ""),
        ("var q[3] in 1..3\nfor i in 1..3:\n    q[@i] != 1", "t.puz", 2, ""),
        ("use star-@battle", "star_battle.puz", 1, "Star Battle"),
        ("use sudoku(box_@height=2)", "sudoku.puz", 5, ""),
        ("use killer\n@cages:\n    a a\n    b b", "cages.puz", None, ""),
        ("let rows = 3\nvar x in 1..@rows", "t.puz", 1, ""),
    ],
)
def test_definitions(text, file, line, about):
    meaning = caret(text).meaning()
    assert Path(meaning.file).name.replace("starbattle", "star_battle") == file
    assert line in (meaning.line, None) and about in meaning.about


def test_completions_suit_their_place():
    def offered(text):
        return {meaning.text for meaning in caret(text).completions()}

    assert "sudoku" in offered("use su@") and "distinct" not in offered("use su@")
    assert {"black", "line", "apart"} <= offered("use shading\nfor line in rows:\n    count(@")
    assert offered("use sudoku  # a@") == offered("use sudoku\nboard:\n    1 @") == set()


def test_every_name_of_the_language_has_a_meaning():
    offered = {each.text: each for each in caret("@").completions()}
    assert sorted(offered) == sorted({*KEYWORDS, *BUILT_INS})
    assert all(each.code.startswith(name) and each.about for name, each in offered.items())
    kinds = [offered[name].kind for name in ("size", "rows", "moves")]
    assert kinds == ["keyword", "constant", "function"]
    assert offered["moves"].code == "moves(a, b)\nmoves(a, b, cells)"
