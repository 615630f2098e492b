"""SudokuPad opens the same data as f-puzzles."""

from __future__ import annotations

from puzzle_dsl.formats.writers.fpuzzles import packed
from puzzle_dsl.model.model import Model


def to_sudokupad(model: Model) -> str:
    return f"https://sudokupad.app/fpuzzles{packed(model)}\n"
