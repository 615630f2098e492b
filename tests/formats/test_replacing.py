"""--rules: a kind replaces the puzzle's rule sets, and a variant goes on top of them."""

import json
import re

import pytest
from shortcuts import canonical, solutions

import puzzle_dsl


def uses_under(old, rules):
    text = "".join(f"use {each}\n" for each in old) + "size 4"
    return re.findall(r"(?m)^use (.*)", puzzle_dsl.loads(text, rules=rules).convert("puz"))


@pytest.mark.parametrize(
    "variant", ["disjoint-groups", "diagonal", "killer", "doublers", "anti-king"]
)
@pytest.mark.parametrize(
    "old",
    [
        "sudoku\nuse anti-knight",
        "diagonal",
        "sudoku\nuse futoshiki\nboard:\n" + "    . . . .\n" * 3 + "    . < . . .",
        "sudoku\nuse shading on s\nsum(s) == 0",
    ],
)
def test_a_variant_means_what_its_use_line_would(old, variant):
    text = f"use {old}\nsize 4\nr1c1 == 1 and r1c2 == 2\n"
    found = puzzle_dsl.loads(text, rules=variant).solutions()
    assert canonical(found) == solutions(f"{text}use {variant}")


def test_a_variant_with_a_grid_of_its_own_replaces_only_the_kind():
    assert uses_under(["sudoku", "anti-king"], "chaos-construction") == [
        "anti-king",
        "chaos-construction",
    ]


def test_a_kind_replaces_all():
    assert uses_under(["sudoku", "anti-king"], "latin") == ["latin"]
    assert uses_under(["diagonal"], "sudoku,disjoint-groups") == ["sudoku", "disjoint-groups"]


def test_a_link_keeps_its_variants_too():
    text = "use sudoku\nuse anti-knight\nuse thermometer\nsize 4\nthermo(r1c1, r1c2)\n"
    link = puzzle_dsl.loads(text).convert("fpuzzles", force=True)
    found = puzzle_dsl.loads(link, rules="disjoint-groups").solutions()
    assert canonical(found) == solutions(text + "use disjoint-groups")


def test_naming_the_rules_settles_a_title_but_no_other_warning():
    rows = [[1, 0, 0, 0], [0, 0, 0, 2], [0, 1, 0, 0], [0, 0, 4, 0]]
    titled = json.dumps({"title": "A killer", "grid": rows})
    assert "the text says 'killer'" in puzzle_dsl.loads(titled).warnings[0]
    assert puzzle_dsl.loads(titled, rules="sudoku").warnings == []
    (warning,) = puzzle_dsl.loads(json.dumps({"--rules": 1, "grid": rows}), rules="sudoku").warnings
    assert warning.endswith("without --rules")
