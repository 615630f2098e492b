"""Links of puzz.link. Each encoding is described once, for reading and for writing."""
