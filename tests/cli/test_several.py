"""No command silently takes only the first of several."""

import pytest
from shortcuts import error_of, run

NONOGRAM = "width 1\nheight 1\nrows\n1\ncolumns\n1\n"


@pytest.mark.parametrize("command", ["verify", "hint"])
def test_an_answer_with_no_puzzle_is_named(command, tmp_path):
    (tmp_path / "answers.txt").write_text("1 2\n2 1\n---\n1 1\n1 1\n")
    puzzle = "use latin\nsize 2\n"
    done = run(command, "-", "answers.txt", stdin=puzzle, cwd=tmp_path)
    assert "answers.txt:4: warning: answer 2 and any after it were not checked" in done.stderr
    done = run(command, "-", "answers.txt", stdin=f"{puzzle}---\n{puzzle}", cwd=tmp_path)
    assert "not checked" not in done.stderr


def test_generate_says_whose_rules_it_takes(tmp_path):
    (tmp_path / "two.puz").write_text("use latin\nsize 3\n---\nuse sudoku\nsize 4\n")
    done = run("generate", "two.puz", "--jobs", 1, cwd=tmp_path)
    assert "only the rules of the first" in done.stderr
    assert "use latin" in done.stdout


def test_two_nonograms_with_no_divider_are_refused():
    error = error_of(NONOGRAM * 2)
    assert (error.line, "====" in error.message) == (9, True)
