"""The built-in functions that speak of the grid."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from puzzle_dsl.dsl.evaluate.area_lists import Area
from puzzle_dsl.dsl.evaluate.edge_functions import EDGE_FUNCTIONS, side_between
from puzzle_dsl.dsl.evaluate.functions import expect
from puzzle_dsl.dsl.evaluate.geometry import Geometry
from puzzle_dsl.dsl.evaluate.graph_functions import GRAPH_FUNCTIONS
from puzzle_dsl.dsl.evaluate.logic import disjoin
from puzzle_dsl.dsl.evaluate.shape_functions import SHAPE_FUNCTIONS
from puzzle_dsl.dsl.evaluate.step_functions import STEP_FUNCTIONS
from puzzle_dsl.dsl.evaluate.values import Budget, Group, Maybe, constant, key_of
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import Position, cells_touching, run_name, touching_runs
from puzzle_dsl.model.label import UNKNOWN, Label


def _place(name: str, geometry: Geometry, arguments: list[object]) -> Position:
    expect(arguments, 1, name)
    return geometry.locate(arguments[0])


def _two_numbers(
    name: str, geometry: Geometry, arguments: list[object], budget: Budget
) -> list[int]:
    expect(arguments, 2, name)
    numbers = [constant(argument, f"an argument of {name}") for argument in arguments]
    budget.spend(4 * geometry.grid.height * geometry.grid.width)
    return numbers


def _row_of(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return 1 + _place("row_of", geometry, arguments)[0]


def _column_of(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return 1 + _place("column_of", geometry, arguments)[1]


def _box_of(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return geometry.box_number(_place("box_of", geometry, arguments))


def _box_or_region(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    cell = _place("box_or_region", geometry, arguments)
    return geometry.box_number(cell) or geometry.region_numbers.get(cell)


def _is_among(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    if len(arguments) < 2:
        raise Fault("is_among takes a cell, and then the cells to look among")
    if arguments[0] is None:
        return False
    return disjoin([_holds(geometry, others, arguments[0], budget) for others in arguments[1:]])


def _holds(geometry: Geometry, others: object, wanted: object, budget: Budget) -> object:
    if isinstance(others, Area) and others.members is others.areas.members:
        node = others.areas.graph.node_at.get(others.areas.geometry.node_site(wanted, budget))
        return False if node is None else others.has(node)
    if isinstance(others, Group) and others.is_place and isinstance(wanted, (int, Group)):
        return key_of(wanted, budget) in [key_of(node, budget) for node in budget.items(others)]
    site = geometry.site_of(wanted)
    if isinstance(others, Group) and not others.has_optional and others.depth == 1:
        if others.sites is None:
            others.sites = {geometry.site_of(x) for x in budget.items(others) if x is not None}
        return site in others.sites
    truths: list[object] = []
    for item in budget.flattened([others]):
        place = item.value if isinstance(item, Maybe) else item
        if place is not None and geometry.site_of(place) == site:
            truths.append(item.present if isinstance(item, Maybe) else True)
    return disjoin(truths)


def _runs(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    expect(arguments, 1, "runs")
    line = [geometry.locate(cell) for cell in budget.items(arguments[0])]
    return Group([geometry.group(run, run_name(run)) for run in touching_runs(line)])


def _boxes(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    height, width = _two_numbers("boxes", geometry, arguments, budget)
    return geometry.boxes(height, width)


def _moves(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    if len(arguments) == 3:
        one, other = [constant(each, "an argument of moves") for each in arguments[:2]]
        among = [geometry.locate(cell) for cell in budget.flattened(arguments[2:])]
        among = [cell for cell in dict.fromkeys(among) if geometry.grid.has(cell[0], cell[1])]
    else:
        one, other = _two_numbers("moves", geometry, arguments, budget)
        among = geometry.grid.positions()
    return geometry.moves(abs(one), abs(other), among)


def _label(name: str, geometry: Geometry, arguments: list[object]) -> Label | None:
    expect(arguments, 1, name)
    place = arguments[0]
    return None if place is None else geometry.shape.labels.get(geometry.site_of(place))


def _clue_at(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    label = _label("clue_at", geometry, arguments)
    if label is None:
        return None
    if len(label.numbers) == 1:
        return UNKNOWN if label.numbers[0] is None else label.numbers[0]
    numbers: list[object] = [UNKNOWN if number is None else number for number in label.numbers]
    return Group(numbers) if numbers else label.symbol or label.heading


def _symbol_at(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    label = _label("symbol_at", geometry, arguments)
    return None if label is None else label.symbol or label.heading or None


def _region_of(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return geometry.region_at.get(_place("region_of", geometry, arguments))


def _is_wall(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    site = side_between("is_wall", geometry, arguments)
    one, other = [geometry.region_at.get(cell) for cell in cells_touching(site)]
    return one is not other or site in geometry.shape.walls


GRID_FUNCTIONS: Final[dict[str, Callable[[Geometry, list[object], Budget], object]]] = {
    "boxes": _boxes,
    "moves": _moves,
    "runs": _runs,
    "row_of": _row_of,
    "column_of": _column_of,
    "box_of": _box_of,
    "box_or_region": _box_or_region,
    "is_among": _is_among,
    "clue_at": _clue_at,
    "symbol_at": _symbol_at,
    "region_of": _region_of,
    "is_wall": _is_wall,
    **STEP_FUNCTIONS,
    **SHAPE_FUNCTIONS,
    **EDGE_FUNCTIONS,
    **GRAPH_FUNCTIONS,
}
