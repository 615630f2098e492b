"""Calls of rules at random places."""

import re

import pytest

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of


def test_lines_are_drawn_where_the_rules_have_them(generated_from):
    text = next(puzzle_dsl.generate("thermometer,arrow,whispers", 9, seed=1)).convert("puz")
    assert set(re.findall(r"(?m)^(\w+):", text)) == {"board", "thermo", "arrow", "whisper"}
    assert puzzle_dsl.loads(text).count(2, backend="sat").count == 1
    own = 'use latin\nrule peak(*path):\n    path[2] == max(path)\n    draw("line", path)'
    assert "\npeak:" in generated_from(own, size=5).convert("puz")


@pytest.mark.parametrize(
    ("use", "calls"),
    [
        ("dot(r1c1)", 1),
        ("for c in [r1c1, r2c2]: dot(c)", 2),
        ('clue cell "o" (c): dot(c)', 0),
    ],
)
def test_a_rule_that_the_file_uses_is_not_called_again(use, calls, generated_from):
    rule = 'use latin\nrule dot(c):\n    c % 2 == 0\n    draw("disc", c)\n'
    assert [call.name for call in model_of(generated_from(rule + use)).calls()].count(
        "dot"
    ) == calls


def test_a_rule_that_is_only_named_in_a_comment_is_called(generated_from):
    rule = 'use latin\n# dot(c) is even\nrule dot(c):\n    c % 2 == 0\n    draw("disc", c)'
    assert "dot" in [call.name for call in model_of(generated_from(rule)).calls()]
