"""The player's entries in a saved game, as an answer's text."""

from __future__ import annotations

import re
from itertools import product

from puzzle_dsl.model.grid import Position

# A reader whose puzzle is only the givens keeps the entries in a remark at the end of its text.
REMARK = "# progress: "
_MOVE = re.compile(r"([RFEU])([0-9]{1,3}),([0-9]{1,3}),([0-9]{1,3})(?:,([0-9]{1,3}))?")


def progress_in(text: str, height: int, width: int) -> str:
    """Empty if there is none."""
    if not text.startswith("SAVEFILE:"):
        return "\n".join(text.partition(REMARK)[2].split())
    cells = _after_moves(text)
    rows = [
        " ".join(cells.get((row, column), ".") for column in range(width)) for row in range(height)
    ]
    return "\n".join(rows) if cells else ""


def _after_moves(text: str) -> dict[Position, str]:
    """Those of one of Simon Tatham's games, without any that have been undone."""
    position = re.search(r"(?m)^STATEPOS *:[0-9]+:([0-9]{1,9})", text)
    moves = re.findall(r"(?m)^(MOVE|SOLVE|RESTART) *:[0-9]+:(.*)", text)
    cells: dict[Position, str] = {}
    for kind, move in moves[: int(position[1]) - 1 if position else None]:
        if kind == "RESTART":
            cells = {}
        elif found := _MOVE.fullmatch(move.strip()):
            x, y, amount = map(int, found.group(2, 3, 4))
            if found[1] == "R":
                cells[y, x] = str(amount or ".")
            elif found[5]:
                block = product(range(y, y + int(found[5])), range(x, x + amount))
                cells |= dict.fromkeys(block, {"F": "1", "E": "0", "U": "."}[found[1]])
    return cells
