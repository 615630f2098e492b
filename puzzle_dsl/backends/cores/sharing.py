"""A count that shares out what is left of its search whenever a core is idle.

A process that finds a core free forks. Both copies keep all that has been learnt, and each takes
half of one variable's values, so the parts are disjoint and no work is done twice.
"""

from __future__ import annotations

import os
from contextlib import suppress
from time import perf_counter

from puzzle_dsl.backends.cores.forks import Forks
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfTime

PATIENCE = 0.1  # seconds before other cores are called on
POLL = 0.005  # seconds


class EnoughCounted(Exception):
    """The parts together have reached the limit."""


class SharedCount(Deadline):
    """A deadline whose `check` and `may_split` keep the processes of a count in touch."""

    def __init__(self, seconds: float | None, jobs: int, limit: int | None) -> None:
        super().__init__(seconds)
        self.count = 0  # in the root, all so far; in a fork, what it has not reported
        self.nodes = self.conflicts = 0  # of the finished forks
        self._jobs, self._limit = jobs, limit
        self._forks: Forks | None = None
        self._idle_cores = (-1, -1)  # a pipe that holds a byte for each
        self._open_parts = 0  # those of the forks
        self._next_poll = self._next_split = perf_counter() + PATIENCE

    def check(self) -> None:
        super().check()
        if self._forks is not None and perf_counter() >= self._next_poll:
            self._next_poll = perf_counter() + POLL
            if self._forks.is_root:
                self._take_reports(self._forks, 0.0)
            else:
                self._forks.exit_if_abandoned()
                self._report(self._forks, 0)

    def may_split(self) -> bool:
        if perf_counter() < self._next_split:
            return False
        self._next_split = perf_counter() + POLL
        if self._forks is None:
            self._forks, self._idle_cores = Forks(), os.pipe()
            os.set_blocking(self._idle_cores[0], False)
            os.write(self._idle_cores[1], b"." * min(self._jobs - 1, 500))
        try:
            return bool(os.read(self._idle_cores[0], 1))
        except BlockingIOError:
            return False

    def split(self) -> int:
        assert self._forks is not None
        self._forks.report(1, 0, 0, 0)
        try:
            is_new = self._forks.fork()
        except OSError:  # the system has no room for another process
            self._forks.report(-1, 0, 0, 0)
            return -1
        if is_new:
            self.count = 0
        return int(is_new)

    def _report(self, forks: Forks, opened: int, nodes: int = 0, conflicts: int = 0) -> None:
        if self.count or opened:
            forks.report(opened, self.count, nodes, conflicts)
            self.count = 0

    def _take_reports(self, forks: Forks, seconds: float) -> bool:
        """Add up the forks' reports. False once all the forks have ended."""
        reports = forks.reports(seconds)
        for opened, count, nodes, conflicts in reports or []:
            self._open_parts, self.count = self._open_parts + opened, self.count + count
            self.nodes, self.conflicts = self.nodes + nodes, self.conflicts + conflicts
        if self._limit is not None and self.count >= self._limit:
            raise EnoughCounted
        return reports is not None

    def finish_part(self, nodes: int, conflicts: int) -> bool:
        """End a fork, or in the root wait for the forks. False if a part has been lost."""
        forks = self._forks
        if forks is None:
            return True
        os.write(self._idle_cores[1], b".")
        if not forks.is_root:
            self._report(forks, -1, nodes, conflicts)
            forks.exit()
        forks.stop_forking()
        while self._take_reports(forks, 0.05):
            if self.remaining() == 0:
                raise OutOfTime("the time limit has passed")
        if self._open_parts and self.remaining() == 0:  # the forks have the same deadline
            raise OutOfTime("the time limit has passed")
        return self._open_parts == 0

    def close(self) -> None:
        """End the count. A fork that gets here has not finished, and exits without returning."""
        forks = self._forks
        if forks is not None:
            if not forks.is_root:
                with suppress(OSError):
                    self._report(forks, 0)
                forks.exit()
            forks.close()
            for end in self._idle_cores:
                os.close(end)
