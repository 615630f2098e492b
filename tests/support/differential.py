"""Random models on every back end and by brute force. For a long run:

PYTHONPATH=benchmarks python tests/support/differential.py FIRST_SEED MODELS
"""

import sys
from collections import Counter

import naive
from random_boards import RandomBoard
from random_models import RandomModel
from shortcuts import canonical, restless_solutions

import puzzle_dsl

BACKENDS = ("native", "cpsat", "sat", "constraint")
# What a random model can do wrong with its constants.
FAIR_REFUSALS = ("divides by zero", "there is no index", "past the limit", "nothing to choose from")


def load(model):
    """None where the model is fairly refused."""
    try:
        return puzzle_dsl.loads(model.text)
    except puzzle_dsl.PuzzleError as error:
        assert any(reason in error.message for reason in FAIR_REFUSALS), f"{error}\n{model.text}"
        return None


def random_puzzles(seeds):
    """Each of the first seeds whose model compiles, with its puzzle."""
    loaded = ((seed, load(RandomModel(seed))) for seed in range(seeds))
    return [(seed, puzzle) for seed, puzzle in loaded if puzzle]


def compare(seed, backends=BACKENDS, make=RandomModel):
    """Raises AssertionError on a difference. Returns "refused", "none" or "some"."""
    model = make(seed)
    if not (puzzle := load(model)):
        return "refused"
    expected = canonical(naive.all_solutions(model.text, *model.shown()))
    for backend in backends:
        found = canonical(puzzle.solutions(backend, time_limit=60))
        assert found == expected, f"seed {seed} on {backend}:\n{model.text}"
    assert canonical(restless_solutions(model.text)[0]) == expected, f"seed {seed}:\n{model.text}"
    return "some" if expected else "none"


def compare_optima(seed, backends=BACKENDS, make=RandomModel):
    """Likewise, with an objective."""
    model = make(seed, has_objective=True)
    if not (puzzle := load(model)):
        return "refused"
    best, expected = naive.best_solutions(model.text, *model.shown())
    for backend in backends:
        result = puzzle.solve(backend, limit=None, time_limit=60)
        found = result.objective, result.optimal, result.complete, canonical(result.solutions)
        wanted = best, bool(expected), True, canonical(expected)
        assert found == wanted, f"seed {seed} on {backend}:\n{model.text}"
    return "some" if expected else "none"


def main(seed, models):
    tally = Counter()
    while tally["some"] + tally["none"] + tally["failed"] < models:
        make = RandomBoard if seed % 10 < 2 else RandomModel
        try:
            tally[(compare_optima if seed % 2 else compare)(seed, make=make)] += 1
        except Exception as error:
            tally["failed"] += 1
            print(seed, type(error).__name__, str(error)[:1500], flush=True)
        seed += 1
    print(dict(tally), "next seed:", seed)
    return tally["failed"] > 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))
