"""The number of solutions, estimated from random parts of the search tree."""
