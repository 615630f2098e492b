"""A user's function from a puzzle to its solutions, as a back end."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import closing
from typing import Any

from puzzle_dsl.api.puzzle import model_of, remade
from puzzle_dsl.api.values import plain
from puzzle_dsl.backends.interface import Assignments, Options, backend_for
from puzzle_dsl.base.callbacks import nonsense
from puzzle_dsl.base.deadline import Deadline, watched_by
from puzzle_dsl.base.errors import GaveUp, OutOfTime, PuzzleError, RepeatedSolution, WrongSolution
from puzzle_dsl.engine.completer import Completer
from puzzle_dsl.model.model import Model

_END = object()


def search(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    """Yield the function's solutions, but only those within the model's bound on the objective."""
    with closing(_solutions(model, options, deadline)) as found:
        for values in found:
            if model.is_solved_by(values):
                yield values


def improve(
    model: Model, options: Options, deadline: Deadline, stats: dict[str, Any]
) -> Assignments:
    assert model.rules.objective is not None
    best: int | None = None
    with closing(_solutions(model, options, deadline)) as found:
        for values in found:
            cost = model.rules.objective.cost_of(values)
            if best is None or cost < best:
                best = cost
                yield values


def _solutions(model: Model, options: Options, deadline: Deadline) -> Assignments:
    """Yield what the function finds for the puzzle as the user has it, with each one checked."""
    backend, name = backend_for(options.backend), options.backend_name
    assert backend.function is not None
    if model.recipe is None:
        raise PuzzleError(f"the {name} back end takes whole puzzles, so it cannot answer this")
    puzzle = remade(model)
    whole, seen = model_of(puzzle), set[tuple[int, ...]]()
    completer = Completer(whole, deadline)

    def keep_time() -> None:
        """End a search that the function has begun, once its own time is over."""
        if not deadline.remaining():
            raise OutOfTime("the time limit has passed")

    with watched_by(keep_time):
        returned = backend.function(puzzle)
    if not isinstance(returned, Iterable) or isinstance(returned, (str, Mapping)):
        raise nonsense("back end", backend.function, returned, "it must yield solutions")
    solutions = iter(returned)
    while True:
        with watched_by(keep_time):
            solution = next(solutions, _END)
        deadline.check()
        if solution is _END:
            break
        declared = _declared_values(whole, plain(solution))
        if declared is None:
            wanted = "a solution is a dict with a value for each variable"
            raise nonsense("back end", backend.function, solution, wanted)
        is_in_range = all(whole.domains[v].contains(value) for v, value in enumerate(declared))
        values = completer.complete(declared) if is_in_range else declared
        if not whole.is_solved_by(values):
            raise WrongSolution(name, values)
        if tuple(declared) in seen:
            raise RepeatedSolution(name, values)
        seen.add(tuple(declared))
        yield values
    if not backend.is_complete:
        raise GaveUp(f"{name} cannot show that there are no more solutions")


def _declared_values(model: Model, solution: object) -> list[int] | None:
    """The values of a solution by variable, or in the shapes that `solve` gives; else None."""
    names, declarations = model.rules.names, model.rules.declarations
    if not isinstance(solution, dict):
        return None
    if all(name in solution for name in names):
        values = [model.alphabet_of(v).numbered(solution[name]) for v, name in enumerate(names)]
    elif all(each.name in solution for each in declarations):
        values = model.values_of(solution)
    else:
        return None
    numbers = [int(value) for value in values if isinstance(value, int)]
    return numbers if len(numbers) == len(values) == len(names) else None
