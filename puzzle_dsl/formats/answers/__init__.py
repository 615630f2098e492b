"""Someone's answer to a puzzle, whole or in part."""
