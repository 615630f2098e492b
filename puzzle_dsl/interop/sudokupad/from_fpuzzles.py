"""What SudokuPad makes of f-puzzles' data, which it opens too but shows only in part."""

from __future__ import annotations

import json

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.formats.read_back import check_by_reading_back
from puzzle_dsl.interop.common.exported_sudoku import ExportedSudoku
from puzzle_dsl.interop.common.variants import Usage
from puzzle_dsl.interop.fpuzzles.writer import exported_for_fpuzzles, fpuzzles_data
from puzzle_dsl.model.model import Model

# It draws these as our prose tells of them.
_ALWAYS_SHOWN = (Usage.SWITCH, Usage.MARK, Usage.MARGIN)
_DRAWN = {"cages", "thermo", "palindrome", "between", "arrow", "pill_arrow", "odd", "even"}
_DRAWN |= {"clone", "quadruple", "little_killer"}
# These are a plain line, which the data has as a drawing too.
_LINES = ("renban", "whisper", "region_sum", "entropic", "modular", "zipper", "nabner")


def held_by_fpuzzles(model: Model) -> ExportedSudoku | None:
    """The puzzle's features, or None if f-puzzles' data cannot hold it."""
    try:
        sudoku = exported_for_fpuzzles(model)
        check_by_reading_back(model, json.dumps(fpuzzles_data(sudoku)), "fpuzzles")
    except PuzzleError:
        return None
    return sudoku


def is_shown_whole(sudoku: ExportedSudoku) -> bool:
    """Whether SudokuPad shows and checks all that the puzzle has, given f-puzzles' data."""
    model, features = sudoku.model, sudoku.features()
    alphabet, values = model.grid_alphabet(), model.grid().domain.values()
    by_call = {x.variant for x in features if x.variant.usage not in _ALWAYS_SHOWN}
    outside = {x.variant for x in features if x.head and not sudoku.board.has(x.head[0])}
    marked = [frozenset(x.cells) for x in features if x.variant.usage is Usage.MARK]
    return (
        all(variant.rule in (*_DRAWN, *_LINES) for variant in by_call)
        and all(value <= 9 and alphabet.show(value) == str(value) for value in values)
        and len(features) == len(sudoku.contents)  # there are no other drawings
        and not any(clue.figures for clue in model.clues)
        and not sudoku.candidates
        and len(outside) <= 1  # or two may share a place
        and len(set(marked)) == len(marked)
        and all(len(each.numbers) <= 4 for each in sudoku.features("quadruple"))
        and all(len(each.cells) > 1 for each in sudoku.features("between"))
    )
