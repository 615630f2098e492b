"""A textbook algorithm's run up to its first solution, as events that can be replayed."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from time import perf_counter
from typing import Any

from puzzle_dsl.backends.interface import Options, check_options
from puzzle_dsl.backends.textbook import orders_for
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.engine.textbook.backtracking import Backtracking
from puzzle_dsl.engine.textbook.consistency import Consistency
from puzzle_dsl.engine.textbook.recorder import Recorder
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.outcome import Status

# About how many events and removals are kept. The search goes on unrecorded.
MOST_RECORDED = 60_000


# A kind, a level, a cause, and the changes by variable.
TraceEvent = tuple[str, int, list[int], list[tuple[int, list[int]]]]


@dataclass
class Trace:
    """The events of a run, and the values before and after. Variables are numbered from 0."""

    status: Status = "unknown"
    complete: bool = False  # false if time ran out
    is_cut: bool = False  # whether the events stop before the run did
    start: list[list[int]] = field(default_factory=list)  # each variable's values
    events: list[TraceEvent] = field(default_factory=list)
    end: list[list[int]] = field(default_factory=list)
    stats: dict[str, Any] = field(default_factory=dict)


def trace(model: Model, options: Options, with_search: bool) -> Trace:
    check_options(options)
    report, started, deadline = Trace(), perf_counter(), Deadline(options.time_limit)
    report.stats = {"nodes": 0, "conflicts": 0}
    with suppress(OutOfTime):
        with deadline.in_force():
            level, queue = options.propagation or "fc", options.queue or "fifo"
            consistency = Consistency(model, level, queue, deadline)
        if min(consistency.graph.word_of) < 0:
            raise PuzzleError("a variable has too many values to be watched")
        givens = {given.variable: [given.value] for given in model.givens}
        report.start = [
            givens.get(variable) or list(model.domains[variable].values())
            for variable in range(len(model.rules.names))
        ]
        recorder = _recorder_after_building(consistency, set(givens))
        is_possible = consistency.start(model.givens, deadline)
        recorder.read, consistency.recorder = consistency.store.size, recorder
        tree = Backtracking(consistency, orders_for(consistency, options))
        try:
            report.status = _run(tree, recorder, is_possible, with_search)
            report.complete, report.end = True, _values_left(consistency)
        finally:
            report.events = [(e.kind, e.level, e.cause, e.changes) for e in recorder.events]
            report.is_cut = recorder.room <= 0
            if with_search:
                report.stats.update(nodes=tree.nodes, conflicts=tree.conflicts)
    report.stats["seconds"] = perf_counter() - started
    return report


def _recorder_after_building(consistency: Consistency, given: set[int]) -> Recorder:
    """A recorder that has read what the engine propagated as it was built, before the givens."""
    recorder = Recorder(consistency.graph, consistency.engine.network, MOST_RECORDED)
    recorder.catch_up()
    for event in recorder.events:
        event.changes[:] = [change for change in event.changes if change[0] not in given]
    recorder.events[:] = [event for event in recorder.events if event.changes]
    return recorder


def _values_left(consistency: Consistency) -> list[list[int]]:
    return [number.listed(consistency.store) for number in consistency.graph.numbers]


def _run(tree: Backtracking, recorder: Recorder, is_possible: bool, with_search: bool) -> Status:
    consistency = tree.consistency
    if not (is_possible and consistency.establish()):
        recorder.note("fail")
        return "unsatisfiable"
    recorder.catch_up()
    if not with_search:
        if any(len(values) > 1 for values in _values_left(consistency)):
            return "unknown"
        consistency.recorder = None  # what follows only checks the values, and is no search
        return "unsatisfiable" if tree.next_solution() is None else "solved"
    if tree.next_solution() is None:
        return "unsatisfiable"
    recorder.note("solved")
    return "solved"
