"""A Sudoku as one line of symbols."""

from __future__ import annotations

from string import ascii_uppercase, digits

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.alphabet import Alphabet
from puzzle_dsl.model.geometry import box_for, boxes
from puzzle_dsl.model.globals.distinct import AllDiffer
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.terms import variables_of

_ONE_CHARACTER = Alphabet(dict(enumerate(digits + ascii_uppercase)))
_LARGEST = 25


def as_symbols(model: Model, values: list[int | None]) -> str:
    alphabet = model.grid_alphabet() if model.grid_alphabet().glyphs else _ONE_CHARACTER
    return "".join("." if value is None else alphabet.show(value) for value in values)


def to_line(model: Model) -> str:
    givens = {given.variable: given.value for given in model.givens}
    if not _is_plain_sudoku(model) or any(givens[g.variable] != g.value for g in model.givens):
        message = f"a line holds only a plain Sudoku of up to {_LARGEST} by {_LARGEST}"
        loss = "this puzzle's other rules or clues would be lost"
        raise PuzzleError(f"{message}; {loss}", model.source.name)
    return as_symbols(model, [givens.get(v) for v in range(len(model.rules.names))]) + "\n"


def _is_plain_sudoku(model: Model) -> bool:
    grid = model.rules.grid
    if grid is None or grid.height != grid.width or not 4 <= grid.height <= _LARGEST:
        return False
    size, (height, width) = grid.height, box_for(grid.height)
    if grid.domain.spans != ((1, size),) or len(model.rules.names) != size * size or height == 1:
        return False
    shapes = [(1, size), (size, 1), (height, width)]  # of rows, columns and boxes
    houses = [cells for shape in shapes for cells in boxes(grid.positions(), shape)]
    truths = [requirement.truth for requirement in model.requirements()]
    if not all(isinstance(t, AllDiffer) and t.operands == variables_of(t) for t in truths):
        return False
    stated = {frozenset(variable.index for variable in variables_of(truth)) for truth in truths}
    return stated == {frozenset(grid.variables[r][c] for r, c in cells) for cells in houses}
