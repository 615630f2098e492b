"""The one solution that a published puzzle must have."""

from __future__ import annotations

from contextlib import closing

from puzzle_dsl.backends.interface import Options
from puzzle_dsl.backends.run import Run
from puzzle_dsl.base.errors import OutOfTime, PuzzleError
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Notice, Place

_QUICK_SECONDS = 2


def _answer_or_cause(model: Model, options: Options) -> list[int] | str:
    try:
        with closing(Run(model, options._replace(limit=2)).assignments()) as search:
            found = list(search)
    except OutOfTime:
        return "was not proved unique in time"
    if len(found) == 1:
        return found[0]
    return f"has {'several solutions' if found else 'no solution'}; 'diagnose' shows why"


def only_answer(model: Model, options: Options, force: bool) -> list[int] | None:
    """Return the one solution. A puzzle without just one is refused, or with `force` gives None."""
    if not isinstance(found := _answer_or_cause(model, options), str):
        return found
    if force:
        return None
    raise PuzzleError(f"this puzzle {found}, and --force takes it as it is", model.source.name)


def quick_answer(model: Model, seconds: float | None = None) -> list[int] | None:
    """Return the one solution, or warn, for a format that is written with or without it."""
    found = _answer_or_cause(model, Options(time_limit=seconds or _QUICK_SECONDS))
    if not isinstance(found, str):
        return found
    warn(model, f"the link holds no solution to check a player by, as this puzzle {found}")
    return None


def warn(model: Model, text: str) -> None:
    """Add a warning about what is written to the model's, unless it is there already or is ""."""
    if text and all(notice.text != text for notice in model.notices):
        model.notices.append(Notice(Place(None, 1, 1), text))
