"""One search on one back end, with every solution checked before anyone sees it."""

from __future__ import annotations

from time import perf_counter
from typing import Any

from puzzle_dsl.backends.interface import Assignments, Options, check_options, load_search
from puzzle_dsl.backends.native.engine import IS_COMPILED
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.declarations import Solution
from puzzle_dsl.model.errors import GaveUp, OutOfTime, WrongSolution
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.result import Result, Status


class Run:
    """`result` says what is known at any time, also after an exception."""

    def __init__(self, model: Model, options: Options) -> None:
        check_options(options)
        self._model = model
        self._options = options
        self._limit = options.limit
        self._search = load_search(options.backend)
        self._stats: dict[str, Any] = {"backend": options.backend, "compiled": IS_COMPILED}
        self._started = perf_counter()
        self._is_complete = False
        self._message: str | None = None
        self.count = 0
        self.kept: list[Solution] = []

    def assignments(self) -> Assignments:
        model, options = self._model, self._options
        search = self._search(model, options, Deadline(options.time_limit), self._stats)
        try:
            for values in search:
                if not model.is_solved_by(values):
                    raise WrongSolution(options.backend, values)
                self.count += 1
                yield values
                if self.count == self._limit:
                    return
            self._is_complete = True
        except GaveUp as error:
            self._message = f"gave up: {error}"
            raise
        finally:
            search.close()

    def finish(self, keep: bool) -> Result:
        try:
            for values in self.assignments():
                if keep:
                    self.kept.append(self._model.solution(values))
        except OutOfTime:
            pass
        return self.result()

    def result(self) -> Result:
        status: Status = "unknown"
        if self._is_complete or self.count == self._limit:
            status = "solved" if self.count else "unsatisfiable"
        self._stats["seconds"] = self._model.seconds + perf_counter() - self._started
        return Result(status, self.count, self._is_complete, self.kept, self._stats, self._message)
