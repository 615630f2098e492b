"""The largest amount in each node's area: a node keeps only the values that some node can supply.

Clauses see to the rest, that joined nodes agree and that no amount is above the largest.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import fill, filled
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.propagators.graphs.changes import Notes
from puzzle_dsl.engine.propagators.graphs.literal_graph import LiteralGraph


@final
class AreaMax(Propagator):
    def __init__(self, graph: LiteralGraph, amounts: list[int], results: list[int]) -> None:
        """`amounts` and `results` each have a word for each node, in the natural layout."""
        super().__init__([*[int(word) for word in graph.edges.words], *amounts, *results])
        self.is_costly = True
        self.graph: Final = graph
        self.amounts: Final = vec[i64](amounts)
        self.results: Final = vec[i64](results)
        self.reached: Final = filled(graph.node_count, 0)  # by node: the values that have come
        self.fresh: Final = filled(graph.node_count, 0)  # those of them that are yet to go on
        self.stack: Final = filled(graph.node_count, 0)  # the nodes that have such
        self.height: i64 = 0
        self.subjects: Final = Notes(1)

    def _arrive(self, node: i64, values: i64) -> None:
        values &= ~self.reached[node]
        if values:
            self.reached[node] |= values
            if self.fresh[node] == 0:
                self.stack[self.height] = node
                self.height += 1
            self.fresh[node] |= values

    def _flood(self, store: Store) -> None:
        """Spread each value along the edges that may be on, through the nodes that may have it."""
        graph = self.graph
        while self.height:
            self.height -= 1
            node = self.stack[self.height]
            values, self.fresh[node] = self.fresh[node], i64(0)
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                edge, far = graph.arc_edge[arc], graph.arc_end[arc]
                if values & ~self.reached[far] and not graph.edges.is_off(store, edge):
                    self._arrive(far, values & store.seen(self.results[far]))

    def propagate(self, store: Store) -> bool:
        domain, graph, reached = store.domain, self.graph, self.reached
        for node in range(len(reached)):
            reached[node] = domain[self.amounts[node]] & domain[self.results[node]]
        for node in range(len(reached)):
            lacking = domain[self.results[node]] & ~reached[node]
            arc = graph.arc_start[node]
            while lacking and arc < graph.arc_start[node + 1]:
                offered = lacking & reached[graph.arc_end[arc]]
                if offered and not graph.edges.is_off(store, graph.arc_edge[arc]):
                    self._arrive(node, offered)
                    lacking ^= offered
                arc += 1
        self._flood(store)
        for node in range(len(reached)):
            if domain[self.results[node]] != reached[node]:
                self.subjects.note(store.size, node)
                if not store.restrict(self.results[node], reached[node], self.reason):
                    return False
        return True

    def explain(self, store: Store, out: Reason) -> None:
        """Flood the other way, from the node: no amount on the way has the values."""
        graph, reached = self.graph, self.reached
        fill(reached, 0)
        subject = self.subjects.numbers[store.horizon]
        self._arrive(subject, store.supposed)
        self._flood(store)
        out.cite(self.results[subject], store.root[self.results[subject]] & ~store.supposed)
        for node in range(len(reached)):
            if reached[node]:
                out.cite(self.amounts[node], reached[node])
                for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                    self._cite_border(store, arc, reached[node], out)

    def _cite_border(self, store: Store, arc: i64, values: i64, out: Reason) -> None:
        edge, far = self.graph.arc_edge[arc], self.graph.arc_end[arc]
        stopped = values & ~self.reached[far] & store.root[self.results[far]]
        if stopped and self.graph.edges.is_off(store, edge):
            self.graph.edges.cite_off(edge, out)
        else:
            out.cite(self.results[far], stopped)
