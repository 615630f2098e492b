"""f-puzzles' JSON, and the URLs of f-puzzles and SudokuPad that carry it."""
