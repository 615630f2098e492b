"""Exact covers: finding one in a model, however it is stated, and searching it on bit sets."""
