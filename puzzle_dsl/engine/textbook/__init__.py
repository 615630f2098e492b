"""The classic algorithms, each alone, on the engine's store and propagators."""
