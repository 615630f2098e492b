"""The built-in names that speak of the grid as a whole, and of what is drawn on it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import Final

from puzzle_dsl.dsl.evaluate.area_lists import Area
from puzzle_dsl.dsl.evaluate.built_in import BuiltIn
from puzzle_dsl.dsl.evaluate.edge_functions import side_between
from puzzle_dsl.dsl.evaluate.geometry import Geometry, GridFunction, Shape
from puzzle_dsl.dsl.evaluate.logic import disjoin
from puzzle_dsl.dsl.evaluate.values import (
    HOLE_ITEM,
    Budget,
    Group,
    bare,
    constant,
    key_of,
    presence,
)
from puzzle_dsl.model.domain import Domain
from puzzle_dsl.model.fault import Fault, NotSquare
from puzzle_dsl.model.geometry import (
    Size,
    ends_of,
    is_cell,
    is_corner,
    run_name,
    site_name,
    site_of_cell,
    touching_runs,
)
from puzzle_dsl.model.label import UNKNOWN, Label

_SCANNED: Final = 12  # a longer list of places gets a set of them


def _size(shape: Shape) -> int:
    if shape.height != shape.width and not shape.is_stated:
        raise NotSquare(shape.height, shape.width)
    return max(shape.height, shape.width)


def _grid(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return geometry.as_rows()


def _cells(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return geometry.group(geometry.grid.positions(), "the grid")


def _lines(noun: str, geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    grid = geometry.grid
    return _blocks(geometry, (1, grid.width) if noun == "row" else (grid.height, 1), noun)


def _blocks(geometry: Geometry, size: Size, noun: str) -> Group:
    """The grid cut into rectangles of that size, which tile it, in reading order."""
    (height, width), cells = size, geometry.cells
    ending = f" of {geometry.layer}" if geometry.layer else ""
    blocks: list[object] = []
    for down in range(geometry.grid.height // height):
        for across in range(geometry.grid.width // width):
            items = [
                cells[row][column]
                for row in range(down * height, (down + 1) * height)
                for column in range(across * width, (across + 1) * width)
                if cells[row][column] is not HOLE_ITEM
            ]
            blocks.append(Group(items, f"{noun} {len(blocks) + 1}{ending}"))
    return Group(blocks)


def _diagonals(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    size = geometry.grid.height
    if size != geometry.grid.width:
        raise Fault("only a square grid has diagonals")
    falling = geometry.group([(i, i) for i in range(size)], "the diagonal from the top left")
    rising = [(i, size - 1 - i) for i in range(size)]
    return Group([falling, geometry.group(rising, "the diagonal from the top right")])


def _row_of(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return 1 + geometry.locate(arguments[0])[0]


def _column_of(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return 1 + geometry.locate(arguments[0])[1]


def _box_of(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return geometry.box_number(geometry.locate(arguments[0]))


def _box_or_region(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    cell = geometry.locate(arguments[0])
    return geometry.box_number(cell) or geometry.region_numbers.get(site_of_cell(cell))


def _is_among(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    if arguments[0] is None:
        return False
    if len(arguments) == 2:
        return _holds(geometry, arguments[1], arguments[0], budget)
    return disjoin([_holds(geometry, others, arguments[0], budget) for others in arguments[1:]])


def _holds(geometry: Geometry, others: object, wanted: object, budget: Budget) -> object:
    if isinstance(others, Area) and others.members is others.areas.members:
        node = others.areas.graph.node_at(others.areas.geometry.node_site(wanted, budget))
        return False if node is None else others.has(node)
    if isinstance(others, Group) and others.is_place and isinstance(wanted, (int, Group)):
        return key_of(wanted, budget) in [key_of(node, budget) for node in budget.items(others)]
    site = geometry.site_of(wanted)
    if isinstance(others, Group) and others.is_plain and len(others.items) <= _SCANNED:
        is_there = False
        for each in budget.items(others):
            is_there = (each is not None and geometry.site_of(each) == site) or is_there
        return is_there
    if isinstance(others, Group) and not others.has_optional and others.depth == 1:
        if others.sites is None:
            others.sites = {geometry.site_of(x) for x in budget.items(others) if x is not None}
        return site in others.sites
    truths: list[object] = []
    for item in budget.flattened([others]):
        place = bare(item)
        if place is not None and geometry.site_of(place) == site:
            truths.append(presence(item))
    return disjoin(truths)


def _runs(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    line = [geometry.locate(cell) for cell in budget.items(arguments[0])]
    return Group([geometry.group(run, run_name(run)) for run in touching_runs(line)])


def _boxes(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    height, width = [constant(each, "an argument of boxes") for each in arguments]
    grid, rules = geometry.grid, geometry.rules
    budget.spend(4 * grid.height * grid.width)
    if height < 1 or width < 1 or grid.height % height or grid.width % width:
        shape = f"{grid.height} by {grid.width}"
        raise Fault(f"boxes of {height} by {width} do not tile a grid of {shape}")
    for each in (grid, rules.grid):
        if each is not None and each.box is None and not rules.is_sealed:
            each.box = (height, width)
    return _blocks(geometry, (height, width), "box")


def _moves(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    short, long = [abs(constant(each, "an argument of moves")) for each in arguments[:2]]
    grid, cells = geometry.grid, geometry.cells
    if len(arguments) == 3:
        among = [geometry.locate(cell) for cell in budget.flattened(arguments[2:])]
        among = [cell for cell in dict.fromkeys(among) if grid.has(cell[0], cell[1])]
    else:
        budget.spend(4 * grid.height * grid.width)
        among = grid.positions()
    leaps = {(short, long), (short, -long), (long, short), (long, -short)}
    forward = sorted([(down, across) for down, across in leaps if down > 0 or across > 0])
    allowed = set(among) if len(arguments) == 3 else None
    pairs: list[object] = [
        Group([cells[row][column], cells[row + down][column + across]])
        for row, column in among
        for down, across in forward
        if grid.has(row + down, column + across)
        and (allowed is None or (row + down, column + across) in allowed)
    ]
    return Group(pairs)


def _clues(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    sites = [site for site in sorted(geometry.shape.labels) if geometry.on_grid(*site) is not None]
    return Group([geometry.at(site) for site in sites])


def _label(geometry: Geometry, arguments: list[object]) -> Label | None:
    place = arguments[0]
    return None if place is None else geometry.labels.get(geometry.site_of(place))


def _clue_at(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    label = _label(geometry, arguments)
    if label is None:
        return None
    if len(label.numbers) == 1:
        return UNKNOWN if label.numbers[0] is None else label.numbers[0]
    numbers: list[object] = [UNKNOWN if number is None else number for number in label.numbers]
    return Group(numbers) if numbers else label.symbol or label.heading


def _symbol_at(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    label = _label(geometry, arguments)
    return None if label is None else label.symbol or label.heading or None


def _regions(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return Group(list(geometry.regions))


def _region_of(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return geometry.region_at.get(site_of_cell(geometry.locate(arguments[0])))


def _is_wall(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    site, regions = side_between(geometry, arguments), geometry.region_at
    if is_cell(site) or is_corner(site):
        raise Fault(f"{site_name(site)} is no side, so it has no wall")
    one, other = ends_of(site, True)
    if regions.get(one) is not regions.get(other):
        return True
    return len(geometry.shape.walls) > 0 and site in geometry.shape.walls


# These need only the grid's shape, and so may give its values: `grid of 1..size`.
DIMENSIONS: Final[list[BuiltIn[Callable[[Shape], int]]]] = [
    BuiltIn(
        _size,
        "size | The length of the grid's side. If it is not square, that of the longer side, "
        "which needs a `size R by C` line.",
    ),
    BuiltIn(attrgetter("height"), "height | The number of rows."),
    BuiltIn(attrgetter("width"), "width | The number of columns."),
]
CELL_VALUES: Final[list[BuiltIn[Callable[[Domain], object]]]] = [
    BuiltIn(attrgetter("low"), "lowest | The least value that a cell may have."),
    BuiltIn(attrgetter("high"), "highest | The greatest value that a cell may have."),
    BuiltIn(lambda values: values, "grid_values | All values that a cell may have."),
]
GROUPS: Final[list[BuiltIn[GridFunction]]] = [
    BuiltIn(_grid, "grid | The cells, by row and column: `grid[2, 3]`."),
    BuiltIn(_cells, "cells | All cells but the holes, in reading order."),
    BuiltIn(partial(_lines, "row"), "rows | The rows, each a list of cells without holes."),
    BuiltIn(
        partial(_lines, "column"), "columns | The columns, each a list of cells without holes."
    ),
    BuiltIn(_diagonals, "diagonals | The two long diagonals, without holes."),
    BuiltIn(_boxes, "boxes(h, w) | The grid cut into boxes of that shape, without holes."),
    BuiltIn(
        _runs,
        "runs(line) | Its stretches of cells that touch, at a side or a corner. So a line is cut "
        "at its holes.",
    ),
    BuiltIn(
        _moves,
        "moves(a, b) | Each pair of cells that leap apart, once: `moves(1, 2)` is a knight's.",
        "moves(a, b, cells) | The same, among those cells.",
    ),
    BuiltIn(_row_of, "row_of(c) | Its row, from 1."),
    BuiltIn(_column_of, "column_of(c) | Its column, from 1."),
    BuiltIn(_box_of, "box_of(c) | Its box, from 1; or `none` where no rule has called `boxes`."),
    BuiltIn(
        _box_or_region,
        "box_or_region(c) | `box_of`; or with no boxes, the number of its region, where a `clue` "
        "reads the picture `regions:`; or `none`.",
    ),
    BuiltIn(_is_among, "is_among(c, others, ...) | Whether it is the same place as one of them."),
]
PICTURE: Final[list[BuiltIn[GridFunction]]] = [
    BuiltIn(
        _clue_at,
        'clue_at(place) | The clue there: its number, its list of numbers, `"?"`, its symbol if '
        "it has no number, or `none`.",
    ),
    BuiltIn(_symbol_at, "symbol_at(place) | The symbol there, its arrow's heading, or `none`."),
    BuiltIn(_clues, "clues | The cells, sides and corners that have a clue."),
    BuiltIn(_regions, "regions | The lists of cells in the picture `regions:`."),
    BuiltIn(_region_of, "region_of(c) | The region that has `c`, or `none`."),
    BuiltIn(
        _is_wall,
        "is_wall(a, b) | Whether a wall is drawn there: between two regions, or inside one.",
        'is_wall(c, "up") | The same, on a cell\'s side by its heading.',
    ),
]
