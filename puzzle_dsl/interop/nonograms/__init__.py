"""The files in which nonograms are kept, black and white or coloured."""
