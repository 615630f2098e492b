"""The built-in functions that pick links and borders."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from puzzle_dsl.dsl.evaluate.functions import expect
from puzzle_dsl.dsl.evaluate.geometry import Geometry
from puzzle_dsl.dsl.evaluate.step_functions import way_of
from puzzle_dsl.dsl.evaluate.values import Budget, Group, is_list
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import Site, site_name


def side_between(name: str, geometry: Geometry, arguments: list[object]) -> Site:
    """Between two places that are a step apart, or from one in a heading."""
    expect(arguments, 2, name)
    y, x = site = geometry.site_of(arguments[0])
    if isinstance(arguments[1], str):
        down, across = way_of(arguments[1])
        if down and across:
            raise Fault("a side lies up, down, left or right")
        return y + down, x + across
    far_y, far_x = other = geometry.site_of(arguments[1])
    if (abs(y - far_y), abs(x - far_x)) not in ((0, 2), (2, 0)):
        raise Fault(f"{site_name(site)} and {site_name(other)} do not share a side")
    return (y + far_y) // 2, (x + far_x) // 2


def _link(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    link = geometry.edges("links").get(side_between("link", geometry, arguments))
    return 0 if link is None else link


def _border(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    border = geometry.edges("borders").get(side_between("border", geometry, arguments))
    return 0 if border is None else border


def _outline(
    name: str, kind: str, geometry: Geometry, arguments: list[object], budget: Budget
) -> Group:
    """The variables on the sides that just one of the places has."""
    expect(arguments, 1, name)
    edges = geometry.edges(kind)
    places = dict.fromkeys([geometry.site_of(place) for place in budget.flattened(arguments)])
    found: list[object] = []
    for y, x in places:
        for down, across in ((-1, 0), (0, -1), (0, 1), (1, 0)):
            edge = edges.get((y + down, x + across))
            if edge is not None and (y + 2 * down, x + 2 * across) not in places:
                found.append(edge)
    is_one = not is_list(arguments[0])
    return Group(
        found,
        f"the {name.removesuffix('_of')} of {site_name(next(iter(places)))}" if is_one else "",
    )


def _links_of(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return _outline("links_of", "links", geometry, arguments, budget)


def _sides(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    return _outline("sides", "borders", geometry, arguments, budget)


EDGE_FUNCTIONS: Final[dict[str, Callable[[Geometry, list[object], Budget], object]]] = {
    "link": _link,
    "border": _border,
    "links_of": _links_of,
    "sides": _sides,
}
