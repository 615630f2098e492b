"""Game IDs, saved games and web links of Simon Tatham's Portable Puzzle Collection."""
