"""Game IDs, saved games and urls of Simon Tatham's Portable Puzzle Collection."""
