"""The built-in names that pick links and borders."""

from __future__ import annotations

from functools import partial
from typing import Final

from puzzle_dsl.dsl.evaluate.built_in import BuiltIn
from puzzle_dsl.dsl.evaluate.geometry import Geometry, GridFunction
from puzzle_dsl.dsl.evaluate.step_functions import SIDE_STEPS, way_of
from puzzle_dsl.dsl.evaluate.values import Budget, Group, is_list
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import Site, site_name


def side_between(geometry: Geometry, arguments: list[object]) -> Site:
    """The side between two places that are a step apart, or that of one place in a heading."""
    y, x = site = geometry.site_of(arguments[0])
    if isinstance(arguments[1], str):
        down, across = way_of(arguments[1])
        if down and across:
            raise Fault("a side lies up, down, left or right")
        return y + down, x + across
    far_y, far_x = other = geometry.site_of(arguments[1])
    if (y - far_y) * (y - far_y) + (x - far_x) * (x - far_x) != 4:
        raise Fault(f"{site_name(site)} and {site_name(other)} do not share a side")
    return (y + far_y) // 2, (x + far_x) // 2


def _all_edges(kind: str, geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return Group(list(geometry.edges(kind).values))


def _link(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    edge = geometry.edges("links").get(side_between(geometry, arguments))
    return 0 if edge is None else edge


def _border(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    edge = geometry.edges("borders").get(side_between(geometry, arguments))
    return 0 if edge is None else edge


def _outline(kind: str, geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    """The variables on the sides that just one of the places has."""
    edges = geometry.edges(kind)
    if not is_list(arguments[0]):
        y, x = geometry.site_of(arguments[0])
        sides = [edges.get((y + down, x + across)) for down, across in SIDE_STEPS]
        start = "the links of " if kind == "links" else "the sides of "
        return geometry.named_after((y, x), [each for each in sides if each is not None], start)
    places = dict.fromkeys([geometry.site_of(place) for place in budget.flattened(arguments)])
    found: list[object] = []
    for y, x in places:
        for down, across in SIDE_STEPS:
            edge = edges.get((y + down, x + across))
            if edge is not None and (y + 2 * down, x + 2 * across) not in places:
                found.append(edge)
    return Group(found)


EDGES: Final[list[BuiltIn[GridFunction]]] = [
    BuiltIn(partial(_all_edges, "links"), "links | All links."),
    BuiltIn(partial(_all_edges, "borders"), "borders | All borders."),
    BuiltIn(
        _link,
        "link(a, b) | The link between two cells, or 0 where there is none.",
        'link(c, "up") | The same, from a cell by its heading.',
    ),
    BuiltIn(
        _border,
        "border(a, b) | The border between two cells, or 0 where there is none.",
        'border(c, "up") | The same, of a cell by its heading.',
    ),
    BuiltIn(
        partial(_outline, "links"),
        "links_of(c) | A cell's links. For a list, those that lead out of it.",
    ),
    BuiltIn(
        partial(_outline, "borders"),
        "sides(c) | A cell's borders. For a list of cells, those that lie round it. For a corner, "
        "those that meet there.",
    ),
]
