"""Budgets of work. They do not read the clock, so a seed gives one puzzle on any machine."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager

from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.model.model import Model

SECOND = 4000  # units of work, on the machine of docs/speed.md
_A_POLL = 2


class _Spent(Exception):
    pass


class Effort(Deadline):
    """A deadline that counts work, as the engine checks it after each fixed amount of that."""

    def __init__(self, clock: Deadline) -> None:
        super().__init__()
        self.clock, self.spent, self._limit = clock, 0.0, math.inf

    def check(self) -> None:
        self.spend(_A_POLL)

    def spend(self, units: float) -> None:
        self.clock.check()
        self.spent += units
        if self.spent > self._limit:
            raise _Spent

    @contextmanager
    def at_most(self, units: float) -> Iterator[None]:
        """End the block early once it has spent that much."""
        outer = self._limit
        self._limit = min(outer, self.spent + units)
        try:
            yield
        except _Spent:
            if self.spent > outer:
                raise
        finally:
            self._limit = outer


def size_of(model: Model) -> float:
    """The work to compile the model, or to build an engine for it."""
    parts = len(model.rules.constraints) + len(model.clue_constraints) + len(model.domains)
    return 4 + parts / 45
