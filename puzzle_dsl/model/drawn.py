"""What is drawn on the grid. One list of these items feeds the text, the SVG and the page."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.grid import Position, touching_runs
from puzzle_dsl.model.label import Label
from puzzle_dsl.model.site import Site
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
COLOURS: Final = ("grey", "red", "orange", "green", "blue", "purple")


class Drawn:
    pass


@final
class DrawnValue(Drawn):
    def __init__(self, site: Site, value: int, text: str, is_given: bool) -> None:
        self.site: Final = site
        self.value: Final = value
        self.text: Final = text
        self.is_given: Final = is_given


@final
class DrawnOnLayer(Drawn):
    """The value of a layer's cell."""

    def __init__(self, layer: str, cell: Position, text: str, is_given: bool) -> None:
        self.layer: Final = layer
        self.cell: Final = cell
        self.text: Final = text
        self.is_given: Final = is_given


@final
class DrawnEdge(Drawn):
    """The value of a link or a border: so many lines."""

    def __init__(self, site: Site, is_link: bool, value: int, is_given: bool) -> None:
        self.site: Final = site
        self.is_link: Final = is_link
        self.value: Final = value
        self.is_given: Final = is_given


@final
class DrawnNote(Drawn):
    """A clue in a cell, on a corner or on a side, which is not a value."""

    def __init__(self, site: Site, label: Label) -> None:
        self.site: Final = site
        self.label: Final = label


@final
class DrawnMark(Drawn):
    def __init__(self, first: Position, second: Position, text: str, has_figure: bool) -> None:
        self.first: Final = first  # at which the mark "<" points
        self.second: Final = second
        self.text: Final = text
        self.has_figure: Final = has_figure  # which then takes its place in an SVG


@final
class DrawnMargin(Drawn):
    def __init__(self, side: str, index: int, text: str, picture: str, is_stack: bool) -> None:
        self.side: Final = side
        self.index: Final = index
        self.text: Final = text  # a stack has spaces between its numbers
        self.picture: Final = picture
        self.is_stack: Final = is_stack


@final
class DrawnInHole(Drawn):
    def __init__(self, hole: Position, heading: str, text: str, is_plain: bool) -> None:
        self.is_plain: Final = is_plain  # a number with no brackets
        self.hole: Final = hole
        self.heading: Final = heading  # "down", "right", or "" for all round
        self.text: Final = text


@final
class DrawnRegion(Drawn):
    def __init__(self, cells: list[Position], text: str, picture: str) -> None:
        self.cells: Final = cells
        self.text: Final = text
        self.picture: Final = picture


@final
class Figure(Drawn):
    """What a rule asks for with `draw`."""

    def __init__(self, shape: str, cells: list[Position], colour: str, words: list[str]) -> None:
        self.shape: Final = shape
        self.cells: Final = cells
        self.colour: Final = colour
        self.words: Final = words
        self.condition: Term | None = None  # then only an answer that meets it has the figure

    def strokes(self) -> list[list[Position]]:
        """The cells, cut wherever one does not touch the one before."""
        return touching_runs(self.cells)
