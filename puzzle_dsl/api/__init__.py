"""The Python API. `puzzle_dsl.__all__` names what is public."""
