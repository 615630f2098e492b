"""Labelling with self-control."""

import puzzle_dsl
from puzzle_dsl.runs.boards import random_board


def test_labelling_solves_proves_or_gives_up():
    def outcome(text):
        result = puzzle_dsl.loads(text).count(backend="labelling")
        return result.status, result.count

    assert outcome(random_board(3, 0.8)) == ("solved", 1)
    assert outcome("var a, b in 1..3\na <= b\nb <= a\na != b") == ("unsatisfiable", 0)
    assert outcome("var a, b in 1..3\na < b") == ("unknown", 1)
    assert outcome("var x[4] in 1..3\ndistinct(x)") == ("unknown", 0)
