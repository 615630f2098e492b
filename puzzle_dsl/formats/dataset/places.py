"""Sites as people count them: a row and a column from 1, with a half for what lies between."""

from __future__ import annotations

from puzzle_dsl.model.geometry import Site


def point_at(site: Site) -> tuple[float, float]:
    row, column = ((each + 1) // 2 if each & 1 else (each + 1) / 2 for each in site)
    return row, column


def site_at(point: object) -> Site:
    """The opposite of `point_at`. Raises ValueError for anything but such a point."""
    if not isinstance(point, list) or not all(type(each) in (int, float) for each in point):
        raise ValueError
    y, x = (2 * each - 1 for each in point)
    if y != int(y) or x != int(x):
        raise ValueError
    return int(y), int(x)
