"""Edges that would close a cycle: any cycle for `acyclic`, and too short a one for `loop`."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.propagators.graphs.changes import Changes, Notes
from puzzle_dsl.engine.propagators.graphs.literal_graph import NO_EDGE, LiteralGraph
from puzzle_dsl.model.graph import Graph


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
        graph, changes = self.graph, self.changes
        first_stamp = graph.stamp + 1
        for at in range(changes.gather(store)):
            edge = changes.items[at]
            node = graph.ends[2 * edge]
            if graph.seen_at[node] < first_stamp and graph.edges.is_on(store, edge):
                graph.start_at(node)
                if not self.deal_with(store, self._span(store)):
                    return False
        return True

    def _span(self, store: Store) -> i64:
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
    """No edge is on beside a whole cycle. The degrees are left to clauses."""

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
