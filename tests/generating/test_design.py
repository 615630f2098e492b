"""Every library kind is set and explained, and fares the same in disguise. So do kinds in no library."""

import re
from pathlib import Path

import pytest
import rewrites
from shortcuts import ROOT, sampled

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.base.deadline import NEVER
from puzzle_dsl.dsl.rule_sets import library_paths
from puzzle_dsl.explaining.explain import level_of

FOLDER_OF = {
    name.replace("_", "-"): Path(path).parent.name for name, path in library_paths().items()
}
KINDS = sorted(name for name, folder in FOLDER_OF.items() if folder == "kinds")
VARIANTS = sorted(name for name, folder in FOLDER_OF.items() if folder == "variants")
SMALL = {
    "battleships": None,
    "dominosa": (4, 5),
    "samurai": None,
    "palisade": 5,
    "undead": 4,
    "signpost": 4,
}
SMALL |= dict.fromkeys(
    ["araf", "compass", "firefly", "regional-yajilin", "ring-ring", "sashigane"], 5
)
QUICK = (
    "akari",
    "clone",
    "dominosa",
    "easy-as-abc",
    "galaxies",
    "kurotto",
    "little-killer",
    "magnets",
)
QUICK += ("nonogram", "numberlink", "quadruple", "region-sum", "tracks", "odd-even")

NEW_KINDS = {
    "islands": """use shading
connected(white_cells)
clue cell (c, n): c == white and shaded(beyond(c, "up") + beyond(c, "down")) == n  # "it counts the black cells in its column"
clue margin (line, n): shaded(line) == n
""",
    "products": """grid of 1..6
for line in rows + columns:
    for run in runs(line): distinct(run)
clue hole "\\" (run, total): sum(c * c for c in run) == total  # "their squares add up to that"
""",
    "bends": """use loop
clue corner (p, n): count(turns(c) for c in cells_at(p)) == n  # "so many cells round it are bends"
clue cell "x" (c): not on_loop(c)  # "the loop avoids it"
""",
    "trios": """values red "R", green "G", blue "B"
grid of red..blue
for a, b in moves(1, 1): a != b  # "cells that meet at a corner differ"
clue edge "=" (a, b): a == b  # "they are alike"
setting givens = true
""",
    "peaks": """use latin
rule peak(top, *slope):
    all(c < top for c in slope)  # "its circle is the largest"
    draw("line", [top] + slope) and draw("ring", top)
clue margin (line, n): abs(line[1] - line[2]) == n  # "the first two differ by that"
""",
}


@pytest.fixture(scope="module")
def disguise(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rules")
    return folder, rewrites.write_library(folder)


def check_new(puzzle):
    """It is unique, it has the grade that it claims, and each step is short and in plain words."""
    assert puzzle.count(2, backend="sat").count == 1 and not puzzle.warnings
    report = puzzle.explain()
    assert str(puzzle).startswith(f"# Grade: {report.grade}.")
    for step in report.steps:
        for text in [step.text, *step.substeps]:
            assert len(text) <= 300 and not re.search("cannot be not|some area|None", text)


@pytest.mark.parametrize(
    "name", [n if n in QUICK else pytest.param(n, marks=pytest.mark.long) for n in KINDS + VARIANTS]
)
def test_each_is_set_in_disguise(name, disguise):
    rules = disguise[0] / f"{name.replace('-', '_')[::-1]}.puz"
    check_new(next(puzzle_dsl.generate(rules, SMALL.get(name, 6), seed=1, time_limit=60)))


@pytest.mark.parametrize("name", KINDS)
def test_a_disguise_changes_no_grade(name, disguise):
    puzzle = puzzle_dsl.load(ROOT / "examples" / f"{name}.puz")
    uses = disguise[1]("\n".join(re.findall("(?m)^use .*", str(puzzle))))
    if name in rewrites.NOT_TRANSPOSED:
        other = puzzle_dsl.loads(re.sub("(?m)^use .*", lambda _: uses, str(puzzle)))
    else:
        other = rewrites.transposed(puzzle, uses)
    assert other.count(2).count == 1
    assert level_of(model_of(other), NEVER) == level_of(model_of(puzzle), NEVER)


@pytest.mark.parametrize("name", NEW_KINDS)
def test_a_kind_in_no_library(name, tmp_path):
    (tmp_path / "rules.puz").write_text(NEW_KINDS[name])
    check_new(next(puzzle_dsl.generate(tmp_path / "rules.puz", 6, seed=1, time_limit=60)))


def new(name, size=None, **more):
    return model_of(next(puzzle_dsl.generate(name, size, seed=2, time_limit=60, **more)))


def test_a_puzzle_looks_like_its_kind():
    assert {len(c.cells) for c in new("magnets", 6).clues if c.form() == "region"} == {2}
    assert 7 <= len(new("galaxies", 7).labels()) <= 24
    assert {c.shown() for c in new("easy-as-abc", 5).clues} <= set("ABC")
    assert len(new("slitherlink", 8, difficulty="easy").labels()) <= 48


@pytest.mark.parametrize("name", ["star-battle", "kakuro"])
@pytest.mark.parametrize("grade", sampled(["easy", "hard"]))
def test_a_grade_brings_no_givens(name, grade):
    assert new(name, 7, difficulty=grade).givens == []


@pytest.mark.long
def test_a_slow_clock_changes_no_puzzle(monkeypatch):
    usual = new("lits", 6).source.text
    ticks = iter(range(10**9))  # each look at the clock takes a second
    monkeypatch.setattr("puzzle_dsl.base.deadline.perf_counter", lambda: next(ticks))
    assert (
        model_of(next(puzzle_dsl.generate("lits", 6, seed=2, time_limit=1e8))).source.text == usual
    )
