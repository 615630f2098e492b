"""One propagator a file."""
