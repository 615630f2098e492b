"""A spanning forest in basic constraints, on which the graph constraints are decomposed.

Each tree is rooted at its part's first node and is breadth-first, so the edges fix every variable.
"""

from typing import Final, final

from puzzle_dsl.model.constraints import Decomposition, Linear, Literal, Product
from puzzle_dsl.model.domain import TRUE, interval, only
from puzzle_dsl.model.globals.extremum import Extremum
from puzzle_dsl.model.graph import Graph


@final
class Forest:
    def __init__(self, graph: Graph, edges: list[Literal], parts: Decomposition) -> None:
        count = len(graph.sites)
        self.graph: Final = graph
        self.edges: Final = edges
        self.parts: Final = parts
        self.roots: Final = [parts.new_variable(interval(0, node)) for node in range(count)]
        self.is_root: Final[list[Literal]] = [(v, only(n)) for n, v in enumerate(self.roots)]
        depths = [parts.new_variable(interval(0, count - 1)) for _ in range(count)]
        self.ways_up: Final[list[list[Literal]]] = []  # by node and arc: it leads nearer the root
        self.share(self.roots)
        for node, arcs in enumerate(graph.arcs):
            ways: list[Literal] = []
            for edge, other in arcs:
                pair = [depths[other], depths[node]]
                is_near = parts.flag(Linear([1, -1], pair, "<=", 1))
                parts.clause([parts.negation(edges[edge]), (is_near, TRUE)])
                is_above = parts.flag(Linear([1, -1], pair, "<=", -1))
                ways.append(parts.all_of([edges[edge], (is_above, TRUE)]))
            parts.clause([parts.negation(self.is_root[node]), (depths[node], only(0))])
            parts.clause([self.is_root[node], *ways])
            self.ways_up.append(ways)

    def share(self, variables: list[int]) -> None:
        """Make a variable for each node equal throughout a part."""
        for edge, (one, other) in enumerate(self.graph.ends):
            same = self.parts.flag(Linear([1, -1], [variables[one], variables[other]], "==", 0))
            self.parts.clause([self.parts.negation(self.edges[edge]), (same, TRUE)])

    def has_one_tree(self, members: list[Literal]) -> Literal:
        """A literal that the members lie in at most one tree. Other nodes must have no edges."""
        parts = self.parts
        roots = [parts.all_of([own, self.is_root[node]]) for node, own in enumerate(members)]
        return parts.flag(parts.count(roots, "<=", 1)), TRUE

    def gathered(self, weights: list[int], is_sum: bool) -> list[int]:
        """For each node, a variable for the sum of its part's weights, or else for the largest.

        The weights are variables, and none is negative.
        """
        parts, highs = self.parts, [self.parts.domains[weight].high for weight in weights]
        amounts = interval(0, sum(highs) if is_sum else max(highs))
        below = [parts.new_variable(amounts) for _ in weights]
        handed_up: list[list[int]] = [[] for _ in weights]
        for node, ways in enumerate(self.ways_up):
            for at, (_, other) in enumerate(self.graph.arcs[node]):
                is_first = parts.all_of([ways[at], *[parts.negation(way) for way in ways[:at]]])
                handed_up[other].append(parts.new_variable(amounts))
                parts.add(Product(is_first[0], below[node], handed_up[other][-1]))
        totals = [parts.new_variable(amounts) for _ in weights]
        for node, shares in enumerate(handed_up):
            own = [weights[node], *shares]
            added = Linear([1] * len(own) + [-1], [*own, below[node]], "==", 0)
            parts.add(added if is_sum else Extremum(True, own, below[node]))
            same = parts.flag(Linear([1, -1], [totals[node], below[node]], "==", 0))
            parts.clause([parts.negation(self.is_root[node]), (same, TRUE)])
        self.share(totals)
        return totals
