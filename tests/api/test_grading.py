"""What a grader relies on: nothing but a complete and right answer is `solved`."""

import copy
import itertools
import json
import random

import pytest
from shortcuts import EXAMPLES, ROOT, canonical, json_lines, run, sampled

import puzzle_dsl
from puzzle_dsl import PuzzleError
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.backends.run import Run
from puzzle_dsl.formats.answers import reader
from puzzle_dsl.model.place import Source
from puzzle_dsl.questions import verify

FOUR = "use sudoku\nboard:\n  1 2 3 4\n  3 4 . .\n  2 . 4 .\n  . . . 1\n"
RIGHT = [[1, 2, 3, 4], [3, 4, 1, 2], [2, 1, 4, 3], [4, 3, 2, 1]]
DIGITS = "1234341221434321"
BAG = "var take[3] in 0..1\n2 * take[1] + 3 * take[2] + 4 * take[3] <= 5\nmaximize 3 * take[1] + 4 * take[2] + 5 * take[3]"


def with_cell(value):
    return [*RIGHT[:3], [4, 3, value, 1]]


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(verify, "Run", None)


@pytest.mark.parametrize(
    "answer",
    [RIGHT, {"grid": RIGHT}, DIGITS, json.dumps(RIGHT), with_cell(2.0), "1234\n3412\n2143\n4321\n"],
)
def test_a_right_answer_is_solved_without_a_search(answer, no_search):
    verdict = puzzle_dsl.loads(FOUR).verify(answer)
    assert verdict and verdict.solved is True


@pytest.mark.parametrize(
    "answer",
    [
        *[
            [],
            {},
            "",
            " ",
            [[]],
            {"grid": None},
            0,
            True,
            1.5,
            b"1234",
            object(),
            {1, 2},
            "None",
            "correct",
            FOUR,
        ],
        *[
            RIGHT[:3],
            [*RIGHT, RIGHT[0]],
            [[*row, 1] for row in RIGHT],
            [RIGHT],
            [*map(int, DIGITS), 1],
        ],
        *[
            {"grid": RIGHT, "x": 1},
            {"Grid": RIGHT},
            {1: RIGHT},
            {"status": "solved", "solutions": []},
        ],
        *map(
            with_cell,
            [None, 0, -2, 5, 10**30, 2.5, float("nan"), float("inf"), "3", "", [2], {}, 2j, True],
        ),
        *[
            DIGITS[:-1],
            DIGITS + "1",
            DIGITS[:-1] + "0",
            DIGITS[:-1] + ".",
            DIGITS[:-1] + "9",
            f"{DIGITS}\n{DIGITS[::-1]}",
        ],
        [[5 - value for value in row] for row in RIGHT],  # a Sudoku, but not with these givens
    ],
    ids=lambda answer: "object" if type(answer) is object else repr(answer),
)
def test_no_other_answer_is_solved(answer):
    for search in (True, False):
        try:
            verdict = puzzle_dsl.loads(FOUR).verify(answer, search=search)
        except PuzzleError:
            continue
        assert verdict.solved is False and (verdict.blanks or not verdict)


def test_an_answer_that_python_cannot_print_is_refused():
    endless = []
    endless.append(endless)
    for answer in (endless, with_cell(10**5000)):
        with pytest.raises(PuzzleError):
            puzzle_dsl.loads(FOUR).verify(answer)


def test_blanks_are_filled_only_by_a_search(monkeypatch):
    puzzle = puzzle_dsl.loads(FOUR)
    assert puzzle.verify(with_cell(None)) and not puzzle.verify(with_cell(None)).solved
    monkeypatch.setattr(verify, "Run", None)
    verdict = puzzle.verify(with_cell(None), search=False)
    assert (bool(verdict), verdict.valid, verdict.solved) == (False, None, False)
    assert "no search" in str(verdict) and puzzle.verify(with_cell(3), search=False).valid is False


def test_with_an_objective_only_the_best_is_solved(monkeypatch):
    def facts(take, **options):
        v = puzzle_dsl.loads(BAG).verify({"take": take}, **options)
        return v.valid, v.objective, v.best, v.optimal, v.solved

    assert facts([1, 1, 0]) == (True, 7, 7, True, True)
    assert facts([0, 0, 1]) == (True, 5, 7, False, False)
    assert facts([1, None, 0]) == (True, 7, 7, True, False)
    monkeypatch.setattr(verify, "Run", None)
    assert facts([0, 0, 1], search=False) == (True, 5, None, None, None)
    assert facts([1, 1, 1], search=False) == (False, None, None, None, False)


@pytest.mark.parametrize(
    "rules",
    [
        "hidden var h in 0..3\nx == h * h\ny != h",
        "x // y == 1 or x % y == 2",
        "[1, 2, 0][x] > y",
        "maximize x // (y - 1)",
        "hidden var h in 0..3\nh <= x and h < y\nmaximize h",
    ],
)
def test_solved_answers_are_the_solutions(rules):
    puzzle = puzzle_dsl.loads(f"var x, y in 0..4\n{rules}")
    answers = [{"x": x, "y": y} for x, y in itertools.product(range(-1, 6), repeat=2)]
    assert canonical(each for each in answers if puzzle.verify(each).solved) == canonical(
        puzzle.solutions("sat")
    )
    assert all(
        puzzle.verify(each, search=False).valid == puzzle.verify(each).valid for each in answers
    )


@pytest.mark.parametrize("path", sampled(EXAMPLES), ids=lambda path: path.stem)
def test_a_whole_answer_is_judged_as_a_search_judges_it(path):
    model, rng, options = model_of(puzzle_dsl.load(path)), random.Random(1), verify.Options(limit=1)
    right = dict(enumerate(next(Run(model, options).assignments())[: len(model.rules.names)]))
    for changes in (0, 1, 1, 2):
        answer = copy.copy(right)
        for variable in rng.sample(sorted(right), changes):
            answer[variable] = rng.randint(
                model.domains[variable].low, model.domains[variable].high
            )
        verdict = verify.verify(model, answer, options, search=False)
        assert (verdict.valid, verdict.objective) == verify._filled_in(model, answer, options)


@pytest.mark.parametrize(
    "text",
    [
        FOUR,
        "grid of 0..9\nsize 2 by 3",
        "use skyscrapers\nsize 3\nboard:\n 3 . . .\n . . . .\n . . . .",
    ],
)
def test_digits_are_read_quickly_as_they_are_slowly(text, monkeypatch):
    model, rng, answers = model_of(puzzle_dsl.loads(text)), random.Random(2), []
    height, width = model.grid().size
    for within, between in list(itertools.product(["", " "], ["", " ", "\n", "\n\n  "])) * 8:
        answers.append(
            between.join(within.join(rng.choices("0123.9", k=width)) for _ in range(height))
        )

    def readings():
        for answer in answers:
            try:
                yield reader.read_answer(model, Source("", answer))
            except PuzzleError as error:
                yield error.message

    quick = list(readings())
    monkeypatch.setattr(reader, "values_in_characters", lambda *_: None)
    assert quick == list(readings())


def test_the_command_says_solved():
    path = ROOT / "examples" / "knapsack.puz"
    answer = run("solve", path).stdout
    (full,), (quick,) = (
        json_lines(run("verify", path, "-", "--json", *more, stdin=answer))
        for more in ([], ["--no-search"])
    )
    assert (full["solved"], quick["solved"], quick["best"], quick["objective"]) == (
        True,
        None,
        None,
        full["best"],
    )
