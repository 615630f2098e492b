"""Other strategies, raced against the usual search on the other cores.

A rival wins only by proving that there is one solution or none. So the answer is always the one
that a single core would give.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from time import perf_counter

from puzzle_dsl.backends.cores.forks import Forks
from puzzle_dsl.backends.cores.sharing import PATIENCE, POLL
from puzzle_dsl.base.deadline import Deadline

# It is given a strategy's number, from 1, and yields every solution.
Rival = Callable[[int, Deadline], Iterator[list[int]]]


class Overtaken(Exception):
    def __init__(self, solutions: list[list[int]]) -> None:
        self.solutions = solutions  # all that there are


class Race(Deadline):
    def __init__(self, seconds: float | None, jobs: int, rival: Rival) -> None:
        super().__init__(seconds)
        self._jobs, self._rival = jobs, rival
        self._rivals: list[Forks] = []
        self._own: Forks | None = None  # in a rival
        self._next_poll = perf_counter() + PATIENCE

    def check(self) -> None:
        super().check()
        if perf_counter() < self._next_poll:
            return
        self._next_poll = perf_counter() + POLL
        if self._own is not None:
            self._own.exit_if_abandoned()
            return
        while len(self._rivals) < self._jobs - 1:
            self._start_rival()
        for rival in self._rivals:
            for (solutions,) in rival.reports() or []:
                raise Overtaken(solutions)

    def _start_rival(self) -> None:
        try:
            forks = Forks()
            self._rivals.append(forks)
            if not forks.fork():
                return
        except OSError:  # the system has no room for another process
            self._jobs = 1
            return
        try:
            self._own = forks
            solutions = list(islice(self._rival(len(self._rivals), self), 2))
            if len(solutions) < 2:
                forks.report(solutions)
        finally:
            forks.exit()

    def close(self) -> None:
        """End the rivals, the latest first, since each holds a copy of the earlier ones' pipes."""
        self._jobs = 1
        while self._rivals:
            self._rivals.pop().close()
