"""Edges that would close a cycle: any cycle for `acyclic`, and too short a one for `loop`."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.base.switches import is_on
from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.journal import Journal
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.propagators.graphs.changes import Changes, Notes
from puzzle_dsl.engine.propagators.graphs.literal_graph import NO_EDGE, NO_NODE, LiteralGraph
from puzzle_dsl.model.graph import Graph

# What `OneCycle` keeps in its journal.
_IS_UP_TO_DATE: Final = 0
_TAKEN_COUNT: Final = 1  # of the edges in all paths
_NODES: Final = 2  # from here on, for each node:
_FAR_END: Final = 0  # of the path that ends in it; itself if it has no edge, and NO_NODE if two
_LENGTH: Final = 1
_NODE: Final = 2


class CyclePropagator(Propagator):
    def __init__(self, graph: Graph, edges: list[tuple[int, int]], is_incremental: bool) -> None:
        super().__init__([word for word, _ in edges])
        self.graph: Final = LiteralGraph(graph, edges)
        owners = [(word, edge) for edge, (word, _) in enumerate(edges)]
        self.changes: Final = Changes(len(edges), owners, is_incremental)
        self.cycle_edge: Final = Notes(1)  # an edge of the cycle that is the reason
        self.closing: Final = filled(len(edges), 0)
        self.is_costly = True

    def depend_on(self, selector: i64) -> None:
        self.changes.selector = selector

    def propagate(self, store: Store) -> bool:
        return self.walk_changes(store)

    def walk_changes(self, store: Store) -> bool:
        """Deal with each part that has gained an edge, by walking all of it."""
        graph, changes = self.graph, self.changes
        first_stamp = graph.stamp + 1
        for at in range(changes.gather(store)):
            edge = changes.items[at]
            node = graph.ends[2 * edge]
            if graph.seen_at[node] < first_stamp and graph.edges.is_on(store, edge):
                graph.start_at(node)
                if not self.deal_with(store, self.span(store)):
                    return False
        return True

    def span(self, store: Store) -> i64:
        """Finish the spanning tree, list the edges left over in `closing`, and count them."""
        graph = self.graph
        count: i64 = 0
        at: i64 = 0
        while at < graph.queued:
            node = graph.queue[at]
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                edge, far = graph.arc_edge[arc], graph.arc_end[arc]
                if not graph.has_seen(far) and graph.edges.is_on(store, edge):
                    graph.enqueue(far, edge)
            at += 1
        for at in range(graph.queued):
            node = graph.queue[at]
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                edge, far = graph.arc_edge[arc], graph.arc_end[arc]
                if far > node and graph.has_seen(far) and not graph.edges.is_off(store, edge):
                    self.closing[count] = edge
                    count += i64(edge != graph.way_back[node] and edge != graph.way_back[far])
        return count

    def deal_with(self, store: Store, closing_count: i64) -> bool:
        raise NotImplementedError

    def refuse(self, store: Store, edge: i64, cycle_edge: i64) -> bool:
        self.cycle_edge.note(store.size, cycle_edge)
        return self.graph.edges.switch_off(store, edge, self.reason)


@final
class NoCycle(CyclePropagator):
    def deal_with(self, store: Store, closing_count: i64) -> bool:
        for at in range(closing_count):
            if not self.refuse(store, self.closing[at], self.closing[at]):
                return False
        return True

    def explain(self, store: Store, out: Reason) -> None:
        self.graph.cite_cycle(store, self.cycle_edge.numbers[store.horizon], out)


@final
class OneCycle(CyclePropagator):
    """No edge is on beside a whole cycle. The degrees are left to clauses.

    The edges that are on make paths, each of which is known by its two ends.
    """

    def __init__(self, graph: Graph, edges: list[tuple[int, int]], is_incremental: bool) -> None:
        super().__init__(graph, edges, is_incremental)
        self.has_journal = is_incremental and is_on("path-ends") and len(edges) > 0
        self.first_taken: Final[i64] = _NODES + _NODE * len(graph.sites)  # by edge: 1 if in a path
        values = filled(self.first_taken + len(edges), 0)
        for node in range(len(graph.sites)):
            values[_NODES + _NODE * node + _FAR_END] = node
        self.paths: Final = Journal(values)

    def propagate(self, store: Store) -> bool:
        if not self.has_journal:
            return self.walk_changes(store)
        paths, graph, grown = self.paths, self.graph, self.changes.items
        paths.catch_up(store)
        count, grown_count = self.changes.gather(store, not paths.values[_IS_UP_TO_DATE]), i64(0)
        if not paths.values[_IS_UP_TO_DATE]:
            paths.put(_IS_UP_TO_DATE, 1)
        for at in range(count):
            edge = grown[at]
            if graph.edges.is_on(store, edge) and not paths.values[self.first_taken + edge]:
                end = self._join(edge)
                if end == NO_NODE:
                    graph.start_at(graph.ends[2 * edge])
                    if not self.deal_with(store, self.span(store)):
                        return False
                else:
                    grown[grown_count] = end
                    grown_count += 1
        for at in range(grown_count):
            if not self._keep_open(store, grown[at]):
                return False
        return True

    def _join(self, edge: i64) -> i64:
        """Join two paths by the edge, and return an end. NO_NODE if it closes or branches one."""
        paths, values, ends = self.paths, self.paths.values, self.graph.ends
        one, other = _NODES + _NODE * ends[2 * edge], _NODES + _NODE * ends[2 * edge + 1]
        first, last = values[one + _FAR_END], values[other + _FAR_END]
        if first == NO_NODE or last == NO_NODE or first == ends[2 * edge + 1]:
            return NO_NODE
        length = values[one + _LENGTH] + values[other + _LENGTH] + 1
        paths.put(self.first_taken + edge, 1)
        paths.put(_TAKEN_COUNT, values[_TAKEN_COUNT] + 1)
        paths.put(one + _FAR_END, NO_NODE)
        paths.put(other + _FAR_END, NO_NODE)
        paths.put(_NODES + _NODE * first + _FAR_END, last)
        paths.put(_NODES + _NODE * last + _FAR_END, first)
        paths.put(_NODES + _NODE * first + _LENGTH, length)
        paths.put(_NODES + _NODE * last + _LENGTH, length)
        return first

    def _keep_open(self, store: Store, end: i64) -> bool:
        """Refuse the edge that would close the path with this end, if there is a line elsewhere."""
        graph, values = self.graph, self.paths.values
        far, length = (
            values[_NODES + _NODE * end + _FAR_END],
            values[_NODES + _NODE * end + _LENGTH],
        )
        if length < 2 or length == values[_TAKEN_COUNT]:
            return True
        for arc in range(graph.arc_start[end], graph.arc_start[end + 1]):
            edge = graph.arc_edge[arc]
            if graph.arc_end[arc] == far and not graph.edges.is_off(store, edge):
                return self.refuse(store, edge, edge)
        return True

    def deal_with(self, store: Store, closing_count: i64) -> bool:
        graph = self.graph
        for at in range(closing_count):
            edge = self.closing[at]
            if graph.edges.is_on(store, edge):
                return self._refuse_all_others(store, edge)
            if self._has_line_elsewhere(store) and not self.refuse(store, edge, edge):
                return False
        return True

    def _has_line_elsewhere(self, store: Store) -> bool:
        graph = self.graph
        for edge in range(graph.edge_count):
            if graph.edges.is_on(store, edge) and not graph.has_seen(graph.ends[2 * edge]):
                return True
        return False

    def _refuse_all_others(self, store: Store, cycle_edge: i64) -> bool:
        graph = self.graph
        for edge in range(graph.edge_count):
            is_elsewhere = not graph.has_seen(graph.ends[2 * edge])
            if is_elsewhere and graph.edges.is_on(store, edge):
                return self.refuse(store, edge, cycle_edge)
        for edge in range(graph.edge_count):
            is_elsewhere = not graph.has_seen(graph.ends[2 * edge])
            if is_elsewhere and not self.refuse(store, edge, cycle_edge):
                return False
        return True

    def explain(self, store: Store, out: Reason) -> None:
        graph, closing = self.graph, self.cycle_edge.numbers[store.horizon]
        graph.cite_cycle(store, closing, out)
        node, start = graph.ends[2 * closing + 1], graph.ends[2 * closing]
        on_cycle = filled(graph.edge_count, 0)
        on_cycle[closing] = 1
        while node != start:
            on_cycle[graph.way_back[node]] = 1
            node = graph.across(graph.way_back[node], node)
        other: i64 = NO_EDGE
        earliest = store.size
        for edge in range(graph.edge_count):
            if not on_cycle[edge] and graph.edges.is_on(store, edge):
                since = graph.edges.on_since(store, edge)
                if since < earliest:
                    other, earliest = edge, since
                if since < 0:
                    break
        graph.edges.cite_on(other, out)
