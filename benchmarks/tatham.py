"""Puzzles from Simon Tatham's own generators, which Debian packs as sgt-puzzles."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

_PATH = f"{os.environ.get('PATH', '')}{os.pathsep}/usr/games"
IS_INSTALLED = shutil.which("sgt-solo", path=_PATH) is not None


def games(game: str, params: str, number: int, seed: int) -> list[tuple[str, list[int]]]:
    """Each game ID, with the generator's own solution, row by row."""
    program = shutil.which(f"sgt-{game}", path=_PATH)
    with tempfile.TemporaryDirectory() as folder:
        options = ["--generate", str(number), "--save", f"{folder}/", "--with-solutions"]
        subprocess.run([program, *options, f"{params}#{seed}"], check=True, capture_output=True)
        return [_read_saved(Path(folder, str(at)).read_text()) for at in range(number)]


def _read_saved(text: str) -> tuple[str, list[int]]:
    fields = dict(re.findall(r"(?m)^(\w+) *:\d+:(.*)", text))
    cells = fields["SOLVE"][1:]
    solution = [int(cell) for cell in (cells.split(",") if "," in cells else cells)]
    shift = 1 - min(solution)  # Unequal counts from 0 on a large grid
    return f"{fields['PARAMS']}:{fields['DESC']}", [value + shift for value in solution]
