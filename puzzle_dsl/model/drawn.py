"""What is drawn on the grid. One list of these items feeds the text, the SVG and the page."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.model.figure import Figure
from puzzle_dsl.model.geometry import Position, Site
from puzzle_dsl.model.label import Label


class _Drawn:
    pass


@final
class DrawnValue(_Drawn):
    def __init__(self, site: Site, value: int, text: str, is_given: bool) -> None:
        self.site: Final = site
        self.value: Final = value
        self.text: Final = text
        self.is_given: Final = is_given


@final
class DrawnOnLayer(_Drawn):
    """The value of a layer's cell."""

    def __init__(self, layer: str, cell: Position, text: str, is_given: bool) -> None:
        self.layer: Final = layer
        self.cell: Final = cell
        self.text: Final = text
        self.is_given: Final = is_given


@final
class DrawnEdge(_Drawn):
    """The value of a link or a border: so many lines."""

    def __init__(self, site: Site, is_link: bool, value: int, is_given: bool) -> None:
        self.site: Final = site
        self.is_link: Final = is_link
        self.value: Final = value
        self.is_given: Final = is_given


@final
class DrawnNote(_Drawn):
    """A clue in a cell, on a corner or on a side, which is not a value."""

    def __init__(self, site: Site, label: Label) -> None:
        self.site: Final = site
        self.label: Final = label


@final
class DrawnMark(_Drawn):
    def __init__(self, first: Position, second: Position, text: str, has_figure: bool) -> None:
        self.first: Final = first  # at which the mark "<" points
        self.second: Final = second
        self.text: Final = text
        self.has_figure: Final = has_figure  # which then takes its place in an SVG


@final
class DrawnMargin(_Drawn):
    def __init__(self, side: str, index: int, text: str, picture: str, is_stack: bool) -> None:
        self.side: Final = side
        self.index: Final = index
        self.text: Final = text  # a stack has spaces between its numbers
        self.picture: Final = picture
        self.is_stack: Final = is_stack


@final
class DrawnInHole(_Drawn):
    def __init__(self, hole: Position, heading: str, text: str, is_plain: bool) -> None:
        self.is_plain: Final = is_plain  # a number with no brackets
        self.hole: Final = hole
        self.heading: Final = heading  # "down", "right", or "" for all round
        self.text: Final = text


@final
class DrawnRegion(_Drawn):
    def __init__(self, cells: list[Position], text: str, picture: str) -> None:
        self.cells: Final = cells
        self.text: Final = text
        self.picture: Final = picture


Drawn = _Drawn | Figure
