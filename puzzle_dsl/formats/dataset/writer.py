"""A model as one line of JSON, which holds all that is needed to read it back."""

from __future__ import annotations

import json

from puzzle_dsl.base import limits
from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.common.signs import DATASET_KEY
from puzzle_dsl.formats.dataset.items import Json, as_json, counted, items_on
from puzzle_dsl.formats.dataset.reader import VERSION, compile_object
from puzzle_dsl.formats.dataset.statements import OwnText
from puzzle_dsl.formats.read_back import difference
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.place import Source


def to_json(model: Model) -> str:
    text = json.dumps(_fields(model))
    if cause := _loss(model, text):
        raise PuzzleError(f"this cannot be written as json: {cause}", model.source.name)
    return text + "\n"


def _fields(model: Model) -> Json:
    own, grid, forms = OwnText(model), model.rules.grid, model.in_force().forms
    givens: list[Json] = []
    clues: list[Json] = []
    holes: list[list[int]] = []
    if grid is not None:
        board = model.board()
        holes = counted(sorted(board.holes))
        for layer, item in items_on(board):
            (clues if item.value is None else givens).append(as_json(item, layer, forms[layer]))
    return {
        DATASET_KEY: VERSION,
        "size": grid and grid.size,
        "rules": own.rules,
        "params": own.params,
        "holes": holes,
        "givens": givens,
        "clues": clues + own.calls,
        "statements": own.others,
        "files": own.files,
    }


def _loss(model: Model, text: str) -> str:
    """Why the text does not read back as the model, or ""."""
    if len(text) > limits.FILE_BYTES:
        return f"it would be longer than the limit of {limits.FILE_BYTES:,} characters"
    try:
        copy = compile_object(Source(model.source.name, text), "", "", {})
    except PuzzleError as error:
        return f"it could not be read again: {error.message}"
    if model.hidden:  # the order of the clues numbers them, so their terms cannot be compared
        own, read = ((x.rules.names, len(x.hidden), len(x.requirements())) for x in (model, copy))
        return "" if own == read else "it would have other variables or rules"
    return difference(model, copy)
