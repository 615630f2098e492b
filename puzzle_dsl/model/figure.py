"""What a rule asks to have drawn on the grid. It has no bearing on the solutions."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.grid import Position, touching_runs

SHAPES: Final = ("line", "arrow", "disc", "ring", "square", "shade", "note", "pointer")
STROKED: Final = ("line", "arrow", "ring")  # drawn from each cell to the next
COLOURS: Final = ("grey", "red", "orange", "green", "blue", "purple")


@final
class Figure:
    def __init__(self, shape: str, cells: list[Position], colour: str, words: list[str]) -> None:
        self.shape: Final = shape
        self.cells: Final = cells
        self.colour: Final = colour
        self.words: Final = words

    def strokes(self) -> list[list[Position]]:
        """The cells, cut wherever one does not touch the one before."""
        return touching_runs(self.cells)
