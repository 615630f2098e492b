"""Drawing in characters: answers for a terminal, and the pictures of a .puz file."""
