"""A weighted sum of small numbers, which knows that some of them differ.

Its bounds come from groups of different values: three of 1 to 9 add up to 6 at least, not 3. With
few cells open, an equation also removes the values that no total passes through.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from puzzle_dsl.engine.core.bits import (
    WORD_BITS,
    as_vec,
    bit,
    bits_below,
    filled,
    highest_index,
    lowest_index,
    magnitude,
)
from puzzle_dsl.engine.core.propagator import Propagator, Reason
from puzzle_dsl.engine.core.store import Store

UNBOUNDED: Final = 1 << 40
_NO_ROOM: Final = 1 << 44  # what a group adds if it has too few values
_MOST_OPEN: Final = 4  # with more cells open, nearly every total can be made


@final
class GroupedSum(Propagator):
    """A sum of words in the natural layout. Other propagators keep each group different."""

    def __init__(self, groups: list[list[int]], weights: list[int], least: i64, most: i64) -> None:
        """The words of a group share its weight."""
        cells = [word for group in groups for word in group]
        super().__init__(cells)
        self.cells: Final = as_vec(cells)
        self.weights: Final = as_vec(weights)
        self.starts: Final = filled(len(groups) + 1, 0)  # by group: its stretch of `cells`
        self.group_of: Final = vec[i64]([i for i, group in enumerate(groups) for _ in group])
        for index, group in enumerate(groups):
            self.starts[index + 1] = self.starts[index] + len(group)
        self.least: Final = least
        self.most: Final = most
        self.weight_of: Final = vec[i64]([weights[group] for group in self.group_of])  # by cell
        # By cell: all bits if it has the group of the cell before it, and otherwise none.
        self.carried: Final = filled(len(cells), -1)
        for at in range(len(groups)):
            self.carried[self.starts[at]] = 0
        self.values: Final = filled(len(cells), 0)  # the domains in hand
        self.offered: Final = filled(len(groups), 0)  # by group: the values of its cells
        self.lowest: Final = filled(len(groups), 0)  # by group: the open values of its least sum
        self.highest: Final = filled(len(groups), 0)
        self.open_cells: Final = filled(len(cells) + 1, 0)
        self.reach: Final = filled(len(cells) + 1, 0)  # a bit for each total of the first cells
        self.base: Final = filled(len(cells), 0)  # by cell: the value that adds least
        self.heaviest: Final[i64] = max([abs(weight) for weight in weights])

    def propagate(self, store: Store) -> bool:
        """Narrow the cells. No loop here branches on a domain, as the processor could not guess."""
        domain, cells, values, open_cells = store.domain, self.cells, self.values, self.open_cells
        group_of, weight_of, carried = self.group_of, self.weight_of, self.carried
        count, fixed, offered, anywhere = i64(0), i64(0), i64(0), i64(0)
        for at in range(len(cells)):
            own = values[at] = domain[cells[at]]
            if_open = -(own & (own - 1)) >> 63
            offered = offered & carried[at] | own & if_open
            self.offered[group_of[at]] = offered
            anywhere |= offered
            fixed += weight_of[at] * lowest_index(own) & ~if_open
            open_cells[count] = at
            count -= if_open
        low, high, low_values, high_values, group = fixed, fixed, i64(0), i64(0), i64(-1)
        is_crowded = False
        for i in range(count):
            at = open_cells[i]
            if_same_group = -i64(group == group_of[at])
            own, weight, group = values[at], weight_of[at], group_of[at]
            low_values &= if_same_group
            high_values &= if_same_group
            above = self.offered[group] & ~low_values & -(own & -own)
            below = self.offered[group] & ~high_values & (2 * bit(highest_index(own)) - 1)
            is_crowded |= (above == 0) | (below == 0)
            least, most = lowest_index(above), highest_index(below | 1)
            self.lowest[group] = low_values = low_values | above & -above
            self.highest[group] = high_values = high_values | bit(most)
            swap = (least ^ most) & weight >> 63
            low += weight * (least ^ swap)
            high += weight * (most ^ swap)
        room_up, room_down = self.most - low, high - self.least
        if room_up < 0 or room_down < 0 or is_crowded:
            return store.fail(self.reason)
        if 1 < count <= _MOST_OPEN and self.least == self.most:
            size = store.size
            if not self._narrow_by_totals(store, count, self.most - fixed):
                return False
            if store.size > size:
                return True
        widest = (highest_index(anywhere) - lowest_index(anywhere)) * self.heaviest
        has_room = min(room_up, room_down) >= widest
        return has_room or self._narrow_bounds(store, count, room_up, room_down)

    def _narrow_bounds(self, store: Store, count: i64, room_up: i64, room_down: i64) -> bool:
        """Let a cell rise above its group's least values only as far as there is room."""
        for i in range(count):
            at = self.open_cells[i]
            group, weight = self.group_of[at], self.weight_of[at]
            swap = (room_up ^ room_down) & weight >> 63
            rise, fall = room_up ^ swap, room_down ^ swap
            if self.heaviest > 1:
                rise //= magnitude(weight)
                fall //= magnitude(weight)
            top = min(highest_index(self.lowest[group]) + rise, i64(WORD_BITS - 1))
            bottom = max(lowest_index(self.highest[group]) - fall, i64(0))
            keep = (2 * bit(top) - 1) & -bit(bottom)
            if self.values[at] & ~keep and not store.restrict(self.cells[at], keep, self.reason):
                return False
        return True

    def _narrow_by_totals(self, store: Store, count: i64, target: i64) -> bool:
        """Remove values by dynamic programming over the totals, as bit sets (Trick, 2003).

        The open cells must add up to the target.
        """
        values, reach, base, open_cells = self.values, self.reach, self.base, self.open_cells
        for i in range(count):
            at = open_cells[i]
            weight, own = self.weight_of[at], values[at]
            base[at] = lowest_index(own) if weight > 0 else highest_index(own)
            target -= weight * base[at]
        if target >= WORD_BITS:
            return True
        reach[0] = 1
        for i in range(count - 1):
            reach[i + 1] = self._shifted(reach[i], open_cells[i], values[open_cells[i]], True)
        wanted = bit(target)
        while count:
            count -= 1
            at = open_cells[count]
            weight, rest, keep, earlier = self.weight_of[at], values[at], i64(0), i64(0)
            while rest:
                step = min(weight * (lowest_index(rest) - base[at]), i64(WORD_BITS))
                before = wanted >> step & reach[count]
                keep |= rest & -rest & -before >> 63
                earlier |= before
                rest &= rest - 1
            if keep != values[at] and not store.restrict(self.cells[at], keep, self.reason):
                return False
            wanted = earlier
        return True

    def _shifted(self, totals: i64, at: i64, values: i64, is_forward: bool) -> i64:
        """The totals after this cell, or before it, if it takes one of the values."""
        weight, base = self.weight_of[at], self.base[at]
        if weight == 1 and is_forward and totals == 1:
            return values >> base
        result: i64 = 0
        while values:
            step = weight * (lowest_index(values) - base)
            if step < WORD_BITS:
                result |= totals << step if is_forward else totals >> step
            values &= values - 1
        return result & bits_below(WORD_BITS)

    def _bridging(self, before: i64, after: i64, at: i64, values: i64) -> i64:
        """The values that lead from a total before the cell to one after it."""
        weight, base = self.weight_of[at], self.base[at]
        found: i64 = 0
        while values:
            step = weight * (lowest_index(values) - base)
            if step < WORD_BITS and after >> step & before:
                found |= values & -values
            values &= values - 1
        return found

    def explain(self, store: Store, out: Reason) -> None:
        """Give back removed values for as long as the sum still fails, and cite the rest."""
        cells, values = self.cells, self.values
        for at in range(len(cells)):
            values[at] = store.seen(cells[at])
        too_high, too_low = -self.most - 1, self.least - 1
        for group in range(len(self.weights)):
            too_high += self._extreme(group, 1)
            too_low += self._extreme(group, -1)
        if too_high >= 0:
            self._widen_bounds(store, 1, too_high)
        elif too_low >= 0:
            self._widen_bounds(store, -1, too_low)
        elif self.least == self.most:
            self._widen_totals(store)
        for at in range(len(cells)):
            out.cite(cells[at], store.root[cells[at]] & ~values[at])

    def _extreme(self, group: i64, sign: i64) -> i64:
        """The least that the group adds to the sum times the sign."""
        values, first, end = self.values, self.starts[group], self.starts[group + 1]
        weight = sign * self.weights[group]
        free: i64 = 0
        for at in range(first, end):
            free |= values[at]
        total: i64 = 0
        for at in range(first, end):
            own = values[at]
            if weight > 0:
                value = lowest_index(free & -(own & -own))
            else:
                value = highest_index(free & (2 * bit(highest_index(own)) - 1))
            if value < 0:
                return _NO_ROOM
            free ^= bit(value)
            total += value
        return weight * total

    def _widen_bounds(self, store: Store, sign: i64, excess: i64) -> None:
        """Give back removed values within the excess: whole cells first, for a shorter clause."""
        values = self.values
        for is_by_value in (False, True):
            for group in range(len(self.weights)):
                adds = self._extreme(group, sign)
                is_rising = sign * self.weights[group] > 0
                for at in range(self.starts[group], self.starts[group + 1]):
                    removed = store.root[self.cells[at]] & ~values[at]
                    while removed:
                        step = removed
                        if is_by_value:
                            step = bit(highest_index(removed)) if is_rising else removed & -removed
                        values[at] |= step
                        loss = adds - self._extreme(group, sign)
                        if loss > excess:
                            values[at] ^= step
                            break
                        excess -= loss
                        adds -= loss
                        removed ^= step

    def _widen_totals(self, store: Store) -> None:
        cells, values, reach = self.cells, self.values, self.reach
        target = self.most
        for at in range(len(cells)):
            weight, root = self.weight_of[at], store.root[cells[at]] | values[at]
            self.base[at] = lowest_index(root) if weight > 0 else highest_index(root)
            target -= weight * self.base[at]
        if not 0 <= target < WORD_BITS:
            return
        reach[0] = 1
        for at in range(len(cells)):
            reach[at + 1] = self._shifted(reach[at], at, values[at], True)
        wanted = bit(target)
        at = len(cells) if reach[len(cells)] & wanted == 0 else i64(0)
        while at:
            at -= 1
            root = store.root[cells[at]]
            values[at] |= root & ~self._bridging(reach[at], wanted, at, root & ~values[at])
            wanted = self._shifted(wanted, at, values[at], False)
