import sys
from pathlib import Path

# `python -m pytest` puts the checkout first on the path, where it would hide the compiled install.
sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != Path(__file__).parents[1]]
