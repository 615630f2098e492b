"""`generate`, against other back ends."""

import re
from xml.etree import ElementTree

import drafts
import pytest
from drafts import KINDS, assignments, kind_name
from grades import GRADES
from shortcuts import json_lines, run

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.explaining.explain import level_of
from puzzle_dsl.explaining.finder import Finder


@pytest.mark.parametrize("kind", KINDS, ids=kind_name)
def test_a_new_puzzle_has_one_solution(kind):
    texts = {drafts.sound(kind, seed).convert("puz") for seed in range(3)}
    assert len(texts) == 3
    assert {puzzle_dsl.loads(text).count(2, backend="cpsat").count for text in texts} == {1}


@pytest.mark.parametrize("kind", ["sudoku", "futoshiki", "skyscrapers"])
def test_it_has_no_clue_to_spare_at_its_grade(kind):
    puzzle = next(puzzle_dsl.generate(kind, 6, seed=0, difficulty="medium"))
    model = model_of(puzzle)
    every = range(len(model.all_clues()))
    for dropped in every:
        fewer = model.keeping([at for at in every if at != dropped])
        assert len(assignments(fewer, 2)) == 2 or level_of(fewer, NEVER) > GRADES.index("medium")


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


@pytest.mark.parametrize(
    ("symmetry", "image"),
    [
        ("rotational", lambda r, c: (8 - r, 8 - c)),
        ("quarter", lambda r, c: (c, 8 - r)),
        ("mirror", lambda r, c: (r, 8 - c)),
        ("flip", lambda r, c: (8 - r, c)),
        ("diagonal", lambda r, c: (c, r)),
    ],
)
def test_symmetry(symmetry, image):
    line = next(puzzle_dsl.generate("sudoku", 9, seed=2, symmetry=symmetry)).convert("line")
    givens = {divmod(at, 9) for at, cell in enumerate(line) if cell.isdigit()}
    assert {image(*cell) for cell in givens} == givens
    assert 17 <= len(givens) < 45


def test_a_seed_repeats_and_the_file_works_from_any_folder(tmp_path):
    (tmp_path / "rules").mkdir()
    (tmp_path / "rules" / "dots.puz").write_text('clue edge "x" (a, b): a + b == 5\n')
    (tmp_path / "rules" / "mine.puz").write_text('use latin\nuse "dots.puz"\n')
    command = ["generate", "mine.puz", "--size", "5", "--seed", "4", "-n", "3"]
    text = run(*command, cwd=tmp_path / "rules").stdout
    assert text == run(*command, cwd=tmp_path / "rules").stdout
    assert re.search(r"\. x [.\d]", text)
    counts = json_lines(run("count", "-", "--json", "--backend", "cpsat", stdin=text, cwd=tmp_path))
    assert [each["count"] for each in counts] == [1, 1, 1]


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


def generated_from(folder, *rules, size=4):
    for at, text in enumerate(rules):
        (folder / f"{at}.puz").write_text(text)
    names = ",".join(str(folder / f"{at}.puz") for at in range(len(rules)))
    return next(puzzle_dsl.generate(names, size, seed=1))


def test_two_files_keep_their_own_names_and_negative_rules(tmp_path):
    dots = 'use latin\nlet k = 1\nclue edge "o" (a, b): abs(a - b) == k\nclue edge none (a, b): abs(a - b) != k'
    new = generated_from(tmp_path, dots, 'let k = 5\nclue edge "x" (a, b): a + b == k')
    board = new.convert("puz").partition("board:")[2]
    apart = f'use "{tmp_path}/0.puz"\nuse "{tmp_path}/1.puz"\nboard:{board}'
    assert list(puzzle_dsl.loads(apart).solutions("sat")) == list(new.solutions())


@pytest.mark.parametrize(
    ("rule", "kind"),
    [
        ("clue margin (line, n): 100 * line[1] + 10 * line[2] + line[3] == n", "margin"),
        ("clue cell (c, n): c > n", "cell"),
    ],
)
def test_a_clues_number_may_be_large_or_one_of_several(rule, kind, tmp_path):
    new = generated_from(tmp_path, f"use latin\n{rule}")
    assert {clue.form() for clue in model_of(new).clues} == {kind}
    assert new.count(2, backend="sat").count == 1


@pytest.mark.parametrize(
    "rule", ['clue edge "o" (a, b): a + oops == 5', "for r in rows: r[1] < oops"]
)
def test_a_slip_in_the_rules_is_an_error_at_its_place(rule, tmp_path):
    with pytest.raises(puzzle_dsl.PuzzleError, match="oops") as caught:
        generated_from(tmp_path, f"use latin\nsize 4\n\n{rule}")
    assert (caught.value.line, caught.value.column) == (4, rule.index("oops") + 1)


@pytest.mark.parametrize("kind", ["killer", "kenken", "nonogram", "kakuro", "star-battle"])
def test_kinds_that_go_without_givens_have_none(kind):
    assert [model_of(p).givens for p in puzzle_dsl.generate(kind, 6, number=3, seed=1)] == [[]] * 3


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


def test_a_kakuro_is_shaped_as_they_are_printed():
    model = model_of(next(puzzle_dsl.generate("kakuro", 12, seed=1, time_limit=100)))
    white = set(model.rules.grid.positions())
    assert white == {(12 - r, 12 - c) for r, c in white} and not model.givens
    assert {r for r, _ in white} == {c for _, c in white} == set(range(1, 12))
    assert min(len(clue.cells) for clue in model.clues) > 1


def test_a_star_battle_has_no_region_that_is_a_row():
    new = next(puzzle_dsl.generate("star-battle", 10, {"stars": 2}, seed=1, time_limit=100))
    regions = [clue.cells for clue in model_of(new).clues]
    assert len(regions) == 10 and not model_of(new).givens
    assert not any(len(cells) == 10 and len({r for r, _ in cells}) == 1 for cells in regions)
    assert new.count(2, backend="cpsat").count == 1


def test_lines_are_drawn_where_the_rules_have_them(tmp_path):
    text = next(puzzle_dsl.generate("thermometer,arrow,whispers", 9, seed=1)).convert("puz")
    assert set(re.findall(r"(?m)^(\w+):", text)) == {"board", "thermo", "arrow", "whisper"}
    assert puzzle_dsl.loads(text).count(2, backend="sat").count == 1
    own = 'use latin\nrule peak(*path):\n    path[2] == max(path)\n    draw("line", path)'
    assert "\npeak:" in generated_from(tmp_path, own, size=5).convert("puz")


def test_an_easy_sudoku_has_givens_enough_for_a_beginner():
    for new in puzzle_dsl.generate("sudoku", 9, number=3, seed=1, difficulty="easy"):
        assert 30 <= len(model_of(new).givens) <= 42
