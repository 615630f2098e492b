"""Sudoku as people keep it."""

import json
import re

import pytest
from plain_sudoku import ANSWER, LINE, ROWS
from public_data import DATA
from shortcuts import CASES, error_of, needs_data, run

import puzzle_dsl

NUMBERS = [[int(cell.replace(".", "0")) for cell in row] for row in ROWS]


def table(separator, blank):
    return "".join(separator.join(cell.replace(".", blank) for cell in row) + "\n" for row in ROWS)


def framed(rule, blank="."):
    rows = [f"| {' '.join(r[:3])} | {' '.join(r[3:6])} | {' '.join(r[6:])} |" for r in ROWS]
    lines = [rule, *rows[:3], rule, *rows[3:6], rule, *rows[6:], rule]
    return "\n".join(lines).replace(".", blank)


def pencil_marks():
    marks = [
        a if given != "." else "".join(sorted({a, "5", "6"}))
        for given, a in zip(LINE, ANSWER, strict=True)
    ]
    return "\n".join(" ".join(f"{m:4}" for m in marks[at : at + 9]) for at in range(0, 81, 9))


KEPT = {
    "sdk": "#Aa setter\n#Dits name\n" + table("", "."),
    "sdk with a game under way": f"[Puzzle]\n{table('', '.')}[State]\n{'1........' + chr(10):s}",
    "ss": framed("*-----------------------*", "X") + "\n\nI001\nE450023\n",
    "euler": "Grid 01\n" + table("", "0"),
    "csv": table(",", "0"),
    "csv with empty fields": table(",", ""),
    "csv from a program": table(",", "NaN"),
    "labelled rows": "".join(f"Row {at}: {row}\n" for at, row in enumerate(ROWS, 1)),
    "numbered": "1.\n2026-01-05\n" + table("", "."),
    "semicolons": table(";", "_"),
    "tabs": table("\t", ""),
    "quoted": '"' + table('","', "").replace("\n", '"\n"')[:-1],
    "frame": framed("+-------+-------+-------+"),
    "frame with spaces for blanks": framed("+-------+-------+-------+", " "),
    "pencil marks": pencil_marks(),
    "sdm": LINE.replace(".", "0"),
    "kaggle": f"quizzes,solutions,level\n{LINE.replace('.', '0')},{ANSWER},easy\n",
    "answer first": f"{ANSWER};{LINE}\n",
    "opensudoku": f'<?xml version="1.0"?>\n<opensudoku>\n<game data="{LINE.replace(".", "0")}"/>\n</opensudoku>',
    "json": json.dumps(NUMBERS),
    "json object": json.dumps({"name": "x", "grid": NUMBERS}, indent=1),
}
SAVED = {
    "utf-8": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "copied from Markdown": lambda text: f"```text\n{text}\n```\n".encode(),
    "empty lines round it": lambda text: f"\n\n{text}\n\n".encode(),
    "a title in a code page": lambda text: f"Café puzzle\n{text}".encode("cp1252"),
}


def digits(solution):
    return "".join(str(value) for row in solution["grid"] for value in row)


@pytest.mark.parametrize("form", KEPT)
def test_each_form_gives_the_answer_however_it_is_saved(form, tmp_path):
    for name, encode in SAVED.items():
        if "title" not in name or not re.match("json|opensudoku", form):
            (tmp_path / "any.name").write_bytes(encode(KEPT[form]))
            puzzle = puzzle_dsl.load(tmp_path / "any.name")
            assert [*map(digits, puzzle.solutions())] == [ANSWER], name


@pytest.mark.parametrize("symbols", ["0123456789ABCDEF", "123456789ABCDEFG", "abcdefghijklmnop"])
def test_the_answer_is_in_the_files_own_symbols(symbols, tmp_path):
    puzzle = puzzle_dsl.load(CASES / "sudoku-16.puz")
    answer = [symbols[value - 1] for row in puzzle.solve().solution["grid"] for value in row]
    rows = [
        [cell if at % 5 else "." for at, cell in enumerate(answer[start : start + 16], start)]
        for start in range(0, 256, 16)
    ]
    path = tmp_path / "big.txt"
    path.write_text("\n".join(map(" ".join, rows)))
    assert re.findall(r"\w", run("solve", path).stdout) == answer


@pytest.mark.parametrize(
    ("text", "says", "line"),
    [
        ("\n".join(ROWS[:8]), "8 rows of 9 cells", 1),
        ("\n".join([*ROWS[:4], ROWS[4] + "1", *ROWS[5:]]), "row 5 has 10 cells", 5),
        (table(",", "0").replace("4", "14", 1), "'14'", 4),
        ('{"grid": [[1, 2],\n [2, 1]', "not valid JSON", 2),
        ('// a remark\n{"grid": ' + json.dumps(NUMBERS) + "}", "not valid JSON", 1),
        ("oops" + table(",", "0")[1:], "a line with a word", 2),
        (f"id,puzzle,answer\n1,{LINE[1:]},{ANSWER}", "has 80 characters", 2),
        (f"puzzle,answer\n,{ANSWER}", "has 0 characters", 2),
        (f"puzzle,answer\n4.3E+80,{ANSWER}", "rounded|has 7 characters", 2),
        ('<opensudoku>\n<game data="1"</opensudoku>', "not valid XML", 2),
        ('\n\n<opensudoku>\n<game data="1"</opensudoku>', "not valid XML", 4),
        ("\n\n<opensudoku>\n" + "<a>" * 1000, "nested deeper", 4),
        ('<!DOCTYPE opensudoku [<!ENTITY b "c">]>\n<opensudoku/>', "DOCTYPE", 1),
    ],
)
def test_a_faulty_file_is_refused_at_its_line(text, says, line):
    error = error_of(text)
    assert re.search(says, error.message)
    assert error.line == line


@pytest.mark.parametrize(
    ("pieces", "read", "refused"),
    [
        ([table("", "."), LINE], 2, 0),
        ([f"Yesterday: {LINE}", table("", ".")], 2, 0),
        ([table("", "."), "4:_a3__ac__a4,m48d2m72a7a6"], 2, 0),
        ([table(",", "") + ",,,,,,,,\n" + table(",", "")], 2, 0),
        ([table(",", "0").replace("\n", ",note\n"), table(",", "0")], 1, 1),
        ([table(",", "0").replace("\n", ",note\n"), LINE], 1, 1),
    ],
)
def test_in_a_mixed_file_no_puzzle_passes_for_a_title(pieces, read, refused, tmp_path):
    (path := tmp_path / "mixed.txt").write_text("\n".join(pieces))
    errors = []
    counts = [each.count().count for each in puzzle_dsl.load_many(path, on_error=errors.append)]
    assert (counts, len(errors)) == ([1] * read, refused)


def test_a_frame_says_which_way_the_boxes_lie():
    tall = puzzle_dsl.loads(
        "| 1 . | . . | . . |\n| . . | 1 . | . . |\n" + "| . . | . . | . . |\n" * 4
    )
    assert {row[c] for row in tall.solve().solution["grid"][:3] for c in (0, 1)} == {*range(1, 7)}
    wide = "| 1 . . | . . . |\n| . . 1 | . . . |\n" + "| . . . | . . . |\n" * 4
    assert puzzle_dsl.loads(wide).solve().status == "unsatisfiable"


def test_a_grid_that_may_count_from_0_gets_a_warning():
    assert (
        "0 is read as a blank" in puzzle_dsl.loads("0 1 . .\n. . 0 .\n. 3 . .\n. . . 2").warnings[0]
    )
    assert puzzle_dsl.loads(table(" ", "0")).warnings == []


def test_letters_survive_conversion():
    puzzle = puzzle_dsl.loads(puzzle_dsl.loads("M...\n..A.\n.T..\n...H").convert("puz"))
    assert re.findall(r">([A-Z])<", puzzle.convert("svg")) == [*"MATH"]


@pytest.mark.parametrize("more", [[], ["--json"]])
def test_verify_takes_what_solve_prints_for_several_puzzles(more, tmp_path):
    (path := tmp_path / "ids.txt").write_text(
        "4:_a3__ac__a4,m48d2m72a7a6\n4:_a_a6_5aa,m4d2s1a7a9m8s2\n"
    )
    done = run("verify", path, "-", stdin=run("solve", path, *more).stdout)
    assert (done.returncode, done.stdout.count("correct")) == (0, 2)


def test_a_drawing_never_replaces_the_puzzle(tmp_path):
    (path := tmp_path / "own.txt").write_text(LINE)
    assert run("solve", path, "--svg", path).returncode == 2
    assert path.read_text() == LINE


def test_format_and_rules_override_the_content():
    text = "1 2 . .\n2 . . .\n. . . .\n. . . ."
    assert puzzle_dsl.loads(text).count().count == 0
    as_latin = puzzle_dsl.loads(text, rules="latin").count().count
    assert (
        as_latin
        == puzzle_dsl.loads("use latin\nboard:\n " + text.replace("\n", "\n ")).count().count
        > 0
    )
    assert run("count", "-", "--rules", "latin", stdin=text).stdout == f"{as_latin} solutions\n"
    assert "JSON" in run("count", "-", "--format", "json", stdin=text).stderr


@pytest.mark.parametrize(
    "command", ["count", "crosscheck", "candidates", "diagnose", "explain", "propagate"]
)
def test_every_command_reads_them(command):
    assert json.loads(run(command, "-", "--json", stdin=KEPT["csv"]).stdout)["status"] == "solved"


@needs_data
def test_every_public_file_has_the_solutions_that_its_source_states():
    folder = DATA / "formats"
    entries = re.findall(r"(?m)^(\w+\.\w.*)\n((?:    .*\n)+)", (folder / "SOURCE.txt").read_text())
    notes = {name: " ".join(note.split()) for names, note in entries for name in names.split(", ")}
    assert {*notes, "SOURCE.txt"} == {path.name for path in folder.iterdir()}
    for name, note in notes.items():
        if "Not a valid" in note:
            with pytest.raises(puzzle_dsl.PuzzleError, match="a Sudoku is square"):
                puzzle_dsl.load(folder / name)
            continue
        results = [puzzle.solve(limit=1000) for puzzle in puzzle_dsl.load_many(folder / name)]
        if several := re.search(r"(\d+) puzzles, 1 solution each", note):
            assert [result.count for result in results] == [1] * int(several[1]), name
        elif stated := re.search(r"Solutions: (\d+)", note):
            assert [result.count for result in results] == [int(stated[1])], name
        else:
            assert [*map(digits, results[0].solutions)] == [note.split()[-1]], name


@needs_data
def test_large_grids_are_read_cell_for_cell():
    paths = list((DATA / "sudoku-large").glob("inst*"))
    assert len(paths) == 120
    for path in paths:
        board = puzzle_dsl.load(path).convert("puz").partition("board:")[2]
        assert re.findall(r"\d+|\.", board) == path.read_text().replace("-1", ".").split()[2:]


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C,D\n1\n1,,,4\n2,,4,1,2\n3,,,,1\n4,4,1,,",
        "1,2,,\n" * 3 + "1,2,," + " " * 300 + "1" * 5000,
    ],
    ids=["a spreadsheet's headings alone", "a number too long for int"],
)
def test_a_damaged_table_is_an_error_and_no_crash(text):
    with pytest.raises(puzzle_dsl.PuzzleError):
        puzzle_dsl.loads(text, format="grid")


@pytest.mark.parametrize(
    "more", ["r1c1 == 1", "var x in 1..2", "hidden var x in 1..2\nx == 3", "use latin on b"]
)
def test_a_sudoku_with_anything_more_is_not_written_as_a_line(more):
    assert puzzle_dsl.loads("use sudoku\nsize 4").convert("line") == "." * 16 + "\n"
    with pytest.raises(puzzle_dsl.PuzzleError, match="only a plain Sudoku"):
        puzzle_dsl.loads(f"use sudoku\nsize 4\n{more}").convert("line")
