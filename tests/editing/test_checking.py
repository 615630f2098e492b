"""`check` finds every error, and none that only follows from another."""

import random
import textwrap

import pytest
from shortcuts import EXAMPLES, json_lines, run, sampled

import puzzle_dsl
from puzzle_dsl.dsl.rule_sets import library_paths
from puzzle_dsl.editing.checking import check
from puzzle_dsl.formats.entries import Entry

BOARD = "board:\n    1 . . .\n    . . . .\n    . . . .\n    . . . .\n"
# The lines with an error are marked.
MARKED = [
    """
    var x, y in 1..9
    x + = 3  # wrong
    y > z  # wrong
    x = y  # wrong
    x < y
    """,
    """
    var x in 1..9
    let k = 3 +  # wrong
    x > k
    let m = k * 2
    x < m + missing  # wrong
    """,
    """
    var q[4], w in 1..  # wrong
    distinct(q)
    w > 1
    for i in 1..4  # wrong
        q[i] != i
        q[i] != ;  # wrong
    """,
    """
    var x in 1..9
    x > (1 + 2  # wrong
    x < 5
    x < y  # wrong
    """,
    """
    var x in 1..9
    rule odd(a)  # wrong
        a % 2 == 1
    odd(x)
    even(x)  # wrong
    """,
    """
    var x in 1..9
    x > 1
        x > 2  # wrong
        x > 3
    if x = 1:  # wrong
        x < 3
    else:
        x < 4
    1 // 0 == x  # wrong
    """,
    """
    use sudok  # wrong
    distinct(rows[1])
    r1c1 & r1c2  # wrong
    board:
        1 . . .
        . . . .
        . . . .
        . . . .
    """,
    """
    use sudoku
    board:
        1 . . x  # wrong
        . . . .
        . 7 . .  # wrong
        . . .  # wrong
    r1c1 < r9c9  # wrong
    therm(r1c1, r1c2)  # wrong
    """,
    """
    use futoshiki
    board:
        1   . ! .  # wrong
        .   . ! .  # wrong
        .   .   5  # wrong
    """,
    """
    use latin
    clue edge "o" (a, b) abs(a - b) == 1  # wrong
    board:
        1 o .
        .   .
    """,
    """
    use latin
    clue edge "o" (a, b): abs(a - c) == 1  # wrong
    board:
        1 o .
        . o .
    """,
    """
    use sudoku
    board:  # wrong
    1 . . .  # the first row
    . . . .
    . . . .
    . . . .
    r1c1 = 2  # wrong
    """,
    """
    use sudoku
    baord:  # wrong
        1 . . .
        . . . .
    r1c1 < r1c2
    nonsense > 1  # wrong
    """,
    """
    var x in 1..9
    let a = 1
    let a = 2  # wrong
    x > a
    table([x], [[1],
                [2 3],  # wrong
                [4]])
    x > b  # wrong
    """,
    """
    var y[4] in 1..4
    def f(a): return a  # wrong
    alldifferent(y)  # wrong
    nonsense(y)  # wrong
    f(y[1]) > 1
    """,
    """
    int: n = 3;  # wrong
    array[1..n] of var 1..n: q;  # wrong
    var 1..n: w;  # wrong
    enum colour = {red, green};  # wrong
    constraint alldifferent(q);  # wrong
    alldifferent(q)  # wrong
    q[n] + w > red
    solve satisfy;  # wrong
    """,
    """
    use sudoku
    r1c1 mod 2 == 0  # wrong
    print r1c1  # wrong
    nonsense > 1  # wrong
    board:
        1 . . x  # wrong
        . . . .
        . . . .
        . . . .
    """,
    """
    use thermometre  # wrong
    size 4 4  # wrong
    thermo(r1c1, r1c2)
    nonsense(r1c1)  # wrong
    """,
    """
    use latin
    clue cell "o" (c) c > 1  # wrong
    values red green  # wrong
    r1c1 == green
    nonsense(r1c1)  # wrong
    board
        o .  # wrong
        . .
    """,
    """
    var x[3] in 1..3
    for i in 1..3 if i > 1:  # wrong
        x[i] > 1
        x[j] > 1  # wrong
    if x[1] = 1:  # wrong
        nonsense > 1  # wrong
    """,
]


def checked(text, folder=""):
    return check(Entry("t.puz", folder, 1, 1, text), {})


@pytest.mark.parametrize("text", MARKED)
def test_each_error_is_found_once(text):
    text = textwrap.dedent(text)
    marked = [n for n, line in enumerate(text.split("\n"), 1) if "# wrong" in line]
    assert [error.line for error in checked(text).errors] == marked


@pytest.mark.parametrize("path", sampled(EXAMPLES, 3))
def test_one_slip_is_one_error(path):
    """And it is the one that `solve` gives."""
    lines, chance = path.read_text().split("\n"), random.Random(path.name)
    code = [at for at, line in enumerate(lines) if line.strip() and not line.startswith("#")]
    for at in chance.choices(code, k=4):
        column = chance.choice([c for c, sign in enumerate(lines[at]) if sign != " "])
        text = "\n".join(
            [*lines[:at], f"{lines[at][:column]}${lines[at][column + 1 :]}", *lines[at + 1 :]]
        )
        try:
            Entry("t.puz", "", 1, 1, text).compile({})
            expected = []
        except puzzle_dsl.PuzzleError as error:
            expected = [(error.line, error.message)]
        assert [(error.line, error.message) for error in checked(text).errors] == expected, text


def test_the_library_and_the_examples_pass():
    done = run("check", "--json", *EXAMPLES, *library_paths().values())
    assert [each for each in json_lines(done) if each["errors"]] == []
    assert done.returncode == 0


def test_a_name_in_a_rule_that_nobody_calls():
    text = "rule low(c): c < limit\n"
    assert [error.message for error in checked(text).errors] == ["nothing is called 'limit'"]
    found = checked(f"use sudoku\n{text}{BOARD}")
    assert (found.errors, [warning.line for warning in found.warnings]) == ([], [2])


def test_an_error_in_a_used_file(tmp_path):
    (tmp_path / "own.puz").write_text("rule low(c): c < < 3\n")
    errors = checked(f'use sudoku\nuse "own.puz"\nlow(r1c1)\n{BOARD}', str(tmp_path)).errors
    assert [(error.file, error.line) for error in errors] == [(str(tmp_path / "own.puz"), 1)]


def test_the_command(tmp_path):
    path = tmp_path / "two.puz"
    path.write_text(f"use sudoku\nuse thermometer\n{BOARD}---\nvar x in 1..2\nx > y\nx <\n")
    done = run("check", "--json", path, tmp_path / "absent.puz")
    two, absent = json_lines(done)
    assert [(each["line"], each["column"]) for each in two["errors"]] == [(10, 5), (11, 4)]
    assert [each["line"] for each in two["warnings"]] == [2]
    assert "cannot read" in absent["errors"][0]["message"]
    assert done.returncode == 2
    assert run("check", path).stdout.endswith("two.puz: 2 errors, 1 warning\n")
    assert run("check", "-", stdin="use sudoku\n").returncode == 2


@pytest.mark.parametrize(("expected", "status"), [("unique", 1), ("2", 0), ("3", 1), ("0", 1)])
def test_count_expects(expected, status):
    assert run("count", "-", "--expect", expected, stdin="var x in 1..2").returncode == status
    assert run("count", "-", "--expect", "0", stdin="var x in 1..2\nx > 2").returncode == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("var y in 1...9", "two dots"),
        ("layer shade in 0..1", "after 'of'"),
        ("distinct(x[1] x[2])", "a ',' or an operator is missing"),
        ("circuit x", "circuit(x)"),
        ("var total = sum(x)", "write 'let'"),
        ("minimize: x[1]", "no ':'"),
        ("output x", "a name and a value"),
        ("def f(a): return a", "let f(x)"),
        ("print(x)", "output name"),
    ],
)
def test_a_newcomers_slip_is_named(line, words):
    (error,) = checked(f"var x[2] in 1..2\n{line}\n").errors
    assert words in error.message


@pytest.mark.parametrize("message", ["its rows go under this line", "a row of a picture"])
def test_the_wording_of_an_error_hides_no_other(message):
    errors = checked(f'var x in 1..2\nrequire false, "{message}"\nx > y\n1 2\nx > z\n').errors
    assert [error.line for error in errors] == [2, 3, 4, 5]
    errors = checked(f'use sudoku\n{BOARD}require false, "{message}"\nr1c1 > r9c9\n').errors
    assert [error.line for error in errors] == [7, 8]


@pytest.mark.parametrize("line", ["values $ed, blue", "var r$d in 1..2", "let re$ = 1"])
def test_a_name_that_a_stray_sign_has_spoilt_is_not_missed(line):
    assert [error.line for error in checked(f"{line}\nvar x in 0..2\nx > red\nx < y").errors] == [
        1,
        4,
    ]
