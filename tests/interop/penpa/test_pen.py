"""Penpa+ draws a puzzle by what its rules say, whatever their names."""

import json
import re

import pytest
from shortcuts import ROOT, canonical

import puzzle_dsl
from puzzle_dsl.dsl.rule_sets import library_text
from puzzle_dsl.interop.penpa.packing import deflated, inflated, lengthened

GRID_STYLE, QUESTION = 2, 3


def lines_of(text):
    url = puzzle_dsl.loads(text).convert("penpa", force=True)
    return lengthened(inflated(re.search("&p=([^&\\s]*)", url)[1])).split("\n")


def drawn(text):
    return lines_of(text)[GRID_STYLE : QUESTION + 1]


def redrawn(text, **tables):
    lines = lines_of(text)
    lines[QUESTION] = json.dumps(json.loads(lines[QUESTION]) | tables)
    return "https://example.org/penpa-edit/#m=solve&p=" + deflated("\n".join(lines))


@pytest.mark.parametrize(
    ("kind", "names"),
    [("magnets", {"plus": "north", "minus": "south"}), ("compass", {}), ("firefly", {})],
)
def test_a_kind_that_is_rewritten_is_drawn_the_same(kind, names):
    text = (ROOT / f"examples/{kind}.puz").read_text("utf-8")
    own = text.replace(f"use {kind}", library_text(kind))
    own = own.replace("use division", library_text("division"))
    for old, new in names.items():
        own = own.replace(old, new)
    assert "use " not in own and drawn(own) == drawn(text)


@pytest.mark.parametrize("picture", ["cages", "pens"])
@pytest.mark.parametrize(("rows", "cages"), [("a a\n b b", 0), ("a a\n . .", 1), ("a b\n b a", 2)])
def test_regions_that_walls_cannot_show_are_cages(picture, rows, cages):
    rules = f"grid of 1..2\nclue region {picture} (own): distinct(own)"
    question = json.loads(lines_of(f"{rules}\n{picture}:\n {rows}")[QUESTION])
    assert len(question["killercages"]) == cages and bool(question["lineE"]) == (not cages)


def test_an_inequality_that_points_at_no_cell_is_only_a_drawing():
    between_two_columns = 3 * 36 + 14
    url = redrawn("use futoshiki\nsize 2", symbol={between_two_columns: [2, "inequality", 2]})
    puzzle = puzzle_dsl.loads(url)
    assert puzzle.count().count == 2 and "carry no rule" in "".join(puzzle.warnings)


def test_a_five_between_rows_is_no_inequality():
    blank = "  .   .   .   .\n"
    rows = f'{blank} "V"\n{blank * 3}'
    puzzle = puzzle_dsl.loads(f"use futoshiki\nuse xv(negative=false)\nboard:\n{rows}")
    copy = puzzle_dsl.loads(puzzle.convert("penpa", force=True))
    assert canonical(copy.solutions()) == canonical(puzzle.solutions())
