import pytest
from shortcuts import error_of, model_of

import puzzle_dsl

XV = 'clue edge "V" (a, b): a + b == 5\n'
SUMS = "use latin\nclue margin sums (line, n): line[1] + line[2] + line[3] == n\n"
WIDE = "grid of -9..99\n"


def picture(*lines, name="board"):
    return f"{name}:\n" + "".join(f"    {line}\n" for line in lines)


def drawn(text):
    """The shape, the givens and the clues that were read."""
    model = model_of(text)
    grid, names = model.rules.grid, model.rules.names
    givens = {names[given.variable]: given.value for given in model.givens}
    clues = [
        (
            getattr(clue, "mark", None)
            or getattr(clue, "side", None)
            or getattr(clue, "label", ""),
            clue.cells,
            clue.value,
        )
        for clue in model.clues
    ]
    return (grid.height, grid.width), givens, clues


@pytest.mark.parametrize(
    "lines",
    [
        ["1 . . .", ". . 2 .", ". . . .", ". . . 4"],
        ["1...", "..2.", "....", "...4"],
        ["1000", "0020", "0000", "0004"],
        ["10 00", "00 20", "", "00 00", "00 04"],
        ["1_|__", "__|2_", "==+==", "__|__", "__|_4"],
        ["┌─────┬─────┐", "│ 1 . │ . . │", "│ . . │ 2 . │", "│ . . │ . . │", "│ . . │ . 4 │"],
        ["1 . . .  # first row", "# a remark", ". . 2 .", ".\t.\t.\t.", ". . . 04"],
    ],
)
def test_ways_to_write_one_board(lines):
    assert drawn("use sudoku\n" + picture(*lines)) == (
        (4, 4),
        {"r1c1": 1, "r2c3": 2, "r4c4": 4},
        [],
    )


def test_zero_and_signs_where_the_grid_has_them():
    assert drawn(WIDE + picture("0 -3 - .", "12 . —4"))[1] == {
        "r1c1": 0,
        "r1c2": -3,
        "r2c1": 12,
        "r2c3": -4,
    }


def test_holes_are_null_and_leave_their_lines():
    result = puzzle_dsl.loads("use latin\n" + picture("1 #", "# 1")).solve(limit=None)
    assert result.solutions == [{"grid": [[1, None], [None, 1]]}]


def test_an_inequality_points_at_its_first_cell():
    _, _, clues = drawn(
        "use futoshiki\n" + picture(". < . > .", "^   V   ∨", ".   .   .", "∧", ".   .   .")
    )
    assert [cells for _, cells, _ in clues] == [
        [(0, 0), (0, 1)],
        [(0, 2), (0, 1)],
        [(0, 0), (1, 0)],
        [(1, 1), (0, 1)],
        [(1, 2), (0, 2)],
        [(1, 0), (2, 0)],
    ]


@pytest.mark.parametrize(
    ("rules", "lines", "marks"),
    [
        ("use latin\n" + XV, [". V .", "V", ".   ."], ["V", "V"]),
        ("use futoshiki\n" + XV, [". V .", "v", ".   ."], ["V", "<"]),
        ("use futoshiki\n" + XV, [" .   .", '"V"', " .   ."], ["V"]),
        ('use latin\nclue edge "=" (a, b): a == b\n', [". = .", "-----", ". | ."], ["="]),
        ('use latin\nclue edge "*" (a, b): a > b\n', [". × .", ".   ."], ["*"]),
        ('use futoshiki\nclue edge "<<" (a, b): a + 1 < b\n', [". << .", ". <  ."], ["<<", "<"]),
        ("use futoshiki\n", [".\t.", "\t^", ".\t."], ["<"]),
    ],
)
def test_which_mark_is_meant(rules, lines, marks):
    assert [label for label, _, _ in drawn(rules + picture(*lines))[2]] == marks


def test_margins_look_inward():
    _, _, clues = drawn("use skyscrapers\n" + picture("  1 .", ". . . 2", "3 . . .", "  . 4"))
    assert sorted((value, cells) for _, cells, value in clues) == [
        (1, [(0, 0), (1, 0)]),
        (2, [(0, 1), (0, 0)]),
        (3, [(1, 0), (1, 1)]),
        (4, [(1, 1), (0, 1)]),
    ]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (
            ["   10 . . .", "12 1... .", ". .... 11", ". .... .", ". .... .", "   . . . ."],
            {"top": 10, "left": 12, "right": 11},
        ),
        (["  7 . .", "8 . . .", ". . . .", ". . . ."], {"top": 7, "left": 8}),
        (["7 . .", ". . . 8", ". . . .", ". . . ."], {"top": 7, "right": 8}),
        (["6 . . . .", ". . . . 0", ". . . . ."], {"left": 6, "right": 0}),
    ],
)
def test_margins_on_some_sides_and_beside_cells_run_together(lines, expected):
    assert {side: value for side, _, value in drawn(SUMS + picture(*lines))[2]} == expected


CORNERED = "use skyscrapers\n" + picture(". 2 . .", ". . . 1", ". . . .", ". . . .")


def test_size_decides_between_two_readings():
    message = error_of(CORNERED).message
    assert "4 by 4 with no margins" in message
    assert "2 by 2 with margins on all four sides" in message
    assert drawn(CORNERED + "size 4") == ((4, 4), {"r1c2": 2, "r2c4": 1}, [])
    assert [side for side, _, _ in drawn(CORNERED + "size 2")[2]] == ["right", "top"]


def test_two_margin_rules_have_a_picture_each():
    margin = ["  3 . .", ". . . . .", ". . . . .", ". . . . .", "  . . ."]
    rules = SUMS + "use skyscrapers\n"
    text = (
        rules
        + picture(*margin, name="skyscrapers")
        + picture(*margin, name="sums").replace("3", "6")
    )
    assert puzzle_dsl.loads(text + picture(". 2 .", ". . .", ". . .")).count().count == 1
    assert "'skyscrapers:' and 'sums:'" in error_of(rules + picture(*margin)).message


def test_regions_and_their_values():
    text = "use cages\nuse latin\n" + picture(
        "a a | bb", "c . | bb", "c c | a", "a = 6, bb = 3 # two", name="cages"
    )
    assert drawn(text)[2] == [
        ("a", [(0, 0), (0, 1), (2, 2)], 6),
        ("bb", [(0, 2), (1, 2)], 3),
        ("c", [(1, 0), (2, 0), (2, 1)], None),
    ]
    assert puzzle_dsl.loads(text).warnings == [
        "<text>:4:5: warning: the cells labelled 'a' do not all touch"
    ]
    assert drawn("use killer\n" + picture("aabb", "aabb", "....", "....", name="cages"))[0] == (
        4,
        4,
    )


@pytest.mark.parametrize(
    "remark", ["# two cages", "# top", "# 2nd row", "# b = 4", "# a remark on it"]
)
def test_a_comment_among_regions_is_no_row(remark):
    text = "grid of 1..3\nuse cages\n" + picture(remark, "a a a", "b b b", name="cages")
    assert puzzle_dsl.loads(text).count().count == 36


@pytest.mark.parametrize(
    "lines", [["# a a", "b b #"], ["#aa", "bb#"], ["# aa aa", "b b #", "aa = 3"]]
)
def test_holes_among_regions(lines):
    model = model_of("grid of 1..3\nuse cages\n" + picture(*lines, name="cages"))
    assert model.rules.names == ["r1c2", "r1c3", "r2c1", "r2c2"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "use skyscrapers\n" + picture(". 2", ". . . .", ". . . .", "  . ."),
            "3:5: warning: this margin is out of line",
        ),
        (
            "use skyscrapers\n" + picture("  0 2", ". . . .", ". . . .", "  . ."),
            "3:7: warning: this clue can never hold",
        ),
        ("grid of 1..2\nclue cell (c, n): c > n\n" + picture("0 ."), "4:5: warning: 0 is no value"),
    ],
)
def test_a_likely_slip_gets_a_warning(text, words):
    (warning,) = puzzle_dsl.loads(text).warnings
    assert words in warning


def test_a_cell_rule_replaces_givens():
    text = "grid of 0..1\nclue cell (c, n): sum(neighbours(c)) == n and c == 0\n" + picture(
        "2 .", ". ."
    )
    assert puzzle_dsl.loads(text).count().count == 2


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("use latin\n" + picture("1 .", ". . .", ". . ."), (3, 7), "row 1 has 2 cells"),
        ("use latin\n" + picture("1000", "002", "0000", "0004"), (4, 7), "row 2 has 3 cells"),
        ("use latin\n" + picture(". . .", ". . ."), (4, 10), "the picture is 2 by 3"),
        ("use latin\nsize 3\n" + picture(". .", ". ."), (3, 1), "has 2 rows of 2"),
        ("use latin\n" + picture(". x", ". ."), (3, 7), "no rule reads the mark 'x'"),
        (
            "use latin\n" + picture("  1 .", ". . . .", ". . . .", "  . ."),
            (3, 7),
            "no rule reads a margin",
        ),
        ("use latin\n" + picture(". .", ". .", name="bord"), (2, 1), "did you mean 'board'"),
        ("use latin\nboard:\n. .\n. .", (3, 1), "indented"),
        ("use latin\n" + picture(".") + picture("."), (4, 1), "already a picture"),
        ("use futoshiki\n" + picture(".   .", "  ^", ".   ."), (4, 7), "not under a cell"),
        ("use futoshiki\n" + picture(". ^ .", ".   ."), (3, 7), "in a row write < or >"),
        ("use futoshiki\n" + picture(". . <", ". ."), (3, 9), "between two cells"),
        ("use futoshiki\n" + picture(". .", ". .", "^"), (5, 5), "between two cells"),
        ("use futoshiki\n" + picture(". < #", ".   ."), (3, 7), "beside a hole"),
        (
            "use futoshiki\n" + XV + picture(". .", "V", ". ."),
            (5, 5),
            "could be the mark 'V' or an",
        ),
        ("use futoshiki\nboard:\n    .   .\n\t^\n    .   .", (4, 2), "how wide a tab is"),
        (
            "use skyscrapers\n"
            + picture("  1 . .", ". . . . .", ". . . .", ". . . . .", "  . . ."),
            (5, 9),
            "row 2 has 2",
        ),
        (
            "use skyscrapers\n"
            + picture("  1 .", ". . . . .", ". . . . .", ". . . . .", "  . . ."),
            (3, 7),
            "top margin has 2",
        ),
        ("grid of 1..20\n" + picture("12 25", "11 12"), (3, 8), "25 is outside 1..20"),
        (WIDE + picture("12", "34"), (2, 1), "one number or as cells run together"),
        (
            "use cages\nuse latin\n" + picture("a a", "b b", "c = 3", name="cages"),
            (6, 5),
            "no cell has the label",
        ),
        (
            "use cages\nuse latin\n" + picture("a a", "b b", "a = 3.5", name="cages"),
            (6, 5),
            "whole number",
        ),
        (
            "use cages\nuse latin\n" + picture("a a", "b b", "a = 3, a = 4", name="cages"),
            (6, 12),
            "already has a value",
        ),
        ("use futoshiki\n" + picture(". <= .", ".    ."), (3, 7), "the mark '<='"),
        ("use cages\nuse latin\n" + picture("a a", "b b", "a: 3", name="cages"), (6, 5), "a = 12"),
        ("var a in 1..2\n" + picture(". ."), (2, 1), "there is no grid"),
    ],
)
def test_errors_say_where_and_what(text, place, words):
    error = error_of(text)
    assert words in error.message
    assert (error.line, error.column) == place


def test_a_stacked_margin_may_have_a_number_that_is_not_given():
    text = "use nonogram\n" + picture("    | ? 1 ?", "----+------", "? 1 | . . .", "  ? | . . .")
    puzzle = puzzle_dsl.loads(text)
    assert sorted(each["grid"] for each in puzzle.solutions()) == [
        [[1, 0, 1], row] for row in sorted([[0, 1, 0], [0, 1, 1], [1, 1, 0], [1, 1, 1]])
    ]
    again = puzzle_dsl.loads(puzzle.convert("puzzlink"))
    assert again.count().count == 4
