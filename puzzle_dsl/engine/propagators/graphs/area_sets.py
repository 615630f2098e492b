"""An area whose amounts differ, and whose sum is known, has one of a few sets of values.

It is a killer cage whose cells are not all known yet.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, count_bits, filled
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import IS_0, IS_1, Store
from puzzle_dsl.engine.numbers.number import Number
from puzzle_dsl.engine.numbers.small import NATURAL
from puzzle_dsl.engine.propagators.graphs.area_parts import UNLIMITED, AreaParts
from puzzle_dsl.engine.propagators.graphs.area_reasons import cite_cut
from puzzle_dsl.engine.propagators.graphs.area_sums import MEASURES, SIZE, TOTAL, sum_owners
from puzzle_dsl.engine.propagators.graphs.changes import Changes, Notes
from puzzle_dsl.engine.propagators.graphs.literal_graph import NO_EDGE

MOST_VALUES: Final = 12
_MOST_TOTALS: Final = 4  # with more, nearly any value can be in a set


def _sets_by_total(values: i64) -> vec[vec[i64]]:
    sets, totals = [0], [0]
    for value in NATURAL.values_in(values):
        sets += [each | 1 << value for each in sets]
        totals += [total + value for total in totals]
    by_total = vec[vec[i64]]([vec[i64]() for _ in range(totals[-1] + 1)])
    for at, total in enumerate(totals):
        by_total[total] = append(by_total[total], sets[at])
    return by_total


@final
class AreaSets(Propagator):
    def __init__(
        self, parts: AreaParts, amounts: list[Number], flags: list[int], values: i64
    ) -> None:
        """The amounts are natural words of `values`, which lack 0. A flag says they differ."""
        graph = parts.graph
        owners = sum_owners(parts, amounts) + [(flag, node) for node, flag in enumerate(flags)]
        for node, amount in enumerate(amounts):
            arcs = range(graph.arc_start[node], graph.arc_start[node + 1])
            owners += [(amount.words[0], int(graph.arc_end[arc])) for arc in arcs]
        super().__init__([word for word, _ in owners])
        self.is_costly = True
        self.parts: Final = parts
        self.amounts: Final = vec[i64]([amount.words[0] for amount in amounts])
        self.flags: Final = vec[i64](flags)
        self.sets: Final = _sets_by_total(values)
        self.changes: Final = Changes(graph.node_count, owners, True)
        self.subjects: Final = Notes(1)
        # What is asked of a set. A member without values is left out.
        self.members: Final = filled(graph.node_count, 0)
        self.member_count: i64 = 0
        self.least_total: i64 = 0
        self.most_total: i64 = 0
        self.fewest: i64 = 0
        self.most: i64 = 0
        self.is_closed = False
        # Of the sets that fit: their values, those that a new member may have, and the least size.
        self.allowed: i64 = 0
        self.welcome: i64 = 0
        self.smallest: i64 = 0

    def _read(self, store: Store, part: i64) -> None:
        parts, first = self.parts, self.parts.first_member[part]
        self.member_count = parts.size(part)
        for at in range(self.member_count):
            self.members[at] = store.seen(self.amounts[parts.members[first + at]])
        self.least_total = parts.need[MEASURES * part + TOTAL]
        self.most_total = min(parts.room[MEASURES * part + TOTAL], i64(len(self.sets) - 1))
        self.fewest = parts.need[MEASURES * part + SIZE]
        self.most = parts.room[MEASURES * part + SIZE]

    def _fit_sets(self) -> bool:
        """Whether any set fits the demands in hand. Sets `allowed`, `welcome` and `smallest`."""
        members = self.members
        fixed: i64 = 0
        offered: i64 = 0
        count: i64 = 0
        self.allowed, self.welcome, self.smallest = i64(0), i64(0), i64(UNLIMITED)
        for at in range(self.member_count):
            own = members[at]
            if own & (own - 1) == 0:
                if own & fixed:
                    return False
                fixed |= own
            offered |= own
            count += i64(own != 0)
        fewest, most = max(self.fewest, count), count if self.is_closed else self.most
        for total in range(self.least_total, self.most_total + 1):
            for values in self.sets[total]:
                size = count_bits(values)
                is_sized = fewest <= size <= most and count_bits(values & offered) >= count
                if is_sized and fixed & ~values == 0 and self._has_place_for_all(values & ~fixed):
                    self.allowed |= values
                    self.welcome |= values & ~fixed if size > count else i64(0)
                    self.smallest = min(self.smallest, size)
        return self.allowed != 0

    def _has_place_for_all(self, free: i64) -> bool:
        for at in range(self.member_count):
            own = self.members[at]
            if own & (own - 1) and own & free == 0:
                return False
        return True

    def propagate(self, store: Store) -> bool:
        parts = self.parts
        parts.begin()
        for at in range(self.changes.gather(store)):
            node = self.changes.items[at]
            if store.domain[self.flags[node]] == IS_1:
                part, size = parts.part(store, node), store.size
                if parts.is_first_look(part) and not self._examine(store, part, node):
                    return False
                if store.size > size:
                    parts.begin()
        return True

    def _restrict(self, store: Store, word: i64, keep: i64, subject: i64) -> bool:
        self.subjects.note(store.size, subject)
        return store.restrict(word, keep, self.reason)

    def _examine(self, store: Store, part: i64, subject: i64) -> bool:
        parts, graph = self.parts, self.parts.graph
        self._read(store, part)
        if self.most_total - self.least_total >= _MOST_TOTALS:
            return True
        exit_edge = parts.only_exit(store, part)
        self.is_closed = exit_edge == NO_EDGE
        if not self._fit_sets():
            return self._restrict(store, self.flags[subject], IS_0, subject)
        if exit_edge >= 0 and self.smallest > parts.size(part):
            word, mask = graph.edges.words[exit_edge], graph.edges.masks[exit_edge]
            return self._restrict(store, word, mask, subject)
        for at in range(parts.first_member[part], parts.first_member[part + 1]):
            node = parts.members[at]
            if not self._restrict(store, self.amounts[node], self.allowed, subject):
                return False
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                edge, far = graph.arc_edge[arc], graph.arc_end[arc]
                is_misfit = store.domain[self.amounts[far]] & self.welcome == 0
                if is_misfit and not parts.is_in(far, part):
                    word, mask = graph.edges.words[edge], graph.edges.masks[edge]
                    if not self._restrict(store, word, ~mask, subject):
                        return False
        return True

    def explain(self, store: Store, out: Reason) -> None:
        """Give up one demand after another, as long as no set fits, and cite the rest."""
        parts, subject = self.parts, self.subjects.numbers[store.horizon]
        parts.begin()
        part = parts.part(store, subject)
        self._read(store, part)
        self.is_closed = False
        out.cite(self.flags[subject], IS_0)
        is_needed = filled(self.member_count, 0)  # by member: whether the way to it is cited
        # A set can fit the grown part though it fitted no smaller one, so a fit alone does not
        # show that the part is closed. An open part that still fits is cited whole.
        if self._fit_sets() and parts.only_exit(store, part) == NO_EDGE:
            self.is_closed = True
            cite_cut(parts.graph, store, subject, out)
        self._cite_totals_and_sizes(store, is_needed, out)
        at = self.member_count
        while at:
            at -= 1
            word, own = self.amounts[parts.members[at]], self.members[at]
            self.members[at] = 0
            if self.is_closed or self._fit_sets():
                is_needed[at] = 1
                self._widen(at, own, store.root[word])
                out.cite(word, ALL_BITS & ~self.members[at])
            if at and is_needed[at]:
                edge = parts.joined_by[parts.members[at]]
                parts.graph.edges.cite_on(edge, out)
                is_needed[self._place_of(parts.graph.across(edge, parts.members[at]))] = 1

    def _widen(self, at: i64, own: i64, root: i64) -> None:
        self.members[at] = root
        if self._fit_sets():
            self.members[at] = own | root & ~self.allowed
            if self._fit_sets():
                self.members[at] = own

    def _cite_totals_and_sizes(self, store: Store, is_needed: vec[i64], out: Reason) -> None:
        fewest, self.fewest = self.fewest, i64(0)
        if self._fit_sets():
            self.fewest = fewest
            self._cite_bound(store, SIZE, True, is_needed, out)
        most, self.most = self.most, i64(UNLIMITED)
        if self._fit_sets():
            self.most = most
            self._cite_bound(store, SIZE, False, is_needed, out)
        self._cite_bound(store, TOTAL, True, is_needed, out)
        self._cite_bound(store, TOTAL, False, is_needed, out)

    def _cite_bound(
        self, store: Store, measure: i64, is_lower: bool, is_needed: vec[i64], out: Reason
    ) -> None:
        """Cite a bound on the first part's area, if it has that bound."""
        parts = self.parts
        if is_lower and parts.need[measure] > 0:
            question = parts.need_from[measure]
            parts.numbers[question].cite_at_least(store, parts.need[measure], out)
        elif not is_lower and parts.room[measure] < UNLIMITED:
            question = parts.room_from[measure]
            parts.numbers[question].cite_at_most(store, parts.room[measure], out)
        else:
            return
        is_needed[self._place_of(parts.node_of[question])] = 1

    def _place_of(self, node: i64) -> i64:
        at: i64 = 0
        while self.parts.members[at] != node:
            at += 1
        return at
