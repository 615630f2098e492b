"""A hunt for cliffs: seeded rule sets, on which the back ends race."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from time import perf_counter
from typing import NamedTuple

from rule_sets import Drawn, drawn
from rule_sets.planting import RuleSet

import puzzle_dsl
from puzzle_dsl.backends import cpsat
from puzzle_dsl.dsl.compiler import forget_compiled

SECONDS = 5.0
ROUNDS = 20
_QUICK = 0.02  # seconds; no other back end can so much as start in half of this


class Answer(NamedTuple):
    seconds: float
    found: tuple[int, int | None]  # the count and the objective


class Raced(NamedTuple):
    case: Drawn
    ours: Answer | None  # None for a time-out
    theirs: Answer | None  # the better of `sat` and `cpsat`, if that is twice as fast

    def is_cliff(self) -> bool:
        return self.ours is None or self.theirs is not None


def answer(rules: RuleSet, backend: str, seconds: float) -> Answer | None:
    """From the text. None if it takes longer."""
    forget_compiled()
    gc.collect()  # or the garbage of one back end falls on the next
    started = perf_counter()
    result = puzzle_dsl.loads(rules.text).count(rules.limit, backend=backend, time_limit=seconds)
    taken = perf_counter() - started
    while cpsat.is_running():
        pass
    is_late = result.status == "unknown" or taken > seconds
    return None if is_late else Answer(taken, (result.count, result.objective))


def race(case: Drawn) -> Raced:
    ours = answer(case.rules, "native", SECONDS)
    if ours and not ours.found[0]:
        raise AssertionError(f"the planted solution is lost in\n{case.rules.text}")
    if ours and ours.seconds < _QUICK:
        return Raced(case, ours, None)
    seconds = ours.seconds / 2 if ours else SECONDS
    others = [answer(case.rules, backend, seconds) for backend in ("sat", "cpsat")]
    theirs = min(filter(None, others), default=None)
    if ours and theirs and ours.found != theirs.found:
        raise AssertionError(f"the back ends disagree on\n{case.rules.text}")
    return Raced(case, ours, theirs)


def races(seed: int, rounds: int = ROUNDS) -> Iterator[Raced]:
    return map(race, drawn(seed, rounds))
