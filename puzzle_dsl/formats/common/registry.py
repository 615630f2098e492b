"""The formats that are read. A reader has `parts`, to cut a file into puzzles, and `draft`."""

import importlib
from types import ModuleType

# By the name that --format takes: the module, and what the format is called in a message.
READERS = {
    "line": ("sudoku.line", "Sudoku on one line"),
    "grid": ("sudoku.grid", "Sudoku in rows"),
    "array": ("sudoku.array", "Sudoku as an array"),
    "json": ("json_data", "Sudoku as JSON"),
    "opensudoku": ("sudoku.opensudoku", "OpenSudoku's XML"),
    "sumocue": ("sumocue", "SumoCue's strings"),
    "fpuzzles": ("fpuzzles.reader", "f-puzzles"),
    "iss": ("iss.reader", "Interactive Sudoku Solver"),
    "puzzlink": ("puzzlink.reader", "puzz.link"),
    "tatham": ("tatham", "Simon Tatham's games"),
    "non": ("non", "a nonogram as .non"),
    "wroclaw": ("wroclaw", "the Wrocław course's files"),
}
INPUT_FORMATS = ("puz", *READERS)


Part = tuple[int, str]  # the number of its first line, and its text


def reader(name: str) -> ModuleType:
    """Imported when it is needed, to keep start-up short."""
    return importlib.import_module(f"puzzle_dsl.formats.{READERS[name][0]}")
