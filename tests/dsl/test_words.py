"""Texts as named values, and words as rows of them."""

import itertools
import random
import re

import pytest
from shortcuts import BACKENDS, count, error_of

import puzzle_dsl

LETTERS = "values A..C\nvar x[2] in A..C\n"
WAYS = [
    "for s in slots: s in words\nfor a, b in pairs(slots): a != b",
    "for s in slots: table(s, words)\ndistinct(index(words, s) for s in slots)",
    "hidden var w[len(slots)] in 1..len(words)\ndistinct(w)\nfor s, k in zip(slots, w): s == words[k]",
    "for w in words: count(s == w for s in slots) <= 1\nfor s in slots: any(w == s for w in words)",
]


@pytest.mark.parametrize("backend", ["native", "sat"])
@pytest.mark.parametrize("seed", range(8))
def test_small_crosswords_have_the_fillings_of_brute_force(seed, backend):
    chance = random.Random(seed)
    every = ["".join(x) for n in (2, 3, 4) for x in itertools.product("ABC", repeat=n)]
    words = [word for word in every if chance.random() < 0.85]
    text = f"values A..E\ngrid of A..E\nlet words = {words}\n"
    text += "let slots = [r for line in rows + columns for r in runs(line) if len(r) > 1]\n"
    text += WAYS[seed % 4] + "\nboard:\n    . B .\n    . . #\n    . # #\n"
    right = []
    for a, b, c, d, e in itertools.product("ABC", repeat=5):
        slots = [a + "B" + b, c + d, a + c + e, "B" + d]
        if set(slots) <= set(words) and len(set(slots)) == 4:
            right.append([[a, "B", b], [c, d, None], [e, None, None]])
    assert sorted(each["grid"] for each in puzzle_dsl.loads(text).solutions(backend)) == right != []


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("test", "holds"),
    [
        ('x not in ["AB", "ca", "ABC"]', lambda x, w: x not in ("AB", "CA")),
        ('table(x, ["A", "ABC"])', lambda x, w: False),
        ('table(x, [["A", "B"], "CC", [B, "A"]])', lambda x, w: x in ("AB", "CC", "BA")),
        ('x[1] == "B" and x[2] in "AC"', lambda x, w: x in ("BA", "BC")),
        ("x != words[i]", lambda x, w: w and x != w),
        ("x[2] == words[i][2]", lambda x, w: x[1] == w[1:2]),
        ('words[i] != "AB"', lambda x, w: w and w != "AB"),
        ("len(words[i]) == 2", lambda x, w: len(w) == 2),
        ("x[1] in words[i]", lambda x, w: x[0] in w),
        ('"CA" not in words[i]', lambda x, w: w and "CA" not in w),
        ('distinct(words[i], "C")', lambda x, w: w and w != "C"),
        ('x[1] == "ACAB"[i]', lambda x, w: x[0] == w[:1]),
        ('x == (words[i] if x[1] == A else "CC")', lambda x, w: x == (w if x[0] == "A" else "CC")),
    ],
)
def test_texts_that_meet_variables(test, holds, backend):
    words = ["", "AB", "C", "AB", "BCA"]  # from index 0, which has none
    text = f"{LETTERS}let words = {words[1:]}\nvar i in 0..4\n"
    every = [(a + b, i) for a, b, i in itertools.product("ABC", "ABC", range(5))]
    for denial in ("", "not "):
        found = puzzle_dsl.loads(f"{text}{denial}({test})").solutions(backend)
        right = [(x, i) for x, i in every if bool(holds(x, words[i])) != bool(denial)]
        assert sorted(("".join(each["x"]), each["i"]) for each in found) == right


def test_names_reach_layers_hidden_variables_and_chosen_cells():
    text = "values A..C\nsize 1 by 2\ngrid of A..C\nlayer top of A..B\nhidden var h in A..C\n"
    text += 'var j in 1..3\ngrid[1, j] == "C"\ntop[1] == "BA"\nh == "A" and r1c1 == h'
    solutions = list(puzzle_dsl.loads(text).solutions())
    assert solutions == [{"grid": [["A", "C"]], "top": [["B", "A"]], "j": 2}]


def test_a_cryptarithm_from_its_words():
    text = 'var d["TO" + "GO" + "OUT"] in 0..9\ndistinct(d)\nd["O"] != 0\n'
    text += "let number(w) = sum(d[c] * 10 ** (len(w) - i) for i, c in enumerate(w))\n"
    text += 'number("TO") + number("GO") == number("OUT")'
    assert list(puzzle_dsl.loads(text).solutions()) == [{"d": [2, 1, 8, 0]}]


def test_a_list_that_cannot_spell_a_word_differs_from_it():
    assert count('var x[3] in 1..2\nif x == "all": false') == 8
    for text, warning in [
        (LETTERS + 'x in ["AB", "AZ"]', "'AZ' has 'Z', which is none"),
        ('var x[2] in 1..26\nx == "AB"', "variables need letters for values"),
        ('var x[2], i in 1..2\nx == ["AB", "BA"][i]', "variables need letters for values"),
    ]:
        assert [warning in each for each in puzzle_dsl.loads(text).warnings] == [True]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('table(x, ["AZ"])', "'AZ' has 'Z', which is none"),
        ('x[1] == "Z"', "none of the variable's values is called 'Z'"),
        ('x[1] + 1 == "A"', "compares a number that depends on variables with a text"),
        ('"AB"[x[1]] + 1 == 2', "this is a text that depends on variables"),
        ("values Z..X", "from one letter up to another"),
        ("values one..two", "from one letter up to another"),
        ("values X..x", "from one letter up to another"),
        ("values C..F", "'C' is already defined"),
        ('var y in ["cat", "dog"]', "values cat, dog"),
        ('var y in "A".."C"', "values A..Z"),
    ],
)
def test_a_text_out_of_place_is_refused(line, message):
    error = error_of(LETTERS + line)
    assert error.line == 3 and message in error.message


def test_explain_writes_each_variable_with_its_own_names():
    text = """
values A..D
var a[0..2] in 5..7
var b[5..7] in 0..2
var x[2] in A..D
var n, w in 1..3
inverse(a, b)
a[0] ** 2 > 2 ** (n + 2) * 2
index(a, 7) == n - 1
x == ["AB", "CAB", "DA"][w]
x in ["AB", "CD"]
a[1] < 6
"""
    assert "w, x[1] and x[2] can be only 1 A B" in str(puzzle_dsl.loads(text).explain())


@pytest.mark.parametrize("backend", BACKENDS)
def test_letters_equal_the_text_that_they_spell(backend):
    text = 'let words = ["noon", "on", "eve", "ever"]\nvar w in 0..4\n'
    for test in [
        "reversed(words[w]) == words[w]",
        "words[w] in [x for x in words if x == reversed(x)]",
    ]:
        assert sorted(x["w"] for x in puzzle_dsl.loads(text + test).solutions(backend)) == [1, 3]


@pytest.mark.parametrize("pattern", ["C.[A-B]", "(a|DB)+", "[^B]*D"])
def test_a_regular_expressions_letters_are_the_values_names(pattern):
    puzzle = puzzle_dsl.loads(f'values A..D\nvar x[3] in A..D\nmatches(x, "{pattern}")')
    words = map("".join, itertools.product("ABCD", repeat=3))
    right = [word for word in words if re.fullmatch(pattern, word, re.IGNORECASE)]
    assert sorted("".join(each["x"]) for each in puzzle.solutions()) == right != []


def test_a_range_of_letters_may_reach_past_the_names():
    assert count('values D, N, O\nvar x[2] in D..O\nmatches(x, "[A-N][^X]")') == 6


@pytest.mark.parametrize(
    ("test", "solutions"), [('== "B"', 2), ('!= "B"', 7), ('in ["B", "CC", ""]', 4)]
)
def test_the_letters_that_are_there_spell_a_word(test, solutions):
    assert count(f"{LETTERS}[c for c in x if c != A] {test}") == solutions


def test_a_chosen_row_spells_a_word_past_its_holes():
    text = "values A..Z\ngrid of A..Z\nvar i in 1..2\nboard:\n    C A T\n    O # X\n"
    puzzle = puzzle_dsl.loads(text + 'rows[i] == "CAT" or grid[i] in ["OX"]')
    assert puzzle.count().count == 2 and not puzzle.warnings
