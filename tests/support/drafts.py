"""Puzzles as a setter has them on the way: sound, broken, and with too few clues."""

import random
from functools import cache

from shortcuts import CASES

import puzzle_dsl
from puzzle_dsl.api.puzzle import model_of
from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.model.clues import Given

KROPKI = CASES / "own-rule-kropki.puz"
KINDS = {"sudoku": 9, "futoshiki": 6, "skyscrapers": 5, "killer": 6, KROPKI: 6}


def kind_name(kind):
    return getattr(kind, "stem", kind)


@cache
def sound(kind, seed):
    return next(puzzle_dsl.generate(kind, KINDS[kind], seed=seed))


def assignments(model, limit, backend="sat"):
    return list(Run(model, Options(backend, limit=limit)).assignments())


def broken(kind, seed):
    """The text with one more clue, which its solution does not obey."""
    puzzle, rng = sound(kind, seed), random.Random(seed)
    grid = puzzle.solve().solution["grid"]
    row, column = rng.randrange(len(grid)), rng.randrange(len(grid))
    return f"{puzzle.convert('puz')}r{row + 1}c{column + 1} != {grid[row][column]}\n"


def loosened(kind, seed):
    """A model with a few solutions, or some hundreds."""
    model = model_of(sound(kind, seed))
    kept = list(range(len(model.all_clues())))
    random.Random(seed).shuffle(kept)
    while len(assignments(model.keeping(kept), 3, "native")) < 3:
        kept.pop()
    return model.keeping(sorted(kept))


def givens_at(model, triples):
    variable_at = {(r + 1, c + 1): v for v, (r, c) in model.rules.cell_of.items()}
    return [Given(variable_at[row, column], value, 0, 0) for row, column, value in triples]
