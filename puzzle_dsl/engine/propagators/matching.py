"""Distinct, with every unsupported value removed (Régin, 1994).

Members are matched to values. A member can take another's value only if that other can move on,
in the end to a free value or back to the first one's: a cycle in the graph of members.
Explanations are Hall sets (Downing, Feydy and Stuckey, 2012).
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import bits_below, filled, highest_index
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import TRUE_WORD, Store
from puzzle_dsl.engine.numbers.small import SmallNumber

_FREE: Final = -1
_LONGEST_REST: Final = 64


@final
class Matching(Propagator):
    """A distinct whose members are lists of pages: one for a small number, several if paged."""

    def __init__(
        self, members: list[list[SmallNumber]], offsets: list[int], may_rest: bool
    ) -> None:
        super().__init__([int(page.word) for pages in members for page in pages])
        self.is_costly = True
        self.page_start = vec[i64]([0])  # by member: its stretch of the next three arrays
        self.page_word = vec[i64](self.words)
        self.page_values = vec[i64]()  # the bits that are values
        self.page_table = vec[i64]()  # where its bits start in `value_at`
        self.value_at = vec[i64]()  # values are numbered from 0
        value_count = _number_values(self, members, offsets)

        self.count: Final[i64] = len(members)
        self.value_of: Final = filled(self.count, _FREE)  # by member
        self.member_of: Final = filled(value_count, _FREE)  # by value
        self.stuck: i64 = _FREE  # the member that could not be matched
        self.stamp: i64 = 0
        self.visited: Final = filled(self.count, 0)  # by member: a stamp
        self.low: Final = filled(self.count, 0)  # by member: the earliest stamp that it leads to
        self.component: Final = filled(self.count, 0)
        self.escapes: Final = filled(self.count, 0)  # by member: 1 if it can reach a free value
        self.stack: Final = filled(self.count, 0)
        self.stack_size: i64 = 0

        # Other propagators already enforce the constraint, so this one may sit out when it is idle.
        self.longest_rest = _LONGEST_REST if may_rest else 0
        self.runs: i64 = 0

    def propagate(self, store: Store) -> bool:
        self.runs += 1
        if not self._repair(store):
            return store.fail(self.reason)
        first_stamp = self.stamp + 1
        for member in range(self.count):
            if self.visited[member] < first_stamp:
                self._connect(store, member, first_stamp)
        for member in range(self.count):
            self._prune(store, member)
        return True

    def _live(self, store: Store, page: i64) -> i64:
        return store.domain[self.page_word[page]] & self.page_values[page]

    def _value(self, page: i64, bits: i64) -> i64:
        return self.value_at[self.page_table[page] + highest_index(bits & -bits)]

    def _repair(self, store: Store) -> bool:
        """Rematch the members that lost their values. On failure, each keeps an earlier value."""
        for member in range(self.count):
            if self._holds_its_value(store, member):
                continue
            old = self.value_of[member]
            if old != _FREE:
                self.member_of[old] = _FREE
            self.stamp += 1
            if not self._augment(store, member):
                if old != _FREE:
                    self.member_of[old] = member
                self.stuck = member
                return False
        return True

    def _holds_its_value(self, store: Store, member: i64) -> bool:
        for page in range(self.page_start[member], self.page_start[member + 1]):
            bits = self._live(store, page)
            while bits:
                if self._value(page, bits) == self.value_of[member]:
                    return True
                bits &= bits - 1
        return False

    def _augment(self, store: Store, member: i64) -> bool:
        self.visited[member] = self.stamp
        for may_displace in range(2):
            for page in range(self.page_start[member], self.page_start[member + 1]):
                bits = self._live(store, page)
                while bits:
                    value = self._value(page, bits)
                    bits &= bits - 1
                    holder = self.member_of[value]
                    if holder == _FREE or (
                        may_displace == 1
                        and self.visited[holder] != self.stamp
                        and self._augment(store, holder)
                    ):
                        self.member_of[value] = member
                        self.value_of[member] = value
                        return True
        return False

    def _connect(self, store: Store, member: i64, first_stamp: i64) -> None:
        """Find strongly connected components (Tarjan), noting which can reach a free value."""
        self.stamp += 1
        self.visited[member] = self.low[member] = self.stamp
        self.component[member] = _FREE
        self.escapes[member] = 0
        bottom = self.stack_size
        self.stack[bottom] = member
        self.stack_size += 1
        for page in range(self.page_start[member], self.page_start[member + 1]):
            bits = self._live(store, page)
            while bits:
                holder = self.member_of[self._value(page, bits)]
                bits &= bits - 1
                if holder == _FREE:
                    self.escapes[member] = 1
                    continue
                if self.visited[holder] < first_stamp:
                    self._connect(store, holder, first_stamp)
                if self.component[holder] == _FREE:
                    self.low[member] = min(self.low[member], self.low[holder])
                self.escapes[member] |= self.escapes[holder]
        if self.low[member] == self.visited[member]:
            for at in range(bottom, self.stack_size):
                self.component[self.stack[at]] = member
                self.escapes[self.stack[at]] = self.escapes[member]
            self.stack_size = bottom

    def _prune(self, store: Store, member: i64) -> None:
        for page in range(self.page_start[member], self.page_start[member + 1]):
            bits = self._live(store, page)
            lost: i64 = 0
            while bits:
                holder = self.member_of[self._value(page, bits)]
                if (
                    holder != _FREE
                    and self.escapes[holder] == 0
                    and self.component[holder] != self.component[member]
                ):
                    lost |= bits & -bits
                bits &= bits - 1
            store.restrict(self.page_word[page], ~lost, self.reason)

    def explain(self, store: Store, out: Reason) -> None:
        """Cite the members that the failing one reaches, which have one value too few."""
        first = self.stuck
        if store.supposed_word != TRUE_WORD:
            first = 0
            for page in range(len(self.page_word)):
                if self.page_word[page] == store.supposed_word:
                    while self.page_start[first + 1] <= page:
                        first += 1
        self.stamp += 1
        self.visited[first] = self.stamp
        self.stack[0] = first
        size: i64 = 1
        at: i64 = 0
        while at < size:
            start, end = self._pages_in_play(store, self.stack[at])
            at += 1
            for page in range(start, end):
                bits = store.seen(self.page_word[page]) & self.page_values[page]
                while bits:
                    holder = self.member_of[self._value(page, bits)]
                    bits &= bits - 1
                    if self.visited[holder] != self.stamp:
                        self.visited[holder] = self.stamp
                        self.stack[size] = holder
                        size += 1
        for at in range(size):
            self._cite_outside_hall_set(store, self.stack[at], first, out)

    def _pages_in_play(self, store: Store, member: i64) -> tuple[i64, i64]:
        start, end = self.page_start[member], self.page_start[member + 1]
        for page in range(start, end):
            if store.seen(self.page_word[page]) & ~self.page_values[page] == 0:
                return page, page + 1
        return start, end

    def _cite_outside_hall_set(self, store: Store, member: i64, first: i64, out: Reason) -> None:
        start, end = self._pages_in_play(store, member)
        for page in range(start, end):
            word = self.page_word[page]
            gone = store.root[word] & ~store.seen(word)
            bits = gone & self.page_values[page]
            while bits:
                holder = self.member_of[self._value(page, bits)]
                if holder != _FREE and holder != first and self.visited[holder] == self.stamp:
                    gone &= ~(bits & -bits)
                bits &= bits - 1
            out.cite(word, gone)


def _number_values(matching: Matching, members: list[list[SmallNumber]], offsets: list[int]) -> i64:
    """Fill the arrays that lead from a page's bit to a value's number, and count the values."""
    numbers: dict[int, int] = {}
    tables: dict[tuple[object, int], int] = {}
    for member, pages in enumerate(members):
        for page in pages:
            key = (page.layout, offsets[member])
            if key not in tables:
                tables[key] = len(matching.value_at)
                for value in page.layout.values:
                    number = numbers.setdefault(int(value) + offsets[member], len(numbers))
                    matching.value_at = append(matching.value_at, number)
            matching.page_table = append(matching.page_table, tables[key])
            values = bits_below(len(page.layout.values))
            matching.page_values = append(matching.page_values, values)
        matching.page_start = append(matching.page_start, len(matching.page_table))
    return len(numbers)
