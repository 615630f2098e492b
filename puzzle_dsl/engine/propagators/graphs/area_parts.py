"""The *parts* that the edges which are on make, each looked at only when it is asked for.

A *measure* gives each node a weight. A *question* is a number that equals the weight of a node's
area in one measure, up to a cap. A *pair* is a flag that is 1 if two nodes share an area.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.propagator import Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.propagators.graphs.changes import stretch_starts
from puzzle_dsl.engine.propagators.graphs.literal_graph import NO_EDGE, LiteralGraph
from puzzle_dsl.model.globals.areas import Weights

UNLIMITED: Final = 1 << 61
NO_MEASURE: Final = -1
SEVERAL_EXITS: Final = -2


@final
class AreaParts:
    def __init__(
        self,
        graph: LiteralGraph,
        measures: list[Weights],
        questions: list[tuple[int, int, int, Number]],
        pairs: list[tuple[int, int, int]],
    ) -> None:
        """A question is a node, a measure, a cap and a number; a pair, two nodes and a word."""
        self.graph: Final = graph
        count = graph.node_count
        self.measure_count: Final[i64] = len(measures)
        self.weights: Final = vec[i64](
            [m.of_node[node] for node in range(int(count)) for m in measures]
        )
        sizes = [at for at, each in enumerate(measures) if each.is_size]
        self.size_measure: Final[i64] = sizes[0] if sizes else NO_MEASURE
        questions = sorted(questions, key=lambda question: question[0])
        self.first_question: Final = stretch_starts([q[0] for q in questions], count)  # by node
        self.node_of: Final = vec[i64]([each[0] for each in questions])
        self.measure_of: Final = vec[i64]([each[1] for each in questions])
        self.cap: Final = vec[i64]([each[2] for each in questions])
        self.numbers: Final = vec[Number]([each[3] for each in questions])
        self.low: Final = filled(len(questions), 0)
        self.high: Final = filled(len(questions), 0)
        pairs = sorted(pairs + [(other, one, word) for one, other, word in pairs])
        self.first_pair: Final = stretch_starts([each[0] for each in pairs], count)  # by node
        self.pair_node: Final = vec[i64]([each[0] for each in pairs])
        self.partner: Final = vec[i64]([each[1] for each in pairs])
        self.pair_word: Final = vec[i64]([each[2] for each in pairs])

        self.round: i64 = 0
        self.visited_in: Final = filled(count, 0)  # by node: the round
        self.part_of: Final = filled(count, 0)  # by node
        self.part_count: i64 = 0
        self.looked_at_in: Final = filled(count, 0)  # by part: the round
        self.members: Final = filled(count, 0)
        self.first_member: Final = filled(count + 1, 0)  # by part
        self.joined_by: Final = filled(count, NO_EDGE)  # by node: its edge in the part's tree
        # By part and measure: its weight, bounds on its area's, and the questions that set them.
        self.have: Final = filled(count * self.measure_count, 0)
        self.need: Final = filled(count * self.measure_count, 0)
        self.room: Final = filled(count * self.measure_count, 0)
        self.need_from: Final = filled(count * self.measure_count, 0)
        self.room_from: Final = filled(count * self.measure_count, 0)

    def begin(self) -> None:
        """Forget the parts. A part that is found before a domain changes is stale after it."""
        self.round += 1
        self.part_count = 0

    def is_first_look(self, part: i64) -> bool:
        """Whether this is the first call for the part in this round."""
        is_first = self.looked_at_in[part] != self.round
        self.looked_at_in[part] = self.round
        return is_first

    def only_exit(self, store: Store, part: i64) -> i64:
        """The one edge by which the part can grow; or NO_EDGE, or SEVERAL_EXITS."""
        graph = self.graph
        found: i64 = NO_EDGE
        for at in range(self.first_member[part], self.first_member[part + 1]):
            node = self.members[at]
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                edge = graph.arc_edge[arc]
                if not graph.edges.is_off(store, edge) and not self.is_in(graph.arc_end[arc], part):
                    if found != NO_EDGE:
                        return SEVERAL_EXITS
                    found = edge
        return found

    def weight(self, node: i64, measure: i64) -> i64:
        return self.weights[node * self.measure_count + measure]

    def is_in(self, node: i64, part: i64) -> bool:
        return self.visited_in[node] == self.round and self.part_of[node] == part

    def size(self, part: i64) -> i64:
        return self.first_member[part + 1] - self.first_member[part]

    def spare_nodes(self, part: i64) -> i64:
        """How many more nodes the part's area has room for. The size must be a measure."""
        return self.room[part * self.measure_count + self.size_measure] - self.size(part)

    def part(self, store: Store, node: i64) -> i64:
        if self.visited_in[node] != self.round:
            self._add_part(store, node)
        return self.part_of[node]

    def _add_part(self, store: Store, first: i64) -> None:
        graph, part = self.graph, self.part_count
        self.part_count += 1
        base = part * self.measure_count
        for slot in range(base, base + self.measure_count):
            self.have[slot] = self.need[slot] = 0
            self.room[slot] = UNLIMITED
        at = end = self.first_member[part]
        end = self._join(first, NO_EDGE, part, end)
        while at < end:
            node = self.members[at]
            at += 1
            self._weigh(store, node, base)
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                edge, far = graph.arc_edge[arc], graph.arc_end[arc]
                if self.visited_in[far] != self.round and graph.edges.is_on(store, edge):
                    end = self._join(far, edge, part, end)
        self.first_member[part + 1] = end

    def _join(self, node: i64, edge: i64, part: i64, end: i64) -> i64:
        self.visited_in[node], self.part_of[node], self.joined_by[node] = self.round, part, edge
        self.members[end] = node
        return end + 1

    def _weigh(self, store: Store, node: i64, base: i64) -> None:
        for measure in range(self.measure_count):
            self.have[base + measure] += self.weight(node, measure)
        for question in range(self.first_question[node], self.first_question[node + 1]):
            number, slot = self.numbers[question], base + self.measure_of[question]
            low = self.low[question] = number.lower(store)
            high = self.high[question] = number.upper(store)
            if low > self.need[slot]:
                self.need[slot], self.need_from[slot] = low, question
            if high < self.room[slot] and high < self.cap[question]:
                self.room[slot], self.room_from[slot] = high, question

    def clashing_measure(self, one: i64, other: i64) -> i64:
        """A measure by which the two parts cannot be in one area, or NO_MEASURE."""
        for measure in range(self.measure_count):
            a, b = one * self.measure_count + measure, other * self.measure_count + measure
            least = max(self.have[a] + self.have[b], max(self.need[a], self.need[b]))
            if least > min(self.room[a], self.room[b]):
                return measure
        return NO_MEASURE

    def cite_part(self, part: i64, out: Reason) -> None:
        for at in range(self.first_member[part] + 1, self.first_member[part + 1]):
            self.graph.edges.cite_on(self.joined_by[self.members[at]], out)
