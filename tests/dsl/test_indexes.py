"""`enumerate`, `zip`, `index`, `inverse`, and variable indexes of every sort, against brute force."""

import itertools
import random

import pytest
from shortcuts import count, error_of, model_of

import puzzle_dsl

each_backend = pytest.mark.parametrize("backend", ["native", "sat"])
HOLED = "grid of 1..2\nboard:\n    1 # 2\n    2 1 1\n"


def found(text, names, backend="native"):
    solutions = puzzle_dsl.loads(text).solutions(backend)
    return sorted(tuple(each[name] for name in names.split()) for each in solutions)


def shown(expression, before="var x in 0..0\n"):
    return puzzle_dsl.loads(f"{before}output y = {expression}").solve().solutions[0]["y"]


def index_set(chance, length):
    """Some indexes, and how they are written: a range, a set with holes, or a list in any order."""
    first, form = chance.randint(-2, 3), chance.choice("rsl")
    if form == "r":
        return [*range(first, first + length)], f"{first}..{first + length - 1}"
    keys = chance.sample(range(-2, 5), length)
    return (sorted(keys), str(set(keys))) if form == "s" else (keys, str(keys))


def lists(values, length):
    return [list(each) for each in itertools.product(values, repeat=length)]


@pytest.mark.parametrize(
    ("expression", "before", "value"),
    [
        ("enumerate([7, 8])", "", [[1, 7], [2, 8]]),
        ('enumerate("ab", 0)', "", [[0, "a"], [1, "b"]]),
        ("enumerate(q)", "var q[3..4] in 9..9\n", [[3, 9], [4, 9]]),
        ("enumerate(q)", 'var q[["b", "a"]] in 9..9\n', [["b", 9], ["a", 9]]),
        ("enumerate(q, 5)", "var q[{1, 7}] in 9..9\n", [[5, 9], [6, 9]]),
        ("enumerate(grid[1])", HOLED, [[1, 1], [3, 2]]),
        ("zip(grid[1], grid[2])", HOLED, [[1, 2], [2, 1]]),
        ('zip("abc", 5..9, [1, 2])', "", [["a", 5, 1], ["b", 6, 2]]),
        ("[i * a + b for i, (a, b) in enumerate(zip([1, 2], [3, 4]))]", "", [4, 8]),
        ("[a + b + c for ((a, b), c) in zip(pairs(1..2), [4])]", "", [7]),
        ('[b + a for a, b in ["on", "to"]]', "", ["no", "ot"]),
        ('[index("hello", "l"), index("hello", "lo"), index(["a", "b"], "b")]', "", [3, 4, 2]),
        ("index([[1, 2], [2, 1]], [2, 1])", "", 2),
        ("index(grid[1], 2)", HOLED, 3),
        ("index(q, 2)", 'var q["aba"] in 1..2\nq["a"] < q["b"]\n', "b"),
        ("index(q, 3)", "var q[2] in 1..1\n", None),
    ],
)
def test_indexes_are_the_lists_own(expression, before, value):
    assert shown(expression, before or "var x in 0..0\n") == value


def test_a_loop_unpacks_and_each_round_of_a_written_list_is_a_clue():
    text = "var q[2] in 1..9\nfor i, (a, b) in enumerate(zip([1, 2], [3, 4])):\n"
    text += "    let total = a + b\n    q[i] == total"
    assert found(text, "q") == [([4, 6],)]
    assert len(model_of(text).all_clues()) == 2


@each_backend
@pytest.mark.parametrize("seed", range(12))
def test_the_index_of_a_value_is_the_first_and_an_absent_one_has_none(seed, backend):
    chance = random.Random(seed)
    keys, written = index_set(chance, 3)
    fixed, value = [chance.randint(0, 2) for _ in range(4)], chance.choice(["v", "1"])
    relation, bound, is_denied = chance.choice(["==", "!=", "<"]), keys[1], seed % 2 == 1
    items, value = (str(fixed), "v") if seed % 3 == 0 else ("q", value)
    text = f"var q[{written}] in 0..2\nvar v in 0..3\n"
    text += f"{'not ' * is_denied}index({items}, {value}) {relation} {bound}"

    def holds(q, v):
        own, indexes = (q, keys) if items == "q" else (fixed, [1, 2, 3, 4])
        wanted = v if value == "v" else 1
        return wanted in own and eval(f"{indexes[own.index(wanted)]} {relation} {bound}")

    every = itertools.product(lists(range(3), 3), range(4))
    assert found(text, "q v", backend) == [each for each in every if holds(*each) != is_denied]


@pytest.mark.parametrize("backend", ["native", "sat", "cpsat"])
@pytest.mark.parametrize("seed", range(6))
def test_inverse_over_any_two_index_sets(seed, backend):
    chance = random.Random(seed)
    length = 1 + seed % 3
    (ones, first), (others, second) = index_set(chance, length), index_set(chance, length)
    values = [sorted({*others, 5}), sorted(ones)]
    text = f"var a[{first}] in {values[0]}\nvar b[{second}] in {values[1]}\n"
    every = list(itertools.product(lists(values[0], length), lists(values[1], length)))
    right = [
        (a, b) for a, b in every if {*zip(ones, a, strict=True)} == {*zip(b, others, strict=True)}
    ]
    assert found(text + "inverse(a, b)", "a b", backend) == right != []
    if length < 3:
        assert count(text + "not inverse(a, b)", backend) == len(every) - len(right)


def test_inverse_of_one_array_and_of_named_indexes():
    assert count("var a[5] in 1..5\ninverse(a, a)") == 26  # the involutions
    named = 'values ann, bob\nvalues x, y\nvar a[["bob", "ann"]] in x..y\nvar b[x..y] in ann..bob\n'
    assert found(named + "inverse(a, b)", "a b") == [
        (["x", "y"], ["bob", "ann"]),
        (["y", "x"], ["ann", "bob"]),
    ]


def test_inverse_needs_no_search_where_a_channel_does_not():
    text = "var a[40], b[40] in 1..40\ninverse(a, b)\nfor i in 1..40: a[i] <= 41 - i"
    result = puzzle_dsl.loads(text).solve()
    assert result.solutions[0]["b"] == [*range(40, 0, -1)] and result.stats["nodes"] <= 1


@each_backend
@pytest.mark.parametrize("seed", range(8))
def test_a_variable_index_in_any_dimension_of_any_index_set(seed, backend):
    chance = random.Random(seed)
    (ones, first), (others, second) = index_set(chance, 2), index_set(chance, 3)
    table = {key: chance.randint(0, 1) for key in itertools.product(ones, others)}
    row, column = chance.choice([("i", "j"), (ones[1], "j"), ("i", others[2])])
    text = f"var m[{first}, {second}] in 0..1\nvar i, j in -2..5\n"
    text += "".join(f"m[{i}, {j}] == {value}\n" for (i, j), value in table.items())
    text += f"m[{row}, {column}] != 1" if seed % 2 else f"m[{row}][{column}] != 1"
    every = itertools.product(range(-2, 6), repeat=2)
    right = [(i, j) for i, j in every if table.get(eval(f"{row}, {column}", {"i": i, "j": j})) == 0]
    assert found(text, "i j", backend) == right


@each_backend
@pytest.mark.parametrize(
    ("test", "holds"),
    [
        ("xs[i][j] > 1", lambda row, j: 1 <= j <= len(row) and row[j - 1] > 1),
        ("xs[i, j] != 2", lambda row, j: 1 <= j <= len(row) and row[j - 1] != 2),
        ("j in xs[i]", lambda row, j: j in row),
        ("j not in xs[i]", lambda row, j: j not in row),
        ("len(xs[i]) >= j", lambda row, j: len(row) >= j),
        ("xs[i] == [2, j]", lambda row, j: row == [2, j]),
        ("xs[i] != [j]", lambda row, j: row != [j]),
        ("reversed(xs[i]) == [j, 2]", lambda row, j: row == [2, j]),
        ("[x for x in xs[i] if x > j] == [2, 2, 4]", lambda row, j: len(row) == 4 and j == 1),
        ("sum(xs[i]) > j", lambda row, j: sum(row) > j),
        ("index(xs[i], j) == 2", lambda row, j: j in row and row.index(j) == 1),
    ],
)
def test_a_variable_chooses_between_lists_of_unlike_lengths(test, holds, backend):
    rows = [[2, 3], [], [1, 2, 2, 4], [3]]
    text = f"let xs = {rows}\nvar i, j in 0..5\n"
    every = list(itertools.product(range(6), repeat=2))
    right = [(i, j) for i, j in every if 1 <= i <= 4 and holds(rows[i - 1], j)]
    assert found(text + test, "i j", backend) == right
    assert found(f"{text}not {test}", "i j", backend) == [x for x in every if x not in right]


# Each is Python too. Of a list that is not there, none may hold.
OF_A_CHOSEN_LIST = [
    "count(x == v for x in xs[i]) == 0",
    "count(x == other for x in xs[i]) < 3",
    "sum(1 for x in xs[i]) >= 0",
    "all(not x == v for x in xs[i])",
    "any(not x == v for x in reversed(xs[i]))",
    "count(a != b for a, b in zip(xs[i], xs[1])) <= 1",
    "count(x == v for n, x in enumerate(xs[i])) < 2",
    "count(x == v for n in [1, 2] if n == k for x in xs[1] if x == v) < 2 + count(x == v for x in xs[i])",
    "lacks(xs[i])",
]


@each_backend
@pytest.mark.parametrize("test", OF_A_CHOSEN_LIST)
@pytest.mark.parametrize("rows", [[[1, 2], [3, 2]], [[1], [2, 3]], ["ab", "cb"], ["b", "ca"]])
def test_what_is_made_of_a_list_that_is_not_there_has_no_value(test, rows, backend):
    v, other = (1, 9) if isinstance(rows[0], list) else ("a", "z")
    text = (
        f"let xs = {rows!r}\nlet v = {v!r}\nlet other = {other!r}\nvar i in 0..3\nvar k in 1..2\n"
    )
    text += "rule lacks(row):\n    for x in row: not x == v\n"
    known = {
        "xs": [None, *rows],
        "v": v,
        "other": other,
        "count": sum,
        "lacks": lambda x: v not in x,
    }
    every = list(itertools.product(range(4), (1, 2)))
    right = [(i, k) for i, k in every if i in (1, 2) and eval(test, {**known, "i": i, "k": k})]
    assert found(text + test, "i k", backend) == right != []
    assert found(f"{text}not {test}", "i k", backend) == [x for x in every if x not in right]
    assert found(f"{text}if k == 1: {test}", "i k", backend) == sorted({*right, *every[1::2]})


@each_backend
@pytest.mark.parametrize(
    "test",
    [
        "count(x == 9 for x in (xs[i] if k == 1 else xs[1])) == 0",
        "count(x == 9 for n in [1] if n == k for x in xs[i]) == 0",
        "count([[x == 9 for x in xs[i]] for n in [1] if n == k]) == 0",
        "count(x == 9 for x in [xs[i], xs[1]][k][1..2]) == 0",
        "all(a < 9 for a, b in [xs[i] for n in [1] if n == k])",
        "[1, 2] in [xs[1]] + [xs[i] for n in [1] if n == k]",
        "if k == 1:\n    for x in xs[i]: not x == 9",
    ],
)
def test_a_list_that_is_left_out_need_not_be_there(test, backend):
    text = f"let xs = [[1, 2], [3, 1]]\nvar i in 0..2\nvar k in 1..2\n{test}"
    assert found(text, "i k", backend) == [(0, 2), (1, 1), (1, 2), (2, 1), (2, 2)]


@pytest.mark.parametrize(
    "test",
    [
        "(xs[i] + [7])[3] == 7",
        "(xs[i] + [7, 8])[3 + k] >= 7",
        "zip(xs[i], [4, 5])[1][2] == 4",
        "all(true for x in xs[1..2, i])",
        "let many_of(**lists) = sum(1 for x in lists)\nmany_of([xs, xs][i]) == 2",
    ],
)
def test_a_fixed_part_of_what_is_not_there_has_no_value(test):
    text = f"let xs = [[1, 2], [3, 4]]\nvar i in 0..3\nvar k in 1..1\n{test}"
    assert found(text, "i") == [(1,), (2,)]


@pytest.mark.parametrize("length", ["len(xs[i])", "sum(1 for x in xs[i])"])
def test_the_length_of_lists_that_are_equally_long_can_end_a_range(length):
    text = f"let xs = [[1, 2], [3, 4]]\nvar i in 0..2\nfor n in 1..{length}: xs[i][n] > 2"
    assert found(text, "i") == [(2,)]


SAME_FOR_EACH_LIST = "var i in 0..2\nlet n = sum(1 for x in [[1, 2], [3, 4]][i])\n"


@pytest.mark.parametrize(
    ("end", "value"), [("n % 3", 2), ("n % 3 + 1", 3), ("[1, 3, 2][n] + 0", 3)]
)
def test_a_range_ends_at_the_value_of_what_is_the_same_for_each_list(end, value):
    assert shown(f"len(1..({end}))", SAME_FOR_EACH_LIST) == value


@pytest.mark.parametrize("end", ["4 // (n - 2) + 1", "[1][n] + 0"])
def test_what_has_a_value_for_no_list_ends_no_range(end):
    assert (
        "must be a fixed number"
        in error_of(f"{SAME_FOR_EACH_LIST}let r = 1..({end})\ni in r").message
    )


def test_prose_about_a_chosen_list_requires_nothing():
    text = 'var i in 0..3\nlet z = [[1], [2]][i]\nrule r():\n    rules "{z}"\n    i >= 0\nr()'
    assert count(text) == 4


@each_backend
def test_texts_and_cells_as_variable_indexes(backend):
    ages = 'let names = ["cy", "ann", "di"]\nvar age[names] in 1..3\nage == [3, 1, 2]\n'
    named = ages + "values ann, bob, cy\nvar who in ann..cy\nage[who] != 1"
    assert found(named, "who", backend) == [("cy",)]
    assert found(ages + "var i in 0..4\nage[names[i]] > 1", "i", backend) == [(1,), (3,)]
    cells = HOLED + "var x[cells] in 1..5\nincreasing(x)\nvar i, j in 0..3\nx[grid[i, j]] != 4"
    assert found(cells, "i j", backend) == [(1, 1), (1, 3), (2, 1), (2, 3)]


@pytest.mark.parametrize("name", ["zip", "index", "inverse", "enumerate", "pow"])
def test_a_files_own_name_comes_first(name):
    assert count(f"let {name}(a, b) = a + b\nvar x in 1..9\nx > {name}(2, 5)") == 2
    assert count(f"var {name} in 1..9\n{name} > 7") == 2


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("index([1, 2], 3)", "the number 3 is not among these items"),
        ("inverse(q, [1])", "must be equally long, but have 2 items and 1"),
        ("enumerate(x for x in q if x > 1)", "cannot be indexed"),
        ("enumerate(q, q[1])", "must be a fixed number"),
        ("zip(q, 3)", "only a list has an index"),
        ("[a for a, (b, c) in enumerate(q)]", "there are 2 names here"),
        ("[[[1]], [[1], [2]]][q[1]]", "only if they are equally long"),
    ],
)
def test_what_has_no_index_is_refused(expression, message):
    error = error_of(f"var q[2] in 1..2\noutput y = {expression}")
    assert error.line == 2 and message in error.message
