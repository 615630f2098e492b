"""A puzzle with an objective, as one whose only solutions are the best."""

from __future__ import annotations

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.model.model import Model


def best_only(model: Model, options: Options, deadline: Deadline) -> Model:
    """The model with only its best solutions. Raises OutOfTime if the optimum is not proved."""
    objective = model.rules.objective
    if objective is None:
        return model
    run = Run(model, options._replace(limit=1, time_limit=deadline.remaining()))
    best = list(run.assignments())
    return model.costing_at_most(objective.cost_of(best[0]) if best else None)
