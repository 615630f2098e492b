"""A file of answers, paired with the puzzles."""

import pytest
from shortcuts import json_lines, run


@pytest.mark.parametrize("command", ["verify", "hint"])
def test_an_answer_with_no_puzzle_is_named(command, tmp_path):
    (tmp_path / "answers.txt").write_text("1 2\n2 1\n---\n1 1\n1 1\n")
    puzzle = "use latin\nsize 2\n"
    done = run(command, "-", "answers.txt", stdin=puzzle, cwd=tmp_path)
    assert "answers.txt:4: warning: answer 2 and any after it were not checked" in done.stderr
    done = run(command, "-", "answers.txt", stdin=f"{puzzle}---\n{puzzle}", cwd=tmp_path)
    assert "not checked" not in done.stderr


@pytest.mark.parametrize(
    "puzzle",
    [
        "1 2 3 4\n3 4 1 2\n2 1 4 3\n4 3 2 0\n\n",
        "[[1, 2, 3, 4], [3, 4, 1, 2], [2, 1, 4, 3], [4, 3, 2, 0]]\n",
        "g = {{1, 2, 3, 4}, {3, 4, 1, 2}, {2, 1, 4, 3}, {4, 3, 2, 0}};\n",
    ],
)
def test_answers_in_rows_serve_every_format_of_a_plain_sudoku(puzzle, tmp_path):
    (tmp_path / "answers.txt").write_text("1234\n3412\n2143\n4321\n\n" * 2)
    done = run("verify", "-", "answers.txt", "--json", stdin=puzzle * 2, cwd=tmp_path)
    assert [line.get("valid") for line in json_lines(done)] == [True, True]
