"""The global constraints, one in each module; see `base`."""
