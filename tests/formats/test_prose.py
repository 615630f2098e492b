"""A rule that stands only in prose gets a warning, whatever words it shares with an applied one."""

import json

import pytest

import puzzle_dsl

PATH = {"lines": [["R1C2", "R2C3"]]}
RULES = {
    "thermometer": ([PATH], "Digits rise along the thermometer, from its bulb."),
    "killercage": ([{"cells": ["R1C1", "R1C2"], "value": "5"}], "Digits in a cage add up to its total, and do not repeat."),
    "arrow": ([{"cells": ["R1C2"], **PATH}], "Digits on an arrow sum to the one in its circle. They may repeat."),
    "renban": ([PATH], "A purple line holds consecutive digits in any order, with no repeats."),
    "whispers": ([PATH], "Neighbours on a green line differ by at least 2 (e.g. 1 and 3)."),
    "difference": ([{"cells": ["R1C1", "R1C2"]}], "A white dot joins consecutive digits. Not all dots are given."),
    "xv": ([{"cells": ["R1C1", "R1C2"], "value": "V"}], "Cells with a V between them sum to 5."),
    "sandwichsum": ([{"cell": "R0C1", "value": "5"}], "A clue outside is the sum between the 1 and the 4 in its column."),
    "odd": ([{"cell": "R1C1"}], "A grey circle holds an odd digit."),
    "antiknight": (True, "Cells a knight's move apart cannot hold the same digit."),
}  # fmt: skip


def warnings_of(key, more=""):
    items, told = RULES[key]
    prose = f"Normal sudoku rules apply. {told} {more} Have fun!"
    return puzzle_dsl.loads(json.dumps({"grid": [[{}] * 4] * 4, key: items, "ruleset": prose})).warnings  # fmt: skip


@pytest.mark.parametrize("key", RULES)
def test_the_prose_of_an_applied_rule_gets_no_warning(key):
    assert warnings_of(key) == []


@pytest.mark.parametrize(
    ("key", "sentence"),
    [
        ("thermometer", "The digit in a bulb counts the odd digits on its thermometer."),
        ("thermometer", "Each thermometer sums to 7."),
        ("thermometer", "No bulb holds a 1."),
        ("thermometer", "One thermometer is lying."),
        ("thermometer", "All bulbs hold the same digit."),
        ("thermometer", "It never has consecutive digits."),
        ("killercage", "Every cage holds a prime."),
        ("killercage", "No two cages have the same total."),
        ("killercage", "Digits in a cage increase from left to right."),
        ("arrow", "Digits on an arrow must not repeat."),
        ("arrow", "A circle is larger than its neighbours."),
        ("renban", "Digits on a blue line sum to 10."),
        ("whispers", "A line reads as a palindrome."),
        ("difference", "All dots are given."),
        ("difference", "Digits joined by a red dot sum to 7."),
        ("xv", "The left digit of a V is the greater."),
        ("sandwichsum", "A clue outside is also the product of the first two digits."),
        ("odd", "A digit in a circle says how many circles hold it."),
        ("antiknight", "Cells a knight's move apart cannot be consecutive either."),
        ("antiknight", "Standard rules apply, and the corners sum to 10."),
        ("antiknight", "Each row, column and box starts with an even digit."),
        ("antiknight", "Cells that start in the fog are odd."),
        ("antiknight", "Normal rules apply, and the four corners are all different."),
        ("antiknight", "Normal disjoint sudoku rules apply."),
        ("thermometer", "Thermometers increase by at least 2 at each step."),
        ("thermometer", "The digit in the bulb is the length of the thermometer."),
        ("killercage", "Digits may repeat in cages."),
        ("difference", "Digits without a dot between them are not consecutive."),
        ("difference", "All white dots are given (negative constraint)."),
        ("difference", "Every possible dot is shown."),
        ("xv", "Digits not separated by a V cannot sum to 5."),
    ],
)
def test_a_second_rule_on_the_same_thing_gets_a_warning(key, sentence):
    (warning,) = warnings_of(key, sentence)
    assert warning.endswith(f'a rule that is not applied: "{sentence}"')


@pytest.mark.parametrize(
    ("key", "sentence"),
    [
        ("thermometer", "Digits increase from the bulb, not necessarily consecutively."),
        ("thermometer", "A thermometer starts with its smallest digit."),
        ("thermometer", "Thermometers may cross boxes."),
        ("killercage", "Every total is given in the corner of its cage."),
        ("arrow", "The sum on an arrow is the same number as in the circle."),
        ("renban", "A line has consecutive digits, not necessarily in ascending order."),
        ("whispers", "The difference between neighbours on a line is 2 or greater."),
        ("difference", "A dot means that one digit is one greater than the other."),
        ("difference", "There is no negative constraint."),
        ("xv", "The sum of two cells joined by a V is 5."),
        ("antiknight", "Digits a knight's move apart must differ."),
        ("antiknight", "Digits must differ in each row, column and box."),
    ],
)
def test_an_applied_rule_in_other_words_gets_no_warning(key, sentence):
    assert warnings_of(key, sentence) == []
