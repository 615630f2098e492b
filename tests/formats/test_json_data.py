"""SudokuPad's data outside a link, and other text that only looks like JSON."""

import json
from urllib.parse import quote

import pytest
from shortcuts import count, error_of, json_lines, run

import puzzle_dsl
from puzzle_dsl.interop.common.lz_string import pack

BOXES = "[[0,0],[0,1],[1,0],[1,1]],[[0,2],[0,3],[1,2],[1,3]],[[2,0],[2,1],[3,0],[3,1]],[[2,2],[2,3],[3,2],[3,3]]"
# Taken for a puzzle, its solution would be unique. With one given there are 288 / 4.
SHORT = f"{{id:'t',ce:[[{{v:1}},,,],[,,,],[,,,],[,,,]],re:[{BOXES}],ca:[{{v:'title: It\\'s {{x}}'}},{{v:'solution: .234341221434321'}}]}}"
LINE = "".join(str((3 * (r % 3) + r // 3 + c) % 9 + 1) for r in range(9) for c in range(9))


@pytest.mark.parametrize(
    "text",
    [
        SHORT,
        f"# from an archive\n\n  {SHORT};\n",
        f'"{SHORT}"',
        f"puzzle = {SHORT};",
        SHORT.replace("],", "],\n  ").replace("{id", "{\n  id"),
        SHORT.replace("ce:", "cells:").replace("id:'t',", ""),
        f"scl{SHORT}",
        f"https://sudokupad.app/scl{quote(SHORT)}",
        json.dumps(SHORT),
        json.dumps([SHORT]),
        json.dumps({"id": 1, "puzzle": SHORT}, indent=1),
    ],
    ids=range(11),
)
def test_bare_data_reads_as_it_does_in_a_link(text):
    puzzle, linked = puzzle_dsl.loads(text), puzzle_dsl.loads(f"scl{pack(SHORT)}")
    assert (str(puzzle), puzzle.warnings) == (str(linked), linked.warnings)
    assert puzzle.count().count == 72


@pytest.mark.parametrize("first", [SHORT, f"scl{pack(SHORT)}"], ids=["bare", "link"])
def test_a_file_may_have_bare_data_on_each_line(first):
    done = run("count", "-", "--json", stdin="\n".join([first, SHORT, SHORT]))
    assert [each["count"] for each in json_lines(done)] == [72] * 3


@pytest.mark.parametrize(
    "text",
    [
        f"{{id:'t',solution:'.{LINE[1:]}'}}",
        f"{{id:'t',ce:[[,,],ca:[{{v:'solution: .{LINE[1:]}'}}]",
        f"[{{id:'t',solution:'.{LINE[1:]}'}}]",
        f"Today's\n{{\n  cages: [],\n  solution: '.{LINE[1:]}'\n}}",
        f'Puzzle 1: {{"cages": [], "solution": ".{LINE[1:]}"}}',
        f'"{{""cages"": [], ""solution"": "".{LINE[1:]}""}}"',
    ],
    ids=range(6),
)
def test_digits_in_an_object_are_no_sudoku_on_one_line(text):
    assert "JSON" in error_of(text).message


def test_an_object_among_lines_is_read_as_one():
    done = run("count", "-", "--json", stdin=f".{LINE[1:]} {{rating: 1}}\n{SHORT}")
    assert [each["count"] for each in json_lines(done)] == [1, 72]


@pytest.mark.parametrize(
    "text",
    [
        f"{{puzzle: '.{LINE[1:]}', id: 3}}",
        f"{{level: 3}} .{LINE[1:]}",
        "{rows: [[1, 2, 3, 4], [3, 4, 1, 2], [2, 1, 4, 3], [4, 3, 2, 0],]}",
        "Easy {rating: 1}\n1 2 3 4\n3 4 1 2\n2 1 4 3\n4 3 2 .",
    ],
    ids=range(4),
)
def test_a_sudoku_beside_or_in_an_object_is_still_read(text):
    assert count(text) == 1


@pytest.mark.parametrize("regions", ["[[]]", "[]", "[,]", "[[],[]]"])
def test_empty_regions_are_none(regions):
    assert (
        count(f"{{ce:[[,,],[,,],[,,]],re:{regions},ca:[{{ce:[],v:'title: T'}}],l:[],o:[]}}") == 12
    )


def test_rules_on_a_layer_show_a_file_to_be_ours():
    assert count("use latin on own\nown:\n 1 2 3 4\n 2 1 4 3\n 3 4 1 2\n 4 3 . .") == 1


def test_fpuzzles_data_in_a_string_is_not_read_as_its_solution():
    data = json.dumps({"grid": [[{}] * 9] * 9, "solution": f".{LINE[1:]}"})
    assert puzzle_dsl.loads(json.dumps(data)).count(limit=2).count == 2


def test_a_flag_for_disjoint_groups_with_no_cages_is_warned_of():
    (warning,) = puzzle_dsl.loads(f"{SHORT[:-1]},global:['disjoint']}}").warnings
    assert warning.endswith("the rule 'disjoint' is not applied")
