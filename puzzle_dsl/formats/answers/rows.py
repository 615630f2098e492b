"""An answer's cells, read as a puzzle's board is."""

from __future__ import annotations

from puzzle_dsl.base.phrases import plural
from puzzle_dsl.dsl.pictures.boards import BoardPicture
from puzzle_dsl.dsl.pictures.scan import Piece
from puzzle_dsl.dsl.syntax.document import Picture
from puzzle_dsl.model.board import LESS
from puzzle_dsl.model.clues import EdgeClue, MarginClue
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.grid import Grid
from puzzle_dsl.model.in_force import CROSS, RUNS
from puzzle_dsl.model.model import Model
from puzzle_dsl.model.vocabulary import any_texts


def rows_of(picture: Picture, model: Model, grid: Grid, are_numbers: bool) -> list[list[Piece]]:
    """The rows of cells. Marks and margins may be drawn too, but the puzzle's own count."""
    margins = [clue for clue in model.grid_clues() if isinstance(clue, MarginClue)]
    is_stacked = any(clue.is_stack for clue in margins) and len(picture.lines) > grid.height
    if are_numbers:
        drawn = {clue.mark for clue in model.grid_clues() if isinstance(clue, EdgeClue)}
        marks = sorted({LESS, *drawn})
        board = BoardPicture(picture, bool(margins), marks, [RUNS, CROSS], is_stacked)
    else:
        board = BoardPicture(picture, bool(margins), [], [], is_stacked, any_texts())
    if len(board.cell_lines) > 1 or grid.height == 1:
        return board.reading((grid.height, grid.width)).rows
    cells, wanted = board.cell_lines[0].chunks, grid.height * grid.width
    if len(cells) != wanted:
        cells = [cell for chunk in cells for cell in chunk.characters()]
    if len(cells) != wanted:
        has = f"{plural(len(cells), 'cell')}, but the grid has {wanted}"
        raise Fault(f"this line has {has}", cells[-1].place())
    return [cells[start : start + grid.width] for start in range(0, wanted, grid.width)]
