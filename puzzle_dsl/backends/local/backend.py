"""Local search as a back end. It can find a solution, but never shows that there is no other."""

from __future__ import annotations

import itertools
from typing import Any

from puzzle_dsl.backends.interface import Assignments, Options
from puzzle_dsl.backends.local.landscape import Landscape
from puzzle_dsl.backends.local.walkers import Annealing, Tabu, Walker
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp, PuzzleError
from puzzle_dsl.engine.completer import Completer
from puzzle_dsl.engine.core.rng import Rng
from puzzle_dsl.model.model import Model

_MOST_VALUES = 4096
_RESTARTS_WITHOUT_TIME_LIMIT = 2000
# The best settings that Nevole found.
_ANNEAL_ACCEPTANCE = 0.6
_COOLING = 0.9
_TABU_LENGTH = 0.5
_WALK_ACCEPTANCE = 0.55
_PATIENCE = 70


def search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    model.refuse_hidden("local search")
    for name, domain in zip(model.rules.names, model.domains, strict=False):
        if domain.size > _MOST_VALUES:
            message = (
                f"local search takes up to {_MOST_VALUES:,} values, but {name} has {domain.size:,}"
            )
            raise PuzzleError(message, model.source.name)
    stats.update(nodes=0, restarts=0)
    landscape = Landscape(model, Rng(options.seed))
    walker = _walker(landscape, options)
    patience = round(_either(options.patience, _PATIENCE) * landscape.scale)
    restarts = options.restarts
    if restarts is None and options.time_limit is None:
        restarts = _RESTARTS_WITHOUT_TIME_LIMIT
    if landscape.has_clashing_givens:
        raise GaveUp("a cell has two givens")
    try:
        for stats["restarts"] in itertools.count():
            deadline.check()
            if walker.run(patience, deadline):
                break
            if stats["restarts"] == restarts:
                raise GaveUp(f"no solution turned up in {restarts} restarts")
    finally:
        stats["nodes"] = walker.steps
    yield Completer(model, deadline).complete(list(landscape.values))
    raise GaveUp("local search finds only one solution")


def _walker(landscape: Landscape, options: Options) -> Walker:
    if options.backend == "anneal":
        acceptance = _either(options.acceptance, _ANNEAL_ACCEPTANCE)
        return Annealing(landscape, acceptance, _either(options.cooling, _COOLING))
    length = int(_either(options.tabu_length, _TABU_LENGTH) * landscape.scale)
    acceptance = 1.0 if options.backend == "tabu" else _either(options.acceptance, _WALK_ACCEPTANCE)
    return Tabu(landscape, length, acceptance)


def _either(chosen: float | None, default: float) -> float:
    return float(default if chosen is None else chosen)
