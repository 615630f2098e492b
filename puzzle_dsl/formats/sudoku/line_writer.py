"""A Sudoku as one line of symbols."""

from __future__ import annotations

from string import ascii_uppercase, digits

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.read_back import check_by_reading_back
from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.model import Model

_ONE_CHARACTER = Alphabet(dict(enumerate(digits + ascii_uppercase)))


def as_symbols(model: Model, values: list[int | None]) -> str:
    alphabet = model.grid_alphabet() if model.grid_alphabet().glyphs else _ONE_CHARACTER
    return "".join("." if value is None else alphabet.show(value) for value in values)


def to_line(model: Model) -> str:
    """The givens as a line. It is refused unless it reads as the same puzzle."""
    givens = {given.variable: given.value for given in model.givens}
    line = as_symbols(model, [givens.get(v) for v in range(len(model.rules.names))])
    try:
        check_by_reading_back(model, line, "line")
    except PuzzleError:
        message = "a line holds only a plain Sudoku of up to 25 by 25"
        loss = "this puzzle's other rules, clues or symbols would be lost"
        raise PuzzleError(f"{message}; {loss}", model.source.name) from None
    return line + "\n"
