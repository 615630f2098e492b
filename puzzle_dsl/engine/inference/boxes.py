"""A table as clauses, where few are enough.

A *box* has a set of values for each column, as a clause has. One that holds no row is a clause.
Each box here is as large as it can be, and each column has a turn at being widened first.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import bit, count_bits, filled, lowest_index

_MOST_COMBINATIONS: Final = 50_000
_MOST_OF_FLAGS: Final = 8  # boxes, which is enough for any table of four flags


def empty_boxes(domains: list[int], rows: vec[i64]) -> list[list[int]] | None:
    """Boxes that cover all except the rows, which list bits; None if that takes more than a few."""
    combinations = 1
    for values in domains:
        combinations *= values.bit_length()
    if combinations > _MOST_COMBINATIONS:
        return None
    widest = max([int(count_bits(values)) for values in domains])
    most = _MOST_OF_FLAGS if widest == 2 else widest + 1
    space, found = _Space(domains, rows), dict[tuple[int, ...], None]()
    for first in range(len(domains)):
        boxes = space.cover(first, most)
        if boxes is None:
            return None
        found.update(dict.fromkeys(boxes))
    return [list(box) for box in found]


@final
class _Space:
    """All combinations of bits, each as a number with a digit for each column."""

    def __init__(self, domains: list[int], rows: vec[i64]) -> None:
        self.domains: Final = vec[i64](domains)
        self.radix: Final = vec[i64]([values.bit_length() for values in domains])
        self.unit: Final = filled(len(domains) + 1, 1)  # by column; then how many numbers there are
        for column in range(len(domains)):
            self.unit[column + 1] = self.unit[column] * self.radix[column]
        self.is_row: Final = filled(self.unit[len(domains)], 0)
        for row in range(len(rows) // len(domains)):
            number: i64 = 0
            for column in range(len(domains)):
                number += self.unit[column] * rows[row * len(domains) + column]
            self.is_row[number] = 1

    def cover(self, first: i64, most: int) -> list[tuple[int, ...]] | None:
        width, is_done = len(self.domains), self.is_row[:]
        boxes: list[tuple[int, ...]] = []
        for number in self._inside(self.domains):
            if is_done[number]:
                continue
            if len(boxes) == most:
                return None
            box = vec[i64]([bit(number // self.unit[c] % self.radix[c]) for c in range(width)])
            for step in range(width):
                self._widen(box, (first + step) % width)
            for each in self._inside(box):
                is_done[each] = 1
            boxes.append(tuple([int(values) for values in box]))
        return boxes

    def _widen(self, box: vec[i64], column: i64) -> None:
        box[column] = 1
        others, values = self._inside(box), self.domains[column]
        box[column] = values
        while values:
            offset = lowest_index(values) * self.unit[column]
            for number in others:
                if self.is_row[number + offset]:
                    box[column] ^= values & -values
                    break
            values &= values - 1

    def _inside(self, box: vec[i64]) -> vec[i64]:
        numbers = filled(1, 0)
        for column in range(len(box)):
            values, at = box[column], i64(0)
            longer = filled(len(numbers) * count_bits(values), 0)
            while values:
                for number in numbers:
                    longer[at] = number + lowest_index(values) * self.unit[column]
                    at += 1
                values &= values - 1
            numbers = longer
        return numbers
