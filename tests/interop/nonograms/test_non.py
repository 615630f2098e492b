"""Nonograms as .non files."""

import pytest
from shortcuts import error_of, json_lines, run

import puzzle_dsl

NON = 'title "Flag &amp; pole"\nwidth 3\nheight 4\n\ncolumns\n2,1\n2\n1\n\nrows\n3\n2\n\n1\ngoal "111110000100"\n'


@pytest.mark.parametrize("text", [NON, "3x4:2.1/2/1/3/2//1", "3x4:2.1/2/1/3/2//1,Aeg"])
def test_a_nonogram_is_read_with_its_empty_line(text):
    assert list(puzzle_dsl.loads(text).solutions()) == [
        {"grid": [[1, 1, 1], [1, 1, 0], [0, 0, 0], [1, 0, 0]]}
    ]


def test_a_bundle_of_nonograms_and_one_in_colours():
    coloured = NON.replace("2,1", "2a,1b")
    answers = json_lines(run("count", "-", "--json", stdin=f"{NON}====\n{coloured}====\n{NON}"))
    assert [each.get("message") for each in answers] == [None] * 3


def test_two_nonograms_with_no_divider_are_refused():
    error = error_of("width 1\nheight 1\nrows\n1\ncolumns\n1\n" * 2)
    assert (error.line, "====" in error.message) == (9, True)
