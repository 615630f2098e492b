"""`areas`: a node that no weighty part has room to reach is in an area of no weight.

That is how a cell far from every number of a Nurikabe is seen to be sea.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import fill, filled
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import NO_WORD, Store
from puzzle_dsl.engine.propagators.graphs.area_parts import AreaParts
from puzzle_dsl.engine.propagators.graphs.changes import Notes


@final
class AreaReach(Propagator):
    def __init__(self, parts: AreaParts, measure: i64, words: list[int]) -> None:
        """Each node with weight in the measure must have a question about its area's size."""
        super().__init__(words)
        self.is_costly = True
        self.parts: Final = parts
        self.measure: Final = measure
        count = parts.graph.node_count
        self.sources: Final = vec[i64]([n for n in range(int(count)) if parts.weight(n, measure)])
        asked = [q for q in range(len(parts.node_of)) if parts.measure_of[q] == measure]
        self.questions: Final = vec[i64](asked)
        self.spare = filled(count, 0)  # by node: how many more could follow it; -1 if out of reach
        self.root_spare = filled(count, 0)
        self.root_known_in: i64 = -1  # a count of the store's restores
        self.is_waiting: Final = filled(count, 0)
        self.waiting: Final = filled(count + 1, 0)  # a ring
        self.steps: Final = filled(count, 0)
        self.cited_in: Final = filled(count, 0)  # by part: the round
        self.asked: Final = Notes(1)

    def propagate(self, store: Store) -> bool:
        parts = self.parts
        self._spread(store, self.spare)
        for question in self.questions:
            number = parts.numbers[question]
            if self.spare[parts.node_of[question]] < 0 and number.upper(store) > 0:
                first = store.size
                is_consistent = number.at_most(store, 0, self.reason)
                for position in range(first, store.size + 1):
                    self.asked.note(position, question)
                if not is_consistent:
                    return False
        return True

    def _spread(self, store: Store, spare: vec[i64]) -> None:
        """Fill `spare` by a search that starts from every weighty part, and passes through none."""
        parts, graph, waiting = self.parts, self.parts.graph, self.waiting
        parts.begin()
        fill(spare, -1)
        for source in self.sources:
            parts.part(store, source)
        back = parts.first_member[parts.part_count]
        for at in range(back):
            node = waiting[at] = parts.members[at]
            spare[node] = max(i64(0), min(parts.spare_nodes(parts.part_of[node]), graph.node_count))
        front: i64 = 0
        while front != back:
            node = waiting[front]
            front = front + 1 if front < graph.node_count else i64(0)
            self.is_waiting[node] = 0
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                far = graph.arc_end[arc]
                if spare[far] >= spare[node] - 1 or parts.visited_in[far] == parts.round:
                    continue
                if not graph.edges.is_off(store, graph.arc_edge[arc]):
                    spare[far] = spare[node] - 1
                    if not self.is_waiting[far]:
                        self.is_waiting[far] = 1
                        waiting[back] = far
                        back = back + 1 if back < graph.node_count else i64(0)

    def _learn_root(self, store: Store) -> None:
        horizon, word, supposed = store.horizon, store.supposed_word, store.supposed
        store.rewind(0, NO_WORD, 0)
        self._spread(store, self.root_spare)
        store.rewind(horizon, word, supposed)
        self.root_known_in = store.restores

    def explain(self, store: Store, out: Reason) -> None:
        """Search back from the node, as far as some part could have come at the root."""
        if self.root_known_in != store.restores:
            self._learn_root(store)
        parts, graph = self.parts, self.parts.graph
        question = self.asked.numbers[store.horizon]
        parts.numbers[question].cite_at_least(store, 1, out)
        parts.begin()
        graph.start_at(parts.node_of[question])
        self.steps[graph.queue[0]] = 0
        at: i64 = 0
        while at < graph.queued:
            node = graph.queue[at]
            at += 1
            part = parts.part(store, node)
            if parts.have[part * parts.measure_count + self.measure] > 0:
                self._cite_too_far(store, part, self.steps[node], out)
                continue
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                far = graph.arc_end[arc]
                is_new = not graph.has_seen(far) and self.root_spare[far] > self.steps[node]
                if is_new and not graph.edges.is_off(store, graph.arc_edge[arc]):
                    graph.enqueue(far, graph.arc_edge[arc])
                    self.steps[far] = self.steps[node] + 1
        for at in range(graph.queued):
            self._cite_shortcuts(graph.queue[at], out)

    def _cite_shortcuts(self, node: i64, out: Reason) -> None:
        parts, graph, steps = self.parts, self.parts.graph, self.steps[node] + 1
        if self.cited_in[parts.part_of[node]] == parts.round:
            return
        for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
            far = graph.arc_end[arc]
            is_shortcut = not graph.has_seen(far) or self.steps[far] > steps
            if is_shortcut and self.root_spare[far] >= steps:
                graph.edges.cite_off(graph.arc_edge[arc], out)

    def _cite_too_far(self, store: Store, part: i64, steps: i64, out: Reason) -> None:
        parts = self.parts
        if self.cited_in[part] != parts.round:
            self.cited_in[part] = parts.round
            question = parts.room_from[part * parts.measure_count + parts.size_measure]
            most = min(parts.size(part) + steps, parts.cap[question]) - 1
            parts.numbers[question].cite_at_most(store, most, out)
            parts.cite_part(part, out)
