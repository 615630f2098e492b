"""Which solutions print as a table, and that each table reads back."""

import re

import pytest
from shortcuts import CASES, EXAMPLES, model_of, run

import puzzle_dsl
from puzzle_dsl.drawing.text.logic_grid import logic_grid_of
from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.drawing.text.solution import draw_solution
from puzzle_dsl.formats.answers.reader import read_answer
from puzzle_dsl.model.place import Source

NAMES = "values red, green, blue\nvalues cat, dog, eel\n"
BOTH = "distinct(hue) and distinct(pet)\n"
BY_HOUSE = NAMES + "var hue[3] in red..blue\nvar pet[3] in cat..eel\n"
LONE = "var red, green, blue in 1..3\nvar cat, dog, eel in 1..3\n"
LONE += "distinct(red, green, blue)\ndistinct(cat, dog, eel)\n"
TABLES = {
    BY_HOUSE + BOTH + "hue == [blue, red, green] and pet == [cat, eel, dog]": (
        "  │ hue   │ pet\n──┼───────┼────\n1 │ blue  │ cat\n2 │ red   │ eel\n3 │ green │ dog"
    ),
    LONE + "blue < red < green and cat < eel < dog\nvar owner in 1..3\nowner == eel": (
        "1 │ blue  │ cat\n2 │ red   │ eel\n3 │ green │ dog\nowner = 2"
    ),
    NAMES + 'var hue[red..blue], pet[["cat", "sea cow", "eel"]] in 0..2\n' + BOTH + "hue == [1, 2, 0] and pet == [0, 2, 1]": (
        "  │ hue   │ pet\n──┼───────┼────────\n0 │ blue  │ cat\n1 │ red   │ eel\n2 │ green │ sea cow"
    ),
    NAMES + "var hue[cat..eel] in red..blue\nvar pet[cat..eel] in -1..9\n" + BOTH + "increasing(hue) and pet == [9, -1, 3]\noutput n = 1": (
        "    │ hue   │ pet\n────┼───────┼────\ncat │ red   │ 9\ndog │ green │ -1\neel │ blue  │ 3\nn = 1"
    ),
    "values ann, bob, cy\n" + LONE.replace("1..3", "ann..cy") + "blue < red < green and cat < eel < dog\ndistinct(red, cat, dog)": (
        "ann │ blue  │ cat\nbob │ red   │ eel\ncy  │ green │ dog"
    ),
}  # fmt: skip


@pytest.mark.parametrize("text", TABLES, ids=range(len(TABLES)))
def test_a_logic_grid_prints_as_a_table_and_every_filling_reads_back(text):
    assert str(puzzle_dsl.loads(text).solve()) == TABLES[text]
    assert puzzle_dsl.loads(text).verify(TABLES[text]).solved
    unclued = re.match(r"(?s).*?distinct\((pet|cat, dog, eel)\)", text)[0]
    model = model_of(unclued)
    for solution in puzzle_dsl.loads(unclued).solve(limit=40).solutions:
        values = model.values_of(solution)
        for style in (Style(), Style(unicode=False)):
            drawn = draw_solution(model, values, style)
            assert "=" not in drawn and drawn.isascii() != style.unicode
            assert read_answer(model, Source("", drawn)) == dict(enumerate(values))


@pytest.mark.parametrize(
    "text",
    [
        BY_HOUSE + "distinct(hue)",
        BY_HOUSE + "distinct(hue) or distinct(pet)",
        BY_HOUSE + BOTH + "var more[2, 2] in 0..1",
        BY_HOUSE + BOTH + "var a, b, c in 0..1",
        BY_HOUSE + BOTH + "size 1\ngrid of 0..1",
        "var hue[3], pet[3] in 1..3\n" + BOTH,
        NAMES + "var hue[cat..eel] in red..blue\nvar pet[red..blue] in cat..eel\ninverse(hue, pet)",
        'var hue[["a|b", "c", "d"]], pet[["e", "f", "g"]] in 1..3\n' + BOTH,
        "var a, b, c in 1..3\ndistinct(a, b, c)",
        LONE.replace("1..3", "1..4"),
        LONE + "var x, y, z in 1..3\ndistinct(x, y, z)\ndistinct(red, cat, x)\ndistinct(green, dog, y)\ndistinct(blue, eel, z)",
    ],
)  # fmt: skip
def test_other_models_print_a_line_for_each_name(text):
    assert logic_grid_of(model_of(text).rules) is None


def test_of_the_stored_models_only_the_zebra_is_a_table():
    paths = [*EXAMPLES, *(CASES / "natural").glob("*.puz")]
    texts = {path.stem: text for path in paths if "distinct" in (text := path.read_text())}
    assert [name for name in texts if logic_grid_of(model_of(texts[name]).rules)] == ["zebra"]


def test_a_table_may_be_partial_or_wrong_and_lines_still_read(tmp_path):
    text = next(iter(TABLES))
    puzzle, path = puzzle_dsl.loads(text), tmp_path / "houses.puz"
    part = puzzle.verify("2 | red | .\n1 | | cat  # a guess")
    assert part and not part.solved
    assert not puzzle.verify("1 | red | cat")
    assert puzzle.verify("hue = [blue, red, green]\npet = [cat, eel, dog]").solved
    path.write_text(text)
    assert run("verify", path, "-", stdin=run("solve", path).stdout).returncode == 0


@pytest.mark.parametrize(
    ("text", "row", "message"),
    [
        (BY_HOUSE + BOTH, "  | pet | age", "is not the headings: hue | pet"),
        (BY_HOUSE + BOTH, "4 | red | cat", "no row is called '4'"),
        (BY_HOUSE + BOTH, "2 | red", "a label and 2 cells"),
        (BY_HOUSE + BOTH, "2 | cat | red", "hue[2] cannot be 'cat'"),
        (LONE, "2 | cat | dog", "'cat' is not one of red, green or blue"),
        (LONE, "2 | red | dog", "red is given two values"),
    ],
)
def test_a_row_that_cannot_be_read_is_refused(text, row, message):
    with pytest.raises(puzzle_dsl.PuzzleError) as caught:
        puzzle_dsl.loads(text).verify(f"1 | red | cat\n{row}")
    assert caught.value.line == 2 and message in caught.value.message
