"""The page's questions about a player's progress."""

from __future__ import annotations

from dataclasses import asdict

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.base.deadline import Deadline
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.explaining.claims import among, claims_of, partners_in, solver_for
from puzzle_dsl.explaining.hint import Hint, hint
from puzzle_dsl.model.domain import only
from puzzle_dsl.model.model import Model
from puzzle_dsl.questions.optimum import best_only
from puzzle_dsl.web.asked import Answer, Asked
from puzzle_dsl.web.finishing import may_be_derived, to_put_down, unwritten


def _entries(model: Model, asked: Asked) -> dict[int, int]:
    entries = dict(asked.pairs("entries"))
    if not all(0 <= variable < len(model.rules.names) for variable in entries):
        raise PuzzleError("these entries are not of this puzzle")
    return entries


def give_hint(model: Model, asked: Asked) -> Answer:
    options = Options(time_limit=asked.seconds)
    try:
        model = best_only(model, options, Deadline(asked.seconds))
    except OutOfTime:
        raise PuzzleError("the best answer was not found in time") from None
    return asdict(hint(model, _entries(model, asked), options, Hint(), asked.question == "hint"))


def is_finished(model: Model, asked: Asked) -> Answer:
    """Whether the board shows a whole solution."""
    entries, deadline = _entries(model, asked), Deadline(asked.seconds)
    empty = {v: values for v, values in unwritten(model).items() if v not in entries}
    optional = {variable for layer in may_be_derived(model) for variable in layer.cell_of}
    if any(not values.size for v, values in empty.items() if v not in optional):
        return {"finished": False}
    partners = partners_in(model)
    claims = claims_of(model, entries, partners)
    claims |= {v: among(v, only(value)) for v, value in entries.items() if v not in partners}
    claims |= {v: among(v, values) for v, values in empty.items() if v not in optional}
    try:
        best = best_only(model, Options(time_limit=asked.seconds), deadline)
        solver, every = solver_for(best, list(claims.values()), deadline)
        found = solver.solutions(every, [], 1)
    except OutOfTime:
        return {"finished": False}
    return {"finished": bool(found) and set(to_put_down(model, found[0])) <= entries.keys()}
