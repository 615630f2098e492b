"""The textbook settings of the native back end."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from puzzle_dsl.backends.interface import Assignments, Options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.engine.completer import Completer
from puzzle_dsl.engine.textbook.backtracking import Backtracking
from puzzle_dsl.engine.textbook.consistency import Consistency
from puzzle_dsl.engine.textbook.orders import Orders
from puzzle_dsl.model.model import Model


@contextmanager
def consistency_for(
    model: Model, level: str, queue: str | None, deadline: Deadline
) -> Iterator[Consistency]:
    """A level of propagation, borrowed from the model's cache as the default engine is."""
    cache, key = model.backend_cache(), f"{level} {queue}"
    consistency = cache.pop(key, None) or Consistency(model, level, queue or "fifo", deadline)
    yield consistency
    cache[key] = consistency


def orders_for(consistency: Consistency, options: Options) -> Orders:
    variables, values = options.var_order or "input", options.value_order or "ascending"
    return Orders(consistency, variables, values, options.seed)


def search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    during = options.level_or("fc")
    before = options.preprocess or during
    stats.update(nodes=0, conflicts=0, backtracks=0, revisions=0)
    with consistency_for(model, during, options.queue, deadline) as consistency:
        if not consistency.start(model.givens, deadline):
            return
        is_prepared = before != during
        if is_prepared:
            with consistency_for(model, before, options.queue, deadline) as first:
                is_possible = first.start(model.givens, deadline) and first.establish()
                stats["revisions"] = first.revisions()
                if not (is_possible and consistency.take_domains(first)):
                    return
        tree = Backtracking(consistency, orders_for(consistency, options))
        completer = Completer(model, deadline)
        try:
            if is_prepared or consistency.establish():
                while (declared := tree.next_solution()) is not None:
                    values = completer.complete(declared)
                    # Only here is it asked whether the hidden variables can have values.
                    if not model.hidden or len(values) > len(declared):
                        yield values
        except GeneratorExit:
            pass
        finally:
            stats.update(nodes=tree.nodes, conflicts=tree.conflicts, backtracks=tree.backtracks)
            stats["revisions"] += consistency.revisions()
