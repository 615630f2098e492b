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
    # Puzzles whose only clues are givens share an engine. It is taken out while in use, because
    # searches may overlap, and not put back after an exception, which may have cut a step short.
    shelf = (
        {}
        if model.clue_constraints or model.domains != model.rules.domains
        else model.rules.prepared
    )
    stats["nodes"] = stats["conflicts"] = 0
    engine: Engine | None = shelf.pop("native", None)
    if engine is None:
        engine = Engine(model.domains, model.constraints(), len(model.rules.names), deadline)
    try:
        engine.start(model.givens, options.seed, deadline)
        while (values := engine.next_solution()) is not None:
            yield values
    except GeneratorExit:
        pass
    finally:
        stats["nodes"], stats["conflicts"] = engine.search.nodes, engine.search.conflicts
    shelf["native"] = engine
