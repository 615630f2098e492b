"""The benchmark's rivals and made puzzles mean what the product takes them to mean."""

import random
import re

import hunt
import made_drafts
import made_puzzles
import natural
import pencil_urls
import pytest
import rule_sets
import workloads
from race import Race, run_race
from shortcuts import ENDLESS, needs_data, sampled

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


@pytest.mark.parametrize("mix", sampled(made_drafts.MIXES, every=3))
def test_the_clues_of_a_draft_hold_in_their_grid_and_not_in_every_grid(mix, monkeypatch):
    monkeypatch.setattr(
        made_drafts, "_thinned", lambda _, clues, __: clues[:-81]
    )  # all but the givens
    constraints, grid = made_drafts.draft(mix, 1, 0, None)

    def count_with(change):
        givens = [f".~R{r}C{c}_{v}" for (r, c), v in change.items()]
        return puzzle_dsl.loads(constraints + "".join(givens)).count(2).count

    assert count_with(grid) == 1
    # Other Sudoku grids: with the values moved round, and with the rows of each band moved round.
    others = [{cell: (value + step) % 9 + 1 for cell, value in grid.items()} for step in (0, 1)]
    others.append({(r, c): grid[r + 1 if r % 3 else r - 2, c] for r, c in grid})
    others.append({(r, c): grid[{1: 3, 3: 1}.get(r, r), c] for r, c in grid})
    assert 0 in map(count_with, others)


def test_drafts_follow_from_their_seed_and_are_kept(monkeypatch, tmp_path):
    monkeypatch.setattr(made_drafts, "_SECONDS", 100.0)  # so that the machine's speed has no say
    kept, mixes = tmp_path / "drafts.jsonl", ["Windoku", "Thermo"]
    first = made_drafts.records(mixes, 1, 2, None, kept)
    counts = [puzzle_dsl.loads(each["iss"]).count(2).count for each in first]
    assert counts == [1, 2, 1, 2]
    assert made_drafts.records(mixes, 1, 2, None, None) == first
    assert made_drafts.records(mixes[:1], 0, 1, None, kept)[0]["iss"] != first[0]["iss"]
    monkeypatch.delattr(made_drafts, "draft")
    assert made_drafts.records(mixes, 1, 2, None, kept) == first


@needs_data
def test_every_posted_url_is_raced_under_the_name_of_its_rules():
    posted = list(pencil_urls._posted())
    assert len({each.kind for each in posted}) == 20
    for each in posted:
        assert f"use {each.kind}" in puzzle_dsl.loads(each.text).convert("puz"), each.text
