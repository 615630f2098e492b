"""The shading, loop and area kinds: their published answers, and every command on their examples."""

import itertools
import json
import random
import xml.dom.minidom

import pytest
from pencil_kinds import published
from public_data import DATA
from shortcuts import ROOT, needs_data, run, sampled

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.drawing.svg.page import answers_as_svg
from puzzle_dsl.drawing.text.signs import Style
from puzzle_dsl.drawing.text.solution import draw_solution

KINDS = """akari aqre araf battleships cave country-road creek dominosa easy-as-abc fillomino galaxies
gokigen hashi heyawake hidato hitori kurodoko kurotto lits magnets masyu minesweeper moon-or-sun mosaic
norinori numberlink nurikabe nurimisaki ripple-effect shakashaka shikaku shimaguni shingoki simple-loop
slitherlink snake suguru tapa tents yajilin yin-yang"""
HEADINGS = [(0, 1), (1, 0), (0, -1), (-1, 0)]
each_kind = pytest.mark.parametrize("kind", KINDS.split())


def example(kind):
    return puzzle_dsl.load(ROOT / "examples" / f"{kind}.puz")


def drawn(puzzle, solution, is_unicode=True):
    model = model_of(puzzle)
    return draw_solution(model, model.values_of(solution), Style(unicode=is_unicode))


@needs_data
@pytest.mark.parametrize("kind", sampled(sorted(set(KINDS.split()) - {"tapa"})))
def test_published_puzzles_get_their_answers(kind):
    for each in itertools.islice(published(DATA / "kinds", kind), 1 if kind == "numberlink" else 9):
        for text in filter(None, (each.text, each.link)):
            puzzle = puzzle_dsl.loads(text)
            result = puzzle.solve(limit=2)
            assert result.unique and each.is_solved_by(result.solution), each.name
        verdict = puzzle.verify(drawn(puzzle, result.solution))
        assert verdict.valid and verdict.blanks == 0, each.name


@each_kind
def test_the_answer_is_read_back_from_its_drawing_and_from_json(kind):
    puzzle = example(kind)
    solution = puzzle.solve().solution
    for answer in (drawn(puzzle, solution), drawn(puzzle, solution, False), json.dumps(solution)):
        verdict = puzzle.verify(answer)
        is_hidden = kind == "galaxies" and answer.isascii() and "+" in answer  # under a dot
        assert verdict.valid and (verdict.blanks == 0 or is_hidden), answer
    assert drawn(puzzle, solution, False).isascii()
    model = model_of(puzzle)
    assert xml.dom.minidom.parseString(answers_as_svg(model, [model.values_of(solution)]))


@each_kind
def test_any_one_change_of_the_answer_is_wrong(kind):
    puzzle = example(kind)
    model = model_of(puzzle)
    values = model.values_of(puzzle.solve().solution)
    for at in range(0, len(values), 3):
        other = next(value for value in model.domains[at].values() if value != values[at])
        assert (
            puzzle.verify(model.solution([*values[:at], other, *values[at + 1 :]])).valid is False
        )


@each_kind
@pytest.mark.long
def test_every_question_is_answered(kind):
    puzzle = example(kind)
    assert puzzle.crosscheck(["native", "sat", "cpsat"]).finished == ["native", "sat", "cpsat"]
    assert puzzle.candidates().unique and puzzle.diagnose().unique
    assert puzzle.explain(steps=3).steps and puzzle.propagate().complete
    assert puzzle.convert("dimacs") and puzzle.convert("minizinc")


@pytest.mark.parametrize(
    ("text", "answer", "words"),
    [
        (
            "use hitori\nboard:\n 1 2\n 3 4",
            "· █\n█ ·",
            "the white cells fall into two parts: r1c1 is cut off",
        ),
        (
            "use loop\nsize 2 by 4",
            "+---+   +---+\n|   |   |   |\n+---+   +---+",
            "there are two loops",
        ),
        ("use loop\nsize 2", "+---+\n|\n+---+", "loose end at r1c2"),
        (
            "use nurikabe\nboard:\n 2 .\n . .",
            "2 █\n█ █",
            "the area of r1c1 has 1 cell, but the 2 in r1c1",
        ),
        ("use nurikabe\nboard:\n 1 . .\n . . .", "1 █ █\n█ █ █", "no 2 by 2 block is all black"),
        (
            "use masyu\nboard:\n o .\n . .",
            "o---+\n|   |\n+---+",
            "goes straight through a white pearl",
        ),
        ("use mosaic\nboard:\n 2 .\n . .", "█2 ·\n· ·", "the count is 1, not 2"),
    ],
)
def test_verify_speaks_the_language_of_the_puzzle(text, answer, words):
    assert any(words in each.text for each in puzzle_dsl.loads(text).verify(answer).violations)


def test_a_spare_clue_is_one_that_can_be_rubbed_out():
    """The rules of Nurikabe ask which cells have a clue, and Nurimisaki's speak of the blanks."""
    for kind in ("nurikabe", "nurimisaki", "yajilin", "hitori"):
        puzzle = example(kind)
        lines, spare = puzzle.convert("puz").split("\n"), []
        for clue in [each for each in model_of(puzzle).clues if each.form() == "cell"]:
            at, start, changed = clue.place.line - 1, clue.place.column - 1, list(lines)
            width = len(clue.shown())
            changed[at] = lines[at][:start] + ".".rjust(width) + lines[at][start + width :]
            if (
                puzzle_dsl.loads("\n".join(changed)).solve(limit=2).solutions
                == puzzle.solve().solutions
            ):
                spare.append((clue.place.line, clue.place.column))
        assert [(each.line, each.column) for each in puzzle.diagnose().redundant] == spare, kind


def test_a_clash_names_the_clues():
    report = puzzle_dsl.loads("use nurikabe\nboard:\n 1 1 . .\n . . . .\n . . . 3").diagnose()
    assert {"the 1 in r1c1", "the 1 in r1c2"} & {each.text for each in report.conflict}
    assert not report.rules_impossible


@pytest.mark.parametrize("command", ["solve", "candidates", "diagnose", "propagate", "explain"])
def test_the_commands_draw_a_loop_with_several_solutions(command):
    done = run(command, "-", stdin="use slitherlink\nboard:\n  3 .\n  . .")
    assert done.returncode in (0, 3) and ("3" in done.stdout or command == "explain")


def test_a_large_akari():
    rng, grid = random.Random(0), {}
    for cell in itertools.product(range(100), repeat=2):
        grid[cell] = "#" if rng.random() < 0.3 else "."
    for r, c in grid:
        for down, across in HEADINGS * (grid[r, c] == "."):
            grid[r, c], steps = "lamp", 1
            while grid.get(cell := (r + steps * down, c + steps * across), "#") != "#":
                grid[cell], steps = "lit", steps + 1
    signs = [
        sum(grid.get((r + down, c + across)) == "lamp" for down, across in HEADINGS)
        if sign == "#"
        else "."
        for (r, c), sign in grid.items()
    ]
    board = "".join(
        f"  {' '.join(map(str, signs[at : at + 100]))}\n" for at in range(0, 10_000, 100)
    )
    assert puzzle_dsl.loads(f"use akari\nboard:\n{board}").solve(time_limit=60).count == 1


def test_a_large_nonogram():
    rows = [
        [(r * r + 3 * c * c + r * c) % 37 < 30 or r > c for c in range(200)] for r in range(200)
    ]
    clues = [
        "\n".join(
            ",".join(str(len(list(run))) for is_on, run in itertools.groupby(line) if is_on)
            for line in lines
        )
        for lines in (rows, zip(*rows, strict=True))
    ]
    nonogram = puzzle_dsl.loads("width 200\nheight 200\nrows\n{}\ncolumns\n{}".format(*clues))
    assert nonogram.solve(time_limit=60).count == 1
