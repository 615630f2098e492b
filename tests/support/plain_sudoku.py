"""One plain Sudoku and its answer, for the readers to be given in many forms."""

LINE = "79....8.....3.6..9..8...2...2.4......3......8...56143.5.36.............4.769.4..."
ANSWER = "791245863452386179368197245125438796634729518987561432543612987219873654876954321"
ROWS = [LINE[at : at + 9] for at in range(0, 81, 9)]
