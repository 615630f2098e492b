"""A rule with a hidden variable says "there are values that...", so it may only be asserted."""

import pytest
from shortcuts import count, error_of

EVEN = (
    "grid of 1..4\nrule even(a):\n    hidden var k in 1..2\n    a == 2 * k\nlet top = even(r1c1)\n"
)
BOARD = "\nboard:\n    o"


@pytest.mark.parametrize(
    "use",
    [
        'clue cell "o" (c): not top',
        'clue cell "o" (c): top implies c == 1',
        'clue cell "o" (c): count([top, c == 1]) == 0',
        'clue cell "o" (c):\n    if top: c == 1',
        'let odd = not top\nclue cell "o" (c): odd',
        'rule wrapped(): top\nclue cell "o" (c): not wrapped()',
        'clue cell "o" (c): true\nminimize count([even(r1c1)])',
        'clue cell "o" (c): true\nmaximize 1 - top',
        'clue cell "o" (c): true\nminimize (r1c1 if top else 9)',
        'clue cell "o" (c):\n    if even(c): draw("disc", c)',
        'clue cell "o" (c): true\noutput is_even = top',
        'clue cell "o" (c): true\noutput evens = [c for c in cells if even(c)]',
    ],
)
def test_it_is_refused_where_other_values_could_deny_it(use):
    assert "hidden variable cannot stand" in error_of(EVEN + use + BOARD).message


def test_it_may_be_asserted_anywhere():
    assert count(EVEN + 'clue cell "o" (c): top or c == 1' + BOARD) == 3
    assert count(EVEN + 'clue cell "o" (c): c > 2 implies top\nminimize -r1c1' + BOARD) == 1


def test_a_rule_that_only_names_a_hidden_variable_of_the_file_may_be_denied():
    rule, hidden = "rule is_k(a): a == k\nnot is_k(x)\n", "hidden var k in 2..2\n"
    assert count(f"var x in 1..3\n{rule}{hidden}") == count(f"var x in 1..3\n{hidden}{rule}") == 2
