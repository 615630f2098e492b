"""Setting new puzzles: a layout, a solution, all its clues, and then as few as will do."""
