"""`connected`, `loop`, `areas` and their like: graphs from lists of nodes and edges."""

from __future__ import annotations

from typing import Final, final

from puzzle_dsl.dsl.evaluate.area_lists import AreaLookup
from puzzle_dsl.dsl.evaluate.built_in import BuiltIn
from puzzle_dsl.dsl.evaluate.geometry import Geometry, GridFunction
from puzzle_dsl.dsl.evaluate.logic import as_term, both, disjoin, finished
from puzzle_dsl.dsl.evaluate.values import (
    Budget,
    Group,
    Maybe,
    bare,
    is_list,
    key_of,
    presence,
    wrong_value,
)
from puzzle_dsl.model.fault import Fault
from puzzle_dsl.model.geometry import NUMBERED, Site, is_cell
from puzzle_dsl.model.globals.acyclic import IsAcyclic
from puzzle_dsl.model.globals.congruent import AreCongruent, Shapes
from puzzle_dsl.model.globals.connected import IsConnected
from puzzle_dsl.model.globals.loop import IsLoop
from puzzle_dsl.model.graph import Graph
from puzzle_dsl.model.terms import Compare, Term

_STEPS_TO_BUILD: Final = 5  # a node or an edge


@final
class _Builder:
    """A graph in the making. A node or an edge that is listed twice is there if either is."""

    def __init__(self, geometry: Geometry, budget: Budget) -> None:
        self.geometry: Final = geometry
        self.budget: Final = budget
        self.graph: Final = Graph()
        self.graph.names = geometry.node_names
        self.listed: Final[set[object]] = set()  # the keys of the lists among `connected`'s nodes
        self.nodes: Final[list[object]] = []  # truths
        self.edges: Final[list[object]] = []
        self.edge_between: Final[dict[int, int]] = {}  # by a number for its two ends

    def add_nodes(self, items: list[object]) -> None:
        self.budget.spend(_STEPS_TO_BUILD * len(items))
        for item in items:
            node = self.graph.node(self.geometry.node_site(bare(item), self.budget))
            if node == len(self.nodes):
                self.nodes.append(presence(item))
            else:
                self.nodes[node] = disjoin([self.nodes[node], presence(item)])

    def join_neighbours(self, needs_ends: bool) -> None:
        graph = self.graph
        for node, (y, x) in enumerate(graph.sites):
            if y == NUMBERED:
                raise Fault("numbers have no sides; give the edges too")
            for down in range(2):
                other = graph.node_at((y + 2 * down, x + 2 - 2 * down))
                if other is not None:
                    self.budget.spend(_STEPS_TO_BUILD)
                    graph.add_edge(node, other)
                    both_ends = not needs_ends or both(self.nodes[node], self.nodes[other])
                    self.edges.append(both_ends)

    def add_edges(self, item: object, present: object, may_add_nodes: bool) -> None:
        if isinstance(item, Maybe):
            present, item = both(present, item.present), item.value
        ends = self._ends(item)
        if ends is None:
            if not is_list(item):
                wanted = "an edge is a link, a border or a pair of nodes"
                raise wrong_value(wanted, item)
            for each in self.budget.items(item):
                self.add_edges(each, present, may_add_nodes)
        elif ends[0] == ends[1]:
            raise Fault(f"this edge joins {self.graph.name(self.graph.node(ends[0]))} to itself")
        elif present is not False and (may_add_nodes or self._has_both(ends)):
            self._add_edge(self.graph.node(ends[0]), self.graph.node(ends[1]), present)

    def _has_both(self, ends: tuple[Site, Site]) -> bool:
        return self.graph.node_at(ends[0]) is not None and self.graph.node_at(ends[1]) is not None

    def _ends(self, item: object) -> tuple[Site, Site] | None:
        geometry = self.geometry
        if not isinstance(item, Group):
            return geometry.ends_of_edge(item)
        is_pair = len(item.items) == 2 and all(geometry.is_node(each) for each in item.items)
        if not is_pair and not self.joins_lists(item):
            return None
        one = geometry.node_site(item.items[0], self.budget)
        return one, geometry.node_site(item.items[1], self.budget)

    def joins_lists(self, item: object) -> bool:
        """Whether the item is an edge with a list for an end. Otherwise two lists are two edges."""
        if not isinstance(item, Group) or len(item.items) != 2:
            return False
        lists = [end for end in item.items if isinstance(end, Group) and not end.has_optional]
        if len(lists) == 1:
            return any(self.geometry.is_node(end) for end in item.items)
        return len(lists) == 2 and (
            item.is_tuple or all(key_of(x, self.budget) in self.listed for x in lists)
        )

    def nodes_in(self, nodes: object, edges: list[object]) -> list[object]:
        """The nodes in a list. An inner list is one node if an edge ends in a list, or several."""
        items = self.budget.items(nodes) if is_list(nodes) else [nodes]
        lists = [x for x in [bare(item) for item in items] if isinstance(x, Group)]
        self.listed.update([key_of(each, self.budget) for each in lists if not each.has_optional])
        are_nodes = any(self.joins_lists(bare(edge)) for edge in edges) or (
            not edges and any(each.is_tuple for each in lists)
        )
        return items if are_nodes else self.budget.flattened(items)

    def _add_edge(self, one: int, other: int, present: object) -> None:
        self.budget.spend(_STEPS_TO_BUILD)
        low, high = min(one, other), max(one, other)
        edge = self.edge_between.setdefault(high * high + low, len(self.edges))
        if edge == len(self.edges):
            self.graph.add_edge(one, other)
            self.edges.append(present)
        else:
            self.edges[edge] = disjoin([self.edges[edge], present])


def _terms(truths: list[object]) -> list[Term]:
    there = as_term(True)
    return [there if truth is True else as_term(truth) for truth in truths]


def _noun(geometry: Geometry, builder: _Builder) -> str:
    """What the nodes are called in a sentence, such as "the white cells"."""
    if not all(y != NUMBERED and is_cell((y, x)) for y, x in builder.graph.sites):
        return "the nodes"
    values: set[int | None] = set()
    for node, truth in enumerate(builder.nodes):
        cell = geometry.at(builder.graph.sites[node])
        if isinstance(truth, Compare) and truth.relation == "==" and truth.operands[0] is cell:
            values.add(truth.operands[1].low)
        elif isinstance(truth, Term):
            values.add(None)
    value = values.pop() if len(values) == 1 else None
    layer = geometry.rules.layers.get(geometry.layer)
    declaration = geometry.rules.grid_declaration if layer is None else layer.declaration
    if value is None or declaration is None:
        return "the cells"
    name = declaration.alphabet.names.get(value)
    return f"the {name} cells" if name else f"the cells that are {value}"


def _edges_in(edges: object, geometry: Geometry, budget: Budget) -> list[object]:
    """The edges in a list. One edge may stand for a list of one."""
    items = budget.items(edges) if is_list(edges) else [edges]
    return [edges] if len(items) == 2 and all(geometry.is_node(x) for x in items) else items


def _connected(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    builder = _Builder(geometry, budget)
    graph, noun = builder.graph, "the lines"
    if len(arguments) == 2:
        edges = _edges_in(arguments[1], geometry, budget)
        items = builder.nodes_in(arguments[0], edges)
    else:
        edges, items = [], budget.flattened(arguments)
    if len(arguments) == 1 and items and geometry.ends_of_edge(bare(items[0])) is not None:
        builder.add_edges(arguments[0], True, True)
        builder.nodes.extend([disjoin([builder.edges[e] for e, _ in arcs]) for arcs in graph.arcs])
    else:
        builder.add_nodes(items)
        noun = _noun(geometry, builder)
        if len(arguments) == 1:
            builder.join_neighbours(False)
        for edge in edges:
            builder.add_edges(edge, True, False)
    return finished(IsConnected(graph, _terms(builder.nodes), _terms(builder.edges), noun))


def _of_edges(geometry: Geometry, edges: object, budget: Budget) -> _Builder:
    builder = _Builder(geometry, budget)
    for item in budget.items(edges):
        builder.add_edges(item, True, True)
    return builder


def _loop(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    builder = _of_edges(geometry, arguments[0], budget)
    return finished(IsLoop(builder.graph, [], _terms(builder.edges)))


def _acyclic(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    builder = _of_edges(geometry, arguments[0], budget)
    return finished(IsAcyclic(builder.graph, [], _terms(builder.edges)))


def _same_shapes(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    builder = _of_edges(geometry, arguments[0], budget)
    graph, join_count = builder.graph, len(builder.edges)
    for one, other in graph.ends:
        (y, x), (far_y, far_x) = graph.sites[one], graph.sites[other]
        if y == NUMBERED or sorted([abs(y - far_y), abs(x - far_x)]) != [0, 2]:
            raise Fault("an area has a shape only if its edges join neighbours on the grid")
    builder.edge_between.clear()  # a pair is no edge, even where one joins its nodes
    for item in budget.items(arguments[1]):
        builder.add_edges(item, True, True)
    return finished(AreCongruent(Shapes(graph, join_count), _terms(builder.edges)))


def _areas(geometry: Geometry, arguments: list[object], budget: Budget) -> object:
    items = budget.items(arguments[0])
    if all(geometry.is_node(bare(item)) for item in items):
        builder = _Builder(geometry, budget)
        builder.add_nodes(items)
        builder.join_neighbours(True)
    else:
        builder = _of_edges(geometry, arguments[0], budget)
    return AreaLookup(geometry, builder.graph, _terms(builder.edges))


GRAPHS: Final[list[BuiltIn[GridFunction]]] = [
    BuiltIn(
        _connected,
        "connected(cells) | The cells are joined through their sides. None at all are connected.",
        "connected(nodes, edges) | The nodes are joined by those edges that lie between two of "
        "them.",
        "connected(links) | The links, or the borders, hang together.",
    ),
    BuiltIn(_loop, "loop(edges) | They make exactly one closed loop, which never touches itself."),
    BuiltIn(_acyclic, "acyclic(edges) | They make no loop."),
    BuiltIn(
        _same_shapes,
        "same_shapes(edges, pairs) | For each pair of cells, the edges join the two into areas of "
        "one shape, turned or mirrored.",
    ),
    BuiltIn(
        _areas,
        "areas(edges) | `areas(edges)[c]` lists the nodes that the edges join to `c`, itself "
        "included.",
        "areas(cells) | The edges are the sides between listed cells, and any other cell is an "
        "area by itself.",
    ),
]
