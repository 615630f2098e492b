"""The places of one value in a 9 by 9 grid as bits, and what the houses imply about them.

A band is three rows, and a stack is three columns. Cells are bits in reading order, in two masks:
`upper` has the first two bands, and `lower` the third. Each function treats all the rows of a mask
at once and has no branch, as a mispredicted one would cost more than the whole function.
"""

from itertools import permutations
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

UPPER_CELLS: Final = 54
UPPER: Final = (1 << UPPER_CELLS) - 1
LOWER: Final = (1 << 27) - 1

_ROW: Final = 0x1FF
_COLUMN: Final = 0x4_0201  # of one band
_BOX: Final = 0x1C_0E07
_ROW_STARTS: Final = UPPER // _ROW
_TRIAD_STARTS: Final = UPPER // 7  # a triad is the three cells that a row shares with a box


def peers_table() -> vec[i64]:
    """The other cells of each cell's houses: the upper at twice its index, and then the lower."""
    table: list[int] = []
    for cell in range(81):
        column = (_COLUMN | _COLUMN << 27 | _COLUMN << 54) << cell % 9
        box = _BOX << cell // 27 * 27 + cell % 9 // 3 * 3
        peers = (_ROW << cell // 9 * 9 | column | box) ^ 1 << cell
        table += [peers & UPPER, peers >> UPPER_CELLS]
    return vec[i64](table)


def band_table() -> vec[i64]:
    """By the triads of a band that have places: the cells of those that can hold the value.

    A value takes a different box in each of the rows, so its triads are a permutation.
    """
    table = [0] * 512
    for boxes in permutations(range(3)):
        triads = sum([1 << 3 * boxes[row] + row for row in range(3)])
        cells = sum([7 << 3 * boxes[row] + 9 * row for row in range(3)])
        for index in range(512):
            if index & triads == triads:
                table[index] |= cells
    return vec[i64](table)


def triads_of(places: i64) -> i64:
    """Each band's index into `band_table`, in the nine bits of that band's first row."""
    starts = (places | places >> 1 | places >> 2) & _TRIAD_STARTS
    return starts | starts >> 8 | starts >> 16


def columns_of(upper: i64, lower: i64) -> i64:
    """The columns that have places: nine bits for each band."""
    upper |= upper >> 9 | upper >> 18
    lower |= lower >> 9 | lower >> 18
    return upper & _ROW | upper >> 18 & _ROW << 9 | (lower & _ROW) << 18


def possible_columns(columns: i64) -> i64:
    """The columns of each band that leave the stack's other two columns to the other two bands."""
    others = columns >> 9 | (columns & 0x3_FFFF) << 18
    second = others >> 1 & _TRIAD_STARTS * 3 | (others & _TRIAD_STARTS) << 2
    third = others >> 2 & _TRIAD_STARTS | (others & _TRIAD_STARTS * 3) << 1
    return columns & (second & third >> 9 | third & second >> 9)


def upper_cells_of(columns: i64) -> i64:
    return (columns & _ROW | (columns & _ROW << 9) << 18) * _COLUMN


def lower_cells_of(columns: i64) -> i64:
    return (columns >> 18) * _COLUMN


def rows_with(cells: i64) -> i64:
    """All the cells of the rows that have any of these."""
    ends = ((cells & _ROW_STARTS * 0xFF) + _ROW_STARTS * 0xFF | cells) & _ROW_STARTS << 8
    return (ends << 1) - (ends >> 8)


def lone_places(places: i64) -> i64:
    """The places that are alone in their rows. No row before the last place may be empty."""
    return places & ~rows_with(places & places - _ROW_STARTS)


def with_taken(places: i64, cells: i64) -> i64:
    """The places, with only the first of these cells in each row that has one as a place."""
    rows = rows_with(places & cells)
    places &= cells | ~rows
    return places & ~(places - (_ROW_STARTS & rows) & rows)
