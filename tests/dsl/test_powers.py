"""Powers, against Python's."""

import itertools
import random

import pytest
from shortcuts import BACKENDS, count, error_of, run

import puzzle_dsl


@pytest.mark.parametrize(
    "text",
    ["2 ** 3 ** 2", "-2 ** 2", "(-2) ** 3", "0 ** 0", "2 * 3 ** 2 % 7", "pow(2, 49)", "2 ** +3",
     "10 ** 15", "7 - 2 ** 2 // 3", "(-1) ** 999999999999", "0 ** 100", "2 ** --2"],
)  # fmt: skip
def test_fixed_powers_are_pythons(text):
    solution = puzzle_dsl.loads(f"var x in 0..0\noutput y = {text}").solve().solutions[0]
    assert solution["y"] == eval(text)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("seed", range(10))
def test_powers_of_variables_have_no_value_where_the_exponent_is_negative(seed, backend):
    chance = random.Random(seed)
    low, high, most = chance.choice([(-3, 3, 4), (-1, 1, 70), (0, 1, 3), (-70, 2, 3), (2, 5, 6)])
    base, exponent = chance.choice([("x", "n"), ("x", "n"), ("-1", "n"), ("x", str(seed % 6))])
    relation, bound = chance.choice(["<", "==", "!=", ">="]), chance.choice([-1, 0, 1, 4, 9])
    test, is_denied = f"({base}) ** {exponent} {relation} {bound}", seed % 2 == 1
    text = f"var x in {low}..{high}\nvar n in -2..{most}\n{'not ' * is_denied}{test}"
    expected = [
        (x, n)
        for x, n in itertools.product(range(low, high + 1), range(-2, most + 1))
        if ((n >= 0 or exponent != "n") and eval(test, {"x": x, "n": n})) != is_denied
    ]
    found = puzzle_dsl.loads(text).solutions(backend)
    assert sorted((each["x"], each["n"]) for each in found) == expected


def test_a_power_of_nothing_has_no_value():
    assert count("var x in 0..2\n(6 // x) ** 0 == 1") == 2


@pytest.mark.parametrize(
    ("power", "message"),
    [
        ("2 ** -1", "an exponent is 0 or more, but this one is -1"),
        ("x ** -1", "an exponent is 0 or more"),
        ("2 ** 50", "2 ** 50, past the limit"),
        ("9 ** 999999999999", "past the limit"),
        ("2 ** x", "2 ** 99, past the limit"),
        ("x ** 8", "99 ** 8, past the limit"),
        ("[x] ** 2", "a number belongs here"),
    ],
)
def test_a_power_that_is_no_number_is_refused(power, message):
    error = error_of(f"var x in 1..99\n1 < {power}")
    assert (error.line, error.column) == (2, 5) and message in error.message


def test_two_stars_still_gather_lists_and_are_formatted():
    text = "let f(a, **xs) = len(xs) ** a\nvar x in -3..3\nminimize -x ** f(2, [1], [2])\n"
    assert run("fmt", "-", stdin=text.replace(" ** ", "**")).stdout == text
    for stars in ("**", "* *"):
        assert puzzle_dsl.loads(text.replace("**xs", f"{stars}xs")).solve().objective == -81
