"""The encodings of puzz.link, each described once for reading and for writing."""
