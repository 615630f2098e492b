"""Where on the grid a variable stands: on a cell, on an edge or on a corner.

A site is in doubled coordinates. The top left corner is (0, 0), and the first cell is (1, 1). So a
cell has two odd coordinates, an edge one, and a corner none.
"""

from __future__ import annotations

from puzzle_dsl.model.grid import Position

Site = tuple[int, int]


def site_of_cell(cell: Position) -> Site:
    return 2 * cell[0] + 1, 2 * cell[1] + 1


def site_between(one: Position, other: Position) -> Site:
    return one[0] + other[0] + 1, one[1] + other[1] + 1


def is_cell(site: Site) -> bool:
    return site[0] & site[1] & 1 == 1


def cell_at(site: Site) -> Position:
    return site[0] >> 1, site[1] >> 1
