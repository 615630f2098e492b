"""Sudoku Maker's URLs and saved files."""
