"""`connected`: one depth-first pass finds what is cut off, the cut nodes and the bridges (Tarjan).

The explanation is a minimal cut round the smallest piece.
"""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import TRUE_WORD, Store
from puzzle_dsl.engine.propagators.graphs.literal_graph import (
    NO_EDGE,
    NO_NODE,
    LiteralGraph,
    Literals,
)
from puzzle_dsl.model.graph import OFF, ON, OPEN, Graph

_UNSEEN: Final = -1
_WALL: Final = -2  # a node that is off, and keeps the chosen piece in


@final
class Connection(Propagator):
    def __init__(
        self, graph: Graph, nodes: list[tuple[int, int]], edges: list[tuple[int, int]]
    ) -> None:
        words = [word for word, _ in nodes + edges if word != TRUE_WORD]
        super().__init__(words)
        self.is_costly = True
        self.is_idempotent = len(set(words)) == len(words)
        self.graph: Final = LiteralGraph(graph, edges)
        self.nodes: Final = Literals(nodes)
        self.has_open_edges: Final = any(edge != (TRUE_WORD, 1) for edge in edges)
        count = len(nodes)
        self.state: Final = filled(count, OPEN)
        self.entered: Final = filled(count, _UNSEEN)  # by node: when; while explaining, its piece
        self.low: Final = filled(count, 0)  # by node: the earliest that its subtree leads to
        self.on_below: Final = filled(count, 0)  # by node: how many of its subtree are on
        self.next_arc: Final = filled(count, 0)
        self.forced: Final = filled(2 * count, 0)  # a node, or the complement of an edge
        self.forced_count: i64 = 0

    def _load(self, store: Store) -> i64:
        """Read the nodes' states, and return a node that is on, or NO_NODE."""
        words, masks = self.nodes.words, self.nodes.masks
        root: i64 = NO_NODE
        for node in range(len(words)):
            values = store.seen(words[node])
            self.entered[node] = _UNSEEN
            if values & ~masks[node] == 0:
                self.state[node], root = i64(ON), node
            else:
                self.state[node] = i64(OPEN) if values & masks[node] else i64(OFF)
        return root

    def _is_passable(self, store: Store, arc: i64) -> bool:
        graph = self.graph
        if self.state[graph.arc_end[arc]] == OFF:
            return False
        return not self.has_open_edges or not graph.edges.is_off(store, graph.arc_edge[arc])

    def propagate(self, store: Store) -> bool:
        root = self._load(store)
        if root == NO_NODE:
            return True
        self._descend_from(store, root)
        for node in range(len(self.state)):
            if self.entered[node] == _UNSEEN and self.state[node] == ON:
                return store.fail(self.reason)
        for node in range(len(self.state)):
            is_lost = self.entered[node] == _UNSEEN and self.state[node] == OPEN
            if is_lost and not self.nodes.switch_off(store, node, self.reason):
                return False
        for at in range(self.forced_count):
            item = self.forced[at]
            literals = self.nodes if item >= 0 else self.graph.edges
            if not literals.switch_on(store, item if item >= 0 else ~item, self.reason):
                return False
        return True

    def _descend_from(self, store: Store, root: i64) -> None:
        graph, entered, low, path = self.graph, self.entered, self.low, self.graph.queue
        self.forced_count = 0
        clock: i64 = 0
        depth: i64 = 0
        self._enter(root, NO_EDGE, clock)
        path[0] = root
        while depth >= 0:
            node = path[depth]
            arc, last = self.next_arc[node], graph.arc_start[node + 1]
            while arc < last:
                far = graph.arc_end[arc]
                if self._is_passable(store, arc):
                    if entered[far] == _UNSEEN:
                        break
                    if entered[far] < low[node] and graph.arc_edge[arc] != graph.way_back[node]:
                        low[node] = entered[far]
                arc += 1
            if arc < last:
                self.next_arc[node] = arc + 1
                clock += 1
                depth += 1
                path[depth] = graph.arc_end[arc]
                self._enter(path[depth], graph.arc_edge[arc], clock)
            else:
                depth -= 1
                if depth >= 0:
                    self._leave(node, path[depth])

    def _enter(self, node: i64, edge: i64, clock: i64) -> None:
        self.entered[node] = self.low[node] = clock
        self.on_below[node] = i64(self.state[node] == ON)
        self.next_arc[node] = self.graph.arc_start[node]
        self.graph.way_back[node] = edge

    def _leave(self, node: i64, parent: i64) -> None:
        low = self.low[node]
        self.low[parent] = min(self.low[parent], low)
        self.on_below[parent] += self.on_below[node]
        if self.on_below[node] and low >= self.entered[parent]:
            if self.state[parent] == OPEN:
                self.forced[self.forced_count] = parent
                self.forced_count += 1
            if self.has_open_edges and low > self.entered[parent]:
                self.forced[self.forced_count] = ~self.graph.way_back[node]
                self.forced_count += 1

    def explain(self, store: Store, out: Reason) -> None:
        self._load(store)
        piece = self._smallest_piece(store)
        inside = self._earliest_on(store, piece, True)
        outside = self._earliest_on(store, piece, False)
        self.nodes.cite_on(inside, out)
        self.nodes.cite_on(outside, out)
        self._cite_cut(store, piece, outside, out)

    def _smallest_piece(self, store: Store) -> i64:
        """Mark each piece that has a node which is on, and return the mark of the smallest."""
        graph, piece_of = self.graph, self.entered
        best: i64 = NO_NODE
        least = graph.node_count + 1
        for first in range(graph.node_count):
            if self.state[first] != ON or piece_of[first] != _UNSEEN:
                continue
            piece_of[first] = graph.queue[0] = first
            at: i64 = 0
            size: i64 = 1
            while at < size:
                node = graph.queue[at]
                at += 1
                for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                    far = graph.arc_end[arc]
                    if piece_of[far] == _UNSEEN and self._is_passable(store, arc):
                        piece_of[far] = first
                        graph.queue[size] = far
                        size += 1
            if size < least:
                best, least = first, size
        return best

    def _earliest_on(self, store: Store, piece: i64, is_inside: bool) -> i64:
        best: i64 = NO_NODE
        earliest = store.size
        for node in range(len(self.state)):
            if self.state[node] == ON and (self.entered[node] == piece) == is_inside:
                since = self.nodes.on_since(store, node)
                if since < 0:
                    return node
                if since < earliest:
                    best, earliest = node, since
        return best

    def _cite_cut(self, store: Store, piece: i64, outside: i64, out: Reason) -> None:
        """Cite that part of the piece's border which a search from the outside runs into."""
        graph, piece_of = self.graph, self.entered
        for node in range(graph.node_count):
            if piece_of[node] == piece:
                for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                    edge, far = graph.arc_edge[arc], graph.arc_end[arc]
                    if self.state[far] == OFF and not graph.edges.is_off(store, edge):
                        piece_of[far] = _WALL
        graph.start_at(outside)
        at: i64 = 0
        while at < graph.queued:
            node = graph.queue[at]
            at += 1
            if piece_of[node] == _WALL:
                self.nodes.cite_off(node, out)
                continue
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                edge, far = graph.arc_edge[arc], graph.arc_end[arc]
                if piece_of[far] == piece:
                    graph.edges.cite_off(edge, out)
                elif not graph.has_seen(far) and not self._is_never_passable(store, edge, far):
                    graph.enqueue(far, edge)

    def _is_never_passable(self, store: Store, edge: i64, node: i64) -> bool:
        if self.state[node] == OFF and self.nodes.is_never_on(store, node):
            return True
        return self.has_open_edges and self.graph.edges.is_never_on(store, edge)
