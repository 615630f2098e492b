"""Answers in the forms that they come in: each is graded as it reads, or refused."""

import pytest
from shortcuts import ROOT

import puzzle_dsl
from puzzle_dsl import PuzzleError

FOUR = puzzle_dsl.loads(["1..4", ".41.", ".1..", "4..1"])
ROWS = ["1234", "3412", "2143", "4321"]
CROSSWORD = puzzle_dsl.load(ROOT / "examples/crossword.puz")
LETTERS = ["TULIP", "H#A#E", "OAK#A", "R#EAR", "N####"]
PETS = puzzle_dsl.loads(
    'values cat, dog, eel\nlet names = ["ann", "bob", "cy"]\n'
    "var pet[names] in cat..eel\nvar age[names] in 1..3\ndistinct(pet) and distinct(age)\n"
    "pet == [eel, cat, dog] and age == [2, 3, 1]"
)
WORDS = puzzle_dsl.loads('values A..Z\nvar w[2, 3] in A..Z\nw[1] == "CAT" and w[2] == "COT"')


def labelled(order):
    return "\n".join(f"Row {row}: {' '.join(ROWS[at])}" for at, row in enumerate(order))


class Series(dict):
    """As much of one of pandas' as is used."""

    def to_dict(self):
        return dict(self)

    def to_numpy(self):
        return list(self.values())


@pytest.mark.parametrize(
    ("puzzle", "answer"),
    [
        (FOUR, ROWS),
        (FOUR, [" ".join(row) for row in ROWS]),
        (FOUR, list(map(list, ROWS))),
        (FOUR, list(map(int, "".join(ROWS)))),
        (FOUR, "\n".join(["```text", *ROWS, "```"])),
        (FOUR, labelled([1, 2, 3, 4])),
        (CROSSWORD, "\n".join(LETTERS)),
        (CROSSWORD, "\n".join(map(" ".join, LETTERS)).lower()),
        (CROSSWORD, LETTERS),
        (CROSSWORD, list(map(list, LETTERS))),
        (WORDS, {"w": ["CAT", "cot"]}),
        (WORDS, {"w": {(r + 1, c + 1): w[c] for r, w in enumerate(["CAT", "COT"]) for c in range(3)}}),
        (WORDS, Series({3: Series({2: "T", 1: "T"}), 2: Series({2: "O", 1: "A"}), 1: Series({1: "C", 2: "C"})})),
        (PETS, Series(pet=Series(Cy="dog", Ann="eel", Bob="cat"), age=Series({0: 2, 1: 3, 2: 1}))),
        (WORDS, "w[1, 1] = C, w[1,2] = A, w[1, 3] = T\nw[2,1] = C, w[2,2] = O, w[2,3] = T"),
        (PETS, {"pet": {"cy": "dog", "ann": "eel", "bob": "cat"}, "age": [2, 3, 1]}),
        (PETS, {"pet": Series(cy="dog", ann="eel", bob="cat"), "age": Series(x=2, y=3, z=1)}),
        (PETS, "pet[ann] = eel, pet[bob] = cat\npet['cy'] = dog\nage = [2, 3, 1]"),
        (PETS, "| Name | Age | Pet |\n|:--|--:|---|\n| ann | 2 | eel |\n| cy | 1 | dog |\n| bob | 3 | cat |"),
    ],
)  # fmt: skip
def test_a_right_answer_is_solved(puzzle, answer):
    assert puzzle.verify(answer, search=False).solved


@pytest.mark.parametrize(
    ("puzzle", "answer", "message"),
    [
        (FOUR, labelled([1, 3, 2, 4]), "row 2 stands after row 3"),
        (FOUR, '{"r1c2": 3, "r1c2": 2}', "'r1c2' is given two values"),
        (FOUR, [*ROWS[:3], "432"], "must be a list of 4 by 4"),
        (FOUR, [*ROWS[:3], "432x"], "cannot hold"),
        (CROSSWORD, "\n".join(LETTERS).replace("#", "Q"), "r2c2 is a hole"),
        (CROSSWORD, "\n".join(map(" ".join, LETTERS)).replace("#", "Q"), "r2c2 is a hole"),
        (CROSSWORD, [row.replace("#", "Q") for row in LETTERS], '"Q"'),
        (PETS, {"age": {"di": 1}}, "nothing called 'age[di]'"),
        (PETS, {"age": Series(ann=2, bob=3, si=1)}, "nothing called 'age[si]'"),
    ],
)
def test_an_answer_that_could_be_misread_is_refused(puzzle, answer, message):
    with pytest.raises(PuzzleError) as raised:
        puzzle.verify(answer)
    assert message in raised.value.message


def test_labels_are_followed_where_the_values_stand_in_the_right_order():
    assert not PETS.verify({"age": Series(bob=2, ann=3, cy=1)})
    rising = puzzle_dsl.loads("var x[2] in 1..2\nx[1] < x[2]")
    assert not rising.verify(Series({2: 1, 1: 2})) and rising.verify(Series({2: 2, 1: 1})).solved


def test_a_repeated_value_is_called_by_its_name():
    assert "has cat twice" in PETS.verify({"pet": ["cat", "cat", "dog"]}).violations[0].text


@pytest.mark.parametrize("between", ["", " "])
def test_a_digit_of_a_sudoku_from_0_to_f_is_a_symbol(between):
    rows = [[f"{(4 * r + r // 4 + c) % 16:X}" for c in range(16)] for r in range(16)]
    puzzle = puzzle_dsl.loads("\n".join("." + "".join(row[1:]) for row in rows))
    assert puzzle.verify("\n".join(map(between.join, rows))).solved
    assert puzzle.verify(list(map(between.join, rows))).solved
