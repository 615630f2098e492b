"""`convert --to json` reads back as the same puzzle, and an edit of its fields as that edit."""

import copy
import json
import pickle
import random

import pytest
from shortcuts import CASES, EXAMPLES, ROOT, canonical, run, sampled, solutions

import puzzle_dsl
from puzzle_dsl import PuzzleError
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.formats.read_back import difference

FOUR = "use sudoku\nboard:\n  1 . . .\n  . . . 2\n  . 1 . .\n  . . . .\n"
LINE = "4.....8.5.3..........7......2.....6.....8.4......1.......6.3.7.5..2.....1.4......"


def data_of(text, params=None):
    return json.loads(puzzle_dsl.loads(text, params).convert("json"))


def example(name):
    return next(path for path in EXAMPLES if path.stem == name)


def assert_reads_back(puzzle):
    text = puzzle.convert("json")
    read = puzzle_dsl.loads(text)
    assert text.count("\n") == 1 and read.convert("json") == text
    assert difference(model_of(puzzle), model_of(read)) == ""
    own, theirs = puzzle.solve(limit=300), read.solve(limit=300)
    assert (own.count, own.objective) == (theirs.count, theirs.objective)
    if own.complete:
        assert canonical(own.solutions) == canonical(theirs.solutions)
    return json.loads(text)


@pytest.mark.parametrize(
    "path", sampled(EXAMPLES + sorted(CASES.glob("*.puz"))), ids=lambda p: p.stem
)
def test_every_example_and_case_reads_back(path):
    for puzzle in puzzle_dsl.load_many(path, on_error=lambda error: None):
        assert_reads_back(puzzle)


def test_what_the_object_holds():
    text = "use futoshiki\nuse thermometer\nboard:\n 1 . > .\n . .   .\n . .   .\nthermo(r2c1, r3c1)\nr3c3 != 2"
    assert data_of(text) == {
        "puzzle_dsl": 1,
        "size": [3, 3],
        "rules": ["futoshiki", "thermometer"],
        "params": {},
        "holes": [],
        "givens": [{"kind": "cell", "at": [1, 1], "value": 1}],
        "clues": [
            {"kind": "edge", "cells": [[1, 3], [1, 2]], "symbol": "<"},
            {"kind": "statement", "rule": "thermo", "arguments": ["r2c1", "r3c1"]},
        ],
        "statements": ["r3c3 != 2"],
        "files": {},
    }


@pytest.mark.parametrize(
    "source",
    [
        LINE,
        "4:_a3__ac__a4,m48d2m72a7a6",
        ".Shape~4x4.Thermo~R1C1~R1C2~R1C3.~R2C1_4",
        "A...\n..B.\n.C..\n...D",
    ],
)
def test_a_puzzle_in_another_format_reads_back(source):
    assert_reads_back(puzzle_dsl.loads(source))


@pytest.mark.parametrize(
    ("text", "params"),
    [
        ("param n = 8\nvar q[n] in 1..n\ndistinct(q)", {"n": 3}),
        ("param n = 4\nsize n\nuse latin", {"n": 3}),
        (
            "param a = [1,\n  2]\nparam s = {1}\nparam t = 'a'\nparam b = true\nvar x in s\nb or x in a",
            {"a": [4, 5], "s": {4, 6}, "t": '"b"', "b": False},
        ),
        ("use sudoku\nsize 6\nr1c1 < r1c2", {"box_height": 3}),
        ("use sudoku(box_height=2)\nsize 6", {"box_height": 3}),
        ("use diagonal\nsize 6", {"box_height": 3}),
    ],
)
def test_params_are_kept_as_they_were_set(text, params):
    assert_reads_back(puzzle_dsl.loads(text, params))


def test_files_of_rules_travel_with_the_puzzle(tmp_path, monkeypatch):
    (tmp_path / "a" / "b").mkdir(parents=True)
    (tmp_path / "a" / "b" / "inner.puz").write_text("use latin\nparam top = 1\nr1c1 == top")
    (tmp_path / "a" / "outer.puz").write_text("use 'b/inner.puz'\nr2c2 == 3")
    (tmp_path / "own.puz").write_text('use "a/outer.puz"\nsize 3')
    (tmp_path / "bare.puz").write_text("use latin\nsize 3")
    (tmp_path / "inner.puz").write_text("not what is meant")
    monkeypatch.chdir(tmp_path)
    own = puzzle_dsl.load("own.puz", {"top": 2})
    ruled = puzzle_dsl.load("bare.puz", rules=tmp_path / "a" / "outer.puz")
    for puzzle in (own, ruled):
        data = assert_reads_back(puzzle)
        assert sorted(data["files"]) == ["inner.puz", "outer.puz"] and str(tmp_path) not in str(
            data
        )
    read = puzzle_dsl.loads(own.convert("json"))
    monkeypatch.chdir(ROOT)
    wanted = solutions("use latin\nsize 3\nr1c1 == 2\nr2c2 == 3")
    assert canonical(pickle.loads(pickle.dumps(read)).with_rules("r1c1 > 1").solutions()) == wanted


def test_two_files_of_one_name_are_refused(tmp_path):
    for folder, text in (("a", "var x in 1..2"), ("b", "var y in 1..3")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "rules.puz").write_text(text)
    (tmp_path / "own.puz").write_text('use "a/rules.puz"\nuse "b/rules.puz"')
    with pytest.raises(PuzzleError, match="two used files"):
        puzzle_dsl.load(tmp_path / "own.puz").convert("json")


@pytest.mark.parametrize(
    ("text", "field", "edit", "old", "new"),
    [
        (FOUR, "givens", {"value": 3}, "1 . . .", "3 . . ."),
        (FOUR, "givens", {"at": [1, 3]}, "1 . . .", ". . 1 ."),
        ("use futoshiki\nboard:\n . < .\n .   .", "clues", {"cells": [[1, 2], [1, 1]]}, "<", ">"),
        ("use futoshiki\nboard:\n . < .\n .   .", "clues", {"symbol": ">"}, "<", ">"),
        (
            "use skyscrapers\nsize 3\nboard:\n 3 . . .\n . . . .\n . . . .",
            "clues",
            {"numbers": [2]},
            " 3 .",
            " 2 .",
        ),
        (
            "use kenken\ncages:\n a a b\n c c b\n c c b\n a = 3+, b = 6+, c = 9+",
            "clues",
            {"numbers": [3], "symbol": "*"},
            "3+",
            "3*",
        ),
        (
            "use latin\nuse thermometer\nsize 3\nthermo(r1c1, r1c2)",
            "clues",
            {"arguments": ["r1c1", "r2c2"]},
            "r1c2",
            "r2c2",
        ),
    ],
)
def test_an_edited_given_or_clue_reads_back_edited(text, field, edit, old, new):
    data = data_of(text)
    data[field][0] |= edit
    assert solutions(json.dumps(data)) == solutions(text.replace(old, new)) != solutions(text)


def test_other_edits_and_a_tables_nulls():
    data = data_of(FOUR)
    wide = [given | {"layer": None, "cells": None} for given in data["givens"]]
    assert solutions(
        json.dumps(data | {"givens": wide, "files": None, "id": 7}, indent=1)
    ) == solutions(FOUR)
    assert len(solutions(json.dumps(data | {"givens": []}))) == 288
    latin = solutions(FOUR.replace("sudoku", "latin"))
    assert solutions(json.dumps(data | {"rules": ["latin"]})) == latin
    assert canonical(puzzle_dsl.loads(json.dumps(data), rules="latin").solutions()) == latin
    data = data_of("param n = 2\nvar x in 1..n")
    assert len(solutions(json.dumps(data | {"params": {"n": 5}}))) == 5
    assert len(solutions(json.dumps(data), n=3)) == 3


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"puzzle_dsl": 2}, "a later release"),
        ({"size": None}, '"size" must say'),
        ({"size": [4, 4000]}, "the limit"),
        ({"givens": 3}, "must be a list"),
        ({"givens": [{"at": [5, 1], "value": 1}]}, "is damaged"),
        ({"givens": [{"at": [1, 1], "value": 1.5}]}, "is damaged"),
        ({"givens": [{"at": [1, 1], "value": 7}]}, "7"),
        ({"givens": [{"at": [1, 1], "value": 1, "numbers": [2]}]}, "'numbers' means nothing"),
        ({"givens": [{"at": [1, 1], "value": 1}, {"at": [1, 1], "value": 2}]}, "clashes"),
        ({"clues": [{"kind": "cell", "at": [1, 2], "symbol": "."}]}, "clashes"),
        (
            {"clues": [{"kind": "statement", "rule": "distinct", "arguments": ["r1c1) or (true"]}]},
            "is damaged",
        ),
    ],
)
def test_a_bad_edit_is_refused_at_the_objects_line(edit, message):
    with pytest.raises(PuzzleError, match=message) as caught:
        puzzle_dsl.loads("\n" + json.dumps(data_of(FOUR) | edit))
    assert caught.value.line == 2


def test_a_misspelt_field_is_refused():
    with pytest.raises(PuzzleError, match="did you mean 'given'"):
        puzzle_dsl.loads(json.dumps(data_of(FOUR)).replace('"givens"', '"given"'))


@pytest.mark.parametrize("name", ["kenken", "kakuro", "skyscrapers", "masyu", "arrow"])
def test_a_damaged_object_gives_a_puzzle_or_an_error(name):
    rng, sound = random.Random(name), json.loads(puzzle_dsl.load(example(name)).convert("json"))
    junk = [
        None,
        -1,
        0,
        2,
        1.5,
        1e400,
        "",
        "x\ny",
        "\0",
        "link",
        "wall",
        "margin",
        [],
        [[]],
        [0, 0],
        [2, 2.5],
        {},
        {"a": 1},
    ]
    for _ in range(60):
        holder = data = copy.deepcopy(sound)
        key = rng.choice([*data, "clues", "clues", "clues"])
        while isinstance(holder[key], (dict, list)) and holder[key] and rng.random() < 0.8:
            holder = holder[key]
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = rng.choice(junk)
        try:
            puzzle_dsl.loads(json.dumps(data))
        except PuzzleError as error:
            assert error.line == 1


def test_many_puzzles_go_to_one_file_and_are_verified_from_it(tmp_path):
    masyu = example("masyu")
    (tmp_path / "many.puz").write_text(f"{FOUR}---\n{masyu.read_text()}")
    for to in ("json", "puz"):
        (tmp_path / to).write_text("old")
        assert run("convert", "many.puz", "--to", to, "-o", to, cwd=tmp_path).returncode == 0
        assert (
            run("convert", "many.puz", "--to", to, cwd=tmp_path).stdout
            == (tmp_path / to).read_text()
        )
    lines = (tmp_path / "json").read_text().splitlines()
    (tmp_path / "list").write_text(f"[{', '.join(lines)}]")
    wanted = [solutions(FOUR), solutions(masyu.read_text())]
    for name in ("json", "puz", "list"):
        assert [
            canonical(each.solutions()) for each in puzzle_dsl.load_many(tmp_path / name)
        ] == wanted
    answer = run("solve", masyu).stdout
    assert (
        run(
            "verify", "json", "-", "--index", "2", stdin=f"?\n---\n{answer}", cwd=tmp_path
        ).returncode
        == 0
    )
