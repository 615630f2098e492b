"""The native engine as a back end."""

from __future__ import annotations

from typing import Any

from puzzle_dsl.backends.interface import Assignments, Options
from puzzle_dsl.backends.native.engine import Engine
from puzzle_dsl.model.deadline import Deadline
from puzzle_dsl.model.model import Model


def search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    if options.is_textbook:
        from puzzle_dsl.backends.native.textbook import backend

        return backend.search(model, options, deadline, stats)
    return _search(model, options, deadline, stats)


def _search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    # An engine is taken out of the cache while in use, because searches may overlap, and is not put
    # back after an exception, which may have cut a step short.
    backend_cache = model.backend_cache()
    stats["nodes"] = stats["conflicts"] = 0
    engine: Engine | None = backend_cache.pop("native", None)
    if engine is None:
        engine = Engine(model.domains, model.constraints(), len(model.rules.names), deadline)
    try:
        engine.search.may_learn = options.learning
        engine.start(model.givens, options.seed, deadline)
        while (values := engine.next_solution()) is not None:
            yield values
    except GeneratorExit:
        pass
    finally:
        stats["nodes"], stats["conflicts"] = engine.search.nodes, engine.search.conflicts
    backend_cache["native"] = engine
