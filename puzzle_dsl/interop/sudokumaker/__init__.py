"""Sudoku Maker's links and saved files."""
