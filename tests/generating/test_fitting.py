"""The numbers of a new puzzle's clues."""

import pytest

from puzzle_dsl.api.puzzle import model_of


@pytest.mark.parametrize(
    ("rule", "kind"),
    [
        ("clue margin (line, n): 100 * line[1] + 10 * line[2] + line[3] == n", "margin"),
        ("clue cell (c, n): c > n", "cell"),
    ],
)
def test_a_clues_number_may_be_large_or_one_of_several(rule, kind, generated_from):
    new = generated_from(f"use latin\n{rule}")
    assert {clue.form() for clue in model_of(new).clues} == {kind}
    assert new.count(2, backend="sat").count == 1


def test_a_list_may_have_any_sum_that_an_equation_gives(generated_from):
    rule = "clue margin (line, *ns): sum(ns) == line[1] + line[2] + 20 and len(ns) == 1"
    new = generated_from(f"use latin\n{rule}")
    assert min(int(clue.shown()) for clue in model_of(new).clues) > 20
    assert new.count(2, backend="sat").count == 1
