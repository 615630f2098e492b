"""`generate`."""

from shortcuts import (
    run,
)


def test_generate_says_whose_rules_it_takes(tmp_path):
    (tmp_path / "two.puz").write_text("use latin\nsize 3\n---\nuse sudoku\nsize 4\n")
    done = run("generate", "two.puz", "--jobs", 1, cwd=tmp_path)
    assert "only the rules of the first" in done.stderr
    assert "use latin" in done.stdout


def test_generate_gives_the_puzzle_in_hand():
    done = run("generate", "sudoku", "--size", "36", "--seed", "1", "--time-limit", "4")
    assert done.returncode == 3
    assert done.stdout.startswith("# Partial")
    assert done.stdout.count(".") > 100
