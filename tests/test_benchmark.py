"""The benchmark's rivals and made puzzles mean what the product takes them to mean."""

import random
import re

import hunt
import made_puzzles
import natural
import pytest
import rule_sets
import workloads
from race import Race, run_race
from shortcuts import ENDLESS

import puzzle_dsl


def test_every_solver_counts_alike_on_made_puzzles():
    rng = random.Random(0)
    puzzles = [
        made_puzzles.futoshiki(4, rng),
        made_puzzles.skyscrapers(4, rng),
        made_puzzles.minimal_sudoku(rng),
    ]
    race = Race("small", puzzles, 2)
    run_race(race, ["native"])  # raises if any two counts differ
    assert {"native", "CaDiCaL", "CP-SAT", "python-constraint"} <= set(race.timings)
    assert race.timings["native"].time_outs == race.timings["CaDiCaL"].time_outs == 0


def test_a_contradiction_in_one_corner_of_a_sparse_sudoku_is_learnt():
    """The work is counted, not timed."""
    givens = {at: int(c) for at, c in enumerate(workloads._NO_SOLUTION) if c != "."}
    square, rng = workloads.Square(9, givens, boxes=True), random.Random(0)
    for _ in range(200):
        result = puzzle_dsl.loads(workloads.shuffled(square, rng).as_line()).count(2)
        assert result.status == "unsatisfiable"
        assert result.stats["conflicts"] < 10_000


def test_the_plain_search_counts_the_published_tilings():
    shapes = re.findall(r'"([x./]+)"', natural.models()["pentomino"].text)
    assert natural.count_by_bit_masks(shapes, 3, 20) == 8


@pytest.mark.parametrize("family", rule_sets.FAMILIES)
def test_the_hunt_plants_a_solution(family):
    for case in [each for each in rule_sets.drawn(0, 1) if each.family == family]:
        assert puzzle_dsl.loads(case.rules.text).solve(time_limit=100).solution, case.name


def test_the_hunt_calls_a_time_out_a_cliff(monkeypatch):
    monkeypatch.setattr(hunt, "SECONDS", 0.1)
    endless = rule_sets.Drawn("counts", "endless", rule_sets.RuleSet("", ENDLESS))
    assert hunt.race(endless).is_cliff()
