"""Every library kind beside a plain checker, on boards that its setters would never draw."""

from dataclasses import replace
from itertools import islice

import pytest
from odd_boards import KINDS, blanks, boards, right_answers, text_of
from shortcuts import sampled

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.model.clues import Absence, SiteClue

each_kind = pytest.mark.parametrize("name", sampled(KINDS))


def site_of(blank):
    one, other = blank if isinstance(blank[0], tuple) else (blank, blank)
    return one[0] + other[0] + 1, one[1] + other[1] + 1


@each_kind
def test_it_has_just_the_answers_that_the_checker_accepts(name):
    wanted = {True: 8, False: 4}  # by whether we find a solution
    for board, text, puzzle in boards(name, 300):
        is_solved = puzzle.count(1).count > 0
        wanted[is_solved] -= 1
        if wanted[is_solved] >= 0:
            model = model_of(puzzle)
            variables = [model.rules.sites.index(site_of(each)) for each in blanks(name, board)]
            every = map(model.values_of, puzzle.solutions())
            found = sorted(tuple(values[v] for v in variables) for values in every)
            assert found == right_answers(name, board), text
        if max(wanted.values()) <= 0:
            break
    assert wanted[True] < 8


def rebuilt(name, board, model, clash):
    """The puzzle with only these clues. Where the rules ask for the regions, those stay, bare."""
    clues = [model.all_clues()[each.id] for each in clash]
    places = {each.item.site for each in clues if isinstance(each, SiteClue)}
    holes = {getattr(each, "hole", None) for each in clues}
    regions = [sorted(each.cells) for each in clues if each.form() == "region"]
    lines = {(each.side, each.index) for each in clues if each.form() == "margin"}
    kept = replace(
        board,
        clues={at: x for at, x in board.clues.items() if site_of(at) in places or at in holes},
        points={at: x for at, x in board.points.items() if at in places},
        margins={at: x for at, x in board.margins.items() if at in lines},
        regions=[
            (own, value * (own in regions))
            for own, value in board.regions
            if own in regions or model.rules.reads_regions
        ],
    )
    return puzzle_dsl.loads(text_of(name, kept))


@each_kind
def test_a_clash_is_one_by_itself_and_has_no_clue_to_spare(name):
    broken = (each for each in boards(name, 100) if each[2].count(1).count == 0)
    for board, text, puzzle in islice(broken, 8):
        model, clash = model_of(puzzle), puzzle.diagnose().conflict
        assert rebuilt(name, board, model, clash).count(1).count == 0, text
        is_drawn = not any(isinstance(model.all_clues()[each.id], Absence) for each in clash)
        if is_drawn and clash and rebuilt(name, board, model, []).count(1).count:
            for spare in clash:
                rest = [each for each in clash if each is not spare]
                assert rebuilt(name, board, model, rest).count(1).count, f"{spare.text}\n{text}"
