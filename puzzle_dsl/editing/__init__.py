"""Drawing on a puzzle, as edits of its text."""
