"""Where on the grid a variable stands: on a cell, on an edge or on a corner.

A site is in doubled coordinates. The top left corner is (0, 0), and the first cell is (1, 1). So a
cell has two odd coordinates, an edge one, and a corner none.
"""

from __future__ import annotations

from typing import Final

from puzzle_dsl.model.grid import Position, cell_name

Site = tuple[int, int]

NUMBERED: Final = -1  # as a first coordinate: a node of a graph that is only a number


def site_of_cell(cell: Position) -> Site:
    return 2 * cell[0] + 1, 2 * cell[1] + 1


def site_between(one: Position, other: Position) -> Site:
    return one[0] + other[0] + 1, one[1] + other[1] + 1


def is_cell(site: Site) -> bool:
    return site[0] & site[1] & 1 == 1


def cell_at(site: Site) -> Position:
    return site[0] >> 1, site[1] >> 1


def is_corner(site: Site) -> bool:
    return (site[0] | site[1]) & 1 == 0


def cells_touching(site: Site) -> list[Position]:
    """One, two or four, in reading order. Some may be off the grid."""
    y, x = site
    return [
        (r, c) for r in range(y - 1 >> 1, (y >> 1) + 1) for c in range(x - 1 >> 1, (x >> 1) + 1)
    ]


def ends_of(site: Site, is_link: bool) -> tuple[Site, Site]:
    """What the variable on an edge joins: two cells if it is a link, or else two corners."""
    y, x = site
    return ((y, x - 1), (y, x + 1)) if (y & 1 == 1) == is_link else ((y - 1, x), (y + 1, x))


def site_name(site: Site) -> str:
    y, x = site
    if y == NUMBERED:
        return f"node {x}"
    row, column = max(y - 1, 0) >> 1, max(x - 1, 0) >> 1
    if is_cell(site):
        return cell_name(row, column)
    sides = [] if y & 1 else ["bottom" if y else "top"]
    sides += [] if x & 1 else ["right" if x else "left"]
    noun = "corner" if is_corner(site) else "side"
    return f"the {' '.join(sides)} {noun} of {cell_name(row, column)}"
