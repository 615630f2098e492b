"""The native engine as a back end."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing, suppress
from itertools import islice
from typing import Any

from puzzle_dsl.backends.improving import by_bounds, by_restarts
from puzzle_dsl.backends.interface import Assignments, Options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp
from puzzle_dsl.base.memory import collection_paused
from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.engine import Engine
from puzzle_dsl.engine.search.settings import Settings
from puzzle_dsl.engine.sudoku9.bands import EXHAUSTED, SOLVED
from puzzle_dsl.engine.sudoku9.classic import Classic, as_classic
from puzzle_dsl.model.constraints import Constraint
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.normal_form import NormalForm

# The bitboard solver does not learn. After each slice of conflicts, the size of its tree is
# estimated from the share that it has seen (Knuth, 1975). The engine takes over a large one.
_BAND_SLICE = 1000
_MOST_BAND_CONFLICTS = 100_000_000
_MOST_BAND_SOLUTIONS = 2
# A contradiction in one corner of a sparse grid is met again and again without learning.
_REFUTE_AFTER_SLICES = 4
_MOST_REFUTING_CONFLICTS = 3000
_MOST_HINTED_CONFLICTS = 20_000
_MOST_TRACED = 2  # solutions
# A normal form pushes things one way, so most of it can be checked at the edge of a sweep.
_SWEEPING = Settings(may_grow=True, mostly_sweeps=True, first_clause_limit=6000)

_Steer = Callable[[Engine], None]  # it fits a user's orders, hook and budget to an engine


def search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    if options.is_textbook:
        from puzzle_dsl.backends import textbook as backend

        return backend.search(model, options, deadline, stats)
    return _search(model, options, deadline, stats)


def improve(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    from puzzle_dsl.engine.optimising.optimiser import Optimiser

    if options.is_textbook or not options.learning:
        yield from by_restarts(search, model, options, deadline, stats)
        return
    stats["nodes"] = stats["conflicts"] = 0
    assert model.rules.objective is not None
    steer = _steering(model, options, deadline)
    with collection_paused():
        optimiser = Optimiser(model, model.rules.objective, options.seed, deadline, steer)
    try:
        yield from by_bounds(model, optimiser.within)
    finally:
        stats["nodes"] = sum(search.nodes for search in optimiser.searches())
        stats["conflicts"] = sum(search.conflicts for search in optimiser.searches())


def _steering(model: Model, options: Options, deadline: Deadline) -> _Steer | None:
    if not options.is_steered:
        return None
    from puzzle_dsl.backends.steering import Steering

    return Steering(model, options, deadline).fit_to_engine


def _search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    stats["nodes"] = stats["conflicts"] = 0
    found: list[list[int]] = []
    steer = _steering(model, options, deadline)
    is_plain = options.learning and not (steer or options.seed or model.hidden or model.rules.hints)
    if is_plain and is_on("bitboards"):
        is_done = yield from _by_bands(model, deadline, stats, found)
        if is_done:
            return
    if model.rules.hints and options.learning and not steer:
        found += _first_solution(model, model.rules.hints, _MOST_HINTED_CONFLICTS, deadline) or []
        yield from found
    searched = model
    if model.normal_form is not None and options.learning and is_on("normal-forms"):
        with suppress(GaveUp):
            form = model.normal_form
            searched = yield from _by_normal_form(model, form, deadline, stats, found, steer)
    settings = Settings(options.learning, may_grow=True, may_split=True)
    rest = _by_engine(searched, settings, options.seed, deadline, stats, found, steer)
    with closing(rest):
        if searched is model:
            yield from rest
        else:
            yield from (values[: len(model.domains)] for values in rest)


def _by_normal_form(
    model: Model,
    form: NormalForm,
    deadline: Deadline,
    stats: dict[str, Any],
    found: list[list[int]],
    steer: _Steer | None,
) -> Generator[list[int], None, Model]:
    """Yield a few solutions that have the trace, if any, and return a model with all solutions."""
    with collection_paused():
        traced = model.in_form(form, True)
    has_trace, declared = False, len(model.rules.names)
    with closing(_by_engine(traced, _SWEEPING, 0, deadline, stats, [], steer)) as solutions:
        for values in islice(solutions, _MOST_TRACED):
            has_trace = True
            if values[:declared] not in [each[:declared] for each in found]:
                found.append(values[: len(model.domains)])
                yield list(found[-1])
    with collection_paused():
        return model if has_trace else model.in_form(form, False)


def by_strategy(model: Model, number: int, deadline: Deadline) -> Assignments:
    """A search unlike the usual one, for a race. Odd numbers always learn."""
    settings = Settings(always_learns=number % 2 == 1, may_grow=True)
    return _by_engine(model, settings, number, deadline, {"nodes": 0, "conflicts": 0}, [])


def _by_bands(
    model: Model, deadline: Deadline, stats: dict[str, Any], found: list[list[int]]
) -> Generator[list[int], None, bool]:
    """Yield solutions by bit boards, and add them to `found`. Return whether they are all."""
    cache = model.backend_cache()
    classic: Classic | None = cache.pop("classic", None) or (
        None if "not classic" in cache else as_classic(model.domains, model.constraints())
    )
    if classic is None:
        cache["not classic"] = True
        return False
    search = classic.search
    if not classic.start(model.givens):
        return True
    slices = 0
    try:
        while len(found) < _MOST_BAND_SOLUTIONS:
            deadline.check()
            outcome = search.advance(search.conflicts + _BAND_SLICE)
            if outcome == EXHAUSTED:
                return True
            if outcome == SOLVED:
                found.append(classic.solution())
                yield list(found[-1])
            elif int(search.conflicts) > _MOST_BAND_CONFLICTS * search.share_seen:
                break
            elif (slices := slices + 1) == _REFUTE_AFTER_SLICES and _is_refuted(model, deadline):
                return True
    finally:
        stats["nodes"], stats["conflicts"] = search.nodes, search.conflicts
        cache["classic"] = classic
    return False


def _is_refuted(model: Model, deadline: Deadline) -> bool:
    return _first_solution(model, [], _MOST_REFUTING_CONFLICTS, deadline) == []


def _first_solution(
    model: Model, more: list[Constraint], most_conflicts: int, deadline: Deadline
) -> list[list[int]] | None:
    """One solution or none, by a short search with further constraints. None if it gives up."""
    engine = Engine(model.domains, model.constraints() + more, len(model.rules.names), deadline)
    engine.search.conflict_limit = most_conflicts
    engine.start(model.givens, 0, deadline)
    try:
        values = engine.next_solution()
    except GaveUp:
        return None
    return [] if values is None else [values]


def _by_engine(
    model: Model,
    settings: Settings,
    seed: int,
    deadline: Deadline,
    stats: dict[str, Any],
    found: list[list[int]],
    steer: _Steer | None = None,
) -> Assignments:
    # A solver is taken out of the cache while in use, because searches may overlap. An engine is
    # not put back after an exception, which may have cut a step short.
    cache, declared = model.backend_cache(), len(model.rules.names)
    engine: Engine | None = cache.pop("native", None)
    if engine is None:
        with collection_paused():
            engine = Engine(model.domains, model.constraints(), declared, deadline)
        if model.hidden:
            engine.hide_all_but(declared)
    if steer is not None:
        steer(engine)
    try:
        engine.start(model.givens, seed, deadline, settings)
        while (values := engine.next_solution()) is not None:
            if not found or values[:declared] not in [each[:declared] for each in found]:
                yield values
    except GeneratorExit:
        pass
    finally:
        stats["nodes"] += engine.search.nodes - engine.search.shared_nodes
        stats["conflicts"] += engine.search.conflicts - engine.search.shared_conflicts
    if not (engine.search.has_grown or steer):
        cache["native"] = engine
