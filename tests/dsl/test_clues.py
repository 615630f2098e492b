"""Named values, symbols, corner clues, walls, links, borders and hidden variables."""

import pytest
from shortcuts import count, error_of, solutions

import puzzle_dsl


def solved(text):
    result = puzzle_dsl.loads(text).solve(limit=2)
    assert result.unique
    return result.solution


def fixed(expression, head="size 3\ngrid of 0..0", board=""):
    return solved(f"{head}\nvar x in -99..99\nx == ({expression})\n{board}")["x"]


def test_values_have_their_names_in_a_solution():
    text = "values red, green, blue\nvar a, b[2] in {red, green, blue}\nvar n in 0..0\na == blue and b == [red, green]"
    assert solved(text) == {"a": "blue", "b": ["red", "green"], "n": 0}
    puzzle = puzzle_dsl.loads(text)
    assert puzzle.verify("a = blue\nb = [red, green]\nn = 0").valid
    assert "a is red" in puzzle.verify({"a": "red"}).violations[0].text
    assert puzzle.candidates().variables["a"] == ["blue"]


@pytest.mark.parametrize("row", ["█ · .", "black white .", "x · _", "█·.", "1 0 ."])
def test_a_given_is_a_glyph_a_name_or_a_number(row):
    assert solved(f"use shading\nr1c3 == black\nboard:\n  {row}\nsize 1 by 3")["grid"] == [
        ["black", "white", "black"]
    ]


@pytest.mark.parametrize(
    "word",
    ["values", "links", "borders", "hidden", "corner", "point", "loop", "regions", "clues", "step"],
)
def test_the_new_words_are_not_reserved(word):
    assert count(f"var x in 1..3\nlet {word} = x > 1\n{word}") == 2
    assert count(f"var {word} in 1..3\n{word} > 2") == 1


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("len(around(r1c2)) + 10 * len(around([r1c1, r1c2]))", 45),
        ('len(ray(r3c1, "up-right"))', 2),
        ('step(r1c1, "up") == none and is_among(step(r1c1, "down"), r2c1)', 1),
        ("len(windows(2, 3)) + 10 * len(rectangles(r1c1, 2))", 22),
        ("len(rectangles(r2c2))", 16),
        ('len(placements("xx/x.", cells))', 16),
        ("len(containing(windows(2, 2), r1c2))", 2),
        ('len(corners) + len(cells_at(half_step(r1c1, "down-right")))', 20),
        ("is_among(mirror(r1c1, r2c2), r3c3) and mirror(r2c2, r1c1) == none", 1),
        ("distance(r1c1, r3c2) + 10 * len(within(r1c1, 2))", 63),
        ('turned("up", -90) == "left"', 1),
        ("len(pairs(rows)) + 10 * len(moves(0, 1, rows[1]))", 23),
        ("len(areas([r1c1, r1c2, r3c3])[r1c2])", 2),
        ("leading(true, true, false, true)", 2),
    ],
)
def test_the_built_in_functions(expression, value):
    assert fixed(expression) == value


def test_a_grid_may_count_its_own_cells():
    assert count("grid of 1..len(cells)\ndistinct(cells)\nboard:\n  . .\n  . #") == 6


@pytest.mark.parametrize(
    ("rule", "drawn", "value"),
    [
        ('"o" (c): x == 1', "o", 1),
        ('"o" (c): x == 1', "○", 1),
        ('"o" (c, n): x == n', "o13", 13),
        ("(c, n, h): x == n + len(ray(c, h))", "2>", 3),
        ("(c, n, h): x == n + len(ray(c, h))", "2←", 2),
        ('"→" (c, h): x == len(ray(c, h))', ">", 1),
        ("(c, *ns): x == 10 * len(ns) + sum(ns)", "1,3", 24),
        ("(c, n): x == n", "0", 0),
        ('"A", "B" (c): x == (clue_at(c) == "B")', "B", 1),
        ("(c, n): x == 2 * n and x < 1", "?", 0),
    ],
)
def test_the_forms_of_a_clue_in_a_cell(rule, drawn, value):
    text = f"links of 0..0\nvar x in 0..99\nclue cell {rule}\nboard:\n  {drawn} .\n  . ."
    assert solved(text)["x"] == value


def test_an_unknown_number_leaves_the_rest_of_its_rule():
    nurikabe = "use nurikabe\nboard:\n  {} . .\n  . . .\n  . . 1"
    each = [one for n in range(1, 9) for one in solutions(nurikabe.format(n))]
    assert solutions(nurikabe.format("?")) == sorted(each) != []


WALLED = """
    +---+---+---+
    | 1     | 2 |
    +   +---+   +
    |   |       |
    +---+---+---+
"""


@pytest.mark.parametrize(
    "pictures",
    [
        f"board:{WALLED}",
        f"regions:{WALLED}",
        "regions:\n  a a b\n  a b b\n  a = 1, b = 2",
        "regions:\n  a a b\n  a b b\nboard:\n  . 1 .\n  . 2 .",
        "board:\n  ┌───────┬───┐\n  │ 1     │   │\n  │   ┌───┘   │\n  │   │ 2     │\n  └───┴───────┘",
    ],
)
def test_regions_are_drawn_with_labels_or_with_walls(pictures):
    rules = "use shading\nclue region regions (room, n): shaded(room) == n\nshaded(region_of(r2c2)) == 2\n"
    wanted = "use shading\nsize 2 by 3\nshaded([r1c1, r1c2, r2c1]) == 1 and shaded([r1c3, r2c2, r2c3]) == 2"
    assert solutions(rules + pictures) == solutions(wanted)


def test_a_frame_is_still_decoration_for_numbers_in_cells():
    assert (
        count("use latin\nboard:\n  +---+---+\n  | 1   . |\n  +   +---+\n  | . | . |\n  +---+---+")
        == 1
    )


def test_clues_stand_on_corners_in_either_picture():
    lattice = "use creek\nboard:\n  1   +   +\n\n  +   2   +\n\n  +   +   0"
    assert solutions(lattice) == solutions("use creek\ncorners:\n  1 . .\n  . 2 .\n  . . 0")
    assert count(lattice) == 2


def test_links_and_borders_can_be_given():
    board = "board:\n  +   +   +\n    . - .\n  + x +---+\n    .   .\n  +   +   +"
    solution = solved(
        f"links of 0..1\nborders of 0..1\nsum(links) == 1 and sum(borders) == 1\n{board}"
    )
    assert solution["links"] == {"horizontal": [[1], [0]], "vertical": [[0, 0]]}
    assert solution["borders"]["horizontal"] == [[0, 0], [0, 1], [0, 0]]


def test_a_rule_has_its_own_hidden_variables_at_each_call():
    rule = "var a, b in 0..9\nrule square(n):\n    hidden var root in 0..3\n    root * root == n\n"
    assert count(rule + "square(a) and square(b)") == 16
    assert count(rule + "square(a) or square(b)") == 64
    for misuse in ("not square(a)", "square(a) implies b == 1", "count(square(a), square(b)) == 1"):
        assert "hidden variable cannot stand under 'not'" in error_of(rule + misuse).message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("use masyu\nboard:\n  o .\n  . q", "'q'"),
        ("use masyu\nboard:\n  o .\n  . 3", "no rule reads this"),
        ("use nurikabe\nboard:\n  1,2 .\n  . .", "no rule reads '1,2'"),
        ("size 2\ngrid of 0..1\nloop(links)", "'links of 0..1'"),
        ("size 2\nlinks of 0..1\nr1c1 == 1", "has no value"),
        ("size 2\nlinks of 0..1\nlink(r1c1, r2c2) == 1", "do not share a side"),
        ('size 2\ngrid of 0..1\nray(r1c1, "north") == []', "a heading is one of"),
        ("size 2\ngrid of 0..1\nloop(cells)", "an edge is"),
        ('values a "x", b "x"\nvar v in {a, b}', "already has the glyph"),
        ("use heyawake\nregions:\n  a a\n  a = 1\nboard:\n  1 .", "already has the number"),
        ("use shikaku\nboard:\n  +---+---+\n  | 2 q   |\n  +---+---+", "q"),
    ],
)
def test_a_slip_gets_an_error_with_its_place(text, words):
    error = error_of(text)
    assert words in error.message and error.line
