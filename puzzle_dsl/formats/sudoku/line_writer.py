"""A Sudoku as one line of symbols."""

from __future__ import annotations

from string import ascii_uppercase, digits

from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.model import Model

_ONE_CHARACTER = Alphabet(dict(enumerate(digits + ascii_uppercase)))


def as_symbols(model: Model, values: list[int | None]) -> str:
    alphabet = model.grid_alphabet() if model.grid_alphabet().glyphs else _ONE_CHARACTER
    return "".join("." if value is None else alphabet.show(value) for value in values)


def to_line(model: Model) -> str:
    """The givens as a line. Only reading it back shows whether that is the whole puzzle."""
    givens = {given.variable: given.value for given in model.givens}
    return as_symbols(model, [givens.get(v) for v in range(len(model.rules.names))]) + "\n"
