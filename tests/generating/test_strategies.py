"""The holes, regions and placed clues of new puzzles."""

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of


def test_a_kakuro_is_shaped_as_they_are_printed():
    model = model_of(next(puzzle_dsl.generate("kakuro", 12, seed=1, time_limit=100)))
    white = set(model.rules.grid.positions())
    assert white == {(12 - r, 12 - c) for r, c in white} and not model.givens
    assert {r for r, _ in white} == {c for _, c in white} == set(range(1, 12))
    assert min(len(clue.cells) for clue in model.clues) > 1


def test_a_star_battle_has_no_region_that_is_a_row():
    new = next(puzzle_dsl.generate("star-battle", 10, {"stars": 2}, seed=1, time_limit=100))
    regions = [clue.cells for clue in model_of(new).clues]
    assert len(regions) == 10 and not model_of(new).givens
    assert not any(len(cells) == 10 and len({r for r, _ in cells}) == 1 for cells in regions)
    assert new.count(2, backend="cpsat").count == 1


def test_a_scattered_question_mark_gets_its_number(generated_from):
    rule = (
        "clue cell (c, n): c == white and shaded(x for x in around(c) if clue_at(x) == none) == n"
    )
    setting = 'setting scattered = ["?"], clue_share = 30, givens = false'
    model = model_of(generated_from(f"use shading\nconnected(black_cells)\n{rule}\n{setting}"))
    assert {label.is_plain_number() for label in model.labels().values()} == {True}
