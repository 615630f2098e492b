"""`generate`, against other back ends."""

import re
from xml.etree import ElementTree

import drafts
import pytest
from drafts import KINDS, kind_name
from grades import GRADES
from shortcuts import json_lines, run

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.explaining.finder import Finder


@pytest.mark.parametrize("kind", KINDS, ids=kind_name)
def test_a_new_puzzle_has_one_solution(kind):
    texts = {drafts.sound(kind, seed).convert("puz") for seed in range(3)}
    assert len(texts) == 3
    assert {puzzle_dsl.loads(text).count(2, backend="cpsat").count for text in texts} == {1}


def test_with_no_grade_asked_for_it_aims_at_medium_on_any_number_of_cores():
    alone, spread = (
        run("generate", "sudoku", "-n", "4", "--seed", "1", "--json", "--jobs", n) for n in "12"
    )
    assert alone.stdout == spread.stdout
    assert [each["grade"] for each in json_lines(alone)] == ["medium"] * 4


@pytest.mark.parametrize(
    "kind",
    [
        "latin",
        "diagonal",
        "jigsaw",
        "kenken",
        "kakuro",
        "str8ts",
        "skyscrapers-gaps",
        "star-battle",
        "binairo",
        "nonogram",
    ],
)
def test_other_kinds(kind):
    assert next(puzzle_dsl.generate(kind, 6, seed=1)).count(2, backend="sat").count == 1


@pytest.mark.parametrize("grade", GRADES)
@pytest.mark.parametrize(("kind", "size"), [("sudoku", 9), ("futoshiki", 6), ("skyscrapers", 6)])
def test_a_grade_is_one_that_the_grade_below_cannot_finish(kind, size, grade):
    puzzle = next(puzzle_dsl.generate(kind, size, seed=1, difficulty=grade, time_limit=100))
    assert puzzle.explain().grade == grade
    if level := GRADES.index(grade):
        model = model_of(puzzle)
        every = list(range(len(model.all_clues())))
        assert Finder(model, NEVER).level_needed(every, level - 1) is None


def test_a_sheet_has_each_puzzle_with_its_grade(tmp_path):
    sheets = [tmp_path / "sheet.svg", tmp_path / "answers.svg"]
    run("generate", "sudoku", "--size", "4", "-n", "2", "--svg", sheets[0], "--answers", sheets[1])
    puzzles, answers = (
        [t.text for t in ElementTree.parse(p).findall(".//{*}text")] for p in sheets
    )
    title, *rules, first, second = [text for text in puzzles if not text.isdigit()]
    assert (title, first, second) == ("Sudoku", "No. 1, easy", "No. 2, easy")
    assert "No outlined box repeats" in " ".join(rules)
    assert len(puzzles) < len(answers) == 3 + 2 * 16


def test_a_pdf_has_as_many_pages_as_it_needs(tmp_path):
    run("generate", "killer", "--size", "4", "-n", "9", "--svg", tmp_path / "a.PDF")
    content = (tmp_path / "a.PDF").read_bytes()
    assert content.startswith(b"%PDF") and len(re.findall(rb"/Type /Page\b", content)) == 3


@pytest.mark.parametrize(
    ("arguments", "status", "says"),
    [
        ("sudoku --size 4 --difficulty extreme", 3, "found no extreme puzzle"),
        ("latin --size 2 -n 9", 3, "no further"),
        ("latin --size 1 --time-limit 60", 3, "the board stays empty"),
        ("sudoku --size 7", 2, "has no boxes"),
        ("sodoku --size 4", 2, "did you mean 'sudoku'"),
    ],
)
def test_a_request_that_cannot_be_met_is_told_so(arguments, status, says):
    done = run("generate", "--time-limit", "2", *arguments.split())
    assert done.returncode == status
    assert says in done.stderr


@pytest.mark.parametrize(
    "kind",
    [
        *("akari", "cave", "fillomino", "gokigen", "hashi", "heyawake", "hitori", "kurodoko"),
        *("lits", "masyu", "minesweeper", "norinori", "nurikabe", "shikaku", "slitherlink"),
        *("tapa", "tents", "yajilin"),
    ],
)
def test_shading_loops_and_areas_have_their_own_clues(kind):
    new = next(puzzle_dsl.generate(kind, 5, seed=1, time_limit=100))
    assert new.count(2, backend="sat").count == 1 and not new.warnings
    assert bool(model_of(new).givens) == (kind == "fillomino")
    assert "?" not in new.convert("puz") or kind == "yajilin"
