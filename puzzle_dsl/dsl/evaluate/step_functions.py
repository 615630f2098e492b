"""The built-in names that lead from a place to others near it."""

from __future__ import annotations

from functools import partial
from typing import Final

from puzzle_dsl.dsl.evaluate.built_in import BuiltIn
from puzzle_dsl.dsl.evaluate.geometry import Geometry, GridFunction
from puzzle_dsl.dsl.evaluate.values import Budget, Group, constant, is_list, wrong_value
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import (
    HEADINGS,
    Position,
    all_cells,
    beside,
    cells_touching,
    site_name,
)

SIDE_STEPS: Final = beside((0, 0))
_AROUND: Final = [(down, across) for down in (-1, 0, 1) for across in (-1, 0, 1) if down or across]
_TURNS: Final = ["up", "up-right", "right", "down-right", "down", "down-left", "left", "up-left"]
_TURN_OF: Final = {heading: turn for turn, heading in enumerate(_TURNS)}
SIDE_HEADINGS: Final = _TURNS[::2]


def way_of(heading: object) -> tuple[int, int]:
    """A heading's step down and its step across."""
    way = HEADINGS.get(heading) if isinstance(heading, str) else None
    if way is None:
        wanted = f"a heading is one of {', '.join(HEADINGS)}"
        if isinstance(heading, str):
            raise Fault(f"{wanted}, but this is {quoted(heading)}")
        raise wrong_value(wanted, heading)
    return way


def _near(
    ways: list[Position], geometry: Geometry, arguments: list[object], budget: Budget
) -> Group:
    if not is_list(arguments[0]):
        y, x = site = geometry.site_of(arguments[0])
        found = [geometry.on_grid(y + 2 * down, x + 2 * across) for down, across in ways]
        there = [each for each in found if each is not None]
        return geometry.named_after(site, there, "the neighbours of ")
    inside = {geometry.locate(cell) for cell in budget.flattened(arguments)}
    near = {(row + down, column + across) for row, column in inside for down, across in ways}
    return geometry.group(sorted(near - inside), "")


def _step(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    down, across = way_of(arguments[1])
    if arguments[0] is None:
        return None
    y, x = geometry.site_of(arguments[0])
    return geometry.on_grid(y + 2 * down, x + 2 * across)


def _half_step(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    y, x = geometry.site_of(arguments[0])
    down, across = way_of(arguments[1])
    return geometry.on_grid(y + down, x + across)


def _ray(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    down, across = way_of(arguments[1])
    row, column = geometry.locate(arguments[0])
    cells: list[object] = []
    while geometry.grid.has(row := row + down, column := column + across):
        cells.append(geometry.cells[row][column])
    budget.spend(len(cells))
    return Group(cells)


def _beyond(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    row, column = geometry.locate(arguments[0])
    down, across = way_of(arguments[1])
    longest = max(geometry.grid.height, geometry.grid.width)
    budget.spend(longest)
    cells: list[object] = []
    for _ in range(1, longest):
        if geometry.grid.has(row := row + down, column := column + across):
            cells.append(geometry.cells[row][column])
    return Group(cells)


def _turned(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    way_of(arguments[0])
    degrees = constant(arguments[1], "an angle")
    if degrees % 45:
        raise Fault("a heading turns by a multiple of 45 degrees, clockwise")
    return _TURNS[(_TURN_OF[str(arguments[0])] + degrees // 45) % 8]


def _corners(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    size = geometry.grid.height + 1, geometry.grid.width + 1
    corners = [geometry.on_grid(2 * row, 2 * column) for row, column in all_cells(size)]
    return Group([corner for corner in corners if corner is not None])


def _cells_at(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    site = geometry.site_of(arguments[0])
    return geometry.group(cells_touching(site), f"the cells at {site_name(site)}")


def _mirror(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    (y, x), (middle_y, middle_x) = [geometry.site_of(place) for place in arguments]
    return geometry.on_grid(2 * middle_y - y, 2 * middle_x - x)


def _distance(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    (row, column), (far_row, far_column) = [geometry.locate(cell) for cell in arguments]
    return abs(row - far_row) + abs(column - far_column)


def _within(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    (row, column), steps = geometry.locate(arguments[0]), constant(arguments[1], "a distance")
    cells: list[Position] = []
    for r in range(max(0, row - steps), min(geometry.grid.height, row + steps + 1)):
        spare = steps - abs(r - row)
        left, right = max(0, column - spare), min(geometry.grid.width - 1, column + spare)
        cells += [(r, c) for c in range(left, right + 1)]
    budget.spend(len(cells))
    return geometry.group(cells, "")


# It needs no grid, so its value is among a program's constants.
FOUR_HEADINGS: Final = BuiltIn(None, 'headings | `"up"`, `"right"`, `"down"` and `"left"`.')
STEPS: Final[list[BuiltIn[GridFunction]]] = [
    BuiltIn(_turned, "turned(heading, degrees) | Turns it clockwise, by a multiple of 45."),
    BuiltIn(_step, "step(place, heading) | The next place of its kind, or `none` off the grid."),
    BuiltIn(
        _half_step,
        "half_step(place, heading) | From a cell, its side or corner; from a corner, a side or a "
        "cell.",
    ),
    BuiltIn(_ray, "ray(c, heading) | The cells that way, up to a hole or the rim."),
    BuiltIn(_beyond, "beyond(c, heading) | The cells that way up to the rim, past any holes."),
    BuiltIn(
        partial(_near, SIDE_STEPS),
        "neighbours(c) | The up to four cells that share a side with it. For a list, the other "
        "cells that share one with it.",
    ),
    BuiltIn(
        partial(_near, _AROUND),
        "around(c) | The up to eight cells that touch it, or that touch a list.",
    ),
    BuiltIn(_within, "within(c, n) | The cells at most `n` steps away."),
    BuiltIn(_distance, "distance(a, b) | The steps between two cells, along rows and columns."),
    BuiltIn(_corners, "corners | All corners of cells."),
    BuiltIn(_cells_at, "cells_at(place) | The cells that touch it."),
    BuiltIn(_mirror, "mirror(place, centre) | The place opposite, or `none`."),
]
