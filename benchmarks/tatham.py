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


def saved_games(game: str, params: str, number: int, seed: int) -> list[str]:
    """Each with the generator's own solution as its one move."""
    program = shutil.which(f"sgt-{game}", path=_PATH)
    with tempfile.TemporaryDirectory() as folder:
        options = ["--generate", str(number), "--save", f"{folder}/", "--with-solutions"]
        subprocess.run([program, *options, f"{params}#{seed}"], check=True, capture_output=True)
        return [Path(folder, str(at)).read_text() for at in range(number)]


def games(game: str, params: str, number: int, seed: int) -> list[tuple[str, list[int]]]:
    """Each game ID, with the generator's own solution, row by row."""
    return list(map(_read_saved, saved_games(game, params, number, seed)))


def puzzles(game: str, params: str, number: int, seed: int) -> list[str]:
    """Each as a text that puzzle-dsl reads."""
    command = [shutil.which(f"sgt-{game}", path=_PATH), "--generate", str(number)]
    ids = subprocess.check_output([*command, f"{params}#{seed}"], text=True).split()
    return [f"{game}.html#{each}" for each in ids]


def _read_saved(text: str) -> tuple[str, list[int]]:
    fields = dict(re.findall(r"(?m)^(\w+) *:\d+:(.*)", text))
    cells = fields["SOLVE"][1:]
    solution = [int(cell) for cell in (cells.split(",") if "," in cells else cells)]
    shift = 1 - min(solution)  # Unequal counts from 0 on a large grid
    return f"{fields['PARAMS']}:{fields['DESC']}", [value + shift for value in solution]
