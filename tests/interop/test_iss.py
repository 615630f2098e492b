"""Interactive Sudoku Solver's strings are read as it reads them, or refused."""

import json
from urllib.parse import quote

import pytest
from public_data import DATA
from shortcuts import error_of, needs_data

import puzzle_dsl

# Each count is what Interactive Sudoku Solver itself gives on a grid of 4 by 4.
ISS_COUNTS = {
    ".Thermo~R1C1~R1C2~R2C3": 0,
    ".Whisper~2~R1C1~R1C2~R2C3": 72,
    ".Renban~R1C1~R2C2~R3C3": 72,
    ".Modular~2~R1C1~R1C2~R2C3": 96,
    ".Modular~3~R1C1~R1C2~R2C3~R2C4": 0,
    ".RegionSumLine~R1C1~R1C2~R1C3": 48,
    ".RegionSumLine~R1C1~R2C2": 288,
    ".Between~R1C1~R2C2~R3C3": 48,
    ".Lockout~2~R1C1~R2C2~R3C3": 24,
    ".Palindrome~R1C2~R2C2~R2C3": 144,
    ".Zipper~R1C1~R2C2~R3C3": 36,
    ".Arrow~R1C1~R2C2~R3C3": 36,
    ".DoubleArrow~R1C1~R1C2~R2C3~R2C4": 144,
    ".PillArrow~2~R1C2~R1C1~R2C1~R2C2~R2C3~R3C3~R3C2": 4,
    ".Cage~7~R1C2~R2C2~R2C3": 36,
    ".Cage~0~R1C2~R2C2~R2C3": 144,
    ".Sum~7~R1C2~R2C2~R2C3": 60,
    ".Sum~3_=_2_-1~R1C2~R2C3": 48,
    ".LittleKiller~5~R2C1": 24,
    ".LittleKiller~5~R3C4.LittleKiller~7~R1C3": 5,
    ".LittleKiller~6~R4C2.LittleKiller~9~R1C4": 12,
    ".XSum~R1~6~.XSum~C2~~10": 6,
    ".Sandwich~5~C1.Sandwich~0~R2": 36,
    ".Skyscraper~R1~2~1.Skyscraper~C1~~2": 12,
    ".AllDifferent~R1C2~R2C3~R3C1": 72,
    ".Quad~R2C2~1~1~2": 20,
    ".Indexing~R~R1C2~R3C3": 77,
    ".Indexing~C~R1C2": 144,
    ".CountingCircles~R1C1~R2C3~R3C2": 30,
    ".CountDistinct~R1C1~R2C2~R3C3~R4C1": 72,
    ".AntiKnight": 24,
    ".AntiKing.NoBoxes": 0,
    ".AntiConsecutive": 0,
    ".Diagonal~1.~R1C4_1.~R2C2_1": 6,
    ".Diagonal~-1.~R1C4_1.~R2C2_1": 6,
    ".DisjointSets": 168,
    ".Windoku": 168,
    ".NoBoxes": 576,
    ".NoBoxes.Jigsaw~0001021122313233": 96,
    ".Jigsaw~0001021122313233": 72,
    ".WhiteDot~R1C1~R1C2~R2C2.BlackDot~R3C3~R4C3": 16,
    ".V~R1C1~R2C1.WhiteDot~R1C1~R2C1": 48,
    ".GreaterThan~R2C2~R1C2~R2C3": 120,
    ".StrictXV.V~R1C1~R1C2~R1C3": 0,
    ".StrictXV": 8,
    ".~R1C1_1_2~R1C2_3.~R1C1_2_4": 24,
    ".Shape~4x4~0-3.Whisper~2~R2C1~R3C1.~R4C4_0": 42,
    ".Shape~4x4~0-3.Sandwich~0~R1": 144,
    ".Shape~4x4~0-3.Cage~3~R1C2~R2C2~R2C3.BlackDot~R4C1~R4C2.DisjointSets": 4,
}


@pytest.mark.parametrize(("rules", "expected"), ISS_COUNTS.items())
def test_iss_rules_count_as_they_do_there(rules, expected):
    text = rules if "Shape" in rules else f"{rules}.Shape~4x4"
    link = f"https://sigh.github.io/Interactive-Sudoku-Solver/?q={quote(text)}"
    for form in (text, link, puzzle_dsl.loads(text).convert("puz")):
        assert puzzle_dsl.loads(form).count().count == expected


def test_iss_text_is_one_puzzle_on_several_lines_or_one_on_each(tmp_path):
    assert (
        puzzle_dsl.loads(".Shape~4x4\n.Thermo~R1C1~R1C2.Thermo~R2C1~R2C2\n.~R1C1_1\n").count().count
        == 36
    )
    (tmp_path / "many").write_text(".Shape~4x4.~R1C1_1\n.Shape~4x4.AntiKnight\n")
    assert [puzzle.count().count for puzzle in puzzle_dsl.load_many(tmp_path / "many")] == [72, 24]


@pytest.mark.parametrize(
    "rule",
    ["NFA~abc~_~R1C1", "Novelty", "Or", "Shape~4x66", "Thermo~R1C1~R0C1", "Var~a~~2"],
)
def test_an_unknown_or_damaged_iss_rule_is_refused_by_name(rule):
    error = error_of(f".AntiKing.{rule}")
    assert f"'{rule.partition('~')[0]}'" in error.message and error.column == 10


@needs_data
def test_iss_strings_and_their_puz_accept_each_other_s_answers():
    for line in (DATA / "hard-variants" / "puzzles.jsonl").read_text().splitlines():
        record = json.loads(line)
        puzzle = puzzle_dsl.loads(record["iss"])
        if record["native_ms"] and record["native_ms"] < 100:
            result = puzzle.solve(limit=2)
            assert result.count == record["count"], record["name"]
            assert all(
                puzzle_dsl.loads(record["puz"]).verify(each).valid for each in result.solutions
            )
