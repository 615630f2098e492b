"""The one solution that a published puzzle must have."""

from __future__ import annotations

from contextlib import closing

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.model.model import Model

_QUICK = Options(time_limit=2)


def only_answer(model: Model, options: Options, force: bool) -> list[int] | None:
    """Refuses a puzzle that is not unique. With `force` it then gives None."""
    try:
        with closing(Run(model, options._replace(limit=2)).assignments()) as search:
            found = list(search)
        if len(found) == 1:
            return found[0]
        cause = f"has {'several solutions' if found else 'no solution'}; 'diagnose' shows why"
    except OutOfTime:
        cause = "was not proved unique in time"
    if force:
        return None
    raise PuzzleError(f"this puzzle {cause}, and --force takes it as it is", model.source.name)


def quick_answer(model: Model) -> list[int] | None:
    """For a format that is written with or without one."""
    return only_answer(model, _QUICK, force=True)
