"""Files in, and drawings and other programs' files out."""
