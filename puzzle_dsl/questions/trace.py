"""A textbook algorithm's run up to its first solution, as events that can be replayed."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from time import perf_counter
from typing import Any

from puzzle_dsl.backends.interface import LEVELS, Options, check_choice, check_options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.backends.textbook import tree_for
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.engine.core.bits import WORD_BITS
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
    check_choice("propagation", options.propagation or "fc", LEVELS)
    report, started, deadline = Trace(), perf_counter(), Deadline(options.time_limit)
    report.stats = {"nodes": 0, "conflicts": 0}
    with suppress(OutOfTime):
        with deadline.in_force():
            level, queue = options.propagation or "fc", options.queue or "fifo"
            consistency = Consistency(model, level, queue, deadline)
        report.start = _values_at_start(model)
        recorder = _recorder_after_building(consistency, {each.variable for each in model.givens})
        is_possible = consistency.start(model.givens, deadline)
        recorder.read, consistency.recorder = consistency.store.size, recorder
        tree = tree_for(model, consistency, options, deadline)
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


def trace_of_answer(model: Model, options: Options) -> Trace:
    """A back end's run, of which only the first solution can be seen."""
    report = Trace(start=_values_at_start(model))
    result = Run(model, options._replace(limit=1)).finish(keep=True)
    report.end, report.stats = report.start, {"nodes": 0, "conflicts": 0, **result.stats}
    report.status = "solved" if result.solution else result.status
    report.complete = report.status != "unknown"
    if result.solution is not None:
        report.end = [[value] for value in model.values_of(result.solution)]
        lost = [
            [x for x in old if [x] != new]
            for old, new in zip(report.start, report.end, strict=True)
        ]
        report.events = [("answer", 0, [], [each for each in enumerate(lost) if each[1]])]
    return report


def _values_at_start(model: Model) -> list[list[int]]:
    domains = model.domains[: len(model.rules.names)]
    if any(domain.size > WORD_BITS for domain in domains):
        raise PuzzleError("a variable has too many values to be watched")
    givens = {given.variable: [given.value] for given in model.givens}
    return [givens.get(variable) or domain.values() for variable, domain in enumerate(domains)]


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
