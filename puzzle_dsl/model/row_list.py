"""The rows of a table, in one flat array."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64, mypyc_attr

HASH_BITS: Final = (1 << 40) - 1


def mixed(key: i64, value: i64) -> i64:
    """A hash with one more value in it, which stays far inside a machine word."""
    return ((key & HASH_BITS) * 1_000_003 + (value & HASH_BITS)) & HASH_BITS


@final
@mypyc_attr(acyclic=True)
class RowList:
    """Different rows of one width, in rising order. Many tables may share them."""

    def __init__(self, width: i64, count: i64, values: vec[i64]) -> None:
        self.width: Final = width
        self.count: Final = count
        self.values: Final = values  # row after row
        key = count
        for value in values:
            key = mixed(key, value)
        self._hash: Final = key

    def __hash__(self) -> int:
        return int(self._hash)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RowList):
            return False
        return (
            self.width == other.width and self.count == other.count and self.values == other.values
        )

    def has(self, row: list[int]) -> bool:
        low, high = i64(0), self.count
        while low < high:
            middle, column = (low + high) >> 1, i64(0)
            start = middle * self.width
            while column < self.width and int(self.values[start + column]) == row[column]:
                column += 1
            if column == self.width:
                return True
            if int(self.values[start + column]) < row[column]:
                low = middle + 1
            else:
                high = middle
        return False

    def tuples(self) -> list[tuple[int, ...]]:
        width = self.width
        return [tuple(self.values[at * width : (at + 1) * width]) for at in range(self.count)]


def row_list(width: int, rows: Iterable[tuple[int, ...]]) -> RowList:
    ordered = sorted(set(rows))
    return RowList(width, len(ordered), vec[i64]([value for row in ordered for value in row]))
