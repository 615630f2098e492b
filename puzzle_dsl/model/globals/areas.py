"""`areas`: the parts into which edges join the nodes, their weights, and who shares one."""

from typing import Final, final

from puzzle_dsl.base.phrases import listed, plural
from puzzle_dsl.model.constraints import Constraint, Decomposition, Linear, Literal, Reified
from puzzle_dsl.model.domain import BOOLEAN, FALSE, TRUE, interval, only
from puzzle_dsl.model.globals.base import Flattening, GlobalNumber
from puzzle_dsl.model.globals.extremum import Extremum
from puzzle_dsl.model.globals.forest import Forest
from puzzle_dsl.model.globals.graph_base import LazyConstraint
from puzzle_dsl.model.graph import Graph, are_true
from puzzle_dsl.model.partial import Supposition
from puzzle_dsl.model.terms import Bounds, Term


@final
class Joins(Term):
    """The edges that are there, as a bit for each. It is no number of the puzzle's.

    All that is asked of the areas hangs on this one term, and so not on each edge.
    """

    def __init__(self, graph: Graph, edges: list[Term]) -> None:
        super().__init__(edges, 0, (1 << len(edges)) - 1)
        self.is_monotone = True
        self.graph: Final = graph
        self._areas: Final[dict[int, list[list[int]]]] = {}  # for the last few values

    def apply(self, inputs: list[int]) -> int:
        return int("0" + "".join(["1" if is_on else "0" for is_on in reversed(inputs)]), 2)

    def detail(self) -> object:
        return self.graph

    def area(self, node: int, value: int) -> list[int]:
        if value not in self._areas:
            if len(self._areas) > 3:
                self._areas.clear()
            bits = bin(value | self.high + 1)[:2:-1]
            self._areas[value] = areas_by_node(self.graph, [bit == "1" for bit in bits])
        return self._areas[value][node]

    def stated(self, flattening: Flattening) -> "Areas":
        """The constraint that takes the questions about these areas."""
        areas = flattening.collectors.get(self)
        if not isinstance(areas, Areas):
            areas = Areas(self.graph, [flattening.literal(edge) for edge in self.operands])
            flattening.collectors[self] = areas
            flattening.parts.add(areas)
        return areas


def areas_by_node(graph: Graph, is_edge: list[bool]) -> list[list[int]]:
    areas: list[list[int]] = [[]] * len(graph.sites)
    for part in graph.parts(is_edge):
        for node in part:
            areas[node] = part
    return areas


@final
class Weights:
    """A number for each node, of which none is negative."""

    def __init__(self, of_node: list[int]) -> None:
        self.of_node: Final = of_node
        self.total: Final = sum(of_node)
        self.is_size: Final = all(weight == 1 for weight in of_node)

    def of(self, nodes: list[int]) -> int:
        return len(nodes) if self.is_size else sum([self.of_node[node] for node in nodes])


@final
class AreaWeight(GlobalNumber):
    """The weight of a node's area, or the cap if that is less."""

    def __init__(self, joins: Joins, node: int, weights: Weights, cap: int) -> None:
        super().__init__([joins], min(weights.of_node[node], cap), min(weights.total, cap))
        self.is_monotone = True
        self.joins: Final = joins
        self.node: Final = node
        self.weights: Final = weights

    def capped(self, cap: int) -> "AreaWeight":
        """The term with a lower cap, and so with few values, to compare with small numbers."""
        return AreaWeight(self.joins, self.node, self.weights, min(cap, self.high))

    def apply(self, inputs: list[int]) -> int:
        return min(self.weights.of(self.joins.area(self.node, inputs[0])), self.high)

    def detail(self) -> object:
        return (self.node, self.weights, self.high)

    def why_not(self, wanted: Bounds, supposed: Supposition) -> str:
        graph, weights, (least, most) = self.joins.graph, self.weights, supposed.bounds(self.joins)
        is_over = weights.of(self.joins.area(self.node, least)) > wanted[1]
        nodes = self.joins.area(self.node, least if is_over else most)
        if not is_over and weights.of(nodes) >= wanted[0]:
            return ""
        area = f"the area of {graph.name(self.node)}"
        if weights.is_size:
            bound = "at least" if is_over else "room for only"
            return f"{area} would have {bound} {plural(len(nodes), 'cell')}"
        counted = [graph.name(node) for node in sorted(nodes) if weights.of_node[node]]
        names = listed(counted, "and", 4)
        if not is_over:
            return f"{area} could reach only {names}" if counted else f"{area} could reach none"
        return f"{names} would be in one area" if counted[1:] else f"{area} would take in {names}"

    def define(self, flattening: Flattening) -> int:
        areas, key = self.joins.stated(flattening), (self.node, self.weights, self.high)
        if key not in areas.weighed:
            areas.weighed[key] = flattening.parts.new_variable(interval(self.low, self.high))
            areas.scope.append(areas.weighed[key])
        return areas.weighed[key]


@final
class SameArea(GlobalNumber):
    """Whether two nodes share an area. Though a truth, it is always defined by a helper."""

    def __init__(self, joins: Joins, one: int, other: int) -> None:
        super().__init__([joins], 0, 1, True)
        self.is_monotone = True
        self.joins: Final = joins
        self.pair: Final = (min(one, other), max(one, other))

    def apply(self, inputs: list[int]) -> int:
        one, other = self.pair
        return int(self.joins.area(one, inputs[0]) is self.joins.area(other, inputs[0]))

    def detail(self) -> object:
        return self.pair

    def why_not(self, wanted: Bounds, supposed: Supposition) -> str:
        names = " and ".join([self.joins.graph.name(node) for node in self.pair])
        low, high = supposed.bounds(self)
        where = "one area" if low else "different areas"
        return f"{names} would be in {where}" if low == high else ""

    def define(self, flattening: Flattening) -> int:
        areas = self.joins.stated(flattening)
        if self.pair not in areas.paired:
            areas.paired[self.pair] = flattening.parts.new_variable(BOOLEAN)
            areas.scope.append(areas.paired[self.pair])
        return areas.paired[self.pair]


@final
class Areas(LazyConstraint):
    """The definition of a variable for each question about the areas."""

    def __init__(self, graph: Graph, edges: list[Literal]) -> None:
        super().__init__([variable for variable, _ in edges])
        self.graph: Final = graph
        self.edges: Final = edges
        self.weighed: Final[dict[tuple[int, Weights, int], int]] = {}  # by node, weights and cap
        self.paired: Final[dict[tuple[int, int], int]] = {}  # 1 if the two share an area

    def holds(self, values: list[int]) -> bool:
        areas = areas_by_node(self.graph, are_true(self.edges, values))
        return all(
            values[variable] == min(weights.of(areas[node]), cap)
            for (node, weights, cap), variable in self.weighed.items()
        ) and all(
            values[flag] == int(areas[one] is areas[other])
            for (one, other), flag in self.paired.items()
        )

    def decompose(self, parts: Decomposition) -> None:
        forest = Forest(self.graph, self.edges, parts)
        totals: dict[Weights, list[int]] = {}
        for (node, weights, cap), variable in self.weighed.items():
            if weights not in totals:
                constants = [parts.new_variable(only(each)) for each in weights.of_node]
                totals[weights] = forest.gathered(constants, True)
            total = totals[weights][node]
            parts.add(Extremum(False, [total, parts.new_variable(only(cap))], variable))
        for (one, other), flag in self.paired.items():
            roots = [forest.roots[one], forest.roots[other]]
            parts.add(Reified(flag, Linear([1, -1], roots, "==", 0)))

    def cuts(self, values: list[int], parts: Decomposition) -> None:
        is_edge = are_true(self.edges, values)
        areas = areas_by_node(self.graph, is_edge)
        for (node, weights, cap), variable in self.weighed.items():
            weight, claimed = min(weights.of(areas[node]), cap), values[variable]
            if claimed > weight:
                parts.clause([(variable, interval(0, weight)), *self._ways_out(areas[node])])
            elif claimed < weight:
                heavy = self._tree(node, is_edge, weights.of_node, claimed + 1, parts)
                parts.clause([(variable, interval(claimed + 1, cap)), *heavy])
        for (one, other), flag in self.paired.items():
            if values[flag] and areas[one] is not areas[other]:
                smaller = min(areas[one], areas[other], key=len)
                parts.clause([(flag, FALSE), *self._ways_out(smaller)])
            elif not values[flag] and areas[one] is areas[other]:
                goal = [int(node == other) for node in range(len(areas))]
                parts.clause([(flag, TRUE), *self._tree(one, is_edge, goal, 1, parts)])

    def _ways_out(self, area: list[int]) -> list[Literal]:
        return [self.edges[edge] for edge, _ in self.graph.exits(area)]

    def _tree(
        self, start: int, is_edge: list[bool], weights: list[int], wanted: int, parts: Decomposition
    ) -> list[Literal]:
        """Literals that deny each of some edges which join the wanted weight to the start."""
        tree = tree_edges(self.graph, start, is_edge, weights, wanted)
        return [parts.negation(self.edges[edge]) for edge in tree]


def tree_edges(
    graph: Graph, start: int, is_edge: list[bool], weights: list[int], wanted: int
) -> list[int]:
    """Some edges that join so much weight to the start, the nearest first."""
    way_back = {start: (-1, start)}
    found, used = [start], set[int]()
    for node in found:
        at = node
        while weights[node] and at != start and way_back[at][0] not in used:
            edge, at = way_back[at]
            used.add(edge)
        wanted -= weights[node]
        if wanted <= 0:
            break
        for edge, other in graph.arcs[node]:
            if is_edge[edge] and other not in way_back:
                way_back[other] = edge, node
                found.append(other)
    return sorted(used)


def with_areas_joined(constraints: list[Constraint]) -> list[Constraint]:
    """The constraints with one `Areas` for each graph, which answers rules and clues together."""
    if not any(isinstance(each, Areas) for each in constraints):
        return constraints
    joined: dict[Graph, Areas] = {}
    others: list[Constraint] = []
    for each in constraints:
        if not isinstance(each, Areas):
            others.append(each)
            continue
        if each.graph not in joined:
            joined[each.graph] = Areas(each.graph, each.edges)
            others.append(joined[each.graph])
        areas = joined[each.graph]
        for key, variable in each.weighed.items():
            if areas.weighed.setdefault(key, variable) != variable:
                others.append(Linear([1, -1], [areas.weighed[key], variable], "==", 0))
        for pair, flag in each.paired.items():
            if areas.paired.setdefault(pair, flag) != flag:
                others.append(Linear([1, -1], [areas.paired[pair], flag], "==", 0))
        areas.scope.extend([*each.weighed.values(), *each.paired.values()])
    return others
