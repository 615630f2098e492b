"""Other programs' files. Each module has `parts`, to cut a file into puzzles, and `draft`."""

from __future__ import annotations

import importlib
from types import ModuleType

from puzzle_dsl.formats.format_names import READERS

Part = tuple[int, str]  # the number of its first line, and its text


def reader(name: str) -> ModuleType:
    """Imported when it is needed, to keep start-up short."""
    return importlib.import_module(f"{__name__}.{READERS[name][0]}")
