import random

import pytest
from differential import random_puzzles
from shortcuts import CASES, json_lines, run

import puzzle_dsl

SOLVED = [
    "sudoku-6",
    "sudoku-16",
    "futoshiki-7",
    "skyscrapers-7",
    "own-rule-killer",
    "own-rule-kropki",
]


def complaints(name, answer):
    return [v.text for v in puzzle_dsl.load(CASES / f"{name}.puz").verify(answer).violations]


@pytest.mark.parametrize("name", [*SOLVED, "queens", "send-more-money"])
@pytest.mark.parametrize("form", [[], ["--json"]])
def test_what_solve_prints_is_a_correct_answer(name, form):
    path = CASES / f"{name}.puz"
    done = run("verify", path, "-", stdin=run("solve", path, *form).stdout)
    assert (done.returncode, done.stdout) == (0, "correct: every rule holds\n")


@pytest.mark.parametrize(
    ("name", "answer", "complaint"),
    [
        (
            "skyscrapers-4",
            "3142\n4231\n....\n....",
            "row 2 from the right shows 3 buildings, but its clue (line 5) is 2",
        ),
        (
            "skyscrapers-4",
            "4...\n....\n....\n....",
            "column 1 from the top shows 1 building, but its clue (line 3) is 2",
        ),
        ("sudoku-4", "3..2\n32..\n...4\n.3..", "box 1 has 3 twice, in r1c1 and r2c1"),
        ("sudoku-4", "...1............", "r1c4 is 1, but its given (line 3) is 2"),
        ("sudoku-4", "7...............", "r1c1 is 7, which is outside 1..4"),
        (
            "own-rule-killer",
            "43..\n....\n....\n....",
            "cage a adds up to 7, but its clue (line 8) is 6",
        ),
        (
            "futoshiki-4",
            "4...\n1...\n....\n....",
            "r1c1 is 4 and r2c1 is 1, but the mark between r1c1 and r2c1 (line 4) means 'a < b'",
        ),
        (
            "magic-square",
            "[[9, 8, null], [null, null, null], [null, null, null]]",
            "row 1 adds up to at least 18, but the rule (line 4) asks for 15",
        ),
        ("negative-sum", "a = 1, b = -2", "a is 1 and b is -2, which breaks 'a + b == 0' (line 2)"),
    ],
)
def test_a_broken_rule_is_told_in_the_puzzles_words(name, answer, complaint):
    assert complaint in complaints(name, answer)


def test_a_partial_answer_is_right_only_if_it_can_be_finished():
    path = CASES / "sudoku-4.puz"
    good = run("verify", path, "-", "--json", stdin="3..2\n.2..\n...4\n.3..")
    assert (good.returncode, json_lines(good)[0]["blanks"]) == (0, 11)
    doomed = run("verify", path, "-", stdin="1..2\n.2..\n...4\n.3..")
    assert doomed.returncode == 1
    assert "no way to fill the 11 blanks" in doomed.stdout
    assert run("verify", path, path).returncode == 0


@pytest.mark.parametrize("answer", ["1 2\n3 4", "x = 1", "{", '{"grid": [1]}', "", "1 2 x 4"])
def test_an_unreadable_answer_is_bad_input(answer):
    assert run("verify", CASES / "sudoku-4.puz", "-", stdin=answer).returncode == 2


def test_a_full_answer_has_a_violation_exactly_when_it_is_no_solution():
    rng, wrong = random.Random(0), 0
    for _, puzzle in random_puzzles(400):
        found = list(puzzle.solutions())
        for _ in range(5 if found else 0):
            mixed = {name: rng.choice(found)[name] for name in found[0]}
            verdict = puzzle.verify(mixed)
            assert verdict.valid == (mixed in found) == (not verdict.violations)
            wrong += not verdict.valid
    assert wrong > 10
