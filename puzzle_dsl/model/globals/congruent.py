"""`same_shapes`: where two nodes are paired, their areas are alike, if one is turned or mirrored.

The graph's edges from `join_count` on are the pairs. Only those before it join nodes into areas.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.base.errors import PuzzleError
from puzzle_dsl.model.constraints import Decomposition, Literal
from puzzle_dsl.model.globals.graph_base import GraphConstraint, GraphTruth
from puzzle_dsl.model.graph import OFF, ON, OPEN, Graph, states_in
from puzzle_dsl.model.terms import Term

_STEPS: Final = [(-2, 0), (0, 2), (2, 0), (0, -2)]  # clockwise
_NONE: Final = -1
_FITS: Final = -2
_SYMMETRIES: Final = 8  # four turns, each plain and mirrored


@final
class Shapes:
    """A graph's nodes as a lattice, on which the shapes of paired areas are compared."""

    def __init__(self, graph: Graph, join_count: int) -> None:
        self.graph: Final = graph
        self.join_count: Final = join_count
        # By four times a node plus a way: the edge that leads there, and the node at its end.
        self.edge_at: Final = vec[i64]([_NONE] * (4 * len(graph.sites)))
        self.node_at: Final = vec[i64]([_NONE] * (4 * len(graph.sites)))
        for node, (y, x) in enumerate(graph.sites):
            for edge, other in graph.arcs[node]:
                if edge < join_count:
                    way = _STEPS.index((graph.sites[other][0] - y, graph.sites[other][1] - x))
                    self.edge_at[4 * node + way], self.node_at[4 * node + way] = edge, other

    def clash(self, states: list[int]) -> list[int]:
        """Edges whose states cannot all stay, of which the first is a pair; or none."""
        return Overlay(self).clash(vec[i64](states))


@final
class Overlay:
    """Lays areas over each other. It remembers how each last fitted, and tries that first."""

    def __init__(self, shapes: Shapes) -> None:
        self._shapes: Final = shapes
        node_count = len(shapes.graph.sites)
        self._area: Final = vec[i64]([0] * node_count)
        self._queue: Final = vec[i64]([0] * node_count)
        self._images: Final = vec[i64]([0] * node_count)  # where each in the queue comes to lie
        self._seen_at: Final = vec[i64]([0] * node_count)  # by node: `_stamp`, once it is met
        self._stamp: i64 = 0
        self._last_fit: Final = vec[i64]([0] * (2 * len(shapes.graph.ends)))  # by an edge's end

    def clash(self, states: vec[i64]) -> list[int]:
        """Edges whose states cannot all stay, of which the first is a pair; or none."""
        for pair in range(i64(self._shapes.join_count), len(states)):
            if states[pair] == ON:
                one, other = self._shapes.graph.ends[pair]
                for end in range(i64(2)):
                    size = self._gather_if_closed(other if end else one, states)
                    image: i64 = one if end else other
                    if size and not self._can_cover(size, image, 2 * pair + end, states):
                        return [pair, *self._blamed(size, image, states)]
        return []

    def _gather_if_closed(self, start: i64, states: vec[i64]) -> i64:
        """List the node's area and return its size, or 0 if another node may yet join it."""
        edge_at, node_at = self._shapes.edge_at, self._shapes.node_at
        self._stamp += 1
        self._area[0], self._seen_at[start] = start, self._stamp
        size, done = i64(1), i64(0)
        while done < size:
            for at in range(4 * self._area[done], 4 * self._area[done] + 4):
                state = self._state(edge_at[at], states)
                if state == OPEN:
                    return 0
                if state == ON and self._seen_at[node_at[at]] != self._stamp:
                    self._area[size], self._seen_at[node_at[at]] = node_at[at], self._stamp
                    size += 1
            done += 1
        return size

    def _state(self, edge: i64, states: vec[i64]) -> i64:
        return i64(OFF) if edge == _NONE else states[edge]

    def _can_cover(self, size: i64, image: i64, end: i64, states: vec[i64]) -> bool:
        """Whether some node of the listed area can lie on the image, in some symmetry."""
        for tried in range(size * _SYMMETRIES):
            way = (self._last_fit[end] + tried) % (size * _SYMMETRIES)
            node = self._area[way // _SYMMETRIES]
            if self._obstacle(node, image, way % _SYMMETRIES, states) == _FITS:
                self._last_fit[end] = way
                return True
        return False

    def _blamed(self, size: i64, image: i64, states: vec[i64]) -> list[int]:
        """The edges that make the listed area what it is, and one against each way to lay it."""
        blamed: set[int] = set()
        for node in self._area[:size]:
            blamed.update(list(self._shapes.edge_at[4 * node : 4 * node + 4]))
            for symmetry in range(i64(_SYMMETRIES)):
                blamed.add(self._obstacle(node, image, symmetry, states))
        blamed.discard(_NONE)
        return sorted(blamed)

    def _obstacle(self, node: i64, image: i64, symmetry: i64, states: vec[i64]) -> i64:
        """The first edge that keeps an area from lying so (_NONE for a lacking one), or _FITS."""
        edge_at, node_at, queue = self._shapes.edge_at, self._shapes.node_at, self._queue
        turn, sign = symmetry >> 1, 1 - 2 * (symmetry & 1)
        self._stamp += 1
        queue[0], self._images[0], self._seen_at[node] = node, image, self._stamp
        size, done = i64(1), i64(0)
        while done < size:
            for way in range(i64(4)):
                own, far = 4 * queue[done] + way, 4 * self._images[done] + (turn + sign * way & 3)
                is_joined = self._state(edge_at[own], states) == ON
                if self._state(edge_at[far], states) == (OFF if is_joined else ON):
                    return edge_at[far]
                if is_joined and self._seen_at[node_at[own]] != self._stamp:
                    queue[size], self._images[size] = node_at[own], node_at[far]
                    self._seen_at[node_at[own]] = self._stamp
                    size += 1
            done += 1
        return _FITS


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
