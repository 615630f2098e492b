"""The built-in functions that speak of the grid."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from puzzle_dsl.dsl.evaluate.functions import expect
from puzzle_dsl.dsl.evaluate.geometry import Geometry
from puzzle_dsl.dsl.evaluate.values import Budget, Group, constant
from puzzle_dsl.dsl.fault import Fault
from puzzle_dsl.model.grid import Position, cell_name, run_name, touching_runs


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


def _is_among(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    if len(arguments) < 2:
        raise Fault("is_among takes a cell, and then the cells to look among")
    place = geometry.locate(arguments[0])
    return place in [geometry.locate(cell) for cell in budget.flattened(arguments[1:])]


def _runs(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    expect(arguments, 1, "runs")
    line = [geometry.locate(cell) for cell in budget.items(arguments[0])]
    return Group([geometry.group(run, run_name(run)) for run in touching_runs(line)])


def _neighbours(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    row, column = _place("neighbours", geometry, arguments)
    sides = [(row - 1, column), (row, column - 1), (row, column + 1), (row + 1, column)]
    return geometry.group(sides, f"the neighbours of {cell_name(row, column)}")


def _boxes(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    height, width = _two_numbers("boxes", geometry, arguments, budget)
    return geometry.boxes(height, width)


def _moves(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    one, other = _two_numbers("moves", geometry, arguments, budget)
    return geometry.moves(abs(one), abs(other))


GRID_FUNCTIONS: Final[dict[str, Callable[[Geometry, list[object], Budget], object]]] = {
    "boxes": _boxes,
    "neighbours": _neighbours,
    "moves": _moves,
    "runs": _runs,
    "row_of": _row_of,
    "column_of": _column_of,
    "box_of": _box_of,
    "is_among": _is_among,
}
