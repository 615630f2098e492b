"""Penpa+ draws a puzzle by what its rules say, whatever their names."""

import json
import re

import pytest
from shortcuts import ROOT, canonical

import puzzle_dsl
from puzzle_dsl.dsl.rule_sets import library_text
from puzzle_dsl.interop.penpa.packing import deflated, inflated, lengthened

GRID_STYLE, QUESTION, CELLS = 2, 3, 5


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


TOP_MARGIN = "use sandwich\nboard:\n . 5 . ." + "\n . . . ." * 4
KILLER = 'little_killer(7, r1c3, "down-right")'


@pytest.mark.parametrize(
    ("text", "table", "shown", "small"),
    [
        (f"{TOP_MARGIN}\n{KILLER}", "number", "5", "7↘"),
        (f'{KILLER}\nlittle_killer(3, r1c1, "down-left")', "number", "7_7", "3↙"),
        (
            "board:\n 3 . . ." + "\n . . . ." * 3 + '\nlittle_killer(6, r2c2, "down-right")',
            "number",
            "3",
            "6↘",
        ),
        ('draw("ring", r1c1) and draw("square", r1c1)', "symbol", 1, "■"),
    ],
)
def test_a_drawing_that_meets_another_or_a_clue_is_a_small_text(text, table, shown, small):
    question = json.loads(lines_of(f"use sudoku\nuse little-killer\nsize 4\n{text}")[QUESTION])
    assert [entry[0] for entry in question[table].values()] == [shown]
    assert [entry[0] for entry in question["numberS"].values()] == [small]


def test_a_small_text_beside_the_grid_is_kept():
    own = puzzle_dsl.loads(f"use sudoku\nuse little-killer\nsize 4\n{TOP_MARGIN}\n{KILLER}")
    assert '(r1c3, "down-right", 7)' in puzzle_dsl.loads(own.convert("penpa", force=True)).convert(
        "puz"
    )


def test_a_number_where_penpa_has_no_cell_is_in_a_cell_of_its_region():
    lines = lines_of("use star-battle(stars=1)\nboard:\n . . .\n . # .\nregions:\n a a a\n a # a")
    lines[QUESTION], lines[CELLS] = json.dumps({"number": {24: ["1", 1, "1"]}}), "[16,1,1,5,2]"
    url = "https://example.org/penpa-edit/#m=solve&p=" + deflated("\n".join(lines))
    assert "regions:\n    a a a\n    a a a\n" in puzzle_dsl.loads(url).convert("puz")


def test_a_line_over_a_numbered_hole_is_kept_as_far_as_it_is_in_cells():
    url = redrawn("use akari\nboard:\n . . 1", surface={}, line={"16,17": 5, "17,18": 5})
    assert "let grey_lines = [[r1c1, r1c2]]" in puzzle_dsl.loads(url).convert("puz")
