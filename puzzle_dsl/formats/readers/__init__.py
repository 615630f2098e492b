"""Other programs' files. Each module has `parts`, to cut a file into puzzles, and `draft`."""
