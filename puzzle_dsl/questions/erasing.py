"""Rubbing out clues, where the rules ask what the pictures show."""

from __future__ import annotations

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.clues import Clue, Given, Statement
from puzzle_dsl.model.model import Model


def without_clues(model: Model, erased: list[int]) -> Model | None:
    """The puzzle compiled anew without these clues; None if its rules need them."""
    assert model.erased_at is not None
    clues = model.all_clues()
    places = {_written_at(clues[index]) for index in erased}
    try:
        fresh = model.erased_at(places)
    except PuzzleError:
        return None
    kept = [
        index
        for index, clue in enumerate(fresh.all_clues())
        if not isinstance(clue, Statement) or _written_at(clue) not in places
    ]
    return fresh.keeping(kept)


def _written_at(clue: Given | Clue) -> tuple[int, int]:
    if isinstance(clue, Given):
        return clue.line, clue.column
    return clue.place.line, clue.place.column
