"""How the package is compiled. None of this is installed."""
