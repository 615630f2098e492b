"""Which clues must come and go together, for a puzzle to look symmetric."""

from __future__ import annotations

from collections.abc import Callable

from puzzle_dsl.model.grid import Grid, Position
from puzzle_dsl.model.model import Clue, Given

# Where a cell goes, given the last row and the last column.
SYMMETRIES: dict[str, Callable[[int, int, int, int], Position]] = {
    "none": lambda r, c, last_row, last_column: (r, c),
    "rotational": lambda r, c, last_row, last_column: (last_row - r, last_column - c),
    "quarter": lambda r, c, last_row, last_column: (c, last_row - r),
    "mirror": lambda r, c, last_row, last_column: (r, last_column - c),
    "flip": lambda r, c, last_row, last_column: (last_row - r, c),
    "diagonal": lambda r, c, last_row, last_column: (c, r),
}
NEED_A_SQUARE = ("quarter", "diagonal")


def orbits(grid: Grid, clues: dict[int, Given | Clue], symmetry: str) -> list[list[int]]:
    move, positions = SYMMETRIES[symmetry], grid.position_of()
    found: dict[object, list[int]] = {}
    for index, clue in clues.items():
        kind = "given" if isinstance(clue, Given) else clue.kind + clue.picture
        images = [[positions[clue.variable]] if isinstance(clue, Given) else clue.cells]
        for _ in range(0 if symmetry == "none" else 3):
            images.append([move(*cell, grid.height - 1, grid.width - 1) for cell in images[-1]])
        key = min(tuple(sorted(cells) if kind == "edge" else cells) for cells in images)
        found.setdefault((kind, key), []).append(index)
    return list(found.values())
