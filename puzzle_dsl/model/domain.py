"""Finite sets of integers, kept as intervals so that a range of any width costs nothing."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final, final

from mypy_extensions import i64, mypyc_attr

_MASKED: Final = 62
_KEPT_MASKS: Final = 4096


@final
@mypyc_attr(acyclic=True)
class Domain:
    """A set of integers, as spans that ascend, are inclusive and do not touch. See `union_of`."""

    def __init__(self, spans: tuple[tuple[int, int], ...]) -> None:
        self.spans: Final = spans
        self.low: Final = spans[0][0] if spans else 0
        self.high: Final = spans[-1][1] if spans else -1
        size = 0
        mask: i64 = 0
        for low, high in spans:
            size += high - low + 1
            if low < _MASKED and high >= 0:
                mask |= (i64(2) << i64(min(high, _MASKED - 1))) - (i64(1) << i64(max(low, 0)))
        self.size: Final = size
        self.mask: Final = mask  # a bit for each of its values from 0 to 61
        self.is_small: Final = self.low >= 0 and self.high < _MASKED  # then the mask says all

    def contains(self, value: int) -> bool:
        if 0 <= value < _MASKED:
            return self.mask >> i64(value) & 1 == 1
        if value < self.low or value > self.high:
            return False
        first, last = 0, len(self.spans) - 1
        if last == 0:
            return True
        while first < last:
            middle = (first + last) >> 1
            if self.spans[middle][1] < value:
                first = middle + 1
            else:
                last = middle
        return self.spans[first][0] <= value

    def equals(self, other: Domain) -> bool:
        if self.is_small and other.is_small:
            return self.mask == other.mask
        return self.spans == other.spans

    def values(self) -> list[int]:
        return [value for low, high in self.spans for value in range(low, high + 1)]

    def shifted(self, offset: int) -> Domain:
        return Domain(tuple([(low + offset, high + offset) for low, high in self.spans]))

    def intersection(self, other: Domain) -> Domain:
        if self.is_small or other.is_small:
            return of_mask(self.mask & other.mask)
        common: list[tuple[int, int]] = []
        mine = theirs = 0
        while mine < len(self.spans) and theirs < len(other.spans):
            low, high = self.spans[mine]
            other_low, other_high = other.spans[theirs]
            if low <= other_high and other_low <= high:
                common.append((max(low, other_low), min(high, other_high)))
            if high < other_high:
                mine += 1
            else:
                theirs += 1
        return Domain(tuple(common))

    def without(self, other: Domain) -> Domain:
        if self.is_small:
            return of_mask(self.mask & ~other.mask)
        gaps: list[tuple[int, int]] = []
        start = self.low
        for low, high in other.spans:
            if start < low:
                gaps.append((start, low - 1))
            start = max(start, high + 1)
        if start <= self.high:
            gaps.append((start, self.high))
        return self.intersection(Domain(tuple(gaps)))

    def __str__(self) -> str:
        if len(self.spans) == 1:
            return f"{self.low}..{self.high}"
        parts = [str(low) if low == high else f"{low}..{high}" for low, high in self.spans]
        return "{" + ", ".join(parts) + "}"

    def __repr__(self) -> str:
        return f"Domain({self})"


_kept: Final[list[Domain | None]] = [None] * _KEPT_MASKS  # by mask; nothing changes a domain


def of_mask(mask: i64) -> Domain:
    """The domain that has a value for each bit."""
    domain = _kept[int(mask)] if mask < _KEPT_MASKS else None
    if domain is None:
        domain = Domain(_spans_in(mask))
        if mask < _KEPT_MASKS:
            _kept[int(mask)] = domain
    return domain


def _spans_in(mask: i64) -> tuple[tuple[int, int], ...]:
    spans: list[tuple[int, int]] = []
    while mask:
        lowest = mask & -mask
        beyond = (mask + lowest) & ~mask  # the first bit above the lowest run of bits
        spans.append((int(lowest - 1).bit_length(), int(beyond - 1).bit_length() - 1))
        mask &= -beyond
    return tuple(spans)


def interval(low: int, high: int) -> Domain:
    if 0 <= low <= high < _MASKED:
        return of_mask((i64(2) << i64(high)) - (i64(1) << i64(low)))
    return Domain(((low, high),) if low <= high else ())


def only(value: int) -> Domain:
    return interval(value, value)


def union_of(spans: list[tuple[int, int]]) -> Domain:
    merged: list[tuple[int, int]] = []
    for low, high in sorted(spans):
        if merged and low <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
        else:
            merged.append((low, high))
    return Domain(tuple(merged))


def domain_of(values: Iterable[int]) -> Domain:
    listed = list(values)
    mask: i64 = 0
    for value in listed:
        if not 0 <= value < _MASKED:
            return union_of([(each, each) for each in set(listed)])
        mask |= i64(1) << i64(value)
    return of_mask(mask)


BOOLEAN: Final = interval(0, 1)
FALSE: Final = only(0)
TRUE: Final = only(1)
