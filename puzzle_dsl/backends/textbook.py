"""The textbook settings of the native back end."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from puzzle_dsl.backends.interface import Assignments, Options
from puzzle_dsl.backends.steering import Steering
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


def tree_for(
    model: Model, consistency: Consistency, options: Options, deadline: Deadline
) -> Backtracking:
    """A search from where the consistency has got to, in the orders that the options name."""
    variables = options.var_order if isinstance(options.var_order, str) else "input"
    values = options.value_order if isinstance(options.value_order, str) else "ascending"
    tree = Backtracking(consistency, Orders(consistency, variables, values, options.seed))
    if options.is_steered:
        Steering(model, options, deadline).fit_to_tree(tree)
    return tree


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
        tree = tree_for(model, consistency, options, deadline)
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
