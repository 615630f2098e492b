"""The formats that are read.

A reader has `parts`, to cut a file into puzzles, and `draft`. One that must know the rules in order
to read has `draft_under` too.
"""

import importlib
from types import ModuleType

# By the name that --format takes: the module, and what the format is called in a message.
READERS = {
    "line": ("formats.sudoku.line", "Sudoku on one line"),
    "grid": ("formats.sudoku.grid", "Sudoku in rows"),
    "array": ("formats.sudoku.array", "Sudoku as an array"),
    "json": ("formats.json_data", "Sudoku as JSON"),
    "opensudoku": ("formats.sudoku.opensudoku", "OpenSudoku's XML"),
    "sumocue": ("interop.sumocue", "SumoCue's strings"),
    "fpuzzles": ("interop.fpuzzles.reader", "f-puzzles"),
    "sudokupad": ("interop.sudokupad.reader", "SudokuPad"),
    "sudokumaker": ("interop.sudokumaker.reader", "Sudoku Maker"),
    "penpa": ("interop.penpa.reader", "Penpa+"),
    "iss": ("interop.iss.reader", "Interactive Sudoku Solver"),
    "puzzlink": ("interop.puzzlink.reader", "puzz.link"),
    "pzprv3": ("interop.puzzlink.saved", "its saved files"),
    "tatham": ("interop.tatham.reader", "Simon Tatham's games"),
    "non": ("interop.nonograms.non", "a nonogram as .non"),
    "nonogram": ("interop.nonograms.lists", "as .g, .mk, .nin or JSON"),
    "webpbn": ("interop.nonograms.webpbn", "webpbn's XML"),
    "wroclaw": ("interop.wroclaw", "the Wrocław course's files"),
}
INPUT_FORMATS = ("puz", *READERS)


LINKS = (
    "fpuzzles",
    "sudokupad",
    "sudokumaker",
    "penpa",
    "puzzlink",
    "iss",
    "tatham",
)  # may be mixed
# What --rules takes besides the library's names, with the kind that each stands for.
TATHAMS_GAMES = {
    "solo": "sudoku",
    "unequal": "futoshiki",
    "towers": "skyscrapers",
    "keen": "kenken",
    "pattern": "nonogram",
    "bridges": "hashi",
    "filling": "fillomino",
    "lightup": "akari",
    "light-up": "akari",
    "loopy": "slitherlink",
    "pearl": "masyu",
    "range": "kurodoko",
    "rect": "shikaku",
    "rectangles": "shikaku",
    "singles": "hitori",
    "slant": "gokigen",
    "unruly": "binairo",
}

Part = tuple[int, str]  # the number of its first line, and its text


def reader(name: str) -> ModuleType:
    """Imported when it is needed, to keep start-up short."""
    return importlib.import_module(f"puzzle_dsl.{READERS[name][0]}")
