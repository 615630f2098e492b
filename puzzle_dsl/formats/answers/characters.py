"""An answer that is just one character for each cell: digits, or a crossword's letters."""

from __future__ import annotations

import re

from puzzle_dsl.drawing.clues_in_place import is_pictorial, notes_of
from puzzle_dsl.dsl.evaluate.texts import value_called
from puzzle_dsl.model.grid import HOLE
from puzzle_dsl.model.model import Model

_DIGITS = re.compile(r"[0-9. \n]+")
_LETTERS = re.compile(r"[\w.# \n]+")


def values_in_characters(model: Model, text: str) -> dict[int, int] | None:
    """The values of the cells that are filled in; None if the text is of another form."""
    grid, alphabet = model.rules.grid, model.grid_alphabet()
    form = _LETTERS if alphabet.names else _DIGITS
    if grid is None or min(grid.size) < 2 or alphabet.glyphs or not form.fullmatch(text):
        return None
    rows = [cells for line in text.split("\n") if (cells := line.split())]
    lengths = [sum(map(len, cells)) for cells in rows]
    if lengths not in ([grid.height * grid.width], [grid.width] * grid.height):
        return None
    if {len(cells) for cells in rows} not in ({1}, {lengths[0]}):
        return None
    characters = "".join(text.split())
    if alphabet.names:
        return _letters(model, characters)
    if len(model.rules.cell_of) != len(characters) or grid.domain.high > 9 or is_pictorial(model):
        return None
    digits = zip((variable for row in grid.variables for variable in row), characters, strict=True)
    return {variable: int(digit) for variable, digit in digits if digit != "."}


def _letters(model: Model, characters: str) -> dict[int, int] | None:
    grid, alphabet, values = model.grid(), model.grid_alphabet(), {}
    if model.rules.has_edges() or notes_of(model, False):
        return None
    for at, character in enumerate(characters):
        row, column = divmod(at, grid.width)
        variable, value = grid.variables[row][column], value_called(character, alphabet)
        if value is not None and variable != HOLE:
            values[variable] = value
        elif character not in ("._#" if variable == HOLE else "._"):
            return None
    return values
