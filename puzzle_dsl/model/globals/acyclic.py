"""`acyclic`: the edges that are there make no loop."""

from typing import final

from puzzle_dsl.model.constraints import Decomposition, Literal
from puzzle_dsl.model.domain import TRUE
from puzzle_dsl.model.globals.forest import Forest
from puzzle_dsl.model.globals.graph_base import GraphConstraint, GraphTruth
from puzzle_dsl.model.graph import ON, are_true


@final
class IsAcyclic(GraphTruth):
    def fault(self, nodes: list[int], edges: list[int]) -> str:
        for cycle in self.graph.cycles([state == ON for state in edges]):
            return f"there is a loop through {self.graph.name(self.graph.ends[cycle[0]][0])}"
        return ""

    def stated(self, nodes: list[Literal], edges: list[Literal]) -> GraphConstraint:
        return Acyclic(self.graph, nodes, edges)


@final
class Acyclic(GraphConstraint):
    def holds(self, values: list[int]) -> bool:
        is_edge = are_true(self.edges, values)
        return sum(is_edge) + len(self.graph.parts(is_edge)) == len(self.graph.sites)

    def conditions(self, parts: Decomposition) -> list[Literal]:
        """A literal that each part has one edge less than it has nodes, as a tree does."""
        roots = Forest(self.graph, self.edges, parts).is_root
        return [(parts.flag(parts.count(roots + self.edges, "<=", len(roots))), TRUE)]

    def cuts(self, values: list[int], parts: Decomposition) -> None:
        for cycle in self.graph.cycles(are_true(self.edges, values)):
            parts.clause([parts.negation(self.edges[edge]) for edge in cycle])
