"""The page's questions about a player's progress."""

from __future__ import annotations

from dataclasses import asdict

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.explaining.hint import Hint, hint
from puzzle_dsl.model.clues import Given
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.optimum import best_only
from puzzle_dsl.web.asked import Answer, Asked
from puzzle_dsl.web.board import unwritten


def _entries(model: Model, asked: Asked) -> dict[int, int]:
    entries = dict(asked.pairs("entries"))
    if not all(0 <= variable < len(model.rules.names) for variable in entries):
        raise PuzzleError("these entries are not of this puzzle")
    return entries


def _without_unfinished(model: Model, entries: dict[int, int], options: Options) -> dict[int, int]:
    """One line where the solution has two, as in Hashi, is no mistake."""
    links = model.rules.links.values()
    partial = [v for v in links if 0 < entries.get(v, 0) < model.domains[v].high]
    solution = Run(model, options._replace(limit=1)).finish(keep=True).solution if partial else None
    values = model.values_of(solution) if solution else None
    unfinished = {v for v in partial if values and values[v] > entries[v]}
    return {variable: value for variable, value in entries.items() if variable not in unfinished}


def give_hint(model: Model, asked: Asked) -> Answer:
    options = Options(time_limit=asked.seconds)
    try:
        model = best_only(model, options, Deadline(asked.seconds))
    except OutOfTime:
        raise PuzzleError("the best answer was not found in time") from None
    entries = _without_unfinished(model, _entries(model, asked), options)
    return asdict(hint(model, entries, options, Hint(), asked.question == "hint"))


def is_finished(model: Model, asked: Asked) -> Answer:
    entries = _entries(model, asked)
    for variable, value in unwritten(model).items():
        if variable not in entries:
            if value is None:
                return {"finished": False}
            entries[variable] = value
    filled = model.with_givens([Given(v, value, 0, 0) for v, value in entries.items()])
    options = Options(limit=1, time_limit=asked.seconds)
    result = Run(filled, options).finish(keep=False)
    if result.optimal:
        best = Run(model, options).finish(keep=False)
        return {"finished": best.optimal and best.objective == result.objective}
    return {"finished": result.status == "solved"}
