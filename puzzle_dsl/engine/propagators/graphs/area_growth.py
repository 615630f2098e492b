"""`areas`: a part that needs more weight must be able to reach it, avoiding any clash."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.propagators.graphs.area_parts import NO_MEASURE, UNLIMITED, AreaParts
from puzzle_dsl.engine.propagators.graphs.area_reasons import cite_clash
from puzzle_dsl.engine.propagators.graphs.literal_graph import NO_EDGE


@final
class AreaGrowth(Propagator):
    def __init__(self, parts: AreaParts, words: list[int]) -> None:
        super().__init__(words)
        self.is_costly = True
        self.parts: Final = parts
        count = parts.graph.node_count
        self.cited_in: Final = filled(count, 0)  # by part: the round
        self.steps: Final = filled(count, 0)  # by node: how many lie between it and the part
        self.starving: i64 = 0  # the question of the latest failure

    def propagate(self, store: Store) -> bool:
        parts = self.parts
        parts.begin()
        for question in range(len(parts.node_of)):
            node, measure = parts.node_of[question], parts.measure_of[question]
            is_known = parts.visited_in[node] == parts.round
            low = parts.low[question] if is_known else parts.numbers[question].lower(store)
            if low <= parts.weight(node, measure):
                continue
            part = parts.part(store, node)
            slot = part * parts.measure_count + measure
            is_needy = parts.need_from[slot] == question and low > parts.have[slot]
            if is_needy and self._reach(store, question, low) < low:
                self.starving = question
                return store.fail(self.reason)
        return True

    def _reach(self, store: Store, question: i64, enough: i64) -> i64:
        """The weight that the question's node can be joined to, counted until it is enough."""
        parts, graph, measure = self.parts, self.parts.graph, self.parts.measure_of[question]
        part = parts.part(store, parts.node_of[question])
        spare = self._spare_nodes(part, measure)
        first = parts.first_member[part]
        graph.start_at(parts.members[first])
        for at in range(first + 1, parts.first_member[part + 1]):
            graph.enqueue(parts.members[at], NO_EDGE)
        for at in range(graph.queued):
            self.steps[graph.queue[at]] = 0
        total = parts.have[part * parts.measure_count + measure]
        at = 0
        while at < graph.queued and total < enough and self.steps[graph.queue[at]] < spare:
            node = graph.queue[at]
            at += 1
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                edge, far = graph.arc_edge[arc], graph.arc_end[arc]
                if graph.has_seen(far) or graph.edges.is_off(store, edge):
                    continue
                if parts.clashing_measure(part, parts.part(store, far)) == NO_MEASURE:
                    graph.enqueue(far, edge)
                    self.steps[far] = self.steps[node] + 1
                    total += parts.weight(far, measure)
        return total

    def _spare_nodes(self, part: i64, measure: i64) -> i64:
        """How many more nodes the part may take in. For the size itself, that never binds."""
        is_unlimited = self.parts.size_measure in (NO_MEASURE, measure)
        return i64(UNLIMITED) if is_unlimited else self.parts.spare_nodes(part)

    def explain(self, store: Store, out: Reason) -> None:
        """Cite what shuts the starving part in. The state is still that of the failure."""
        parts, graph, question = self.parts, self.parts.graph, self.starving
        parts.begin()
        total = self._reach(store, question, UNLIMITED)
        parts.numbers[question].cite_at_least(store, total + 1, out)
        part = parts.part(store, parts.node_of[question])
        spare = self._spare_nodes(part, parts.measure_of[question])
        needs_part = is_limited = self.steps[graph.queue[graph.queued - 1]] >= spare
        if is_limited:
            slot = part * parts.measure_count + parts.size_measure
            parts.numbers[parts.room_from[slot]].cite_at_most(store, parts.room[slot], out)
        for at in range(graph.queued):
            node = graph.queue[at]
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                edge, far = graph.arc_edge[arc], graph.arc_end[arc]
                is_shortcut = is_limited and self.steps[far] > self.steps[node] + 1
                if self.steps[node] >= spare or (graph.has_seen(far) and not is_shortcut):
                    continue
                if graph.edges.is_off(store, edge):
                    graph.edges.cite_off(edge, out)
                elif self.cited_in[other := parts.part(store, far)] != parts.round:
                    self.cited_in[other], needs_part = parts.round, True
                    parts.cite_part(other, out)
                    cite_clash(parts, store, part, other, out)
        if needs_part:
            parts.cite_part(part, out)
