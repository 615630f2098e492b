"""A flag is 1 exactly where two numbers of one layout are equal. It prunes value by value."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import ALL_BITS, count_bits
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import ELSEWHERE, IS_0, IS_1, Store


@final
class Same(Propagator):
    def __init__(self, flag: i64, first: list[int], second: list[int]) -> None:
        """`first` and `second` each have a number's one word, or its pages."""
        super().__init__([flag, *first, *second])
        self.flag: Final = flag
        self.first: Final = vec[i64](first)
        self.second: Final = vec[i64](second)
        self.values: Final[i64] = ALL_BITS if len(first) == 1 else ALL_BITS & ~ELSEWHERE

    def propagate(self, store: Store) -> bool:
        domain, flag = store.domain, store.domain[self.flag]
        if flag == IS_1:
            return self._make_equal(store)
        common: i64 = 0
        for page in range(len(self.first)):
            one, other = domain[self.first[page]], domain[self.second[page]]
            if one & other == 0:
                return store.restrict(self.flag, IS_0, self.reason)
            common |= one & other & self.values
            is_one_fixed, is_other_fixed = self._is_value(one), self._is_value(other)
            if is_one_fixed and is_other_fixed:
                return store.restrict(self.flag, IS_1, self.reason)
            if flag == IS_0 and is_one_fixed:
                return store.restrict(self.second[page], ~one, self.reason)
            if flag == IS_0 and is_other_fixed:
                return store.restrict(self.first[page], ~other, self.reason)
        return common != 0 or store.restrict(self.flag, IS_0, self.reason)

    def _is_value(self, values: i64) -> bool:
        return values & (values - 1) == 0 and values & self.values != 0

    def _make_equal(self, store: Store) -> bool:
        for page in range(len(self.first)):
            one, other = self.first[page], self.second[page]
            if not store.restrict(one, store.domain[other], self.reason):
                return False
            store.restrict(other, store.domain[one], self.reason)
        return True

    def explain(self, store: Store, out: Reason) -> None:
        out.cite(self.flag, (IS_0 | IS_1) & ~store.seen(self.flag))
        must_differ = store.seen(self.flag) == IS_0
        for page in range(len(self.first)):
            one, other = self.first[page], self.second[page]
            values = store.seen(one)
            if must_differ and values == store.seen(other) and self._is_value(values):
                out.cite(one, ALL_BITS & ~values)
                out.cite(other, ALL_BITS & ~values)
                return
            if not must_differ and values & store.seen(other) == 0:
                _cite_disjoint(store, one, other, ALL_BITS, out)
                return
        for page in range(len(self.first)):
            _cite_disjoint(store, self.first[page], self.second[page], self.values, out)


def _cite_disjoint(store: Store, one: i64, other: i64, values: i64, out: Reason) -> None:
    """Cite that two words share no value, by the supposed word's values or the smaller's."""
    is_smaller = count_bits(store.seen(other)) < count_bits(store.seen(one))
    if other == store.supposed_word or (is_smaller and one != store.supposed_word):
        one, other = other, one
    out.cite(one, values & ~store.seen(one))
    out.cite(other, values & store.seen(one))
