"""A journal, against a copy of its values for each level."""

import random

import pytest
from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.journal import Journal
from puzzle_dsl.engine.core.store import Store

START = [10, 11, 12, 13, 14]


@pytest.mark.parametrize("seed", range(20))
def test_it_has_the_values_of_the_levels_that_are_open(seed):
    """It is left alone for a while now and then, as a propagator is that nothing wakes."""
    rng, store, journal = random.Random(seed), Store(), Journal(vec[i64](START))
    by_level, deepest = [list(START)], 0
    for _ in range(2000):
        (step,) = rng.choices(["open", "put", "back", "settle", "restore"], [40, 40, 6, 1, 0.3])
        if step == "open":
            store.open_level()
            by_level.append(list(by_level[-1]))
        elif step == "put":
            journal.catch_up(store)
            assert list(journal.values) == by_level[-1]
            for index in rng.choices(range(len(START)), k=rng.randrange(5)):
                by_level[-1][index] = rng.randint(-99, 99)
                journal.put(index, by_level[-1][index])
            assert list(journal.values) == by_level[-1]
        elif step == "restore":
            store.restore(vec[i64]([1]))
            by_level = [list(START)]
        else:
            store.backtrack(max(0, store.level - rng.randint(1, 4)) if step == "back" else 0)
            del by_level[store.level + 1 :]
            if step == "settle":
                store.settle_root()
        deepest = max(deepest, store.level)
    assert deepest > 30, "its arrays have not had to grow"
