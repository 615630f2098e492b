"""Reading the pictures of a .puz file."""
