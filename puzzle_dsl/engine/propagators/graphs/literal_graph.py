"""A graph in flat arrays, whose edges are literals on words."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, filled
from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.model.graph import Graph

NO_EDGE: Final = -1
NO_NODE: Final = -1


@final
class Literals:
    """A literal for each node, or for each edge, which is true where that is present."""

    def __init__(self, literals: list[tuple[int, int]]) -> None:
        self.words: Final = filled(len(literals), 0)
        self.masks: Final = filled(len(literals), 0)
        for at, (word, mask) in enumerate(literals):
            self.words[at], self.masks[at] = word, mask

    def is_on(self, store: Store, index: i64) -> bool:
        return store.seen(self.words[index]) & ~self.masks[index] == 0

    def is_off(self, store: Store, index: i64) -> bool:
        return store.seen(self.words[index]) & self.masks[index] == 0

    def is_never_on(self, store: Store, index: i64) -> bool:
        return store.root[self.words[index]] & self.masks[index] == 0

    def on_since(self, store: Store, index: i64) -> i64:
        """The trail position at which the literal became true; -1 at the root, or if supposed."""
        word = self.words[index]
        if word == store.supposed_word:
            return -1
        return store.removal_of(word, ~self.masks[index])

    def switch_on(self, store: Store, index: i64, reason: i64) -> bool:
        return store.restrict(self.words[index], self.masks[index], reason)

    def switch_off(self, store: Store, index: i64, reason: i64) -> bool:
        return store.restrict(self.words[index], ~self.masks[index], reason)

    def cite_on(self, index: i64, out: Reason) -> None:
        out.cite(self.words[index], ALL_BITS & ~self.masks[index])

    def cite_off(self, index: i64, out: Reason) -> None:
        out.cite(self.words[index], self.masks[index])


@final
class LiteralGraph:
    def __init__(self, graph: Graph, edges: list[tuple[int, int]]) -> None:
        self.node_count: Final[i64] = len(graph.sites)
        self.edge_count: Final[i64] = len(edges)
        self.edges: Final = Literals(edges)
        self.ends: Final = filled(2 * len(graph.ends), 0)
        for edge, (one, other) in enumerate(graph.ends):
            self.ends[2 * edge], self.ends[2 * edge + 1] = one, other
        self.arc_start: Final = filled(self.node_count + 1, 0)  # by node: its stretch of arcs
        self.arc_edge: Final = filled(len(self.ends), 0)
        self.arc_end: Final = filled(len(self.ends), 0)
        arc: i64 = 0
        for node, arcs in enumerate(graph.arcs):
            for edge, far in arcs:
                self.arc_edge[arc], self.arc_end[arc] = edge, far
                arc += 1
            self.arc_start[node + 1] = arc
        # Of the latest breadth-first search.
        self.stamp: i64 = 0
        self.seen_at: Final = filled(self.node_count, 0)  # by node: `stamp`, once it is queued
        self.way_back: Final = filled(self.node_count, NO_EDGE)
        self.queue: Final = filled(self.node_count, 0)
        self.queued: i64 = 0

    def across(self, edge: i64, node: i64) -> i64:
        return self.ends[2 * edge] + self.ends[2 * edge + 1] - node

    def start_at(self, node: i64) -> None:
        self.stamp += 1
        self.queued = 0
        self.enqueue(node, NO_EDGE)

    def enqueue(self, node: i64, edge: i64) -> None:
        self.seen_at[node] = self.stamp
        self.way_back[node] = edge
        self.queue[self.queued] = node
        self.queued += 1

    def has_seen(self, node: i64) -> bool:
        return self.seen_at[node] == self.stamp

    def follow_on_edges(self, store: Store, node: i64, shunned: i64) -> None:
        """Queue the node's unseen neighbours along edges that are on, except the shunned edge."""
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            edge, far = self.arc_edge[arc], self.arc_end[arc]
            if not self.has_seen(far) and edge != shunned and self.edges.is_on(store, edge):
                self.enqueue(far, edge)

    def follow_possible_edges(self, store: Store, node: i64) -> None:
        """Queue the node's unseen neighbours along edges that are not off."""
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            edge, far = self.arc_edge[arc], self.arc_end[arc]
            if not self.has_seen(far) and not self.edges.is_off(store, edge):
                self.enqueue(far, edge)

    def cite_path(self, store: Store, start: i64, goal: i64, shunned: i64, out: Reason) -> None:
        """Cite a shortest path of edges that are on. `way_back` then leads from the goal."""
        self.start_at(start)
        at: i64 = 0
        while not self.has_seen(goal):
            assert at < self.queued, "there is a path"
            self.follow_on_edges(store, self.queue[at], shunned)
            at += 1
        while goal != start:
            self.edges.cite_on(self.way_back[goal], out)
            goal = self.across(self.way_back[goal], goal)

    def cite_cycle(self, store: Store, edge: i64, out: Reason) -> None:
        self.edges.cite_on(edge, out)
        self.cite_path(store, self.ends[2 * edge], self.ends[2 * edge + 1], edge, out)
