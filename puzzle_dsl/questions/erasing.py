"""Rubbing out clues, where the rules ask what the pictures show."""

from __future__ import annotations

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.clues import Clue, Given, Statement
from puzzle_dsl.model.model import Model


def without_clues(model: Model, erased: list[int]) -> Model | None:
    """The puzzle compiled anew without these clues; None if its rules need them."""
    assert model.erased_at is not None
    clues = model.all_clues()
    places = {_written_at(clues[at]) for at in erased if not isinstance(clues[at], Statement)}
    statements = {_statement_key(model, clues[at]) for at in erased} - {None}
    try:
        fresh = model.erased_at(places)
    except PuzzleError:
        return None
    kept = [
        index
        for index, clue in enumerate(fresh.all_clues())
        if _statement_key(fresh, clue) not in statements
    ]
    return fresh.keeping(kept)


def _statement_key(model: Model, clue: Given | Clue) -> object:
    """What identifies a statement: its place and its name, as a loop's rounds share a place."""
    return (_written_at(clue), clue.name(model.source)) if isinstance(clue, Statement) else None


def _written_at(clue: Given | Clue) -> tuple[int, int]:
    if isinstance(clue, Given):
        return clue.line, clue.column
    return clue.place.line, clue.place.column
