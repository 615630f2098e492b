"""Puzzles from Simon Tatham's own generators, which Debian packs as sgt-puzzles."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from puzzle_dsl.drawing.draft import Draft
from puzzle_dsl.drawing.text.puz import write_puz

_PATH = f"{os.environ.get('PATH', '')}{os.pathsep}/usr/games"
_KINDS = {
    "lightup": ("akari", {"B": "#"}),
    "loopy": ("slitherlink", {}),
    "pearl": ("masyu", {"B": "*", "W": "o"}),
    "slant": ("gokigen", {}),
}
IS_INSTALLED = shutil.which("sgt-solo", path=_PATH) is not None


def games(game: str, params: str, number: int, seed: int) -> list[tuple[str, list[int]]]:
    """Each game ID, with the generator's own solution, row by row."""
    program = shutil.which(f"sgt-{game}", path=_PATH)
    with tempfile.TemporaryDirectory() as folder:
        options = ["--generate", str(number), "--save", f"{folder}/", "--with-solutions"]
        subprocess.run([program, *options, f"{params}#{seed}"], check=True, capture_output=True)
        return [_read_saved(Path(folder, str(at)).read_text()) for at in range(number)]


def puzzles(game: str, params: str, number: int, seed: int) -> list[str]:
    """Each as a text that puzzle-dsl reads."""
    command = [shutil.which(f"sgt-{game}", path=_PATH), "--generate", str(number)]
    ids = subprocess.check_output([*command, f"{params}#{seed}"], text=True).split()
    return [_as_puz(game, each) for each in ids] if game in _KINDS else ids


def _as_puz(game: str, game_id: str) -> str:
    """These games list their clues in reading order, with a letter for each run of blanks."""
    width, height = map(int, re.match(r"(\d+)x(\d+)", game_id).groups())
    rules, signs = _KINDS[game]
    draft, at = Draft(height, width, [rules], states_size=True), 0
    for sign in game_id.partition(":")[2]:
        if sign.islower():
            at += ord(sign) - ord("a")
        elif game == "slant":
            draft.notes[2 * (at // (width + 1)), 2 * (at % (width + 1))] = sign
        else:
            draft.cells[divmod(at, width)] = signs.get(sign, sign)
        at += 1
    return write_puz(draft)


def _read_saved(text: str) -> tuple[str, list[int]]:
    fields = dict(re.findall(r"(?m)^(\w+) *:\d+:(.*)", text))
    cells = fields["SOLVE"][1:]
    solution = [int(cell) for cell in (cells.split(",") if "," in cells else cells)]
    shift = 1 - min(solution)  # Unequal counts from 0 on a large grid
    return f"{fields['PARAMS']}:{fields['DESC']}", [value + shift for value in solution]
