"""Blocks of plain Sudokus, against the reader that takes a line at a time."""

import random

import pytest
from made_puzzles import minimal_sudoku, shuffled
from shortcuts import run

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.bare_lines import BareLines, entries_and_blocks
from puzzle_dsl.formats.entries import AS_IT_LOOKS, entries_in_file

# From Peter Norvig's "Solving Every Sudoku Puzzle": too long a search for the solver of lines.
HARD = ".....5.8....6.1.43..........1.5........1.6...3.......553.....61........4........."


@pytest.fixture(scope="module")
def rows():
    rng = random.Random(0)
    original = minimal_sudoku(rng)
    rows = [shuffled(original, rng).as_line().strip() for _ in range(1500)]
    rows[250:253] = ["." * 81, HARD, "11" + "0" * 79]
    rows[650:654] = ["# more", "", rows[0][:80], f"{rows[1]} # easy"]
    return ["# Mine", *rows]


def one_by_one(items):
    for item in items:
        yield from map(item.entry, range(len(item))) if isinstance(item, BareLines) else [item]


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
@pytest.mark.parametrize("apart", [0, 900])
def test_blocks_have_the_same_entries(rows, tmp_path, encoding, end, apart):
    path = tmp_path / "lines.txt"
    path.write_bytes(end.join(rows).encode(encoding))
    items = list(entries_and_blocks(str(path), AS_IT_LOOKS, apart))
    assert list(one_by_one(items)) == list(entries_in_file(str(path)))
    assert min(item.first.index for item in items if isinstance(item, BareLines)) > apart


@pytest.mark.parametrize("opening", ["use sudoku\n---", '<opensudoku><game data="{}"/>'])
def test_bare_lines_in_another_format_are_no_puzzles(rows, tmp_path, opening):
    path = tmp_path / "other.txt"
    path.write_text("\n".join([opening.format(rows[1]), *[rows[1]] * 600, "</opensudoku>"]))
    found = list(entries_and_blocks(str(path), AS_IT_LOOKS, 0))
    assert found == list(entries_in_file(str(path)))


def test_a_line_over_the_limit_is_refused_in_its_turn(rows, tmp_path):
    path = tmp_path / "lines.txt"
    path.write_text("\n".join([*rows[1:601], "1" * (limits.FILE_BYTES + 1)]))
    found = []
    with pytest.raises(PuzzleError, match="a line is longer than the limit"):
        found.extend(one_by_one(entries_and_blocks(str(path), AS_IT_LOOKS, 0)))
    assert len(found) == 600


@pytest.mark.parametrize(
    "command",
    [
        "solve --jobs 1",
        "solve --jobs 2 --start 230",
        "count --limit 2 --jobs 1",
        "count --expect 1 --jobs 2 --start 700",
        "count --expect 0 --jobs 1 --start 700",
    ],
)
def test_a_file_gets_the_answers_that_a_pipe_does(rows, tmp_path, command):
    path, text = tmp_path / "lines.txt", "\n".join(rows) + "\n"
    path.write_text(text)
    whole, piped = run(*command.split(), path), run(*command.split(), "-", stdin=text)
    assert whole.stdout.replace(str(path), "<stdin>") == piped.stdout != ""
    assert whole.stderr.replace(str(path), "<stdin>") == piped.stderr
    assert whole.returncode == piped.returncode
