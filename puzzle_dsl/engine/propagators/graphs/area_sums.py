"""The sum of the amounts in an area, bounded by its part and by what that can still take in.

The parts have two measures. The questions of one are the sums. Those of the other are the sizes
that the rules ask about, which say how many amounts are yet to come.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import filled
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.propagators.graphs.area_parts import SEVERAL_EXITS, UNLIMITED, AreaParts
from puzzle_dsl.engine.propagators.graphs.area_reasons import cite_exits
from puzzle_dsl.engine.propagators.graphs.changes import Changes, Notes, edge_owners
from puzzle_dsl.engine.propagators.graphs.literal_graph import NO_EDGE

SIZE: Final = 0
TOTAL: Final = 1
MEASURES: Final = 2
# Beside a question, a note has another that is joined to it and is less, or one of these.
_TOO_HEAVY: Final = -1
_TOO_LIGHT: Final = -2


def sum_owners(parts: AreaParts, amounts: list[Number]) -> list[tuple[int, int]]:
    """Each word, with each node that it concerns."""
    owners = edge_owners(parts.graph)
    owners += [(word, node) for node, amount in enumerate(amounts) for word in amount.words]
    for question in range(len(parts.numbers)):
        owners += [(word, int(parts.node_of[question])) for word in parts.numbers[question].words]
    return owners


@final
class AreaSums(Propagator):
    def __init__(
        self, parts: AreaParts, amounts: list[Number], least: i64, most: i64, is_incremental: bool
    ) -> None:
        """Every amount lies between `least` and `most`."""
        owners = sum_owners(parts, amounts)
        super().__init__([word for word, _ in owners])
        self.is_costly = True
        self.parts: Final = parts
        self.amounts: Final = vec[Number](amounts)
        self.least: Final = least
        self.most: Final = most
        count = parts.graph.node_count
        self.changes: Final = Changes(count, owners, is_incremental)
        self.low: Final = filled(count, 0)  # by node: the bounds of its amount
        self.high: Final = filled(count, 0)
        self.low_sum: Final = filled(count, 0)  # by part
        self.high_sum: Final = filled(count, 0)
        self.added_in: Final = filled(count, 0)  # by part: the round
        self.notes: Final = Notes(2)
        self.noted: i64 = 0  # the trail's size before the change in hand

    def _part(self, store: Store, node: i64) -> i64:
        parts = self.parts
        part = parts.part(store, node)
        if self.added_in[part] != parts.round:
            self.added_in[part] = parts.round
            self.low_sum[part] = self.high_sum[part] = 0
            for at in range(parts.first_member[part], parts.first_member[part + 1]):
                member = parts.members[at]
                self.low[member] = self.amounts[member].lower(store)
                self.high[member] = self.amounts[member].upper(store)
                self.low_sum[part] += self.low[member]
                self.high_sum[part] += self.high[member]
        return part

    def _least_total(self, part: i64, more_nodes: i64, more: i64) -> i64:
        """The least sum of the part's area, if it takes in `more_nodes` with a sum of `more`."""
        missing = self.parts.need[MEASURES * part + SIZE] - self.parts.size(part) - more_nodes
        return self.low_sum[part] + more + max(missing, i64(0)) * self.least

    def _most_total(self, part: i64, more_nodes: i64, more: i64) -> i64:
        largest = self.parts.room[MEASURES * part + SIZE]
        if largest == UNLIMITED:
            return UNLIMITED
        spare = largest - self.parts.size(part) - more_nodes
        return self.high_sum[part] + more + spare * self.most

    def propagate(self, store: Store) -> bool:
        self.parts.begin()
        self.noted = store.size
        for at in range(self.changes.gather(store)):
            part = self._part(store, self.changes.items[at])
            if self.parts.is_first_look(part) and not self._examine(store, part):
                return False
        return True

    def _because(self, is_consistent: bool, store: Store, question: i64, cause: i64) -> bool:
        """Note the cause of the changes just made, and return `is_consistent`."""
        for position in range(self.noted, store.size if is_consistent else store.size + 1):
            at = self.notes.offset(position)
            self.notes.numbers[at], self.notes.numbers[at + 1] = question, cause
        self.noted = store.size
        return is_consistent

    def _examine(self, store: Store, part: i64) -> bool:
        parts, slot = self.parts, MEASURES * part + TOTAL
        need, exit_edge = parts.need[slot], parts.only_exit(store, part)
        least, most = self._least_total(part, 0, 0), self._most_total(part, 0, 0)
        if exit_edge == NO_EDGE:
            most = min(most, self.high_sum[part])
        elif need > self.high_sum[part] and exit_edge == SEVERAL_EXITS:
            start = parts.members[parts.first_member[part]]
            most = min(most, self._within_reach(store, start, need))
        elif need > self.high_sum[part]:
            is_on = parts.graph.edges.switch_on(store, exit_edge, self.reason)
            return self._because(is_on, store, parts.need_from[slot], _TOO_LIGHT)
        for at in range(parts.first_member[part], parts.first_member[part + 1]):
            node = parts.members[at]
            for question in range(parts.first_question[node], parts.first_question[node + 1]):
                is_sum = parts.measure_of[question] == TOTAL
                if is_sum and not self._bound_sum(store, question, slot, least, most):
                    return False
        if least > parts.room[slot] or most < need:
            return True  # an earlier change has made this look at the part stale
        most = self.high_sum[part] if exit_edge == NO_EDGE else self._most_total(part, 0, 0)
        if not self._bound_amounts(store, part, parts.room[slot] - least, most - need):
            return False
        return exit_edge == NO_EDGE or self._shut_exits(store, part)

    def _within_reach(self, store: Store, start: i64, wanted: i64) -> i64:
        """The most that the node's area can come to; UNLIMITED once that is as much as wanted."""
        graph = self.parts.graph
        graph.start_at(start)
        total: i64 = 0
        at: i64 = 0
        while at < graph.queued:
            total += self.amounts[graph.queue[at]].upper(store)
            if total >= wanted:
                return UNLIMITED
            graph.follow_possible_edges(store, graph.queue[at])
            at += 1
        return total

    def _bound_sum(self, store: Store, question: i64, slot: i64, least: i64, most: i64) -> bool:
        parts, reason = self.parts, self.reason
        number, need, room = parts.numbers[question], parts.need[slot], parts.room[slot]
        low, high = min(max(least, need), parts.cap[question]), min(most, room)
        if low > parts.low[question]:
            is_raised = number.at_least(store, low, reason)
            if least >= low:
                self._because(is_raised, store, question, _TOO_HEAVY)
            else:
                self._because(is_raised, store, parts.need_from[slot], question)
            if not is_raised:
                return False
        if high < parts.high[question]:
            cause = i64(_TOO_LIGHT) if most <= room else parts.room_from[slot]
            return self._because(number.at_most(store, high, reason), store, question, cause)
        return True

    def _bound_amounts(self, store: Store, part: i64, rise: i64, fall: i64) -> bool:
        """Keep each amount within `rise` of its lowest value, and `fall` of its highest."""
        parts, slot = self.parts, MEASURES * part + TOTAL
        for at in range(parts.first_member[part], parts.first_member[part + 1]):
            node = parts.members[at]
            low, high, amount = self.low[node], self.high[node], self.amounts[node]
            if high - low > rise:
                is_kept = amount.at_most(store, low + rise, self.reason)
                if not self._because(is_kept, store, parts.room_from[slot], _TOO_HEAVY):
                    return False
            if high - low > fall and parts.need[slot] > 0:
                is_kept = amount.at_least(store, high - fall, self.reason)
                if not self._because(is_kept, store, parts.need_from[slot], _TOO_LIGHT):
                    return False
        return True

    def _shut_exits(self, store: Store, part: i64) -> bool:
        parts, graph = self.parts, self.parts.graph
        for at in range(parts.first_member[part], parts.first_member[part + 1]):
            node = parts.members[at]
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                edge, far = graph.arc_edge[arc], graph.arc_end[arc]
                if not graph.edges.is_off(store, edge) and not parts.is_in(far, part):
                    other = self._part(store, far)
                    if not self._shut(store, edge, part, other):
                        return False
                    if not self._shut(store, edge, other, part):
                        return False
        return True

    def _shut(self, store: Store, edge: i64, part: i64, other: i64) -> bool:
        """Switch the edge off, if the part's area cannot take in the other part."""
        parts, slot, size = self.parts, MEASURES * part + TOTAL, self.parts.size(other)
        if self._least_total(part, size, self.low_sum[other]) > parts.room[slot]:
            question, cause = parts.room_from[slot], i64(_TOO_HEAVY)
        elif parts.need[slot] > max(i64(0), self._most_total(part, size, self.high_sum[other])):
            question, cause = parts.need_from[slot], i64(_TOO_LIGHT)
        elif parts.need[slot] > parts.room[MEASURES * other + TOTAL]:
            question, cause = parts.need_from[slot], parts.room_from[MEASURES * other + TOTAL]
        else:
            return True
        is_off = parts.graph.edges.switch_off(store, edge, self.reason)
        return self._because(is_off, store, question, cause)

    def explain(self, store: Store, out: Reason) -> None:
        parts, at = self.parts, 2 * store.horizon
        question, cause = self.notes.numbers[at], self.notes.numbers[at + 1]
        number, node = parts.numbers[question], parts.node_of[question]
        parts.begin()
        if cause == _TOO_HEAVY:
            number.cite_at_most(store, number.upper(store), out)
            self._cite_heavy(store, self._part(store, node), number.upper(store), out)
        elif cause == _TOO_LIGHT:
            number.cite_at_least(store, number.lower(store), out)
            self._cite_light(store, self._part(store, node), number.lower(store), out)
        else:
            number.cite_at_least(store, parts.numbers[cause].upper(store) + 1, out)
            parts.numbers[cause].cite_at_most(store, parts.numbers[cause].upper(store), out)
            parts.graph.cite_path(store, node, parts.node_of[cause], NO_EDGE, out)

    def _cite_heavy(self, store: Store, part: i64, room: i64, out: Reason) -> None:
        """Cite why the first part exceeds `room`: its nearest members, or all and its size."""
        parts, size = self.parts, self.parts.size(part)
        excess, count = -room - 1, i64(0)
        while excess < 0 and count < size:
            excess += self.low[parts.members[count]]
            count += 1
        if excess < 0:
            question = parts.need_from[SIZE]
            parts.numbers[question].cite_at_least(store, parts.need[SIZE], out)
            excess += (parts.need[SIZE] - size) * self.least
        for at in range(count):
            node = parts.members[at]
            if at:
                parts.graph.edges.cite_on(parts.joined_by[node], out)
            spared = min(excess, self.low[node] - self.least)
            excess -= spared
            self.amounts[node].cite_at_least(store, self.low[node] - spared, out)

    def _cite_light(self, store: Store, part: i64, need: i64, out: Reason) -> None:
        """Cite why the first part lacks `need`: its size, or the edges that shut it in."""
        parts, graph = self.parts, self.parts.graph
        excess = need - 1 - self._most_total(part, 0, 0)
        nodes, count = parts.members, parts.size(part)
        if excess >= 0:
            parts.numbers[parts.room_from[SIZE]].cite_at_most(store, parts.room[SIZE], out)
            parts.cite_part(part, out)
        else:
            excess = need - 1 - self._within_reach(store, parts.members[0], need)
            nodes, count = graph.queue, graph.queued
            cite_exits(graph, store, out)
        for at in range(count):
            amount = self.amounts[nodes[at]]
            spared = min(excess, self.most - amount.upper(store))
            excess -= spared
            amount.cite_at_most(store, amount.upper(store) + spared, out)
