"""The many forms in which people keep a plain Sudoku."""
