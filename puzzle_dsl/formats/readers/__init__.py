"""Other programs' files. Each module has `parts`, to cut a file into puzzles, and `draft`."""

from __future__ import annotations

import importlib
from types import ModuleType

Part = tuple[int, str]  # the number of its first line, and its text

# By the name that --format takes: the module, and what the format is called in a message.
READERS = {
    "line": ("line", "Sudoku on one line"),
    "grid": ("grid", "Sudoku in rows"),
    "array": ("array", "Sudoku as an array"),
    "json": ("json_data", "Sudoku as JSON"),
    "opensudoku": ("opensudoku", "OpenSudoku's XML"),
    "sumocue": ("sumocue", "SumoCue's strings"),
    "fpuzzles": ("fpuzzles", "f-puzzles"),
    "iss": ("iss", "Interactive Sudoku Solver"),
    "tatham": ("tatham", "Simon Tatham's games"),
    "non": ("non", "a nonogram as .non"),
    "wroclaw": ("wroclaw", "the Wrocław course's files"),
}
INPUT_FORMATS = ("puz", *READERS)


def reader(name: str) -> ModuleType:
    """Imported when it is needed, to keep start-up short."""
    return importlib.import_module(f"{__name__}.{READERS[name][0]}")
