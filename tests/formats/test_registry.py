"""Each format is declared once, and everything else follows its record."""

import subprocess
import sys

import pytest
from shortcuts import error_of

import puzzle_dsl
from puzzle_dsl.dsl.syntax.keywords import STATEMENT_KEYWORDS
from puzzle_dsl.formats.common import signs
from puzzle_dsl.formats.common.registry import FORMATS, READERS, WRITERS, load, reader

FOUR = "use sudoku\nboard:\n  1 . . .\n  . . . 2\n  . 1 . .\n  . . 4 .\n"


@pytest.mark.parametrize("name", [name for name in READERS if name != "puz"])
def test_a_reader_has_what_its_record_promises(name):
    functions = set(dir(reader(name)))
    assert "parts" in functions or name == "line"  # `entries` cuts lines
    assert functions & {"read", "read_under"} or name == "opensudoku"  # its parts are lines
    assert FORMATS[name].json_test in {"", *functions}


def test_an_object_with_bare_keys_finds_its_parser():
    assert puzzle_dsl.loads(f"puzzle = {{grid: {[[0] * 4] * 4}}};").count().count == 288


@pytest.mark.parametrize("name", WRITERS)
def test_a_writer_has_its_function(name):
    assert callable(getattr(load(WRITERS[name].module), f"to_{name}"))


def test_python_writes_pages_and_pictures():
    puzzle = puzzle_dsl.loads(FOUR)
    assert puzzle.convert("html").startswith("<!doctype html>")
    assert puzzle.convert("png").startswith(b"\x89PNG")


def test_an_unknown_format_lists_the_known_ones():
    note = error_of("%PDF-1.4").note
    assert all(each.title in note for each in READERS.values())


def test_the_signs_of_a_statement_start_with_keywords():
    assert {*signs.OWN_STATEMENTS, *signs.COMMON_STATEMENTS} <= set(STATEMENT_KEYWORDS)


def test_solving_a_puz_file_imports_no_other_format():
    script = (
        f"import sys, puzzle_dsl.cli.main; puzzle_dsl.loads({FOUR!r}).solve(); print(*sys.modules)"
    )
    done = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True)
    named = [each.module for each in [*READERS.values(), *WRITERS.values()]]
    assert "puzzle_dsl.formats.entries" in done.stdout.split()
    assert not {f"puzzle_dsl.{module}" for module in named} & set(done.stdout.split())


@pytest.mark.parametrize("to", ["puzzlink", "penpa", "sudokupad", "sudokumaker", "fpuzzles"])
def test_a_url_is_read_among_grids_and_within_json(to, tmp_path):
    puzzle = puzzle_dsl.loads(FOUR)
    url, answer = puzzle.convert(to).strip(), list(puzzle.solutions())
    (path := tmp_path / "mixed.txt").write_text(f"1...\n...2\n.1..\n..4.\n\n{url}\n")
    found = [*puzzle_dsl.load_many(path), puzzle_dsl.loads(f'["{url}"]', format="json")]
    assert [list(each.solutions()) for each in found] == [answer] * 3
