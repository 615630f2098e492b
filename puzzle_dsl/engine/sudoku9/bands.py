"""A depth-first search for models that are nothing but the 27 houses of a 9 by 9 grid.

A band is three rows, and the places of one value in a band are 27 bits. A value takes one box in
each of a band's rows, so a table can do hidden singles and locked candidates for a band at once.
The idea is that of Zhouyundong's solver, on the enjoysudoku forum.
"""

from itertools import permutations
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import bit, count_bits, fill, filled, lowest_index

SOLVED: Final = 0
EXHAUSTED: Final = 1
PAUSED: Final = 2

_BAND: Final = 0x7FF_FFFF
_ROW: Final = 0x1FF
_COLUMN: Final = 0x4_0201
_BOX: Final = 0x1C_0E07
# A frame of the stack: the places of value v in band b at 3v + b, and then each band's open cells.
_OPEN: Final = 27
_FRAME: Final = 30


_PERMUTATIONS: Final = [1 << way[0] | 8 << way[1] | 64 << way[2] for way in permutations(range(3))]


def _in_permutations(matrix: int) -> int:
    """The entries of a 3 by 3 matrix of bits that are in a permutation matrix within it."""
    found = 0
    for entries in _PERMUTATIONS:
        if entries & ~matrix == 0:
            found |= entries
    return found


def _spread(triads: int) -> int:
    return sum([7 << 3 * at for at in range(9) if triads >> at & 1])


@final
class BandSearch:
    def __init__(self) -> None:
        # Each table is indexed by nine bits.
        self.boxes_of_row: Final = vec[i64](
            [sum([1 << box for box in range(3) if row >> 3 * box & 7]) for row in range(512)]
        )
        self.possible: Final = vec[i64]([_in_permutations(matrix) for matrix in range(512)])
        self.possible_cells: Final = vec[i64]([_spread(triads) for triads in self.possible])
        self.lone: Final = vec[i64]([0 if row & (row - 1) else row for row in range(512)])
        self.peers: Final = vec[i64](  # by cell, within its band
            [(_ROW << at // 9 * 9 | _BOX << at % 9 // 3 * 3) & ~(1 << at) for at in range(27)]
        )
        self.given_places: Final = filled(9, 0)  # scratch, by value
        self.stack: Final = filled(_FRAME * 83, 0)
        self.changed_on_return: Final = filled(83, 0)  # by depth: a bit for a value
        self.share: Final = vec[float]([1.0] * 83)  # by depth: the share of the tree below
        self.share_seen = 0.0
        self.top: i64 = 0  # where the current frame begins
        self.changed: i64 = 0  # a bit for each value that has lost places since it was filtered
        self.is_at_solution = False
        self.nodes: i64 = 0
        self.conflicts: i64 = 0

    def start(self, places: vec[i64]) -> None:
        for at in range(_OPEN):
            self.stack[at] = places[at]
        for band in range(3):
            self.stack[_OPEN + band] = _BAND
        self.top = self.nodes = self.conflicts = 0
        self.changed, self.is_at_solution = _ROW, False
        self.share[0], self.share_seen = 1.0, 0.0

    def give_all(self, givens: vec[i64]) -> None:
        """Place the givens. By cell, each is a value from 1, or 0 for none."""
        stack, peers = self.stack, self.peers
        for band in range(i64(3)):
            given: i64 = 0
            for at in range(i64(27)):
                value = givens[27 * band + at]
                if value:
                    given |= bit(at)
                    stack[3 * value - 3 + band] &= ~peers[at]
                    self.given_places[value - 1] |= bit(at)
            for value in range(i64(9)):
                stack[3 * value + band] &= ~given | self.given_places[value]
                self.given_places[value] = 0

    def read_into(self, values: vec[i64]) -> None:
        """Fill `values` with each cell's value from 1, at a solution."""
        fill(values, 0)
        for value in range(i64(9)):
            for band in range(i64(3)):
                places = self.stack[self.top + 3 * value + band]
                while places:
                    values[27 * band + lowest_index(places)] = value + 1
                    places &= places - 1

    def advance(self, most_conflicts: i64) -> i64:
        while self.conflicts < most_conflicts:
            if self.is_at_solution or not self._propagate():
                self.conflicts += 0 if self.is_at_solution else 1
                self.is_at_solution = False
                self.share_seen += self.share[self.top // _FRAME]
                if self.top == 0:
                    return EXHAUSTED
                self.top -= _FRAME
                self.changed = self.changed_on_return[self.top // _FRAME]
            elif not self._choose():
                self.is_at_solution = True
                return SOLVED
        return PAUSED

    def _propagate(self) -> bool:
        while self.changed:
            while self.changed:
                value = lowest_index(self.changed)
                self.changed &= self.changed - 1
                if not self._filter(value):
                    return False
            for band in range(3):
                if not self._place_naked_singles(band):
                    return False
        return True

    def _within_band(self, places: i64) -> i64:
        boxes = self.boxes_of_row
        triads = boxes[places & _ROW] | boxes[places >> 9 & _ROW] << 3 | boxes[places >> 18] << 6
        return places & self.possible_cells[triads]

    def _filter(self, value: i64) -> bool:
        """Filter a value across the bands and down the stacks, until neither removes a place."""
        stack, possible, at = self.stack, self.possible, self.top + 3 * value
        upper, middle, lower = stack[at], stack[at + 1], stack[at + 2]
        while True:
            upper = self._within_band(upper)
            middle = self._within_band(middle)
            lower = self._within_band(lower)
            columns = _columns_of(upper) | _columns_of(middle) << 9 | _columns_of(lower) << 18
            kept = (
                _as_box(possible[_of_box(columns)])
                | _as_box(possible[_of_box(columns >> 3)]) << 3
                | _as_box(possible[_of_box(columns >> 6)]) << 6
            )
            if kept == columns:
                break
            upper &= (kept & _ROW) * _COLUMN
            middle &= (kept >> 9 & _ROW) * _COLUMN
            lower &= (kept >> 18) * _COLUMN
        if columns == 0:
            return False
        stack[at], stack[at + 1], stack[at + 2] = upper, middle, lower
        self._close_lone_places(value, 0, upper)
        self._close_lone_places(value, 1, middle)
        self._close_lone_places(value, 2, lower)
        return True

    def _close_lone_places(self, value: i64, band: i64, places: i64) -> None:
        lone, first = self.lone, self.top + band
        closed = lone[places & _ROW] | lone[places >> 9 & _ROW] << 9 | lone[places >> 18] << 18
        closed &= self.stack[first + _OPEN]
        if closed:
            stack = self.stack
            stack[first + _OPEN] ^= closed
            losers: i64 = 0
            for other in range(9):
                own = stack[first + 3 * other]
                losers |= (-(own & closed) >> 63 & 1) << other
                stack[first + 3 * other] = own & ~closed
            stack[first + 3 * value] = places
            self.changed |= losers & ~bit(value)

    def _place_naked_singles(self, band: i64) -> bool:
        stack, first = self.stack, self.top + band
        once: i64 = 0
        twice: i64 = 0
        for value in range(9):
            places = stack[first + 3 * value]
            twice |= once & places
            once |= places
        singles = stack[first + _OPEN] & ~twice
        if singles:
            for value in range(9):
                own = stack[first + 3 * value] & singles
                while own:
                    stack[first + 3 * value] &= ~self.peers[lowest_index(own)]
                    self.changed |= bit(value)
                    own &= own - 1
        return once == _BAND

    def _choose(self) -> bool:
        """Branch on the cell with fewest values, and then most rivals. False if none is open."""
        stack, top = self.stack, self.top
        best: i64 = -1
        best_cell: i64 = -1
        best_value: i64 = 0
        for most in range(2, 5):
            for band in range(3):
                cells = self._cells_with(band, most)
                while cells:
                    at = lowest_index(cells)
                    cells &= cells - 1
                    score: i64 = 1
                    first_value: i64 = 0
                    for value in range(9):
                        if stack[top + 3 * value + band] >> at & 1:
                            score *= self._rivals(value, band, at)
                            first_value = value
                    if score > best:
                        best, best_cell, best_value = score, 27 * band + at, first_value
            if best >= 0:
                self._branch(best_cell // 27, best_cell % 27, best_value)
                return True
        return False

    def _cells_with(self, band: i64, most: i64) -> i64:
        """The open cells with two values, or three; or for any other number, one open cell."""
        stack, first = self.stack, self.top + band
        once: i64 = 0
        twice: i64 = 0
        thrice: i64 = 0
        more: i64 = 0
        for value in range(9):
            places = stack[first + 3 * value]
            more |= thrice & places
            thrice |= twice & places
            twice |= once & places
            once |= places
        if most == 2:
            return twice & ~thrice
        return twice & ~more if most == 3 else twice & -twice

    def _rivals(self, value: i64, band: i64, at: i64) -> i64:
        """How many places the value would lose, were it in this cell."""
        stack, first, column = self.stack, self.top + 3 * value, _COLUMN << at % 9
        in_columns = stack[first] & column | (stack[first + 1] & column) << 27
        count = count_bits(in_columns) + count_bits(stack[first + 2] & column)
        return count + count_bits(stack[first + band] & self.peers[at] & ~column)

    def _branch(self, band: i64, at: i64, value: i64) -> None:
        """Push a frame with the value in the cell. The old frame, for later, has it elsewhere."""
        stack, top = self.stack, self.top
        for index in range(top, top + _FRAME):
            stack[index + _FRAME] = stack[index]
        stack[top + 3 * value + band] &= ~bit(at)
        stack[top + _FRAME + 3 * value + band] &= ~self.peers[at]
        depth = top // _FRAME
        self.changed = self.changed_on_return[depth] = bit(value)
        self.share[depth] /= 2
        self.share[depth + 1] = self.share[depth]
        self.top = top + _FRAME
        self.nodes += 1


def _columns_of(places: i64) -> i64:
    return (places | places >> 9 | places >> 18) & _ROW


def _of_box(cells: i64) -> i64:
    """The first box of a band, as nine bits."""
    return cells & 7 | cells >> 6 & 56 | cells >> 12 & 448


def _as_box(matrix: i64) -> i64:
    return matrix & 7 | (matrix & 56) << 6 | (matrix & 448) << 12
