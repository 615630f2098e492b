"""f-puzzles' JSON, and the links of f-puzzles and SudokuPad that carry it."""
