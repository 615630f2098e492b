"""What is brought from another language is refused with the way to write it here."""

import pytest
from shortcuts import EXAMPLES, error_of

from puzzle_dsl.dsl.rule_sets import library_names, library_text
from puzzle_dsl.dsl.syntax.document import Document
from puzzle_dsl.dsl.syntax.habits import habit_in

HABITS = {
    "starts with '#'": [
        "% a comment",
        "% don't; (really.",
        "// note",
        "/* note */",
        "-- a note",
        '"""A note."""',
        "a > 1 % the first rule",
        "a > 1  // never one",
    ],
    "in its block": ["for i in 1..3 if i > 1: x[i] == 1", "for i in 1..3 where i > 1: x[i] == 1"],
    "put it last": ["sum(v if v > 1 for v in x) == 2"],
    "'if a: b'": ["a == 1 if b == 1", "if a == 1 then b == 1"],
    "'implies'": [f"a == 1 {sign} b == 2" for sign in ("->", "=>", "==>", "-->", "→", "IMPLIES")],
    "(a > 1) == (b > 1)": [f"a == 1 {sign} b == 2" for sign in ("<->", "<=>", "iff", "⇔")],
    "(a > 1) != (b > 1)": ["a == 1 xor b == 2"],
    "'or'": [r"a == 1 \/ b == 2", "a == 1 || b == 2", "a == 1 OR b == 2"],
    "'and'": [r"a == 1 /\ b == 2;", "a == 1 && b == 2", "a == 1 And b == 2"],
    "'not'": ["~(a == 1)", "¬(a == 1)", "!(a == 1)"],
    "'%'": ["a mod 2 == 0", "abs(a mod 2) == 0", "if a MOD 2 == 0: b == 1"],
    "'//'": ["a div 2 == 0", "a / 2 == 1", "a >> 1 == 0"],
    "'!='": ["a <> b", "a !== b", "a ~= b", "a is not b"],
    "'<='": ["a =< b"],
    "'=='": ["a === b", "a := b", "a += 1", "a++"],
    "var x in 1..9": ["var 1..9: c;", "var int: c", "array[1..3] of var 1..3: c;", "int c;"],
    "let n = 3": ["int: n = 3;", "int n = 3", "const n = 3", "set of int: s = 1..3;"],
    "values red": ["enum colour = {red, green};"],
    "stands alone": ["constraint a > b;", "assert a > b"],
    "this line out": ["solve satisfy;"],
    "minimize x": ["solve minimize a;"],
    "'use'": ['include "globals.mzn";', "import sudoku", "from z3 import *"],
    "no 'return'": ["return a"],
    "'for i in 1..9:": [
        "for (i = 0; i < 3; i++) {",
        "while a > 1: b == 1",
        "forall(i in 1..3)(x[i] > 1)",
    ],
    "value first": ["sum(i in 1..3)(x[i]) == 3"],
    "in place of '|'": ["distinct([x[i] | i in 1..3])"],
    "list of lists": ["let t = [| 1, 2 | 3, 4 |]"],
    "'elif'": ["else if a > 1: b == 1", "elseif a > 1: b == 1"],
    "starts with ':'": ["if (a > 1) {", "for i in 1..3 {", "for i in 1..3 do"],
    "a if condition else b": ["a == (b > 1 ? 1 : 2)"],
    "xs[1..3]": ["sum(x[1:2]) == 3", "sum(x[:2]) == 3"],
    "1..9": ["var c in 1 to 3", "var c in 0..<3"],
    "bracket is open": ["a == \\"],
    "let f(x)": ["let f = lambda v: v"],
}


@pytest.mark.parametrize(("advice", "line"), [(a, x) for a in HABITS for x in HABITS[a]])
def test_a_habit_is_named(advice, line):
    error = error_of(f"var a, b, x[3] in 1..3\n{line}\n")
    assert (error.line, advice in error.message) == (2, True), error.message


def test_the_mark_is_on_the_whole_sign_and_on_the_first_error():
    assert error_of("var a in 1..3\na == 1 <-> a > 2").column == 8
    assert "'$'" in error_of("var a in 1..3\na == $ -> a > 2").message
    assert "'$'" in error_of('var a in 1..3\n"->" == $  # a -> b').message


def test_no_valid_line_has_a_habit():
    texts = [*map(library_text, library_names()), *(path.read_text() for path in EXAMPLES)]
    lines = {line for text in texts for part in Document(text).statements for line in part.typed}
    assert [line for line in lines if habit_in(line, len(line))] == []
