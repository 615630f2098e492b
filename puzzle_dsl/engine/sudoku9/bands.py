"""A depth-first search for models that are nothing but the 27 houses of a 9 by 9 grid.

A value takes one box in each of a band's rows, so a table can do hidden singles and locked
candidates for a band at once. The idea is that of Zhouyundong's solver, on the enjoysudoku forum.

Propagation goes in rounds. Each filters the values that have changed, and closes the cells that
they are sure of. The other values lose those cells only in the next round, all at once.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import bit, count_bits, fill, filled, highest_index, lowest_index
from puzzle_dsl.engine.sudoku9.boards import (
    LOWER,
    UPPER,
    UPPER_CELLS,
    band_table,
    columns_of,
    lone_places,
    lower_cells_of,
    peers_table,
    possible_columns,
    rows_with,
    triads_of,
    upper_cells_of,
    with_taken,
)

SOLVED: Final = 0
EXHAUSTED: Final = 1
PAUSED: Final = 2

_NINE_BITS: Final = 0x1FF
# A frame of the stack holds pairs of masks, the upper and the lower. At 2v are the places that
# value v may yet take. Then come the cells that each value has closed, and last the open cells.
_CLOSED: Final = 18
_OPEN: Final = 36
_FRAME: Final = 38


@final
class BandSearch:
    def __init__(self) -> None:
        self.possible_cells: Final = band_table()
        self.peers: Final = peers_table()
        self.given_cells: Final = filled(20, 0)  # scratch: a pair for the blanks and for each value
        self.stack: Final = filled(_FRAME * 83, 0)
        self.changed_on_return: Final = filled(83, 0)  # by depth: a bit for a value
        self.share: Final = vec[float]([1.0] * 83)  # by depth: the share of the tree below
        self.share_seen = 0.0
        self.depth: i64 = 0
        self.changed: i64 = 0  # a bit for each value that has lost places since it was filtered
        self.is_at_solution = False
        self.nodes: i64 = 0
        self.conflicts: i64 = 0

    def start(self, places: vec[i64], givens: vec[i64]) -> None:
        """Begin with a pair of masks for each value, and each cell's given from 1, or 0."""
        stack, given_cells = self.stack, self.given_cells
        fill(given_cells, 0)
        for at in range(i64(27)):
            given_cells[2 * givens[at]] |= bit(at)
            given_cells[2 * givens[at + 27]] |= bit(at + 27)
            given_cells[2 * givens[at + UPPER_CELLS] + 1] |= bit(at)
        for at in range(i64(_CLOSED)):
            own, blanks = given_cells[at + 2], given_cells[at & 1]
            stack[at] = places[at] & (own | blanks & ~rows_with(own))
            stack[_CLOSED + at] = 0
        stack[_OPEN], stack[_OPEN + 1] = UPPER, LOWER
        self.depth = self.nodes = self.conflicts = 0
        self.changed, self.is_at_solution = _NINE_BITS, False
        self.share[0], self.share_seen = 1.0, 0.0

    def read_into(self, values: vec[i64]) -> None:
        """Fill `values` with each cell's value from 1, at a solution."""
        fill(values, 0)
        for at in range(i64(_CLOSED)):
            cells = self.stack[self.depth * _FRAME + _CLOSED + at]
            while cells:
                values[(at & 1) * UPPER_CELLS + lowest_index(cells)] = (at >> 1) + 1
                cells &= cells - 1

    def advance(self, most_conflicts: i64) -> i64:
        while self.conflicts < most_conflicts:
            top = self.depth * _FRAME
            if self.is_at_solution or not self._propagate(top):
                self.conflicts += i64(not self.is_at_solution)
                self.is_at_solution = False
                self.share_seen += self.share[self.depth]
                if self.depth == 0:
                    return EXHAUSTED
                self.depth -= 1
                self.changed = self.changed_on_return[self.depth]
            elif self.stack[top + _OPEN] | self.stack[top + _OPEN + 1]:
                self._branch(top, self._best_cell(top))
            else:
                self.is_at_solution = True
                return SOLVED
        return PAUSED

    def _propagate(self, top: i64) -> bool:
        stack, changed = self.stack, self.changed
        upper_singles: i64 = 0  # open cells with one value
        lower_singles: i64 = 0
        while changed:
            while changed:
                at = top + 2 * lowest_index(changed)
                changed &= changed - 1
                upper = stack[at] & stack[top + _OPEN] | stack[at + _CLOSED]
                lower = stack[at + 1] & stack[top + _OPEN + 1] | stack[at + _CLOSED + 1]
                if upper & upper_singles | lower & lower_singles:
                    upper = with_taken(upper, upper_singles)
                    lower = with_taken(lower, lower_singles)
                if not self._filter(top, at, upper, lower):
                    return False
            upper_once: i64 = 0
            lower_once: i64 = 0
            upper_twice: i64 = 0
            lower_twice: i64 = 0
            for value in range(i64(9)):
                upper, lower = stack[top + 2 * value], stack[top + 2 * value + 1]
                upper_twice |= upper_once & upper
                lower_twice |= lower_once & lower
                upper_once |= upper
                lower_once |= lower
            upper_open, lower_open = stack[top + _OPEN], stack[top + _OPEN + 1]
            if upper_open & ~upper_once | lower_open & ~lower_once:
                return False
            upper_singles, lower_singles = upper_open & ~upper_twice, lower_open & ~lower_twice
            changed = self._values_in(top, upper_singles | ~upper_open, lower_singles | ~lower_open)
        return True

    def _filter(self, top: i64, at: i64, upper: i64, lower: i64) -> bool:
        """Filter a value's places across the bands and down the stacks, and store them at `at`."""
        stack, possible = self.stack, self.possible_cells
        while True:
            triads = triads_of(upper)
            upper &= possible[triads & _NINE_BITS] | possible[triads >> 27 & _NINE_BITS] << 27
            lower &= possible[triads_of(lower) & _NINE_BITS]
            columns = columns_of(upper, lower)
            kept = possible_columns(columns)
            if kept == 0:
                return False
            if kept == columns:
                break
            upper &= upper_cells_of(kept)
            lower &= lower_cells_of(kept)
        upper_lone, lower_lone = lone_places(upper), lone_places(lower)
        stack[at], stack[at + 1] = upper ^ upper_lone, lower ^ lower_lone
        stack[at + _CLOSED], stack[at + _CLOSED + 1] = upper_lone, lower_lone
        stack[top + _OPEN] &= ~upper_lone
        stack[top + _OPEN + 1] &= ~lower_lone
        return True

    def _values_in(self, top: i64, upper: i64, lower: i64) -> i64:
        """A bit for each value that has a place among these cells."""
        stack = self.stack
        values: i64 = 0
        for value in range(i64(9)):
            places = stack[top + 2 * value] & upper | stack[top + 2 * value + 1] & lower
            values |= i64(places != 0) << value
        return values

    def _values_of(self, top: i64, cell: i64) -> i64:
        stack, half = self.stack, i64(cell >= UPPER_CELLS)
        values: i64 = 0
        for value in range(i64(9)):
            values |= (stack[top + 2 * value + half] >> cell - half * UPPER_CELLS & 1) << value
        return values

    def _best_cell(self, top: i64) -> i64:
        """The open cell with fewest values, and of those the first with most rivals."""
        best: i64 = 0
        for most in range(2, i64(5)):
            for half in range(i64(2)):
                cells = self._cells_with(top + half, most)
                while cells:
                    cell = half * UPPER_CELLS + lowest_index(cells)
                    cells &= cells - 1
                    best = max(best, self._rivalry(top, cell) << 7 | 127 - cell)
            if best:
                break
        return 127 - (best & 127)

    def _cells_with(self, first: i64, most: i64) -> i64:
        """The open cells with two values, or three; or for any other number, each band's first."""
        stack = self.stack
        once: i64 = 0
        twice: i64 = 0
        thrice: i64 = 0
        more: i64 = 0
        for value in range(i64(9)):
            places = stack[first + 2 * value]
            more |= thrice & places
            thrice |= twice & places
            twice |= once & places
            once |= places
        if most == 2:
            return twice & ~thrice
        second_band = twice & ~LOWER
        return twice & ~more if most == 3 else twice & -twice | second_band & -second_band

    def _rivalry(self, top: i64, cell: i64) -> i64:
        """The product, over the cell's values, of their places in its houses."""
        stack, upper, lower = self.stack, self.peers[2 * cell], self.peers[2 * cell + 1]
        values = self._values_of(top, cell)
        product: i64 = 1
        while values:
            at = top + 2 * lowest_index(values)
            values &= values - 1
            product *= 1 + count_bits(stack[at] & upper) + count_bits(stack[at + 1] & lower)
        return product

    def _branch(self, top: i64, cell: i64) -> None:
        """Push a frame with the cell's highest value in it. The old frame has that elsewhere."""
        stack, depth, half = self.stack, self.depth, i64(cell >= UPPER_CELLS)
        value = highest_index(self._values_of(top, cell))
        for at in range(top, top + _FRAME):
            stack[at + _FRAME] = stack[at]
        at = top + 2 * value
        stack[at + half] ^= bit(cell - half * UPPER_CELLS)
        stack[at + _FRAME] &= ~self.peers[2 * cell]
        stack[at + _FRAME + 1] &= ~self.peers[2 * cell + 1]
        self.changed = self.changed_on_return[depth] = bit(value)
        self.share[depth] /= 2
        self.share[depth + 1] = self.share[depth]
        self.depth = depth + 1
        self.nodes += 1
