"""`same_shapes`: where two nodes are paired, their areas are alike, if one is turned or mirrored.

The graph's edges from `join_count` on are the pairs. Only those before it join nodes into areas.
"""

from typing import Final, final

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.constraints import Decomposition, Literal
from puzzle_dsl.model.globals.graph_base import GraphConstraint, GraphTruth
from puzzle_dsl.model.graph import OFF, ON, OPEN, Graph, states_in
from puzzle_dsl.model.terms import Term

_STEPS: Final = [(-2, 0), (0, 2), (2, 0), (0, -2)]  # clockwise
_NONE: Final = -1
_SYMMETRIES: Final = [
    [(turn + sign * way) % 4 for way in range(4)] for turn in range(4) for sign in (1, -1)
]


@final
class Shapes:
    """A graph's nodes as a lattice, on which the shapes of paired areas are compared."""

    def __init__(self, graph: Graph, join_count: int) -> None:
        self.graph: Final = graph
        self.join_count: Final = join_count
        # By four times a node plus a way: the edge that leads there, and the node at its end.
        self.edge_at: Final = [_NONE] * (4 * len(graph.sites))
        self.node_at: Final = [_NONE] * (4 * len(graph.sites))
        for node, (y, x) in enumerate(graph.sites):
            for edge, other in graph.arcs[node]:
                if edge < join_count:
                    way = _STEPS.index((graph.sites[other][0] - y, graph.sites[other][1] - x))
                    self.edge_at[4 * node + way], self.node_at[4 * node + way] = edge, other

    def clash(self, states: list[int]) -> list[int]:
        """Edges whose states cannot all stay, of which the first is a pair; or none."""
        for pair in range(self.join_count, len(states)):
            if states[pair] == ON:
                one, other = self.graph.ends[pair]
                blamed = self._misfit(one, other, states)
                blamed = self._misfit(other, one, states) if blamed is None else blamed
                if blamed is not None:
                    return [pair, *blamed]
        return []

    def _misfit(self, node: int, other: int, states: list[int]) -> set[int] | None:
        """Why the node's known area cannot be laid over the other node, as edges; or None."""
        known, blamed = [node], set[int]()
        for each in known:
            for at in range(4 * each, 4 * each + 4):
                edge = self.edge_at[at]
                if edge != _NONE and states[edge] == ON and self.node_at[at] not in known:
                    known.append(self.node_at[at])
                    blamed.add(edge)
        is_closed = not any(self._is_open_at(each, states) for each in known)
        if not is_closed:  # the other node may answer to one that is yet to join
            return None
        for each in known:
            blamed.update([e for e in self.edge_at[4 * each : 4 * each + 4] if e != _NONE])
            for symmetry in _SYMMETRIES:
                obstacle = self._obstacle(each, other, symmetry, states)
                if obstacle is None:
                    return None
                blamed.add(obstacle)
        blamed.discard(_NONE)
        return blamed

    def _is_open_at(self, node: int, states: list[int]) -> bool:
        for at in range(4 * node, 4 * node + 4):
            if self.edge_at[at] != _NONE and states[self.edge_at[at]] == OPEN:
                return True
        return False

    def _obstacle(
        self, node: int, image: int, symmetry: list[int], states: list[int]
    ) -> int | None:
        """The first edge that keeps an area from lying so (_NONE for a lacking one), or None."""
        nodes, images = [node], [image]
        for index, each in enumerate(nodes):
            for way in range(4):
                own, far = 4 * each + way, 4 * images[index] + symmetry[way]
                edge = self.edge_at[far]
                state = OFF if edge == _NONE else states[edge]
                is_joined = self.edge_at[own] != _NONE and states[self.edge_at[own]] == ON
                if state == (OFF if is_joined else ON):
                    return edge
                if is_joined and self.node_at[own] not in nodes:
                    nodes.append(self.node_at[own])
                    images.append(self.node_at[far])
        return None


@final
class AreCongruent(GraphTruth):
    def __init__(self, shapes: Shapes, edges: list[Term]) -> None:
        super().__init__(shapes.graph, [], edges)
        self.shapes: Final = shapes

    def fault(self, nodes: list[int], edges: list[int]) -> str:
        clash = self.shapes.clash(edges)
        if not clash:
            return ""
        one, other = [self.graph.name(node) for node in self.graph.ends[clash[0]]]
        return f"the areas of {one} and {other} differ in shape"

    def stated(self, nodes: list[Literal], edges: list[Literal]) -> GraphConstraint:
        return Congruent(self.shapes, edges)


@final
class Congruent(GraphConstraint):
    def __init__(self, shapes: Shapes, edges: list[Literal]) -> None:
        super().__init__(shapes.graph, [], edges)
        self.shapes: Final = shapes

    def holds(self, values: list[int]) -> bool:
        return not self.shapes.clash(states_in(self.edges, values))

    def conditions(self, parts: Decomposition) -> list[Literal]:
        raise PuzzleError(
            "same_shapes can only be checked during a search: "
            "it cannot be written out, or stand under 'or', 'not' or 'implies'"
        )

    def cuts(self, values: list[int], parts: Decomposition) -> None:
        states = states_in(self.edges, values)
        while clash := self.shapes.clash(states):
            edges = self.edges
            parts.clause([parts.negation(edges[e]) if states[e] == ON else edges[e] for e in clash])
            states[clash[0]] = OFF
