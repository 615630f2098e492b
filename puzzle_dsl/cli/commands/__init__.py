"""One module for each command. `arguments.py` has their table."""
