"""What Penpa+ draws for a link of puzz.link is read as that link is."""

import json
import re

import pytest
from shortcuts import canonical, json_lines, run

import puzzle_dsl
from puzzle_dsl.interop.penpa.packing import deflated

CELL, CORNER = 0, 1  # a corner is the one at the bottom right of its cell


def link(tag, height, width, source="", margin=0, answer=None, **tables):
    """Each table is by plane, row and column; for an edge, by two of those."""
    rows, columns = height + margin + 4, width + margin + 4

    def point(plane, row, column):
        return (plane * rows + row + margin + 2) * columns + column + margin + 2

    def key(at):
        return ",".join(str(point(*at[start : start + 3])) for start in range(0, len(at), 3))

    side = {name: {key(at): item for at, item in own.items()} for name, own in tables.items()}
    cells = [point(CELL, row, column) for row in range(height) for column in range(width)]
    steps = [b - a for a, b in zip([0, *cells], cells, strict=False)]
    head = f"square,{width + margin},{height + margin},38,0,1,1,0,0,0,0,0,0,0,0,,,{source},"
    lines = [head, "", "", json.dumps(side), "", json.dumps(steps), *[""] * 11, json.dumps([tag])]
    checked = f"&a={deflated(json.dumps([[f'{key(at)},1' for at in answer]]))}" if answer else ""
    return "https://example.org/penpa-edit/#m=solve&p=" + deflated("\n".join(lines)) + checked


def outline(row, column):
    corners = [(row - 1, column - 1), (row - 1, column), (row, column), (row, column - 1)]
    return {
        (CORNER, *min(a, b), CORNER, *max(a, b)): 2
        for a, b in zip(corners, corners[1:] + corners[:1], strict=True)
    }


BLANK_WALL = {"number": {(CELL, 0, 1): [" ", 7, "1"]}, "surface": {(CELL, 0, 1): 4}}
FIREFLIES = {
    "symbol": {(CORNER, -1, -1): [1, "firefly", 2], (CORNER, 1, 1): [3, "firefly", 2]},
    "number": {(CORNER, -1, -1): ["1", 1, "1"], (CORNER, 1, 1): ["", 1, "1"]},
}
ONE_ROW = {"margin": 1, "number": {(CELL, 0, -1): [1, 1, "1"], (CELL, -1, 1): [1, 1, "1"]}}
IMPORTS = {
    "akari/3/2/g.j": ("akari", 2, 3, BLANK_WALL),
    "shakashaka/2/1/g.": ("shakashaka", 1, 2, BLANK_WALL),
    "shikaku/3/1/.g2": ("shikaku", 1, 3, {"number": {(CELL, 0, 0): [" ", 7, "1"], (CELL, 0, 2): [2, 7, "1"]}}),
    "mines/3/1/.1g": ("minesweeper", 1, 3, {"number": {(CELL, 0, 0): [" ", 1, "1"], (CELL, 0, 1): [1, 1, "1"]}}),
    "firefly/3/3/41g3.": ("firefly (hotaru beam)", 2, 2, FIREFLIES),
    "nonogram/2/2/g11g": ("nonogram", 2, 2, ONE_ROW),
    # Two outlines shut in a corner, which is no clue.
    "castle/4/4/a00.b00.k": ("castlewall", 4, 4, {
        "number": {(CELL, 0, 1): ["", 1, "2"], (CELL, 1, 0): ["", 1, "2"]},
        "surface": {(CELL, 0, 1): 3, (CELL, 1, 0): 3},
        "lineE": outline(0, 1) | outline(1, 0),
    }),
    "castle/4/4/e10.10.i": ("castlewall", 4, 4, {"number": {(CELL, 1, 1): ["", 1, "2"], (CELL, 1, 2): ["", 1, "2"]}}),
}  # fmt: skip


@pytest.mark.parametrize("body", IMPORTS)
def test_an_import_has_the_solutions_of_its_source(body):
    source, (tag, height, width, tables) = f"https://puzz.link/p?{body}", IMPORTS[body]
    puzzle = puzzle_dsl.loads(link(tag, height, width, source, **tables))
    assert canonical(puzzle.solutions()) == canonical(puzzle_dsl.loads(source).solutions()) != []
    assert not puzzle.warnings or tag == "minesweeper"  # whose total is not stated


def test_a_setters_line_with_no_numbers_is_empty_with_a_warning():
    puzzle = puzzle_dsl.loads(link("nonogram", 2, 2, **ONE_ROW))
    assert puzzle.count().count == 1 and "taken as empty" in puzzle.warnings[0]


def test_a_setters_fireflies_and_their_beams_stand_on_the_corners():
    rim = [(-1, -1), (-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1)]
    beams = [(CORNER, *rim[at], CORNER, *rim[at + 1]) for at in range(8)]
    puzzle = puzzle_dsl.loads(link("firefly", 2, 2, answer=beams, **FIREFLIES))
    assert puzzle.verify().valid and puzzle.verify().blanks == 0 and not puzzle.warnings


def test_two_links_on_a_line_are_two_puzzles():
    links = [link("akari", 2, 3, **BLANK_WALL), link("akari", 1, 2)]
    found = json_lines(run("count", "-", "--json", stdin=" ".join(links)))
    assert [each["count"] for each in found] == [3, 2]


def test_a_given_that_the_importer_passed_over_is_warned_of():
    puzzle = puzzle_dsl.loads(link("skyscrapers", 2, 2, "https://puzz.link/p?skyscrapers/2/2/nh1g"))
    assert "lacks the 1 in r2c1 of the puzz.link link" in puzzle.warnings[0]


RIGHT_SIDE = 3
FIRST, SECOND = (RIGHT_SIDE, 0, 0), (RIGHT_SIDE, 1, 0)
ONE, OTHER = (CELL, 0, 0), (CELL, 1, 1)


def lists_in(tag, **tables):
    puzzle = puzzle_dsl.loads(link(tag, 4, 4, **tables))
    assert "carry no rule" in "".join(puzzle.warnings)
    return dict(re.findall(r"(?m)^let (\w+) = \[(.*)\]$", str(puzzle)))


def test_a_lone_candidate_is_a_given_and_several_are_kept():
    lone, several = ({ONE: [[0, 1, third, *[0] * 6], 1, "7"]} for third in (0, 1))
    assert puzzle_dsl.loads(link("sudoku", 4, 4, number=lone)).count().count == 288 // 4
    assert lists_in("sudoku", number=several) == {"labels": "(r1c1, [2, 3])"}


@pytest.mark.parametrize(
    "tables",
    [
        {"symbol": {FIRST: [1, "inequality", 2], SECOND: [3, "inequality", 2]}},
        {"number": {FIRST: ["<", 1, "1"], SECOND: ["<", 1, "1", "L"]}},
    ],
    ids=["symbols", "turned text"],
)
def test_a_sign_keeps_its_direction(tables):
    signs = '([r1c1, r1c2], "<"), ([r2c1, r2c2], ">")'
    assert lists_in("sudoku", **tables) == {"edge_labels": signs}
    ruled = puzzle_dsl.loads(link("sudoku", 4, 4, **tables), rules="futoshiki")
    stated = puzzle_dsl.loads("use latin\nsize 4\nr1c1 < r1c2 and r2c1 > r2c2")
    assert sorted(map(str, ruled.solutions())) == sorted(map(str, stated.solutions()))


@pytest.mark.parametrize(
    "tables",
    [
        {"symbol": {ONE: [1, "tri", 2], OTHER: [3, "tri", 2]}},
        {"symbol": {ONE: [1, "circle_L", 2], OTHER: [1, "circle_S", 2]}},
        {"symbol": {ONE: [[1, 0, 0, 0], "arrow_cross", 2], OTHER: [[1, 1, 0, 0], "arrow_cross", 2]}},
        {"symbol": {ONE: [1, "arrow_B_B", 2], OTHER: [1, "arrow_B_W", 2]}},
        {"number": {FIRST: ["3", 1, "5"], SECOND: ["3", 10, "5"]}},
        {"number": {FIRST: ["V", 1, "5"], SECOND: ["V", 1, "5", "D"]}},
        {"surface": {ONE: 1, OTHER: 3}},
        {"line": {(*ONE, CELL, 0, 1): 3, (*OTHER, CELL, 1, 2): 30}},
        {"lineE": {(CORNER, 0, 0, CORNER, 1, 0): 12, (CORNER, 2, 0, CORNER, 3, 0): 13}},
    ],
    ids=range(9),
)  # fmt: skip
def test_what_looks_different_goes_in_different_lists(tables):
    assert len(lists_in("sudoku", **tables)) == 2


def test_a_frame_round_a_clue_is_kept():
    tables = {"number": {FIRST: ["V", 1, "5"]}, "symbol": {FIRST: [1, "square_S", 2]}}
    assert lists_in("xv", **tables) == {"white_edge_squares": "[r1c1, r1c2]"}
