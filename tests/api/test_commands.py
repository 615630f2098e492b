"""Loading, and the Python forms of `check`, `fmt`, `convert` and `book`, against the commands."""

import pytest
from shortcuts import ROOT, canonical, run, solutions

import puzzle_dsl
from puzzle_dsl import PuzzleError

FOUR = "use sudoku\nboard:\n  1 2 3 4\n  3 4 . .\n  2 . 4 .\n  . . . 1\n"
OPEN = "use sudoku\nsize 4\nr1c1 == 1\nr1c2 == 2\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, capfd):
    """A working folder with a puzzle in it. The library must print nothing there."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "open.puz").write_text(OPEN)
    yield tmp_path
    assert capfd.readouterr() == ("", "")


def test_rules_are_taken_alike(folder):
    (own := folder / "a, b+c" / "own.puz").parent.mkdir()
    own.write_text("use latin\nr2c2 > 1")
    forms = {
        "use latin": ["latin", ["latin"]],
        "use latin\nuse anti-knight": ["latin,anti-knight", ("latin", "anti-knight")],
        "use latin\nr2c2 > 1": [own, str(own), [own]],
        "use latin\nr2c2 > 1\nuse anti-knight": [[own, "anti-knight"]],
    }
    for text, spellings in forms.items():
        wanted = solutions(OPEN.replace("use sudoku", text))
        for rules in spellings:
            found = [puzzle_dsl.load("open.puz", rules=rules), puzzle_dsl.loads(OPEN, rules=rules)]
            found += puzzle_dsl.load_many("open.puz", rules=rules)
            assert [canonical(each.solutions()) for each in found] == [wanted] * 3
            assert puzzle_dsl.check("open.puz", rules=rules)
            (new,) = puzzle_dsl.generate(rules, 4, seed=1)
            assert puzzle_dsl.loads(f"{text}\nsize 4").verify(new.solve()).solved


@pytest.mark.parametrize(
    "call",
    [
        lambda: puzzle_dsl.load_many("missing.puz", on_error=print),
        lambda: puzzle_dsl.load_many("open.puz", rules="sudokuu", on_error=print),
        lambda: puzzle_dsl.load_many("open.puz", format="yaml"),
        lambda: puzzle_dsl.load_many("open.puz", {"nothing": 1}),
        lambda: puzzle_dsl.load_many("open.puz", "latin", on_error=print),
        lambda: puzzle_dsl.load("open.puz", rules=[3]),
        lambda: puzzle_dsl.load("open.puz", index=2),
        lambda: puzzle_dsl.load(None),
        lambda: puzzle_dsl.generate("sudokuu"),
        lambda: puzzle_dsl.generate([]),
        lambda: puzzle_dsl.generate("sudoku", "4"),
        lambda: puzzle_dsl.generate("sudoku", 4, number="2"),
        lambda: puzzle_dsl.generate("sudoku", 4, difficulty="simple"),
        lambda: puzzle_dsl.check(FOUR),
        lambda: puzzle_dsl.check(),
        lambda: puzzle_dsl.fmt(text=FOUR, write=True),
        lambda: puzzle_dsl.fmt(text="var x in"),
        lambda: puzzle_dsl.fmt("missing.puz"),
        lambda: puzzle_dsl.convert("open.puz", "json"),
        lambda: puzzle_dsl.convert([], "json"),
        lambda: puzzle_dsl.convert([puzzle_dsl.loads(FOUR)] * 2, "svg"),
        lambda: puzzle_dsl.convert(puzzle_dsl.loads(FOUR), "puz", "no/folder"),
        lambda: puzzle_dsl.loads(FOUR).convert("pdf", paper="a0"),
        lambda: puzzle_dsl.loads(OPEN).convert("html"),
        lambda: puzzle_dsl.book(puzzle_dsl.loads(FOUR), per_page=0),
        lambda: puzzle_dsl.book(puzzle_dsl.loads(OPEN)),
    ],
)
def test_bad_input_raises_at_the_call(call):
    with pytest.raises(PuzzleError):
        call()


def test_check_finds_what_the_command_does(folder):
    text = "use sudoku\nuse thermometer\nsize 4\n---\nvar x in 1..2\nx < y\nx > z\n"
    (folder / "bad.puz").write_text(text)
    found = puzzle_dsl.check("bad.puz")
    assert not found and f"{found}\n" == run("check", "bad.puz").stdout
    assert ([each.line for each in found.errors], [each.line for each in found.warnings]) == (
        [6, 7],
        [2],
    )
    assert str(puzzle_dsl.check(text=text)) == str(found).replace("bad.puz", "<text>")
    assert not puzzle_dsl.check("missing.puz") and not puzzle_dsl.check(text=OPEN, params={"m": 1})


def test_fmt_writes_only_when_asked(folder):
    text = "use   sudoku\nsize 4\nr1c1<r1c2\n"
    (path := folder / "untidy.puz").write_text(text)
    tidy = run("fmt", "-", stdin=text).stdout
    assert puzzle_dsl.fmt(text=text) == puzzle_dsl.fmt(path) == tidy != path.read_text()
    assert puzzle_dsl.fmt(path, write=True) == tidy == path.read_text()


@pytest.mark.parametrize("to", ["puz", "json", "line", "puzzlink"])
def test_many_puzzles_make_one_file(to, folder):
    texts = [FOUR, FOUR.replace("1 2 3 4", ". . . .")]
    written = puzzle_dsl.convert(map(puzzle_dsl.loads, texts), to, "many")
    assert written == (folder / "many").read_text()
    assert [canonical(each.solutions()) for each in puzzle_dsl.load_many("many")] == [
        *map(solutions, texts)
    ]
    assert puzzle_dsl.load("many", index=2).index == 2


def test_a_page_and_a_booklet_are_the_commands(folder):
    path = ROOT / "examples" / "kenken.puz"
    puzzles = [puzzle_dsl.load(path), puzzle_dsl.load("open.puz")]
    run("convert", path, "--to", "pdf", "--paper", "a5", "-o", "page.pdf")
    assert (
        puzzles[0].convert("pdf", paper="a5")
        == (folder / "page.pdf").read_bytes()
        != puzzles[0].convert("pdf")
    )
    run("book", path, "open.puz", "-o", "book.pdf", "--force", "--title", "Two", "--per-page", "1")
    made = puzzle_dsl.book(puzzles, "own.pdf", force=True, title="Two", per_page=1)
    assert made == (folder / "book.pdf").read_bytes() == (folder / "own.pdf").read_bytes()
    assert puzzles[1].convert("html", force=True).startswith("<!doctype html>")
