"""What `areas` gives: for each node, the list of those that are joined to it."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.evaluate.geometry import Geometry
from puzzle_dsl.dsl.evaluate.logic import conjoin
from puzzle_dsl.dsl.evaluate.values import (
    Budget,
    Group,
    LazyList,
    Lookup,
    Maybe,
    as_place,
    bare,
    only_if,
)
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.globals.area_folds import Amounts
from puzzle_dsl.model.globals.areas import Joins, SameArea, Weights, areas_by_node
from puzzle_dsl.model.graph import Graph
from puzzle_dsl.model.terms import All, Constant, Term, Variable


@final
class Members:
    """What each node stands for in an area's list, and a truth: whether it is listed at all."""

    def __init__(self, values: list[object], present: list[object]) -> None:
        self.values: Final = values
        self.present: Final = present
        self.weights: Final[dict[str, list[Weights] | None]] = {}  # by measure
        self.folds: Final[dict[str, object]] = {}  # by measure: how it is put in amounts
        self.equal_to: Final[dict[int, Members]] = {}  # by number: `member == number`


@final
class Area(LazyList):
    """The list of the nodes that are joined to one node."""

    def __init__(self, areas: AreaLookup, node: int, members: Members) -> None:
        self.areas: Final = areas
        self.node: Final = node
        self.members: Final = members
        # Where the members depend on one further variable: the area for each of its values.
        self.pivot: Variable | None = None
        self.cases: list[Area] = []

    def has(self, node: int) -> object:
        """The truth that a node is listed in this area."""
        present = self.members.present[node]
        if present is False:
            return False
        return conjoin([self.areas.together(self.node, node), present])

    def items(self, budget: Budget) -> list[object]:
        budget.spend(len(self.members.values) >> 2)
        found = [(self.has(node), value) for node, value in enumerate(self.members.values)]
        return [only_if(present, value) for present, value in found if present is not False]

    def is_same_as(self, other: LazyList) -> object:
        plain = self.areas.members
        if not (isinstance(other, Area) and self.members is plain and other.members is plain):
            raise Fault("only two areas of the same 'areas(...)' can be compared")
        return self.areas.together(self.node, other.node)


@final
class AreaLookup(Lookup):
    """The value of `areas(...)`, which gives an area for each node."""

    def __init__(self, geometry: Geometry, graph: Graph, edges: list[Term]) -> None:
        self.geometry: Final = geometry
        self.graph: Final = graph
        self.joins: Final = Joins(graph, edges)
        nodes = [geometry.at(site) for site in graph.sites]
        self.members: Final = Members(nodes, [True] * len(nodes))
        self._reach: Final = areas_by_node(graph, [True] * len(edges))  # with every edge there
        self._is_fixed: Final = all(isinstance(edge, Constant) for edge in edges)
        self.weights: Final[dict[tuple[int, ...], Weights]] = {}  # by their numbers
        self.amounts: Final[dict[object, Amounts]] = {}  # by their kind and what they are

    def at(self, key: object, budget: Budget) -> object:
        node = self.graph.node_at(self.geometry.node_site(key, budget))
        if node is None:
            return as_place([key])
        if self._is_fixed:
            budget.spend(len(self._reach[node]) >> 4)
            return as_place([self.members.values[each] for each in sorted(self._reach[node])])
        budget.areas[self.joins] = self
        return Area(self, node, self.members)

    def together(self, one: int, other: int) -> object:
        if one == other or self._reach[one] is not self._reach[other]:
            return one == other
        return SameArea(self.joins, one, other)


def as_area(value: object, budget: Budget) -> Area | None:
    """The value as an area, or None. A list counts if its items are those joined to one node."""
    if isinstance(value, Area):
        return value
    if not isinstance(value, Group) or not value.has_optional or value.has_holes:
        return None
    joins = [_join_of(item) for item in value.items]
    pairs = [join for join in joins if join is not None]
    areas = budget.areas.get(pairs[0].joins) if len(pairs) > 2 else None
    if not isinstance(areas, AreaLookup) or 2 * len(joins) < len(areas.graph.sites):
        return None
    centre = pairs[0].pair[0] if pairs[0].pair[0] in pairs[1].pair else pairs[0].pair[1]
    members = Members([0] * len(areas.graph.sites), [False] * len(areas.graph.sites))
    for at, item in enumerate(value.items):
        join = joins[at]
        node = centre if join is None else join.pair[0] + join.pair[1] - centre
        is_stray = join is not None and (join.joins is not areas.joins or centre not in join.pair)
        if is_stray or members.present[node] is not False:
            return None
        members.values[node] = bare(item)
        members.present[node] = conjoin([each for each in _conditions(item) if each is not join])
    return Area(areas, centre, members)


def _conditions(item: object) -> list[object]:
    if not isinstance(item, Maybe):
        return []
    return list(item.present.operands) if isinstance(item.present, All) else [item.present]


def _join_of(item: object) -> SameArea | None:
    for condition in _conditions(item):
        if isinstance(condition, SameArea):
            return condition
    return None
