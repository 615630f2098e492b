"""The formats that are read."""

# By the name that --format takes: the module, and what the format is called in a message.
READERS = {
    "line": ("sudoku.line", "Sudoku on one line"),
    "grid": ("sudoku.grid", "Sudoku in rows"),
    "array": ("sudoku.array", "Sudoku as an array"),
    "json": ("json_data", "Sudoku as JSON"),
    "opensudoku": ("sudoku.opensudoku", "OpenSudoku's XML"),
    "sumocue": ("sumocue", "SumoCue's strings"),
    "fpuzzles": ("fpuzzles", "f-puzzles"),
    "iss": ("iss", "Interactive Sudoku Solver"),
    "puzzlink": ("puzzlink", "puzz.link"),
    "tatham": ("tatham", "Simon Tatham's games"),
    "non": ("non", "a nonogram as .non"),
    "wroclaw": ("wroclaw", "the Wrocław course's files"),
}
INPUT_FORMATS = ("puz", *READERS)
