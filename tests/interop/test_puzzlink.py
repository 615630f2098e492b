"""The urls of puzz.link, both ways."""

import pytest
from pencil_kinds import published
from public_data import DATA
from shortcuts import ROOT, error_of, json_lines, needs_data, run

import puzzle_dsl
from puzzle_dsl.interop.puzzlink.kinds import KINDS

NURIKABE = "use nurikabe\nboard:\n  2 . .\n  . . .\n  ? . 17\n"
BODY = "nurikabe/3/3/2k.g-11"


@pytest.mark.parametrize("kind", KINDS)
def test_an_example_comes_back_with_its_solution(kind):
    puzzle = puzzle_dsl.load(ROOT / "examples" / f"{kind.replace('_', '-')}.puz")
    if kind == "kropki":  # its example writes the rules out
        puzzle = next(puzzle_dsl.generate("latin,kropki", 4, seed=1))
    url = puzzle.convert("puzzlink")
    copy = puzzle_dsl.loads(url)
    assert copy.solve(limit=2).solutions == [puzzle.solve().solution]
    assert (
        copy.convert("puzzlink") == puzzle_dsl.loads(copy.convert("puz")).convert("puzzlink") == url
    )


@needs_data
@pytest.mark.long
def test_published_urls_hold_the_same_puzzles():
    for path in sorted((DATA / "kinds").glob("*.jsonl")):
        for each in list(published(path.parent, path.stem))[:4]:
            if each.link:
                own, theirs = (puzzle_dsl.loads(text) for text in (each.text, each.link))
                assert own.convert("puzzlink") == theirs.convert("puzzlink"), each.name


@pytest.mark.parametrize(
    "url",
    [
        f"https://puzz.link/p?{BODY}",
        f"http://pzv.jp/p.html?{BODY}",
        f"puzz.link/p?{BODY}/",
        f"https://pzprxs.example.org/p?{BODY}",
        "https://puzz.link/p?" + BODY.replace("/", "_edit/", 1),
        "https://puzz.link/p?" + BODY.replace("/", "%2F"),
    ],
)
def test_mirrors_and_spellings(url):
    assert puzzle_dsl.loads(url).convert("puzzlink") == puzzle_dsl.loads(NURIKABE).convert(
        "puzzlink"
    )


def test_a_hole_hides_the_given_under_it():
    assert "+" not in str(puzzle_dsl.loads("https://puzz.link/p?magnets/a/1/4/p0092"))


def test_a_url_is_an_argument_or_a_line_of_a_file():
    url = "https://puzz.link/p?slither/2/1/38"
    assert json_lines(run("count", url, "--json"))[0]["count"] == 1
    assert len(json_lines(run("count", "-", "--json", stdin=f"My puzzles\n{url}\n{url}\n"))) == 2


@pytest.mark.parametrize(
    ("body", "phrase"),
    [
        ("nosuchkind/2/2/j", "'nosuchkind' is not read"),
        ("masyu/q/2/2/00", "the flag 'q'"),
        ("nurikabe/3/3/2h", "cut short"),
        ("nurikabe/2/2/2i5", "already full"),
        ("nurikabe/2/2/2!h", "'!' has no meaning"),
        ("nurikabe/2", "the columns and the rows"),
        ("nurikabe/999/2/z", "limit"),
        ("battleship/2/2/jj/1/22u", "only straight ships"),
    ],
)
def test_a_bad_url_is_an_error(body, phrase):
    assert phrase in error_of(f"https://puzz.link/p?{body}").message


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("use futoshiki\nsize 4", "none of this puzzle's rule sets"),
        ("use sudoku\nuse anti-knight\nsize 4", "anti_knight"),
        ("use sudoku(box_height=3)\nsize 6", "box_height"),
        (NURIKABE + "r1c2 == black", "own statements"),
        (NURIKABE.replace("2 .", "2 █"), "cannot hold"),
        (NURIKABE.replace("2 .", "2 #"), "r1c2"),
        ("use minesweeper(mines=1)\nboard:\n  1 .", "mines"),
        ("use magnets(lone_poles=[none, 1])\nsize 2", "lone_poles"),
    ],
)
def test_what_a_url_would_lose_is_refused(text, phrase):
    with pytest.raises(puzzle_dsl.PuzzleError, match=phrase):
        puzzle_dsl.loads(text).convert("puzzlink")


@pytest.mark.parametrize("fleet", ["[2, 1]", "[1, 2]", "1..2", "{1, 2}"])
def test_a_fleet_is_written_however_it_is_listed(fleet):
    url = puzzle_dsl.loads(f"use battleships(fleet={fleet})\nsize 4").convert("puzzlink")
    assert url == "https://puzz.link/p?battleship/4/4/nv/2/11g/21o\n"
