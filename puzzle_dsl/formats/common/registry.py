"""The formats that are read.

A reader has `parts`, to cut a file into puzzles, and `draft`. One that must know the rules in order
to read has `draft_under` too.
"""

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
    "sudokupad": ("sudokupad.reader", "SudokuPad"),
    "sudokumaker": ("sudokumaker.reader", "Sudoku Maker"),
    "penpa": ("penpa.reader", "Penpa+"),
    "iss": ("iss.reader", "Interactive Sudoku Solver"),
    "puzzlink": ("puzzlink.reader", "puzz.link"),
    "pzprv3": ("puzzlink.saved", "its saved files"),
    "tatham": ("tatham.reader", "Simon Tatham's games"),
    "non": ("nonograms.non", "a nonogram as .non"),
    "nonogram": ("nonograms.lists", "as .g, .mk, .nin or JSON"),
    "webpbn": ("nonograms.webpbn", "webpbn's XML"),
    "wroclaw": ("wroclaw", "the Wrocław course's files"),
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
    return importlib.import_module(f"puzzle_dsl.formats.{READERS[name][0]}")
