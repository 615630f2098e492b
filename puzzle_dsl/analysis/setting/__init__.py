"""The parts of setting a new puzzle."""
