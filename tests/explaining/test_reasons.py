"""The names and comments in a puzzle change what a step says, and nothing else about it."""

import pytest

import puzzle_dsl

# Each puzzle has NAME for a variable, a rule, a value, a picture or a region.
PUZZLES = {
    "pattern": "var NAME[3] in 0..1\nvar k in 1..1\nmatches(NAME, 1, many(0))",
    "broken pattern": "var NAME[3] in 0..2\nNAME[1] == 1\nmatches(NAME, 1, 2, many(0))",
    "sandwich": "var NAME[3] in 0..2\nNAME[1] == 0 and NAME[2] == 1\nsandwiched(NAME, {0, 2}, 2)\nNAME[3] > 0",
    "leading": "var NAME[4] in 0..1\nleading(v > 0 for v in NAME) == 2\nNAME[4] == 1",
    "rule": "use latin\nsize 3\nrule NAME(a, b, c): a < b and b < c\nNAME(r1c1, r1c2, r1c3)\nNAME(r1c1, r2c1, r3c1)",
    "region": "use latin\nclue region NAMEs (NAME, n): sum(NAME) == n\nboard:\n 1 . .\n . . .\n . . .\nNAMEs:\n a a b\n c c b\n c d d\n a=3 b=4 c=8 d=3",
    "value": "values NAME, other\nsize 1 by 3\ngrid of {NAME, other}\nr1c1 == NAME and r1c3 == NAME\nconnected(c for c in cells if c == NAME)",
}
MISLEADING = ["area", "least", "row", "region", "means", "cannot", "naked", "it"]


def outline(text):
    report = puzzle_dsl.loads(text).explain()
    assert report.grade is not None
    values = [[len(step.placed + step.other_placed), step.cells] for step in report.steps]
    return report.grade, [(step.technique, step.grade) for step in report.steps], values


@pytest.mark.parametrize("name", MISLEADING)
@pytest.mark.parametrize("text", PUZZLES.values(), ids=PUZZLES)
def test_a_name_does_not_change_the_steps(text, name):
    assert outline(text.replace("NAME", name)) == outline(text.replace("NAME", "zone"))


def test_a_pattern_on_a_variable_called_area_is_a_pattern():
    steps = puzzle_dsl.loads(PUZZLES["pattern"].replace("NAME", "area")).explain().steps
    assert [step.technique for step in steps if step.other_placed == [["area[1]", 1]]] == [
        "pattern"
    ]


@pytest.mark.parametrize("ending", ["must stay", "must hold"])
def test_a_comment_is_told_whatever_its_ending(ending):
    text = f'var x[3] in 0..1\nmatches(x, 1, many(0))  # "the order {ending}"'
    assert f": the order {ending}; otherwise " in puzzle_dsl.loads(text).explain().steps[0].text
