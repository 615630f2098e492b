"""The built-in functions that lead from a place to others near it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from puzzle_dsl.dsl.evaluate.functions import expect
from puzzle_dsl.dsl.evaluate.geometry import Geometry
from puzzle_dsl.dsl.evaluate.values import Budget, Group, constant, is_list, wrong_value
from puzzle_dsl.model.fault import Fault, quoted
from puzzle_dsl.model.geometry import HEADINGS, Position, cells_touching, site_name

_BESIDE: Final = [(-1, 0), (0, -1), (0, 1), (1, 0)]
_AROUND: Final = [(down, across) for down in (-1, 0, 1) for across in (-1, 0, 1) if down or across]
_CLOCKWISE: Final = [
    "up",
    "up-right",
    "right",
    "down-right",
    "down",
    "down-left",
    "left",
    "up-left",
]
SIDE_HEADINGS: Final = _CLOCKWISE[::2]


def way_of(heading: object) -> tuple[int, int]:
    """Its step down and its step across."""
    way = HEADINGS.get(heading) if isinstance(heading, str) else None
    if way is None:
        wanted = f"a heading is one of {', '.join(HEADINGS)}"
        if isinstance(heading, str):
            raise Fault(f"{wanted}, but this is {quoted(heading)}")
        raise wrong_value(wanted, heading)
    return way


def _near(
    name: str, ways: list[Position], geometry: Geometry, arguments: list[object], budget: Budget
) -> Group:
    expect(arguments, 1, name)
    if not is_list(arguments[0]):
        y, x = site = geometry.site_of(arguments[0])
        found = [geometry.on_grid(y + 2 * down, x + 2 * across) for down, across in ways]
        return Group(
            [each for each in found if each is not None], f"the neighbours of {site_name(site)}"
        )
    inside = {geometry.locate(cell) for cell in budget.flattened(arguments)}
    near = {(row + down, column + across) for row, column in inside for down, across in ways}
    return geometry.group(sorted(near - inside), "")


def _neighbours(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return _near("neighbours", _BESIDE, geometry, arguments, budget)


def _around(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return _near("around", _AROUND, geometry, arguments, budget)


def _step(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    expect(arguments, 2, "step")
    down, across = way_of(arguments[1])
    if arguments[0] is None:
        return None
    y, x = geometry.site_of(arguments[0])
    return geometry.on_grid(y + 2 * down, x + 2 * across)


def _half_step(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    expect(arguments, 2, "half_step")
    (y, x), (down, across) = geometry.site_of(arguments[0]), way_of(arguments[1])
    return geometry.on_grid(y + down, x + across)


def _ray(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    expect(arguments, 2, "ray")
    way_of(arguments[1])
    cells = geometry.grid.seen_from(geometry.locate(arguments[0]), str(arguments[1]))
    budget.spend(len(cells))
    return geometry.group(cells, "")


def _beyond(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    expect(arguments, 2, "beyond")
    (row, column), (down, across) = geometry.locate(arguments[0]), way_of(arguments[1])
    cells: list[object] = []
    budget.spend(max(geometry.grid.height, geometry.grid.width))
    row, column = row + down, column + across
    while 0 <= row < geometry.grid.height and 0 <= column < geometry.grid.width:
        if geometry.grid.has(row, column):
            cells.append(geometry.cells[row][column])
        row, column = row + down, column + across
    return Group(cells)


def _turned(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    expect(arguments, 2, "turned")
    way_of(arguments[0])
    degrees = constant(arguments[1], "an angle")
    if degrees % 45:
        raise Fault("a heading turns by a multiple of 45 degrees, clockwise")
    return _CLOCKWISE[(_CLOCKWISE.index(str(arguments[0])) + degrees // 45) % 8]


def _cells_at(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    expect(arguments, 1, "cells_at")
    site = geometry.site_of(arguments[0])
    return geometry.group(cells_touching(site), f"the cells at {site_name(site)}")


def _mirror(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    expect(arguments, 2, "mirror")
    (y, x), (middle_y, middle_x) = [geometry.site_of(place) for place in arguments]
    return geometry.on_grid(2 * middle_y - y, 2 * middle_x - x)


def _distance(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    expect(arguments, 2, "distance")
    (row, column), (far_row, far_column) = [geometry.locate(cell) for cell in arguments]
    return abs(row - far_row) + abs(column - far_column)


def _within(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    expect(arguments, 2, "within")
    (row, column), steps = geometry.locate(arguments[0]), constant(arguments[1], "a distance")
    cells: list[Position] = []
    for r in range(max(0, row - steps), min(geometry.grid.height, row + steps + 1)):
        spare = steps - abs(r - row)
        cells += [
            (r, c)
            for c in range(max(0, column - spare), min(geometry.grid.width, column + spare + 1))
        ]
    budget.spend(len(cells))
    return geometry.group(cells, "")


STEP_FUNCTIONS: Final[dict[str, Callable[[Geometry, list[object], Budget], object]]] = {
    "neighbours": _neighbours,
    "around": _around,
    "step": _step,
    "half_step": _half_step,
    "ray": _ray,
    "beyond": _beyond,
    "turned": _turned,
    "cells_at": _cells_at,
    "mirror": _mirror,
    "distance": _distance,
    "within": _within,
}
