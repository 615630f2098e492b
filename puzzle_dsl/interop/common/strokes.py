"""The geometry of a site's drawing: points, paths and outlines, in cells."""

from __future__ import annotations

import re
from itertools import groupby, pairwise
from math import atan2, cos, dist, floor, radians, sin, tau

from puzzle_dsl.model.geometry import HEADINGS, Position, Site

Point = tuple[float, float]  # down and across, in cells from the grid's top left corner
WAYS = ("right", "down-right", "down", "down-left", "left", "up-left", "up", "up-right")
ARROW_OF = dict(zip(WAYS, "→↘↓↙←↖↑↗", strict=True))
_BESIDE_A_GRID_LINE = 0.15
_LONGEST_BARB = 0.45
_POINTS_A_CIRCLE = 48
_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_NUMBERS_A_STEP = {"m": 2, "l": 2, "t": 2, "h": 1, "v": 1, "q": 4, "s": 4, "c": 6, "a": 7, "z": 1}


def point_of(site: Site) -> Point:
    return site[0] / 2, site[1] / 2


def middle_of(*cells: Point) -> Point:
    """The middle of one cell, or of several. A row or a column need not be a whole number."""
    y, x = (sum(axis) / len(cells) + 0.5 for axis in zip(*cells, strict=True))
    return y, x


def heading(start: Point, end: Point) -> str:
    return WAYS[round(8 * atan2(end[0] - start[0], end[1] - start[1]) / tau) % 8]


def stepped(cell: Position, way: str, steps: int = 1) -> Position:
    """The place so many steps from the cell along a heading. It may be off the grid."""
    return cell[0] + steps * HEADINGS[way][0], cell[1] + steps * HEADINGS[way][1]


def turned(point: Point, degrees: float) -> Point:
    """Turn a point clockwise round the origin."""
    (y, x), angle = point, radians(degrees)
    return y * cos(angle) + x * sin(angle), x * cos(angle) - y * sin(angle)


def box_round(points: list[Point]) -> tuple[Point, Point]:
    """Return the middle and the size of the least box that holds the points."""
    (top, bottom), (left, right) = [(min(axis), max(axis)) for axis in zip(*points, strict=True)]
    return ((top + bottom) / 2, (left + right) / 2), (bottom - top, right - left)


def follows_grid_lines(points: list[Point]) -> bool:
    """Whether each step runs along a line of the grid, or just beside one."""
    return all(
        any(
            max(abs(one - round(one)), abs(other - round(one))) <= _BESIDE_A_GRID_LINE
            for one, other in zip(start, end, strict=True)
        )
        for start, end in pairwise(points if len(points) > 1 else points * 2)
    )


def chevron_heading(points: list[Point]) -> str:
    """Return where a path like ">" points, or "" for any other path."""
    if len(points) != 3:
        return ""
    (y, x), tip, (far_y, far_x) = points
    barbs, base = (dist(points[0], tip), dist(points[2], tip)), ((y + far_y) / 2, (x + far_x) / 2)
    is_even = 0.8 * max(barbs) < min(barbs) and max(barbs) < _LONGEST_BARB
    return heading(base, tip) if is_even and dist(base, tip) > 0.2 * max(barbs) else ""


def cells_centred_on(samples: list[Point]) -> list[Position]:
    """Return the cells whose middles a path passes. It may start and end anywhere in one."""
    cells = [
        (floor(y), floor(x))
        for at, (y, x) in enumerate(samples)
        if dist((y % 1, x % 1), (0.5, 0.5)) < (0.49 if at in (0, len(samples) - 1) else 0.33)
    ]
    return [cell for cell, _ in groupby(cells)]


def cells_entered(samples: list[Point]) -> list[Position]:
    inner = [(y, x) for y, x in samples if max(abs(y % 1 - 0.5), abs(x % 1 - 0.5)) < 0.47]
    return [cell for cell, _ in groupby((floor(y), floor(x)) for y, x in inner)]


def outline(middle: Point, size: Point, is_round: bool, degrees: float) -> list[Point]:
    """Return a closed path round a rectangle, or round one whose ends are half circles."""
    height, width = size
    radius, steps = (min(size) / 2, _POINTS_A_CIRCLE // 4) if is_round else (0, 0)
    points = []
    for quarter, (down, across) in enumerate([(-1, 1), (1, 1), (1, -1), (-1, -1)]):
        for step in range(steps + 1):
            y, x = turned((-radius, 0), 90 * quarter + 360 * step / _POINTS_A_CIRCLE)
            y, x = y + down * (height / 2 - radius), x + across * (width / 2 - radius)
            points.append(turned((y, x), degrees))
    return [(middle[0] + y, middle[1] + x) for y, x in points + points[:1]]


def paths_in_svg(data: str, units_a_cell: float) -> list[list[Point]]:
    """Return the paths in SVG's `d`. A curve goes by its control points; an arc is straight."""
    paths: list[list[Point]] = []
    y = x = 0.0
    for letter, text in re.findall(r"(?i)([mlthvqscaz])([^mlthvqscaz]*)", data):
        numbers = [float(each) / units_a_cell for each in re.findall(_NUMBER, text)]
        command, count = letter.lower(), _NUMBERS_A_STEP[letter.lower()]
        if command == "m" or not paths:
            paths.append([])
        if command == "z":
            paths[-1] += paths[-1][:1]
        for start in range(0, len(numbers) - count + 1, count):
            step = numbers[start + 5 if command == "a" else start : start + count]
            top, left = (y, x) if letter == command else (0, 0)
            step = {"h": [step[0], y - top], "v": [x - left, step[0]]}.get(command, step)
            paths[-1] += [(top + b, left + a) for a, b in zip(step[::2], step[1::2], strict=False)]
            y, x = paths[-1][-1]
        y, x = paths[-1][-1] if paths[-1] else (y, x)
    return paths
