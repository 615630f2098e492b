"""Running the statements with variables as symbols, which leaves terms that must hold."""
