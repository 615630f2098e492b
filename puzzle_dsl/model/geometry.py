"""Places on a square grid, and the questions of geometry about them.

A site is any place: a cell, a side, a corner, or a margin just outside the grid. It is in doubled
coordinates. The top left corner is (0, 0), and the first cell is (1, 1). So a cell has two odd
coordinates, a side one, and a corner none. A position is a cell's index in a table of rows.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

Site = tuple[int, int]
Position = tuple[int, int]  # a row and a column, both from 0
Size = tuple[int, int]  # a height and a width

NUMBERED: Final = -1  # as a site's first coordinate: a node of a graph that is only a number
SIDES: Final = ("top", "bottom", "left", "right")
# Each with its step down and its step across.
HEADINGS: Final = {
    "down": (1, 0),
    "up": (-1, 0),
    "right": (0, 1),
    "left": (0, -1),
    "down-right": (1, 1),
    "down-left": (1, -1),
    "up-right": (-1, 1),
    "up-left": (-1, -1),
}
ARROWS: Final = {
    **dict(zip("↓↑→←↘↙↗↖", HEADINGS, strict=True)),
    **dict(zip("v^><", HEADINGS, strict=False)),
}
_HEADING_OF_STEP: Final = {step: heading for heading, step in HEADINGS.items()}
_NAMED: Final = 32  # rows and columns
_CELL_NAMES: Final = [""] * (_NAMED * _NAMED)  # each is filled in when it is first asked for
_FAR: Final = 1 << 14  # past any row or column, either way


def site_of_cell(cell: Position) -> Site:
    return 2 * cell[0] + 1, 2 * cell[1] + 1


def cell_at(site: Site) -> Position:
    return site[0] >> 1, site[1] >> 1


def site_between(one: Position, other: Position) -> Site:
    """The side that two cells share, or the corner if they touch only there."""
    return one[0] + other[0] + 1, one[1] + other[1] + 1


def is_cell(site: Site) -> bool:
    return site[0] & site[1] & 1 == 1


def is_corner(site: Site) -> bool:
    return (site[0] | site[1]) & 1 == 0


def is_inside(cell: Position, size: Size) -> bool:
    return 0 <= cell[0] < size[0] and 0 <= cell[1] < size[1]


def are_neighbours(one: Position, other: Position) -> bool:
    return abs(one[0] - other[0]) + abs(one[1] - other[1]) == 1


def heading_to(start: Position, end: Position) -> str:
    """The heading whose step leads from `start` toward `end`, or "" if they are one place."""
    down, across = end[0] - start[0], end[1] - start[1]
    return _HEADING_OF_STEP.get((max(-1, min(1, down)), max(-1, min(1, across))), "")


def cells_touching(site: Site) -> list[Position]:
    """The one, two or four cells at a site, in reading order. Some may be off the grid."""
    y, x = site
    if y & x & 1:
        return [(y >> 1, x >> 1)]
    if (y | x) & 1:
        return [(y - 1 >> 1, x - 1 >> 1), (y >> 1, x >> 1)]
    return [
        (r, c) for r in range(y - 1 >> 1, (y >> 1) + 1) for c in range(x - 1 >> 1, (x >> 1) + 1)
    ]


def beside(cell: Position) -> list[Position]:
    """The four neighbours of a cell, in reading order. Some may be off the grid."""
    row, column = cell
    return [(row - 1, column), (row, column - 1), (row, column + 1), (row + 1, column)]


def ends_of(site: Site, is_link: bool) -> tuple[Site, Site]:
    """The sites that the variable on a side joins: two cells for a link, or else two corners."""
    y, x = site
    return ((y, x - 1), (y, x + 1)) if (y & 1 == 1) == is_link else ((y - 1, x), (y + 1, x))


def all_cells(size: Size) -> list[Position]:
    """The cells of a rectangle, in reading order."""
    return [(row, column) for row in range(size[0]) for column in range(size[1])]


def all_sides(size: Size) -> list[Site]:
    """The sides of a rectangle's cells, those of its rim too, in reading order."""
    return [(y, x) for y in range(2 * size[0] + 1) for x in range(1 - y % 2, 2 * size[1] + 1, 2)]


def inner_sides(size: Size) -> list[Site]:
    """The sides between two cells of a rectangle, in reading order."""
    return [(y, x) for y in range(1, 2 * size[0]) for x in range(1 + y % 2, 2 * size[1], 2)]


def margin_site(side: str, index: int, size: Size) -> Site:
    """The site outside the grid, on that side of it, in line with the row or column `index`."""
    along = 2 * index + 1
    if side in ("top", "bottom"):
        return -1 if side == "top" else 2 * size[0] + 1, along
    return along, -1 if side == "left" else 2 * size[1] + 1


def margin_at(site: Site, size: Size) -> tuple[str, int] | None:
    """The side of the grid that a site lies beyond, and its row or column; None for one inside."""
    y, x = site
    if not 0 <= y <= 2 * size[0]:
        return "top" if y < 0 else "bottom", x >> 1
    return None if 0 <= x <= 2 * size[1] else ("left" if x < 0 else "right", y >> 1)


def margin_sites(side: str, size: Size) -> list[Site]:
    """The sites of the margin on one side of the grid, in reading order."""
    count = size[1] if side in ("top", "bottom") else size[0]
    return [margin_site(side, index, size) for index in range(count)]


def box_for(size: int) -> Size:
    """The usual boxes of a Sudoku: as near square as possible, and wider than tall."""
    height = max([h for h in range(1, size + 1) if size % h == 0 and h * h <= size])
    return height, size // height


def box_of(cell: Position, box: Size) -> Position:
    """The row and column, among the boxes, of the one that holds the cell."""
    return cell[0] // box[0], cell[1] // box[1]


def boxes(cells: Iterable[Position], box: Size) -> list[list[Position]]:
    """The cells, grouped by their boxes. Both the groups and their cells are sorted."""
    found: dict[int, list[Position]] = {}
    for number in _numbers_of(cells):
        cell = _numbered(number)
        place = _number_of(box_of(cell, box))
        if place in found:
            found[place].append(cell)
        else:
            found[place] = [cell]
    return [found[place] for place in sorted(found)]


def all_boxes(size: Size, box: Size) -> list[list[Position]]:
    """The boxes of a whole rectangle. Both they and their cells are sorted."""
    return [
        [
            (row, column)
            for row in range(top, min(top + box[0], size[0]))
            for column in range(left, min(left + box[1], size[1]))
        ]
        for top in range(0, size[0], box[0])
        for left in range(0, size[1], box[1])
    ]


def _number_of(cell: Position) -> int:
    """A number that sorts as the cell does, and far faster."""
    return (cell[0] + _FAR) * 2 * _FAR + cell[1] + _FAR


def _numbered(number: int) -> Position:
    return number // (2 * _FAR) - _FAR, number % (2 * _FAR) - _FAR


def _numbers_of(cells: Iterable[Position]) -> list[int]:
    numbers = [_number_of(cell) for cell in cells]
    numbers.sort()
    return numbers


def region_numbers(regions: Iterable[Iterable[Position]]) -> dict[Position, int]:
    """For each cell of the regions, the index of its region."""
    return {cell: at for at, cells in enumerate(regions) for cell in cells}


def walls_between(regions: Iterable[Iterable[Position]], sides: list[Site]) -> list[Site]:
    """The sides, among these, that part a region from another or from a cell in none."""
    number_of = region_numbers(regions)
    return [side for side in sides if len({number_of.get(c) for c in cells_touching(side)}) > 1]


def connected_parts(
    cells: Iterable[Position], walls: set[Site] | None = None
) -> list[list[Position]]:
    """The groups of cells that are joined side to side. Both they and their cells are sorted."""
    numbers = _numbers_of(cells)
    leaders = vec[i64]([0] * len(numbers))  # by index: an earlier cell of its part, or itself
    above = 0
    for at, number in enumerate(numbers):
        leaders[at] = at
        y, x = site_of_cell(_numbered(number))
        if at and numbers[at - 1] == number:
            leaders[at] = at - 1
        elif at and numbers[at - 1] == number - 1 and not (walls and (y, x - 1) in walls):
            leaders[at] = _leader(leaders, at - 1)
        while numbers[above] < number - 2 * _FAR:
            above += 1
        if numbers[above] == number - 2 * _FAR and not (walls and (y - 1, x) in walls):
            one, other = _leader(leaders, at), _leader(leaders, above)
            leaders[max(one, other)] = min(one, other)
    parts: list[list[Position]] = []
    part_of = vec[i64]([0] * len(numbers))  # by leader
    for at, number in enumerate(numbers):
        leader = _leader(leaders, at)
        if leader == at:
            part_of[at] = len(parts)
            parts.append([_numbered(number)])
        elif numbers[at - 1] != number:
            parts[part_of[leader]].append(_numbered(number))
    return parts


def _leader(leaders: vec[i64], at: i64) -> i64:
    """The index of the first cell of a part, as in any union-find."""
    while leaders[at] != at:
        leaders[at] = leaders[leaders[at]]
        at = leaders[at]
    return at


def walls_within(regions: list[list[Position]], walls: set[Site]) -> list[Site]:
    """The walls that have the same region on both sides."""
    region_of = {_number_of(cell): at for at, cells in enumerate(regions) for cell in cells}
    return [
        (y, x)
        for y, x in walls
        if region_of.get(_number_of((y - 1 >> 1, x - 1 >> 1)), -1)
        == region_of.get(_number_of((y >> 1, x >> 1)), -2)
    ]


def touching_runs(cells: list[Position]) -> list[list[Position]]:
    """The cells, cut wherever one does not touch the one before at a side or a corner."""
    runs: list[list[Position]] = []
    for row, column in cells:
        if not runs or max(abs(runs[-1][-1][0] - row), abs(runs[-1][-1][1] - column)) > 1:
            runs.append([])
        runs[-1].append((row, column))
    return runs


def cell_name(row: int, column: int) -> str:
    is_listed = 0 <= row < _NAMED and 0 <= column < _NAMED
    name = _CELL_NAMES[row * _NAMED + column] if is_listed else ""
    if not name:
        name = f"r{row + 1}c{column + 1}"
        if is_listed:
            _CELL_NAMES[row * _NAMED + column] = name
    return name


def line_name(side: str, index: int) -> str:
    return f"{'row' if side in ('left', 'right') else 'column'} {index + 1} from the {side}"


def run_name(cells: list[Position]) -> str:
    return f"the run from {cell_name(*cells[0])} to {cell_name(*cells[-1])}"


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
