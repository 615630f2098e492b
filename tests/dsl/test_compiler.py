"""What people write without thinking twice: it is taken, or else it gets a warning."""

from itertools import product

import pytest
from shortcuts import BACKENDS, canonical, count, error_of, solutions

import puzzle_dsl


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_sandwich_whose_total_and_crusts_are_variables(backend):
    text = "var x[4] in 1..3\nvar t in 0..3\nvar k in 2..3\nsandwiched(x, [1, k], t)"
    wanted = [
        {"x": x, "t": t, "k": k}
        for *x, t, k in product(*[range(1, 4)] * 4, range(4), (2, 3))
        if all(sum(x[i + 1 : j]) == t for j in range(4) for i in range(j) if {x[i], x[j]} <= {1, k})
    ]
    assert solutions(text, backend) == canonical(wanted)
    assert count("use sudoku\nsize 4\nsandwiched(rows[1], {1, 4}, r2c1)", backend) == 24


@pytest.mark.parametrize("keys", [[2, 0, 1], [3, -1], [1, 4]])
@pytest.mark.parametrize("brackets", ["[]", "{}"])
def test_a_variable_index_into_an_array_over_a_list(keys, brackets):
    listed = brackets[0] + str(keys)[1:-1] + brackets[1]
    order = keys if brackets == "[]" else sorted(keys)
    for sign, wanted_truth in (("", True), ("not ", False)):
        wanted = [
            {"i": i, "age": age}
            for i, *age in product(range(-1, 4), *[(1, 2)] * len(keys))
            if (i + 1 in keys and age[order.index(i + 1)] == 2) == wanted_truth
        ]
        text = f"var i in -1..3\nvar age[{listed}] in 1..2\n{sign}age[i + 1] == 2"
        assert solutions(text) == canonical(wanted)


def test_slices_and_mixed_indexes_of_an_array_over_a_list():
    assert count("var x[[3, 5, 7]] in 0..1\nsum(x[3..5]) == 2") == 2
    keyed = "grid of 1..2\nsize 1\nvar x[[(c, k) for c in cells for k in 1..2]] in 0..1\n"
    assert count(keyed + "x[r1c1, r1c1] == 1") == 2 * 2
    other_keys = "var x[[1, 2]], y[[2, 1]], i in 1..2\n(x if i == 1 else y)[1] == 1"
    assert "the same indexes" in error_of(other_keys).message


def test_a_model_with_no_variable_at_all():
    puzzle = puzzle_dsl.loads("var take[0] in 0..1\nmaximize sum(take)")
    assert puzzle.crosscheck().agree and puzzle.solve().svg()
    plain = puzzle_dsl.loads("var take[0] in 0..1")
    for backend in (*BACKENDS, "anneal", "tabu", "labelling"):
        assert plain.solve(backend, limit=1).solution == {"take": []}
    assert plain.propagate().status == "solved" and plain.estimate().estimate == 1


def test_an_empty_array_needs_no_values():
    assert count("var order[0] in 1..0\nvar y in 1..2") == 2
    assert "no values" in error_of("var order[1] in 1..0").message


def test_variable_indexes_into_arrays_over_pairs_and_of_two_dimensions():
    indexes = "var i, j in 1..3\n"
    assert count(indexes + "var m[[(1, 2), (3, 1)]] in 0..1\nm[i, j] == 1") == 2 * 2
    for shape in ("[3, 1], [2, 1]", "2, [3, 1]", "[3, 1], 2"):
        assert count(indexes + f"var m[{shape}] in 0..1\nm[i, j] == 1") == 4 * 8
    assert count("var m[[3, 1], [2, 7]] in 0..1\nvar i in 1..3\nm[i, 7] == 1") == 2 * 8
    assert (
        "not in the list"
        in error_of("grid of 0..1\nsize 2\nvar x[rows[1]] in 0..1\nx[r2c1] == 0").message
    )


@pytest.mark.parametrize(
    ("shape", "value"), [("0", []), ("1..0", []), ("[]", []), ("2, 0", [[], []]), ("0, 2", [])]
)
def test_an_array_may_be_empty(shape, value):
    puzzle = puzzle_dsl.loads(f"var take[{shape}] in 0..1\nvar y in 1..2\nsum(take) == 0")
    for backend in BACKENDS:
        found = list(puzzle.solutions(backend))
        assert canonical(found) == canonical({"take": value, "y": y} for y in (1, 2))
    assert puzzle.verify(found[0]).valid and puzzle.verify(str(puzzle.solve(limit=1))).valid
    assert puzzle.candidates().complete and puzzle.explain().complete
    assert count(f"var take[{shape}] in 0..1") == 1


@pytest.mark.parametrize(
    "truth",
    [
        "len(word) == 4",
        'word[1] == "s" and word[len(word)] == "d"',
        'word[2..3] == "en"',
        '"e" in word and "nd" in word and "a" not in word',
        'reversed(word) == ["d", "n", "e", "s"]',
        "len(pairs(word)) == 6",
    ],
)
def test_a_text_is_a_row_of_letters(truth):
    assert count(f'let word = "send"\nvar x[len(word)] in 0..1\n{truth}') == 16


@pytest.mark.parametrize(
    ("truth", "words"),
    [
        ('"ab"[3] == "a"', "no index 3"),
        ('"ab"[x][1..1] == "a"', "a variable"),
        ('x in "12"', "only a text"),
    ],
)
def test_what_a_text_cannot_do(truth, words):
    assert words in error_of(f"var x in 1..2\n{truth}").message


VALUES = "values red, green\nvalues cat, dog\nvar colour in {red, green}\nvar a, b, c in 1..2\nvar pet in {cat, dog}\n"


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ("colour == dog", "another 'values'"),
        ("cat != colour", "another 'values'"),
        ("colour in {red, dog}", "another 'values'"),
        ("colour in cat..dog", "another 'values'"),
        ("colour == pet", "another 'values'"),
        ("a != b != c", "distinct"),
        ("a < 3 != b != c", "distinct"),
        ("for i in 4..1: a == i", "reversed(1..4)"),
        ("a not in -1..-3", "is empty"),
    ],
)
def test_a_slip_gets_a_warning(slip, words):
    (warning,) = puzzle_dsl.loads(VALUES + slip).warnings
    assert ":6:" in warning and words in warning


@pytest.mark.parametrize(
    "meant", ["colour == green", "a == dog", "a != b == c", "let n = 0\nfor i in 1..n: a == i"]
)
def test_its_neighbour_gets_none(meant):
    assert puzzle_dsl.loads(VALUES + meant).warnings == []
