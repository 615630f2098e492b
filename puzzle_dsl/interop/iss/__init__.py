"""The constraint strings of Interactive Sudoku Solver."""
