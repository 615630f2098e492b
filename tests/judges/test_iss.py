"""Our solutions of a constraint string beside those of Interactive Sudoku Solver.

Its answers to some strings are on record. To try others, ISS names a checkout of
sigh/Interactive-Sudoku-Solver, and JUDGED_BOARDS sets how many for each constraint.
"""

import os
import random

import pytest
from iss_strings import KINDS, LIMIT, ours, string, summary
from judges import judge, recorded
from shortcuts import sampled

STRINGS = int(os.environ.get("JUDGED_BOARDS", "20"))


@pytest.fixture(scope="module")
def ask():
    with judge("iss_judge.mjs", os.environ.get("ISS")) as ask:
        yield ask


@pytest.mark.parametrize("kind", sampled(KINDS))
def test_our_solutions_are_those_on_record(kind):
    for text, *theirs in recorded("iss")[kind]:
        own = ours(text, LIMIT, seconds=None)
        assert own is not None and summary(own, None) == theirs, text


@pytest.mark.parametrize("kind", KINDS)
def test_it_finds_just_our_solutions(ask, kind):
    rng, compared = random.Random(kind), 0
    for _ in range(STRINGS):
        text = string(ask, rng, kind)
        theirs, own = ask(text=text, limit=LIMIT), ours(text, LIMIT)
        if theirs is not None and own is not None:
            theirs = [grid[: len(own[0])] for grid in theirs] if own else theirs
            compared += 1
            assert len(own) == len(theirs), text
            assert len(own) == LIMIT or sorted(own) == sorted(theirs), text
    assert compared > 0


@pytest.mark.long
def test_each_of_its_examples_that_is_read_has_its_solution(ask):
    compared = 0
    for text in ask(examples=True):
        loses_some = "~0-" in text and "Sandwich" in text
        own = None if loses_some else ours(text, 2, seconds=1)
        if own is not None and (theirs := ask(text=text, limit=2)) is not None:
            compared += 1
            assert len(own) == len(theirs) and (
                len(own) != 1 or own[0] == theirs[0][: len(own[0])]
            ), text
    assert compared > 220
