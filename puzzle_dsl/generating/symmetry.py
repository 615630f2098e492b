"""Which clues must come and go together, for a puzzle to look symmetric."""

from __future__ import annotations

from collections.abc import Callable

from puzzle_dsl.model.clues import Clue, EdgeClue, Given, MarginClue
from puzzle_dsl.model.geometry import Position, cells_touching
from puzzle_dsl.model.model import Rules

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


def orbits(rules: Rules, clues: dict[int, Given | Clue], symmetry: str) -> list[list[int]]:
    move, positions, grid = SYMMETRIES[symmetry], rules.cell_of, rules.grid
    for layer in rules.layers.values():
        positions = positions | layer.cell_of
    assert grid is not None
    found: dict[object, list[int]] = {}
    for index, clue in clues.items():
        name = rules.declaration_of[clue.variable].name if isinstance(clue, Given) else ""
        form = type(clue), clue.picture if isinstance(clue, MarginClue) else name
        images = [
            clue.cells
            if not isinstance(clue, Given)
            else [positions[clue.variable]]
            if clue.variable in positions
            else cells_touching(rules.sites[clue.variable] or (1, 1))
        ]
        for _ in range(0 if symmetry == "none" else 3):
            images.append([move(*cell, grid.height - 1, grid.width - 1) for cell in images[-1]])
        key = min(
            tuple(sorted(cells) if isinstance(clue, (EdgeClue, Given)) else cells)
            for cells in images
        )
        found.setdefault((form, key), []).append(index)
    return list(found.values())
