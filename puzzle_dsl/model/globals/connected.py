"""`connected`: the nodes that are there hang together, through edges between such nodes."""

from typing import Final, final

from puzzle_dsl.base.phrases import spelt
from puzzle_dsl.model.constraints import Decomposition, Literal
from puzzle_dsl.model.globals.forest import Forest
from puzzle_dsl.model.globals.graph_base import GraphConstraint, GraphTruth
from puzzle_dsl.model.graph import OFF, ON, Graph, are_true, states_in
from puzzle_dsl.model.terms import Term


def _pieces(graph: Graph, nodes: list[int], edges: list[int]) -> list[list[int]]:
    """The parts of what is still possible that have a node which is on, the smallest first."""
    is_edge = [
        edges[edge] != OFF and nodes[one] != OFF and nodes[other] != OFF
        for edge, (one, other) in enumerate(graph.ends)
    ]
    parts = graph.parts(is_edge)
    return sorted([part for part in parts if any(nodes[node] == ON for node in part)], key=len)


@final
class IsConnected(GraphTruth):
    def __init__(self, graph: Graph, nodes: list[Term], edges: list[Term], noun: str) -> None:
        super().__init__(graph, nodes, edges)
        self.noun: Final = noun  # such as "the white cells"

    def fault(self, nodes: list[int], edges: list[int]) -> str:
        pieces = _pieces(self.graph, nodes, edges)
        if len(pieces) < 2:
            return ""
        stray = self.graph.name(min([node for node in pieces[0] if nodes[node] == ON]))
        return f"{self.noun} fall into {spelt(len(pieces))} parts: {stray} is cut off"

    def stated(self, nodes: list[Literal], edges: list[Literal]) -> GraphConstraint:
        return Connected(self.graph, nodes, edges)


@final
class Connected(GraphConstraint):
    def _pieces(self, values: list[int]) -> list[list[int]]:
        return _pieces(self.graph, states_in(self.nodes, values), states_in(self.edges, values))

    def holds(self, values: list[int]) -> bool:
        return len(self._pieces(values)) < 2

    def conditions(self, parts: Decomposition) -> list[Literal]:
        edges = [
            parts.all_of([self.edges[edge], self.nodes[one], self.nodes[other]])
            for edge, (one, other) in enumerate(self.graph.ends)
        ]
        return [Forest(self.graph, edges, parts).has_one_tree(self.nodes)]

    def cuts(self, values: list[int], parts: Decomposition) -> None:
        pieces, is_edge = self._pieces(values), are_true(self.edges, values)
        if len(pieces) < 2:
            return
        for at, piece in enumerate(pieces):
            ways_out = [
                self.nodes[other] if is_edge[edge] else self.edges[edge]
                for edge, other in self.graph.exits(piece)
            ]
            far = pieces[-2 if at == len(pieces) - 1 else -1]
            ends = [self.nodes[piece[0]], self.nodes[far[0]]]
            parts.clause([parts.negation(end) for end in ends] + ways_out)
