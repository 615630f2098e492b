"""What a rule draws: a line, a disc, a cage or another shape on some cells."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.geometry import Position, touching_runs
from puzzle_dsl.model.terms import Term

SHAPES: Final = (
    "line",
    "arrow",
    "disc",
    "ring",
    "square",
    "shade",
    "note",
    "pointer",
    "cage",
    "pipe",
    "bead",
)
STROKED: Final = ("line", "arrow", "ring")  # drawn from each cell to the next
IN_PLACE_OF_A_LABEL: Final = ("pipe", "bead")
COLOURS: Final = ("grey", "red", "orange", "green", "blue", "purple")


@final
class Figure:
    """A shape that a rule asks for with `draw`."""

    def __init__(self, shape: str, cells: list[Position], colour: str, texts: list[str]) -> None:
        self.shape: Final = shape
        self.cells: Final = cells
        self.colour: Final = colour
        self.texts: Final = texts
        self.condition: Term | None = None  # then only an answer that meets it has the figure

    def strokes(self) -> list[list[Position]]:
        """The cells, cut wherever one does not touch the one before."""
        return touching_runs(self.cells)
