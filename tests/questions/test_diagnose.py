"""`diagnose`, against other back ends."""

import drafts
import pytest
from differential import random_puzzles
from drafts import KINDS, KROPKI, assignments, givens_at, kind_name
from shortcuts import CASES, count, json_lines, run

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.questions.diagnose import Diagnosis, diagnose

each_kind = pytest.mark.parametrize("kind", KINDS, ids=kind_name)
SEEDS = range(3)


def assert_minimal_conflict(model, report):
    model, conflict = model, [clue.id for clue in report.conflict]
    assert assignments(model.keeping(conflict), 1) == []
    for dropped in conflict:
        assert assignments(model.keeping([at for at in conflict if at != dropped]), 1)


@each_kind
def test_a_conflict_is_one_and_is_minimal(kind):
    for seed in SEEDS:
        puzzle = puzzle_dsl.loads(text := drafts.broken(kind, seed))
        report = puzzle.diagnose()
        assert (report.status, report.complete) == ("unsatisfiable", True)
        assert (report.conflict[-1].line, report.conflict[-1].column) == (text.count("\n"), 1)
        assert_minimal_conflict(model_of(puzzle), report)


@each_kind
def test_the_suggested_givens_make_it_unique_and_none_is_spare(kind):
    for seed in SEEDS:
        model = drafts.loosened(kind, seed)
        report = diagnose(model, Options(), Diagnosis())
        for side in (2, 3):
            differing = givens_at(model, [(*row[:2], row[side]) for row in report.differences])
            assert differing
            assert assignments(model.with_givens(differing), 1)
        givens = givens_at(model, report.suggested)
        assert len(assignments(model.with_givens(givens), 2)) == 1
        for dropped in givens:
            rest = [given for given in givens if given is not dropped]
            assert len(assignments(model.with_givens(rest), 2)) == 2


def erased(text, clue):
    lines = text.split("\n")
    line, at = lines[clue[0] - 1], clue[1] - 1
    lines[clue[0] - 1] = line[:at] + ("." if line[at].isdigit() else " ") + line[at + 1 :]
    return "\n".join(lines)


def with_more_givens(text, solution):
    return text + "".join(f"r{at}c{at} == {solution[at - 1][at - 1]}\n" for at in (1, 2))


@pytest.mark.parametrize("kind", ["sudoku", "futoshiki", "skyscrapers", KROPKI], ids=kind_name)
def test_redundant_clues_are_those_that_can_be_erased_from_the_text(kind):
    sound = drafts.sound(kind, 0)
    answer = sound.solve().solution
    text = with_more_givens(sound.convert("puz"), answer["grid"])
    lines = text.split("\n")
    drawn = [
        (row, column)
        for row, line in enumerate(lines, 1)
        for column, sign in enumerate(line, 1)
        if lines.index("board:") < row - 1 and line.startswith(" ") and sign in "123456789<>^vo*"
    ]
    expected = [
        place
        for place in drawn
        if list(puzzle_dsl.loads(erased(text, place)).solutions("sat", limit=2)) == [answer]
    ]
    found = [(clue.line, clue.column) for clue in puzzle_dsl.loads(text).diagnose().redundant]
    assert len(drawn) > 4
    assert found == [*expected, (len(lines) - 2, 1), (len(lines) - 1, 1)]


def test_a_cage_is_redundant_if_it_can_be_left_out():
    model = model_of(puzzle := drafts.sound("killer", 0))
    every = range(len(model.all_clues()))
    expected = {
        at for at in every if len(assignments(model.keeping([i for i in every if i != at]), 2)) == 1
    }
    assert {clue.id for clue in puzzle.diagnose().redundant} == expected != set()


def test_a_dot_is_spare_only_where_its_absence_says_nothing():
    text = KROPKI.read_text() + "r1c1 in 1..4\n"
    assert [clue.kind for clue in puzzle_dsl.loads(text).diagnose().redundant] == ["statement"]
    without_negative = puzzle_dsl.loads(text.replace("clue edge none", "#"))
    assert len(without_negative.diagnose().redundant) > 5


def test_a_missing_dot_can_be_to_blame():
    text = KROPKI.read_text().partition("board:")[0] + "board:\n 1 2 . .\n" + " . . . .\n" * 3
    report = puzzle_dsl.loads(text).diagnose()
    assert "unmarked" in {clue.kind for clue in report.conflict}
    assert_minimal_conflict(model_of(puzzle_dsl.loads(text)), report)


def test_the_rules_alone_may_be_impossible():
    text = "use sudoku\nuse anti_king\nboard:\n 1 . . .\n" + " . . . .\n" * 3
    report = puzzle_dsl.loads(text).diagnose()
    assert (report.rules_impossible, report.conflict) == (True, [])
    assert count(text.replace("1", "."), "cpsat") == 0


def test_random_models():
    for seed, puzzle in random_puzzles(200):
        model, report = model_of(puzzle), puzzle.diagnose()
        everything = assignments(model, None)
        assert report.unique == (len(everything) == 1), seed
        if not everything:
            assert_minimal_conflict(model, report)


def test_the_command_shows_the_clash_with_its_lines():
    path = CASES / "sudoku-9-clashing-givens.puz"
    done = run("diagnose", path, "--json")
    conflict = json_lines(done)[0]["conflict"]
    lines = path.read_text().split("\n")
    assert (done.returncode, len(conflict)) == (1, 2)
    assert len({lines[clue["line"] - 1][clue["column"] - 1] for clue in conflict}) == 1
    printed = run("diagnose", path).stdout
    assert all(clue["text"] in printed and clue["file"] == str(path) for clue in conflict)


def test_a_missing_mark_is_drawn_on_its_own_layer(tmp_path):
    path = tmp_path / "layered.puz"
    path.write_text("grid of 1..2\nlayer top of 1..3\nuse kropki on top\ntop:\n    1   2\n")
    assert run("diagnose", path).stdout.split("\n")[2:4] == ["grid    top", ". .     1 ~ 2"]
