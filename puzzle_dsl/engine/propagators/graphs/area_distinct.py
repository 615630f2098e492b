"""A flag for each node, which is 1 if no amount but 0 is twice in its area.

Clauses make the flags of joined nodes agree, so one flag speaks for a part.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, count_bits
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import IS_0, IS_1, Store
from puzzle_dsl.engine.propagators.graphs.area_parts import AreaParts
from puzzle_dsl.engine.propagators.graphs.area_reasons import cite_cut
from puzzle_dsl.engine.propagators.graphs.changes import Changes, Notes, edge_owners
from puzzle_dsl.engine.propagators.graphs.literal_graph import NO_EDGE, NO_NODE, LiteralGraph

ZERO: Final = 1  # the bit of the amount that may repeat
# Beside a node, a note has another node with the same amount, or one of these.
_CROWDED: Final = -1  # its part has more nodes than amounts
_SHUT_IN: Final = -2  # its part is a whole area, in which no amount can repeat


@final
class AreaDistinct(Propagator):
    def __init__(
        self, graph: LiteralGraph, amounts: list[int], flags: list[int], is_incremental: bool
    ) -> None:
        """`amounts` and `flags` each have a word for each node, in the natural layout."""
        owners = edge_owners(graph)
        owners += [(word, node) for words in (amounts, flags) for node, word in enumerate(words)]
        super().__init__([word for word, _ in owners])
        self.is_costly = True
        self.graph: Final = graph
        self.parts: Final = AreaParts(graph, [], [], [])
        self.amounts: Final = vec[i64](amounts)
        self.flags: Final = vec[i64](flags)
        self.changes: Final = Changes(graph.node_count, owners, is_incremental)
        self.notes: Final = Notes(2)

    def propagate(self, store: Store) -> bool:
        parts = self.parts
        parts.begin()
        for at in range(self.changes.gather(store)):
            part = parts.part(store, self.changes.items[at])
            if parts.is_first_look(part) and not self._examine(store, part):
                return False
        return True

    def _restrict(self, store: Store, word: i64, keep: i64, node: i64, other: i64) -> bool:
        at = self.notes.offset(store.size)
        self.notes.numbers[at], self.notes.numbers[at + 1] = node, other
        return store.restrict(word, keep, self.reason)

    def _holder(self, store: Store, part: i64, values: i64, shunned: i64) -> i64:
        """A member that is fixed at one of the values, or NO_NODE."""
        parts = self.parts
        for at in range(parts.first_member[part], parts.first_member[part + 1]):
            own = store.domain[self.amounts[parts.members[at]]]
            if own & values & ~ZERO and own & (own - 1) == 0 and parts.members[at] != shunned:
                return parts.members[at]
        return NO_NODE

    def _examine(self, store: Store, part: i64) -> bool:
        parts, domain = self.parts, store.domain
        first = parts.members[parts.first_member[part]]
        flag = domain[self.flags[first]]
        fixed: i64 = 0
        offered: i64 = 0
        shared: i64 = 0
        for at in range(parts.first_member[part], parts.first_member[part + 1]):
            node = parts.members[at]
            own = domain[self.amounts[node]]
            if own & (own - 1) == 0:
                if own & fixed:
                    twin = self._holder(store, part, own, node)
                    return self._restrict(store, self.flags[node], IS_0, node, twin)
                fixed |= own & ~ZERO
            shared |= offered & own
            offered |= own
        if offered & ZERO == 0 and count_bits(offered) < parts.size(part):
            return self._restrict(store, self.flags[first], IS_0, first, _CROWDED)
        if flag != IS_1 and shared & ~ZERO == 0 and parts.only_exit(store, part) == NO_EDGE:
            return self._restrict(store, self.flags[first], IS_1, first, _SHUT_IN)
        if flag == IS_1 and shared & fixed and not self._clear(store, part, fixed):
            return False
        return fixed == 0 or self._shut_exits(store, part, fixed)

    def _clear(self, store: Store, part: i64, fixed: i64) -> bool:
        parts = self.parts
        for at in range(parts.first_member[part], parts.first_member[part + 1]):
            node = parts.members[at]
            word = self.amounts[node]
            own = store.domain[word]
            taken = own & fixed if own & (own - 1) else i64(0)
            while taken and store.domain[self.flags[node]] == IS_1:
                value = taken & -taken
                taken ^= value
                holder = self._holder(store, part, value, node)
                if not self._restrict(store, word, ~value, node, holder):
                    return False
        return True

    def _shut_exits(self, store: Store, part: i64, fixed: i64) -> bool:
        """Shut the exits that would bring in one of the fixed amounts again."""
        parts, graph, domain = self.parts, self.graph, store.domain
        for at in range(parts.first_member[part], parts.first_member[part + 1]):
            node = parts.members[at]
            for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
                edge, far = graph.arc_edge[arc], graph.arc_end[arc]
                is_strict = domain[self.flags[node]] == IS_1 or domain[self.flags[far]] == IS_1
                if not is_strict or graph.edges.is_off(store, edge) or parts.is_in(far, part):
                    continue
                one = self._holder(store, parts.part(store, far), fixed, NO_NODE)
                if one == NO_NODE:
                    continue
                other = self._holder(store, part, domain[self.amounts[one]], NO_NODE)
                if domain[self.flags[one]] != IS_1:
                    one, other = other, one
                word, keep = graph.edges.words[edge], ~graph.edges.masks[edge]
                must_differ = domain[self.flags[one]] == IS_1
                if must_differ and not self._restrict(store, word, keep, one, other):
                    return False
        return True

    def explain(self, store: Store, out: Reason) -> None:
        parts, at = self.parts, 2 * store.horizon
        node, other = self.notes.numbers[at], self.notes.numbers[at + 1]
        out.cite(self.flags[node], IS_1 if other == _SHUT_IN else IS_0)
        if other >= 0:
            others = ALL_BITS & ~store.seen(self.amounts[other])
            out.cite(self.amounts[node], others)
            out.cite(self.amounts[other], others)
            self.graph.cite_path(store, node, other, NO_EDGE, out)
            return
        parts.begin()
        part = parts.part(store, node)
        if other == _SHUT_IN:
            cite_cut(self.graph, store, node, out)
        else:
            parts.cite_part(part, out)
        if parts.size(part) > 1:
            for member in range(parts.size(part)):
                word = self.amounts[parts.members[member]]
                out.cite(word, ALL_BITS & ~store.seen(word))
