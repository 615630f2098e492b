"""From what the pictures show to constraints, by running the `clue` statements."""
