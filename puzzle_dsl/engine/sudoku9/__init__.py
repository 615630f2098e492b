"""The one special case: a bitboard solver for plain 9 by 9 Sudoku."""
