"""A user's function from a puzzle to its solutions, as a back end."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Mapping
from contextlib import closing
from typing import Any

from puzzle_dsl.api.labels import answer_as_data
from puzzle_dsl.api.options import Solver
from puzzle_dsl.api.puzzle import Puzzle, model_of, remade
from puzzle_dsl.backends.interface import Assignments, Options, backend_for
from puzzle_dsl.base.alarm import Alarm
from puzzle_dsl.base.callbacks import Nonsense, nonsense
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import GaveUp, PuzzleError, RepeatedSolution, WrongSolution
from puzzle_dsl.engine.completer import Completer
from puzzle_dsl.formats.answers.reader import read_data
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.verify import violations_of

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

    with closing(_yielded(backend.function, puzzle, deadline)) as solutions:
        for solution in solutions:
            declared = _declared_values(whole, backend.function, solution)
            is_in_range = all(whole.domains[v].contains(value) for v, value in enumerate(declared))
            values = completer.complete(declared) if is_in_range else declared
            if not whole.is_solved_by(values):
                raise _wrong(name, whole, declared, values)
            if tuple(declared) in seen:
                raise RepeatedSolution(name, values)
            seen.add(tuple(declared))
            yield values
    if not backend.is_complete:
        raise GaveUp(f"{name} cannot show that there are no more solutions")


def _yielded(function: Solver, puzzle: Puzzle, deadline: Deadline) -> Generator[object, None, None]:
    """Yield what the function does, until the deadline."""
    try:
        with closing(Alarm(deadline)) as alarm:
            returned = alarm.call(function, puzzle)
            if not isinstance(returned, Iterable) or isinstance(returned, (str, Mapping)):
                raise nonsense("back end", function, returned, "it must yield solutions")
            solutions = iter(returned)
            while (solution := alarm.call(next, solutions, _END)) is not _END:
                yield solution
    except PuzzleError as error:  # or a report would take it for a refusal of the puzzle
        raise Nonsense(*error.args).with_traceback(error.__traceback__) from None


def _wrong(name: str, model: Model, declared: list[int], values: list[int]) -> WrongSolution:
    error = WrongSolution(name, values)
    for broken in violations_of(model, dict(enumerate(declared)))[:1]:
        error.reason = broken.text
    return error


def _declared_values(model: Model, function: object, solution: object) -> list[int]:
    """The value of each declared variable in a solution, which is read as `verify` reads one."""
    names = model.rules.names
    try:
        values = read_data(model, answer_as_data(solution, model.rules))
        return [values[variable] for variable in range(len(names))]
    except PuzzleError as error:
        raise nonsense("back end", function, solution, error.message) from None
    except KeyError as error:
        wanted = f"that has no value for {names[error.args[0]]}"
        raise nonsense("back end", function, solution, wanted) from None
