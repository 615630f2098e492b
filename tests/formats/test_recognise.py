"""Other programs' files: each is read as its own program reads it, or refused as a whole."""

import csv
import json

import pytest
from plain_sudoku import ANSWER, LINE, ROWS
from public_data import DATA
from shortcuts import canonical, error_of, json_lines, run

import puzzle_dsl

NUMBERS = [[int(c.replace(".", "0")) for c in row] for row in ROWS]
MARKS = [
    "".join(sorted({right, "1", "5"})) if given == "." else given
    for given, right in zip(LINE, ANSWER, strict=True)
]
WIDE = ["".join(d if d in marks else "." for d in "123456789") for marks in MARKS]
SMALL = [[1, 0, 0, 0], [0, 0, 2, 0], [0, 3, 0, 0], [0, 0, 0, 4]]


def nine_lines(cells, joint=" "):
    return "\n".join(joint.join(cells[at : at + 9]) for at in range(0, 81, 9))


def array(opening, row, closing, blank="0", comma=", "):
    rows = [row.format(comma.join(str(n or blank) for n in each)) for each in NUMBERS]
    return opening + "\n".join(rows) + closing


def export(version, fields, attribute="data"):
    cells = "".join(
        f"{right if at == 2 else given.replace('.', '0')}|{fields}|{int(given == '.')}|"
        for at, (given, right) in enumerate(zip(LINE, ANSWER, strict=True))
    )
    return f'<opensudoku version="3"><folder name="a"><game {attribute}="version: {version}&#10;{cells}"/></folder></opensudoku>'


SAME_SUDOKU = {
    "729": "".join(WIDE),
    "729 with zeros": "".join(WIDE).replace(".", "0") + " # remark",
    "729 with spaces": " ".join(WIDE),
    "nine wide": nine_lines(WIDE),
    "nine wide, unspaced": nine_lines(WIDE, ""),
    "braces": "".join(f"{{{marks}}}" for marks in MARKS),
    "braces and commas": nine_lines([f"{{{','.join(marks)}}}" for marks in MARKS]),
    "braces among givens": nine_lines([f"{{{m}}}" if len(m) > 1 else m for m in MARKS], ""),
    "sdx": nine_lines([f"u{m}" if len(m) == 1 and at % 2 else m for at, m in enumerate(MARKS)]),
    "link": f"https://www.sudokuwiki.org/sudoku.htm?bd={LINE.replace('.', '0')}",
    "link's path": f"https://sudoku.coach/en/solver/{LINE}",
    "link beside its line": f"https://example.org/a/{'1' * 16},{LINE}",
    "hodoku": f":0100:1:79+1{LINE[3:]}:514 614:::",
    "hodoku, bare": f"79+1{LINE[3:]}",
    "size": "9 9\n" + nine_lines(list(LINE)),
    "size by": "9x9\n" + "\n".join(ROWS),
    "box size": "3 3\n" + nine_lines(list(LINE)),
    "opensudoku 1": export(1, "1,2,"),
    "opensudoku 2": export(2, "0|"),
    "opensudoku 4": export(4, "12|0", "cells_data"),
    "C": array("int grid[9][9] = { // easy\n", "  {{{}}},", "\n};"),
    "C, bare": array("{\n", "{{{}}},", "}"),
    "C#": array("char[,] board = new char[9, 9] {\n", "{{ {} }},", "};", "'.'"),
    "Python": array("board = np.array([", "[{}],", "])  # easy", "None"),
    "Python, bare": array("[", "[{}],", "]"),
    "JavaScript": array("let board = [\n", "[{}],", "];", "null"),
    "Rust": array("let grid: [[u8; 9]; 9] = [\n", "[{}],", "];"),
    "Kotlin": array("val g = arrayOf(\n", "intArrayOf({}),", ")"),
    "Prolog": array("problem(1, [", "[{}],", "]).", "_"),
    "Lisp": array("(defvar *g* '(", "({})", "))", comma=" "),
    "MATLAB": array("A = [", "{};", "]", comma=" "),
    "MiniZinc": array("start = [|\n", "{} |", "];", "_"),
    "R": array("g <- matrix(c(", "{},", "), nrow = 9, byrow = TRUE)", "NA"),
    "R by columns": f"g <- matrix(c({', '.join(str(n) for column in zip(*NUMBERS, strict=True) for n in column)}), 9)",
    "strings": "rows = " + repr(ROWS),
    "ISS": "."
    + "".join(f"~R{at // 9 + 1}C{at % 9 + 1}_{c}" for at, c in enumerate(LINE) if c != "."),
}


@pytest.mark.parametrize("text", SAME_SUDOKU.values(), ids=SAME_SUDOKU)
def test_each_form_of_a_sudoku_gives_its_answer(text):
    puzzle = puzzle_dsl.loads(text)
    assert [
        "".join(str(v) for row in each["grid"] for v in row) for each in puzzle.solutions()
    ] == [ANSWER]
    assert puzzle.warnings == [] and puzzle_dsl.loads(puzzle.convert("puz")).count().unique


def test_statistics_between_lines_are_left_out_but_a_damaged_line_is_not():
    text = f"{LINE}\nNumber of Givens: 25\nThe solution to the puzzle is unique.\nDifficulty: Easy\n{LINE[:50]}\n{LINE}\n"
    assert [each["status"] for each in json_lines(run("count", "-", "--json", stdin=text))] == [
        "solved",
        "error",
        "solved",
    ]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (f"https://www.sudokuwiki.org/SudokuX.aspx?bd={LINE}", "sudokuwiki.org"),
        (
            "SAVEFILE:41:Simon Tatham's Portable Puzzle Collection\nGAME    :3:Net\nCPARAMS :3:2x2\nDESC    :4:1234",
            "Net",
        ),
        ('include "globals.mzn";\nvar 1..9: x;\nconstraint x > 1;\nsolve satisfy;', "MiniZinc"),
        ("p cnf 3 2\n1 2 3 0\n-1 -2 3 0\n", "DIMACS"),
        ("4 4\n1 2 1 3\n2 2 3 2\n3 3 3 4\n4 1 4 2\n" + "0 0 0 0\n" * 4, ""),
        ("4\n\n1 1 1 2\n2 2 2 1\n2 2 3 2\n1 1 4 4\n\n" + "0 0 0 0\n" * 4, ""),
        ("1 2 2 1 3 3\n1 1 2 4 4 3\n5 5 2 4 6 6\n5 1 1 4 6 3\n2 2 5 3 3 1\n6 6 5 1 2 2", ""),
        ("1 2 3\n4 5\n6 7 8 9 1 2 3\n4 5 6 7 8\n1 1", ""),
        ("Dear Ann,\nhere is the one from Sunday.", ""),
        ('{"regions": [1, 2]}', ""),
    ],
)
def test_an_unknown_format_is_one_error_that_lists_the_known_ones(text, name):
    done = run("count", "-", "--json", stdin=text)
    (answer,) = json_lines(done)
    assert (
        done.returncode == 2
        and "format is not known" in answer["message"]
        and name in answer["message"]
    )
    assert "f-puzzles" in done.stderr


def test_a_damaged_sudoku_among_sound_ones_is_refused_alone():
    text = "\n".join(["Grid 1", *ROWS, "Grid 2", *ROWS[:3], "Grid 3", *ROWS])
    assert [each["status"] for each in json_lines(run("count", "-", "--json", stdin=text))] == [
        "solved",
        "error",
        "solved",
    ]
    assert (
        "row 2 has 8 cells"
        in error_of("g = " + str([NUMBERS[0], NUMBERS[1][1:], *NUMBERS[2:]])).message
    )


TALL = [
    "1 2 | 3 4 | 5 6",
    "3 4 | 5 6 | 1 2",
    "5 6 | 1 2 | 3 4",
    "----+-----+----",
    *[". . | . . | . ."] * 3,
]


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(TALL),
        "\n".join(TALL).replace(" | ", " ").replace("+", "-"),
        "3 2\n" + "\n".join(TALL[:3] + TALL[4:]).replace("|", ""),
        "use sudoku(box_height=3)\nboard:\n  " + "\n  ".join(TALL),
        "3x2:1_2_3_4_5_6_3_4_5_6_1_2_5_6_1_2_3_4r",
    ],
)
def test_tall_boxes_outlive_other_rules(text):
    expected = canonical(
        puzzle_dsl.loads("use sudoku(box_height=3)\nboard:\n  " + "\n  ".join(TALL)).solutions()
    )
    assert canonical(puzzle_dsl.loads(text, rules="sudoku").solutions()) == expected != []
    assert puzzle_dsl.loads(text, rules="sudoku(box_height=2)").count().count == 0


def test_tall_boxes_outlive_rules_that_read_marks():
    text = "\n".join(TALL).replace("1 2 |", "1 o 2 |", 1)
    assert puzzle_dsl.loads(text, rules="sudoku,kropki(negative=false)").count(1).count == 1


def f_puzzle(**more):
    return json.dumps({"size": 4, "grid": [[{} for _ in range(4)] for _ in range(4)], **more})


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (
            f_puzzle(ruleset="Normal sudoku rules apply. Cells a knight's move apart differ."),
            "knight's move",
        ),
        (f_puzzle(ruleset="Digits on a red line are prime.", antiknight=True), "prime"),
        (f_puzzle(killercage=[{"cells": [], "value": "rules: The corners sum to 10"}]), "corners"),
        (f_puzzle().replace("{}", '{"c": "#FFA0A0"}', 1), "red_cells"),
        ("Anti-knight Sudoku 7\n" + "\n".join(ROWS), "Anti-knight"),
        (json.dumps({"title": "Sudoku X", "grid": SMALL}), "Sudoku X"),
        (
            f_puzzle(
                ruleset="Normal sudoku rules apply.\nCells a knight's move apart differ. Enjoy!",
                antiknight=True,
            ),
            None,
        ),
        (f_puzzle(foglight=["R1C1"], killercage=[{"cells": ["R1C1"], "value": "FOW"}]), None),
    ],
)
def test_a_rule_in_prose_or_colours_alone_is_warned_of(text, says):
    warnings = puzzle_dsl.loads(text).warnings
    assert len(warnings) == bool(says) and all(says in warning for warning in warnings)


FAULTS = DATA.parent / "cases" / "faults"


@pytest.mark.skipif(not FAULTS.is_dir(), reason="the public cases are not here")
def test_reported_faults_have_their_right_results():
    for name, options, expected, _ in list(
        csv.reader((FAULTS / "expected.tsv").read_text().splitlines(), delimiter="\t")
    )[1:]:
        done = run("count", FAULTS / name, "--json", *options.split())
        answers = json_lines(done)
        if expected == "error":
            assert [each["status"] for each in answers] == ["error"], name
        elif expected.isdigit():
            assert [each["count"] for each in answers] == [int(expected)], name
        else:
            assert done.returncode == 0 and ("warning" in done.stderr) == (expected == "warning"), (
                name
            )
