"""The model records the calls of the puzzle's own text, and a line in a loop is a clue."""

import pytest
from shortcuts import model_of

import puzzle_dsl
from puzzle_dsl.model.calls import Home

HEAD = "use sudoku\nuse thermometer\nsize 4\n"
WRITTEN_OUT = HEAD + "thermo(r1c1, r1c2, r1c3)\nthermo(r2c1, r2c2)\n"
IN_A_LOOP = HEAD + "for line in [[r1c1, r1c2, r1c3], [r2c1, r2c2]]: thermo(line)\n"
LINES = [[(0, 0), (0, 1), (0, 2)], [(1, 0), (1, 1)]]


def calls_of(text):
    return [(call.name, call.home, call.arguments) for call in model_of(text).calls()]


@pytest.mark.parametrize("text", [WRITTEN_OUT, IN_A_LOOP])
def test_each_line_is_a_call_and_a_clue_with_its_own_figures(text):
    model = model_of(text)
    assert [(call.name, call.cells()) for call in model.calls()] == [("thermo", x) for x in LINES]
    assert [call.is_statement for call in model.calls()] == [text == WRITTEN_OUT] * 2
    drawn = [[f.cells for f in clue.figures if f.shape == "line"] for clue in model.all_clues()]
    assert drawn == [[line] for line in LINES]
    assert set(model.board().figures.values()) == {0, 1}


def test_a_line_in_a_loop_is_drawn_and_explained_as_one_that_is_written_out():
    givens = "board:\n  . . . 1\n  . . . .\n  3 . 1 .\n  . . . 2\n"
    one, other = (puzzle_dsl.loads(text + givens) for text in (WRITTEN_OUT, IN_A_LOOP))
    assert one.convert("svg") == other.convert("svg")
    assert "the thermo at r1c1" in str(other.explain())
    assert str(one.explain()) == str(other.explain())


def test_a_constraint_is_split_at_and():
    found = calls_of(HEAD + 'distinct(r1c1, r2c3) and r1c1 in {1, 2} and draw("disc", r1c1)')
    assert [name for name, _, _ in found] == ["distinct", "in", "draw"]
    assert found[0] == ("distinct", Home.BUILT_IN, [(0, 0), (1, 2)])
    assert list(found[1][2][1].values()) == [1, 2]
    assert calls_of(HEAD + "grid[1, 1] in {1, 2}")[0][0] == "in"


@pytest.mark.parametrize(
    "statement",
    [
        "thermo(r1c1, r1c2) or thermo(r2c1, r2c2)",
        "not thermo(r1c1, r1c2)",
        "if r4c4 == 1: thermo(r1c1, r1c2)",
        "for c in [r1c1, r1c2]: if c > 2: distinct(c, r3c3)",
        "distinct(r1c1 + 1, r2c3)",
        "var x in 1..4\nthermo(r1c1, x)",
        "layer other of 1..4\nthermo(other[r1c1], other[r1c2])",
    ],
)
def test_what_is_no_plain_call_has_no_name(statement):
    assert [name for name, _, _ in calls_of(HEAD + statement)] == [""]


def test_a_users_rule_is_told_from_the_librarys_and_its_insides_are_not_recorded():
    own = "use sudoku\nsize 4\nrule thermo(*c): distinct(c)\nthermo(r1c1, r2c3)"
    assert calls_of(own) == [("thermo", Home.USER, [(0, 0), (1, 2)])]
    assert {home for _, home, _ in calls_of(WRITTEN_OUT)} == {Home.LIBRARY}
