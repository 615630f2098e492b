"""`areas`, part by part: only the parts in which something has changed are looked at."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import doubled, filled
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import IS_0, IS_1, Store
from puzzle_dsl.engine.propagators.graphs.area_parts import NO_MEASURE, SEVERAL_EXITS, AreaParts
from puzzle_dsl.engine.propagators.graphs.area_reasons import (
    JOINED,
    PARTED,
    SHUT_IN,
    TOO_HEAVY,
    UNEQUAL,
    cite_cause,
)
from puzzle_dsl.engine.propagators.graphs.changes import Changes, Notes
from puzzle_dsl.engine.propagators.graphs.literal_graph import NO_EDGE

# What a conclusion changes.
_RAISE: Final = 0
_LOWER: Final = 1
_EDGE_ON: Final = 2
_EDGE_OFF: Final = 3
_SET_FLAG: Final = 4
_CAUSE_WIDTH: Final = 4
_WIDTH: Final = 7  # the cause, then the change, its target and its value
_NO_PAIR: Final = -1


@final
class AreaBounds(Propagator):
    def __init__(
        self, parts: AreaParts, owners: list[tuple[int, int]], is_incremental: bool
    ) -> None:
        """`owners` pairs each word with each node that the word concerns."""
        super().__init__([word for word, _ in owners])
        self.is_costly = True
        self.parts: Final = parts
        count = parts.graph.node_count
        self.changes: Final = Changes(count, owners, is_incremental)
        self.apart: Final = filled(count, _NO_PAIR)  # by part: what keeps it from the one in hand
        self.apart_stamp: Final = filled(count, 0)
        self.stamp: i64 = 0
        # Conclusions wait until all parts have been looked at.
        self.waiting = filled(8 * _WIDTH, 0)
        self.waiting_end: i64 = 0
        self.causes: Final = Notes(_CAUSE_WIDTH)

    def propagate(self, store: Store) -> bool:
        parts = self.parts
        parts.begin()
        self.waiting_end = 0
        for at in range(self.changes.gather(store)):
            part = parts.part(store, self.changes.items[at])
            if parts.is_first_look(part):
                self._examine(store, part)
        for at in range(0, self.waiting_end, _WIDTH):
            if not self._carry_out(store, at):
                return False
        return True

    def _because(self, cause: i64, subject: i64, amount: i64, witness: i64) -> None:
        at = self.waiting_end
        if at + _WIDTH > len(self.waiting):
            self.waiting = doubled(self.waiting)
        waiting = self.waiting
        waiting[at], waiting[at + 1] = cause, subject
        waiting[at + 2], waiting[at + 3] = amount, witness

    def _conclude(self, change: i64, target: i64, value: i64) -> None:
        at, waiting = self.waiting_end + _CAUSE_WIDTH, self.waiting
        waiting[at], waiting[at + 1], waiting[at + 2] = change, target, value
        self.waiting_end += _WIDTH

    def _carry_out(self, store: Store, at: i64) -> bool:
        parts, waiting, first = self.parts, self.waiting, store.size
        change, target, value = waiting[at + 4], waiting[at + 5], waiting[at + 6]
        if change == _RAISE:
            is_consistent = parts.numbers[target].at_least(store, value, self.reason)
        elif change == _LOWER:
            is_consistent = parts.numbers[target].at_most(store, value, self.reason)
        elif change == _EDGE_ON:
            is_consistent = parts.graph.edges.switch_on(store, target, self.reason)
        elif change == _EDGE_OFF:
            is_consistent = parts.graph.edges.switch_off(store, target, self.reason)
        else:
            is_consistent = store.restrict(parts.pair_word[target], value, self.reason)
        for position in range(first, store.size if is_consistent else store.size + 1):
            offset = self.causes.offset(position)
            for field in range(_CAUSE_WIDTH):
                self.causes.numbers[offset + field] = waiting[at + field]
        return is_consistent

    def explain(self, store: Store, out: Reason) -> None:
        notes, at = self.causes.numbers, store.horizon * _CAUSE_WIDTH
        cite_cause(self.parts, store, notes[at], notes[at + 1], notes[at + 2], notes[at + 3], out)

    def _examine(self, store: Store, part: i64) -> None:
        parts = self.parts
        self.stamp += 1
        wanted = self._read_pairs(store, part)
        exit_edge = self._examine_exits(store, part)
        for at in range(parts.first_member[part], parts.first_member[part + 1]):
            node = parts.members[at]
            for question in range(parts.first_question[node], parts.first_question[node + 1]):
                self._bound(question, part, exit_edge == NO_EDGE)
            if exit_edge == NO_EDGE:
                self._part_from_all(store, node, part)
        if exit_edge >= 0:
            self._take_only_exit(part, exit_edge, wanted)

    def _read_pairs(self, store: Store, part: i64) -> i64:
        """Read the part's pairs, and return one that needs the part to grow, if any."""
        parts = self.parts
        wanted: i64 = _NO_PAIR
        for at in range(parts.first_member[part], parts.first_member[part + 1]):
            node = parts.members[at]
            for pair in range(parts.first_pair[node], parts.first_pair[node + 1]):
                flag, partner = store.domain[parts.pair_word[pair]], parts.partner[pair]
                if parts.is_in(partner, part):
                    if flag != IS_1 and node < partner:
                        self._because(JOINED, pair, 0, 0)
                        self._conclude(_SET_FLAG, pair, IS_1)
                elif flag == IS_1:
                    wanted = pair
                elif flag == IS_0:
                    other = parts.part(store, partner)
                    self.apart[other], self.apart_stamp[other] = pair, self.stamp
        return wanted

    def _examine_exits(self, store: Store, part: i64) -> i64:
        """Shut the exits that lead to a clash. Return the only exit, NO_EDGE or SEVERAL_EXITS."""
        parts, graph = self.parts, self.parts.graph
        only_exit: i64 = NO_EDGE
        for at in range(parts.first_member[part], parts.first_member[part + 1]):
            node = parts.members[at]
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                edge, far = graph.arc_edge[arc], graph.arc_end[arc]
                if not graph.edges.is_off(store, edge) and not parts.is_in(far, part):
                    only_exit = edge if only_exit == NO_EDGE else i64(SEVERAL_EXITS)
                    self._shut_if_clashing(edge, part, parts.part(store, far))
        return only_exit

    def _shut_if_clashing(self, edge: i64, part: i64, other: i64) -> None:
        parts = self.parts
        measure = parts.clashing_measure(part, other)
        if measure != NO_MEASURE:
            a, b = part * parts.measure_count + measure, other * parts.measure_count + measure
            tight = a if parts.room[a] <= parts.room[b] else b
            needy = a if parts.need[a] >= parts.need[b] else b
            room, question = parts.room[tight], parts.room_from[tight]
            if parts.need[needy] > room:
                self._because(UNEQUAL, parts.need_from[needy], room + 1, question)
            else:
                self._because(TOO_HEAVY, question, room, 0)
        elif self.apart_stamp[other] == self.stamp:
            self._because(JOINED, self.apart[other], 0, 0)
        else:
            return
        self._conclude(_EDGE_OFF, edge, 0)

    def _bound(self, question: i64, part: i64, is_closed: bool) -> None:
        parts = self.parts
        slot, cap = part * parts.measure_count + parts.measure_of[question], parts.cap[question]
        have, need, room = parts.have[slot], parts.need[slot], parts.room[slot]
        if min(have, cap) > parts.low[question] and have >= need:
            self._because(TOO_HEAVY, question, min(min(have, cap) - 1, parts.high[question]), 0)
            self._conclude(_RAISE, question, min(min(have, cap), parts.high[question] + 1))
        elif min(need, cap) > parts.low[question]:
            self._because(UNEQUAL, parts.need_from[slot], min(need, cap), question)
            self._conclude(_RAISE, question, min(need, cap))
        if is_closed and have < parts.high[question]:
            self._because(SHUT_IN, question, have + 1, 0)
            self._conclude(_LOWER, question, have)
        elif room < parts.high[question]:
            self._because(UNEQUAL, question, room + 1, parts.room_from[slot])
            self._conclude(_LOWER, question, room)

    def _part_from_all(self, store: Store, node: i64, part: i64) -> None:
        parts = self.parts
        for pair in range(parts.first_pair[node], parts.first_pair[node + 1]):
            is_outside = not parts.is_in(parts.partner[pair], part)
            if is_outside and store.domain[parts.pair_word[pair]] != IS_0:
                self._because(PARTED, pair, 0, 0)
                self._conclude(_SET_FLAG, pair, IS_0)

    def _take_only_exit(self, part: i64, edge: i64, wanted: i64) -> None:
        parts = self.parts
        for slot in range(part * parts.measure_count, (part + 1) * parts.measure_count):
            if parts.need[slot] > parts.have[slot]:
                self._because(SHUT_IN, parts.need_from[slot], parts.have[slot] + 1, 0)
                self._conclude(_EDGE_ON, edge, 0)
                return
        if wanted != _NO_PAIR:
            self._because(PARTED, wanted, 0, 0)
            self._conclude(_EDGE_ON, edge, 0)
