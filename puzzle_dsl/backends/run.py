"""One search on one back end, with every solution checked before anyone sees it."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import closing
from functools import partial
from time import perf_counter
from typing import Any

from puzzle_dsl.backends.cores.racing import Overtaken, Race
from puzzle_dsl.backends.cores.sharing import EnoughCounted, SharedCount
from puzzle_dsl.backends.improving import search_within
from puzzle_dsl.backends.interface import (
    Assignments,
    Options,
    backend_for,
    check_options,
    load_improve,
    load_search,
)
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp, OutOfNodes, OutOfTime, WrongSolution
from puzzle_dsl.engine.engine import IS_COMPILED
from puzzle_dsl.model.declarations import Solution
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.outcome import Outcome, Status

_CAN_FORK = hasattr(os, "fork")


class Run:
    """One search. Its `result` says what is known at any time, also after an exception."""

    def __init__(self, model: Model, options: Options) -> None:
        check_options(options)
        self.model = model
        self.options = options
        self._limit = options.limit
        self._search = load_search(options.backend)
        if model.rules.objective and not backend_for(options.backend).is_complete:
            model.refuse_objective(f"the {options.backend_name} back end cannot optimise")
        self.stats: dict[str, Any] = {"backend": options.backend_name, "compiled": IS_COMPILED}
        self._started = perf_counter()
        self.is_complete = False
        self._message: str | None = None
        self.count = 0
        self.kept: list[Solution] = []
        self.best: list[int] | None = None  # so far, if there is an objective
        self.is_optimal = False
        self.on_better: Callable[[int | None], object] | None = None  # each value, then None

    def has_enough(self) -> bool:
        return self._limit is not None and self.count >= self._limit

    def _may_fork(self) -> bool:
        options = self.options
        is_usual = options.is_default_engine and options.learning
        return options.jobs > 1 and is_usual and not self.model.rules.objective and _CAN_FORK

    def assignments(self) -> Assignments:
        if self._may_fork():
            return self._raced()
        return self._checked(Deadline(self.options.time_limit))

    def _checked(self, deadline: Deadline) -> Assignments:
        model, options = self.model, self.options
        find = self._search if model.rules.objective is None else self._best_solutions
        search = find(model, options, deadline, self.stats)
        if options.time_limit is not None:
            search = deadline.bounding(search)
        try:
            for values in search:
                self._accept(values)
                yield values
                if self.count == self._limit:
                    return
            self.is_complete = True
        except (GaveUp, OutOfNodes) as error:
            self._message = f"gave up: {error}"
            raise
        finally:
            search.close()

    def _accept(self, values: list[int]) -> None:
        if not self.model.is_solved_by(values):
            raise WrongSolution(self.options.backend_name, values)
        self.count += 1

    def _raced(self) -> Assignments:
        from puzzle_dsl.backends.native import by_strategy

        rival = partial(by_strategy, self.model)
        with closing(Race(self.options.time_limit, self.options.jobs, rival)) as race:
            try:
                for values in self._checked(race):
                    if self.count > 1:  # no rival can win now
                        race.close()
                    yield values
            except Overtaken as proof:
                race.close()
                for values in proof.solutions[self.count :]:
                    self._accept(values)
                    yield values
                self.is_complete = not self.has_enough()

    def _count_on_cores(self) -> None:
        options, stats = self.options, self.stats
        with closing(SharedCount(options.time_limit, options.jobs, self._limit)) as shared:
            try:
                for _ in self._checked(shared):
                    shared.count += 1
                    self.count = 0  # the limit is on all the parts together
                    if shared.count == self._limit:
                        raise EnoughCounted
                self.is_complete = False
                self.is_complete = shared.finish_part(stats["nodes"], stats["conflicts"])
            except EnoughCounted:
                return
            finally:
                self.count = min(shared.count, self._limit or shared.count)
                stats["nodes"] = stats.get("nodes", 0) + shared.nodes
                stats["conflicts"] = stats.get("conflicts", 0) + shared.conflicts
        if not self.is_complete:  # a process has died, or failed the check: count again, alone
            self.count, seconds = 0, options.time_limit and shared.remaining()
            for _ in self._checked(Deadline(seconds)):
                pass

    def _best_solutions(
        self, model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
    ) -> Assignments:
        """Yield the best solutions, but none until it is proved the best."""
        objective, declared = model.rules.objective, len(model.rules.names)
        assert objective is not None
        with closing(load_improve(options.backend)(model, options, deadline, stats)) as better:
            for values in better:
                if not model.is_solved_by(values) or (
                    self.best and objective.cost_of(values) >= objective.cost_of(self.best)
                ):
                    raise WrongSolution(options.backend_name, values)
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
                    raise WrongSolution(options.backend_name, values)
                if values[:declared] != self.best[:declared]:
                    yield values

    @property
    def unproved(self) -> list[int] | None:
        """The best solution so far, if the search has stopped before it could yield one."""
        return None if self.count else self.best

    def finish(self, keep: bool) -> Outcome:
        try:
            if self._may_fork() and not keep:
                self._count_on_cores()
            else:
                for values in self.assignments():
                    if keep:
                        self.kept.append(self.model.reported(values))
        except OutOfTime:
            pass
        return self.result()

    def result(self) -> Outcome:
        status: Status = "unknown"
        if self.has_enough():
            self.count = self._limit or self.count
        if self.is_complete or self.has_enough():
            status = "solved" if self.count else "unsatisfiable"
        self.stats["seconds"] = self.model.seconds + perf_counter() - self._started
        result = Outcome(status, self.count, self.is_complete, self.stats)
        result.solutions, result.message = self.kept, self._message
        if objective := self.model.rules.objective:
            result.optimal = self.is_optimal
            result.objective = None if self.best is None else objective.value_of(self.best)
            if self.unproved is not None:
                result.count, result.solutions = 1, [self.model.reported(self.unproved)]
        return result
