"""One search on one back end, with every solution checked before anyone sees it."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from time import perf_counter
from typing import Any

from puzzle_dsl.backends.improving import search_within
from puzzle_dsl.backends.interface import (
    BACKENDS,
    Assignments,
    Options,
    check_options,
    load_improve,
    load_search,
)
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp, OutOfTime, WrongSolution
from puzzle_dsl.engine.engine import IS_COMPILED
from puzzle_dsl.model.declarations import Solution
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.outcome import Outcome, Status


class Run:
    """`result` says what is known at any time, also after an exception."""

    def __init__(self, model: Model, options: Options) -> None:
        check_options(options)
        self._model = model
        self._options = options
        self._limit = options.limit
        self._search = load_search(options.backend)
        if model.rules.objective and not BACKENDS[options.backend].is_complete:
            model.refuse_objective(f"the {options.backend} back end cannot optimise")
        self._stats: dict[str, Any] = {"backend": options.backend, "compiled": IS_COMPILED}
        self._started = perf_counter()
        self._is_complete = False
        self._message: str | None = None
        self.count = 0
        self.kept: list[Solution] = []
        self.best: list[int] | None = None  # so far, if there is an objective
        self.is_optimal = False
        self.on_better: Callable[[int | None], object] | None = None  # each value, then None

    def assignments(self) -> Assignments:
        model, options = self._model, self._options
        find = self._search if model.rules.objective is None else self._best_solutions
        deadline = Deadline(options.time_limit)
        search = find(model, options, deadline, self._stats)
        if options.time_limit is not None:
            search = deadline.bounding(search)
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

    def _best_solutions(
        self, model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
    ) -> Assignments:
        """None is yielded until it is proved the best."""
        objective, declared = model.rules.objective, len(model.rules.names)
        assert objective is not None
        with closing(load_improve(options.backend)(model, options, deadline, stats)) as better:
            for values in better:
                if not model.is_solved_by(values) or (
                    self.best and objective.cost_of(values) >= objective.cost_of(self.best)
                ):
                    raise WrongSolution(options.backend, values)
                self.best = values
                if self.on_better is not None:
                    self.on_better(objective.value_of(values))
        if self.best is None:
            return
        self.is_optimal = True
        if self.on_better is not None:
            self.on_better(None)
        yield self.best
        cost = objective.cost_of(self.best)
        with closing(search_within(cost, self._search, model, options, deadline, stats)) as rest:
            for values in rest:
                if len(values) != len(self.best) or objective.cost_of(values) != cost:
                    raise WrongSolution(options.backend, values)
                if values[:declared] != self.best[:declared]:
                    yield values

    @property
    def unproved(self) -> list[int] | None:
        """The best so far, if the search has stopped before it could yield one."""
        return None if self.count else self.best

    def finish(self, keep: bool) -> Outcome:
        try:
            for values in self.assignments():
                if keep:
                    self.kept.append(self._model.solution(values))
        except OutOfTime:
            pass
        return self.result()

    def result(self) -> Outcome:
        status: Status = "unknown"
        if self._is_complete or self.count == self._limit:
            status = "solved" if self.count else "unsatisfiable"
        self._stats["seconds"] = self._model.seconds + perf_counter() - self._started
        result = Outcome(status, self.count, self._is_complete, self._stats)
        result.solutions, result.message = self.kept, self._message
        if objective := self._model.rules.objective:
            result.optimal = self.is_optimal
            result.objective = None if self.best is None else objective.value_of(self.best)
            if self.unproved is not None:
                result.count, result.solutions = 1, [self._model.solution(self.unproved)]
        return result
