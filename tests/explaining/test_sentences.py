"""The numbers in a sentence are true of the pencil marks that the steps before it leave."""

import re
from itertools import product

from shortcuts import ROOT

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.explaining.path import Path

CELL = r"r(\d+)c(\d+)"


def cells_in(words):
    ends = [tuple(map(int, each)) for each in re.findall(CELL, words)]
    if " to " not in words:
        return ends
    return list(product(range(ends[0][0], ends[1][0] + 1), range(ends[0][1], ends[1][1] + 1)))


def steps_with_marks(puzzle):
    path = Path(model_of(puzzle), [], NEVER)
    marks = {
        (r + 1, c + 1): set(path.candidates()[v]) for v, (r, c) in path.model.rules.cell_of.items()
    }
    for step in path.steps():
        yield step.text, {cell: set(own) for cell, own in marks.items()}
        for row, column, value in step.removed:
            marks[row, column].discard(path.model.grid_alphabet().numbered(value))


def fillings(marks, cells):
    """With no repeat in a row, a column or a box of a 6 by 6 Sudoku."""

    def see(a, b):
        return (
            a[0] == b[0]
            or a[1] == b[1]
            or ((a[0] - 1) // 2, (a[1] - 1) // 3) == ((b[0] - 1) // 2, (b[1] - 1) // 3)
        )

    for way in product(*[marks[cell] for cell in cells]):
        if not any(
            way[i] == way[j] and see(cells[i], cells[j]) for i in range(len(way)) for j in range(i)
        ):
            yield way


def test_a_sum_is_bounded_as_it_says():
    checked = 0
    for rules, seed in product(["arrow", "little-killer"], range(6)):
        for text, marks in steps_with_marks(next(puzzle_dsl.generate(rules, 6, seed=seed))):
            if said := re.search(
                rf"with (\d+) in {CELL}, (.*) would add up to at (least|most) (\d+)", text
            ):
                marks[int(said[2]), int(said[3])] = {int(said[1])}
                for total in map(sum, fillings(marks, cells_in(said[4]))):
                    assert total >= int(said[6]) if said[5] == "least" else total <= int(said[6]), (
                        text
                    )
                    checked += 1
    assert checked


def test_the_total_of_a_cage_is_made_as_it_says():
    checked = 0
    for seed in range(4):
        puzzle = next(puzzle_dsl.generate("killer", 6, seed=seed))
        solution = puzzle.solve("sat").solution["grid"]
        for text, _ in steps_with_marks(puzzle):
            if said := re.search(r"(\d+) in (\w+) cells(?:, with.*,)? is (.*)", text):
                for way in said[3].split(", or "):
                    assert sum(map(int, re.findall(r"\d+", way))) == int(said[1]), text
                    checked += 1
            if said := re.search(r"leave (.*) = (\d+)", text):
                assert sum(solution[r - 1][c - 1] for r, c in cells_in(said[1])) == int(said[2]), (
                    text
                )
    assert checked


def test_a_count_is_as_it_says():
    checked = 0
    for seed in range(4):
        for text, marks in steps_with_marks(next(puzzle_dsl.generate("minesweeper", 7, seed=seed))):
            if said := re.search(
                rf"the \d in {CELL} needs (\d) mines?(?:, has (\d),)? and has just (\d)", text
            ):
                row, column, needs, has, places = (int(each or 0) for each in said.groups())
                around = [
                    own for (r, c), own in marks.items() if max(abs(r - row), abs(c - column)) == 1
                ]
                assert (around.count({1}), around.count({0, 1})) == (
                    has,
                    places,
                ) and has + places == needs
                checked += 1
    assert checked


def test_a_rule_about_part_of_a_line_is_not_said_of_the_whole():
    text = "use latin\nsize 3\nclue margin (line, n): sum(line[1..2] + [r3c3]) == n\nboard:\n4 . . .\n. . . .\n. . . .\n"
    steps = puzzle_dsl.loads(text.replace("\n4", "\n  4").replace("\n.", "\n  .")).explain().steps
    assert steps and not any("adds up to 4" in step.text for step in steps)


def test_an_area_is_named():
    puzzle = puzzle_dsl.loads("use nurikabe\nboard:\n  2 . 2\n  . . .\n  . . .")
    assert any(
        step.text.endswith("r1c1 and r1c3 would be in one area") for step in puzzle.explain().steps
    )


def test_a_parameter_is_no_noun():
    text = (ROOT / "examples" / "jigsaw.puz").read_text()
    own = text.replace("use jigsaw", "use latin\nclue region regions (zzz): distinct(zzz)")
    steps = " ".join(step.text for step in puzzle_dsl.loads(own).explain().steps)
    assert "the region at" in steps and "zzz" not in steps


def test_a_long_supposition_is_a_list_of_short_steps():
    steps = puzzle_dsl.load(ROOT / "examples" / "futoshiki.puz").explain().steps
    longest = max(steps, key=lambda step: len(step.substeps))
    first, *middle, last = longest.substeps
    assert first.startswith("suppose") and last.startswith("but now") and len(middle) > 4
    assert max(len(text) for step in steps for text in [step.text, *step.substeps]) <= 300
