"""The benchmark's rivals and made puzzles mean what the product takes them to mean."""

import random

import made_puzzles
from race import Race, run_race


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
