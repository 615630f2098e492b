"""A declaration's values in the looser shapes that data has: texts for rows, cells or numbers."""

from __future__ import annotations

import re
from math import prod

from puzzle_dsl.dsl.evaluate.texts import value_called
from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.declarations import Declaration

_NUMBER = re.compile(r"-?[0-9]{1,16}")


def items_of(declaration: Declaration, data: object) -> list[object] | None:
    """An item for each of its variables, as they are given; None if the shape is wrong."""
    items, shape = declaration.items_in(data), declaration.shape
    if items is not None or not shape or type(declaration) is not Declaration:
        return items
    if isinstance(data, list) and len(data) == prod(shape) and shape[-1] > 1:
        return data
    return declaration.items_in(_with_rows_split(data, shape))


def _with_rows_split(data: object, shape: list[int]) -> object:
    if len(shape) == 1 and isinstance(data, str):
        return data.split() if len(data.split()) == shape[0] else list(data)
    if len(shape) > 1 and isinstance(data, list):
        return [_with_rows_split(each, shape[1:]) for each in data]
    return data


def meaning_of(text: str, alphabet: Alphabet, is_hole: bool) -> int | str | None:
    """The value that a text names or spells; None for a blank; or else the text."""
    cell = text.strip()
    if alphabet.names:
        value = value_called(cell, alphabet)
    else:
        value = next((each for each, glyph in alphabet.glyphs.items() if glyph == cell), None)
    if value is not None:
        return value
    if cell in ("", ".", "_") or (is_hole and cell == "#"):
        return None
    has_digits = any(glyph.isdigit() for glyph in alphabet.glyphs.values())
    return int(cell) if _NUMBER.fullmatch(cell) and not has_digits else text
